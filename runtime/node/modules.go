package node

import (
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

func (h *Host) newNamespace() *goja.Object {
	vm := h.engine.VM
	namespace := vm.CreateObject(nil)
	engine.Check(namespace.DefineDataPropertySymbol(goja.SymToStringTag, vm.ToValue("Module"), goja.FLAG_FALSE, goja.FLAG_FALSE, goja.FLAG_FALSE))
	return namespace
}

func export(namespace *goja.Object, name string, getter goja.Value) {
	engine.Check(namespace.DefineAccessorProperty(name, getter, nil, goja.FLAG_TRUE, goja.FLAG_TRUE))
}

// reexport exports each property of from that the namespace lacks, apart from default.
func (h *Host) reexport(namespace, from *goja.Object) {
	taken := namespace.Keys()
	for _, name := range from.Keys() {
		if name != "default" && !slices.Contains(taken, name) {
			export(namespace, name, h.engine.VM.ToValue(func(goja.FunctionCall) goja.Value { return engine.Get(from, name) }))
		}
	}
}

// builtinNamespace returns a built-in module as import gives it.
func (h *Host) builtinNamespace(specifier string) *goja.Object {
	module, name := h.require(specifier), strings.TrimPrefix(specifier, "node:")
	if h.namespaces[name] == nil {
		namespace := h.newNamespace()
		h.reexport(namespace, module)
		engine.Check(namespace.Set("default", module))
		h.namespaces[name] = namespace
	}
	return h.namespaces[name]
}

func (h *Host) newUnit(s Script) *unit {
	u := &unit{Script: s, name: s.Path}
	if u.name == "" || h.units[u.name] != nil {
		u.name += "#" + strconv.Itoa(len(h.units))
	}
	h.units[u.name] = u
	return u
}

func (h *Host) throwSyntaxError(err error) {
	if err != nil {
		h.engine.Throw("SyntaxError", strings.TrimPrefix(err.Error(), "SyntaxError: "))
	}
}

// startModule runs a script up to its first await. Unless the script is plain, completion is a promise.
func (h *Host) startModule(s Script) (completion goja.Value, namespace *goja.Object) {
	u := h.newUnit(s)
	h.throwSyntaxError(u.compileModule())
	namespace = h.newNamespace()
	require := h.engine.Func("require", func(call goja.FunctionCall) goja.Value { return h.require(call.Argument(0).String()) })
	body := h.engine.Call(h.engine.RunProgram(u.program), nil, h.newImporter(s.Path, namespace), require)
	return h.engine.Call(body, nil), namespace
}

// newImporter makes the function that does a module's imports and exports; see link.
func (h *Host) newImporter(path string, namespace *goja.Object) *goja.Object {
	e := h.engine
	f := e.Func("import", func(call goja.FunctionCall) goja.Value { return h.importLater(call.Argument(0)) })
	e.Lazy(f, "meta", func() goja.Value {
		meta, file := e.VM.CreateObject(nil), absolute(path)
		engine.Check(meta.Set("dirname", filepath.Dir(file)))
		engine.Check(meta.Set("filename", file))
		engine.Check(meta.Set("url", fileURL(file)))
		return meta
	})
	e.Method(f, "link", func(call goja.FunctionCall) goja.Value {
		specifier := call.Argument(0).String()
		if len(call.Arguments) == 1 {
			return h.builtinNamespace(specifier)
		}
		name := call.Argument(1).String()
		value := h.builtinNamespace(specifier).Get(name)
		if value == nil {
			e.Throw("SyntaxError", fmt.Sprintf(
				"the built-in engine's '%s' has no export named '%s'; if Node's has, run the script with --engine node", specifier, name))
		}
		return value
	})
	e.Method(f, "export", func(call goja.FunctionCall) goja.Value {
		export(namespace, call.Argument(0).String(), call.Argument(1))
		return nil
	})
	e.Method(f, "exportAll", func(call goja.FunctionCall) goja.Value {
		h.reexport(namespace, call.Argument(0).ToObject(e.VM))
		return nil
	})
	return f
}

// then is Promise.resolve(v).then(handlers...).
func (h *Host) then(v goja.Value, handlers ...goja.Value) goja.Value {
	class := h.engine.Global("Promise")
	promise := h.engine.Call(class.Get("resolve"), class, v)
	return h.engine.Call(engine.Get(promise, "then"), promise, handlers...)
}

// importLater is import().
func (h *Host) importLater(specifier goja.Value) goja.Value {
	frames := h.engine.Frames(thrownFrames)
	return h.then(goja.Undefined(), h.engine.VM.ToValue(func(goja.FunctionCall) goja.Value {
		var result goja.Value
		if thrown := h.engine.VM.Try(func() { result = h.importNow(specifier.String()) }); thrown != nil {
			h.blame(thrown.Value(), frames)
			panic(thrown)
		}
		return result
	}))
}

// importNow returns a namespace or a promise of one. Each path runs once.
func (h *Host) importNow(specifier string) goja.Value {
	if isNodeModule(specifier) || h.config.Import == nil {
		return h.builtinNamespace(specifier)
	}
	s, err := h.config.Import(specifier)
	if err != nil {
		panic(h.codedError("Error", "ERR_MODULE_NOT_FOUND", err.Error()))
	}
	if h.imported[s.Path] == nil {
		vm := h.engine.VM
		h.imported[s.Path] = h.then(goja.Undefined(), vm.ToValue(func(goja.FunctionCall) goja.Value {
			completion, namespace := h.startModule(s)
			return h.then(completion, vm.ToValue(func(goja.FunctionCall) goja.Value { return namespace }))
		}))
	}
	return h.imported[s.Path]
}

// absolute returns path as it is if there is no working folder.
func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

func fileURL(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}
