package node

import (
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// goja has no modules, so the host gives them ECMAScript's three steps. Each is parsed as the body
// of a function (module_parse.go). A graph of them is linked: imports are resolved to variables, and
// only then is each compiled (module_link.go, module_compile.go). Last, it is evaluated (module_evaluate.go).

// A Loader finds every module that is not built in. importer is the File of the script that asks.
type Loader interface {
	// Resolve returns an absolute path.
	Resolve(importer string, r *Request) (string, error)
	// Load returns the same Module whenever a request leads to the same file.
	Load(importer string, r *Request) (*Module, error)
}

// A LoadError gives the error of a Loader the class and code that Node's would have.
type LoadError struct{ Class, Code, Message string }

func (e *LoadError) Error() string { return e.Message }

type noLoader struct{}

func (noLoader) Resolve(_ string, r *Request) (string, error) {
	return "", &LoadError{"Error", "ERR_MODULE_NOT_FOUND", fmt.Sprintf("Cannot find module '%s'", r.Specifier)}
}

func (l noLoader) Load(importer string, r *Request) (*Module, error) {
	_, err := l.Resolve(importer, r)
	return nil, err
}

// A registry holds the modules of a host.
type registry struct {
	main         *instance
	instances    map[*Module]*instance
	namespaces   map[string]*goja.Object // of the built-in modules
	commonJS     *goja.Object            // see requireCache
	asyncModules int                     // how many have had to wait
	arriving     []func()                // calls of import() that wait for a turn
}

func newRegistry() registry {
	return registry{instances: map[*Module]*instance{}, namespaces: map[string]*goja.Object{}}
}

// IsBuiltIn reports whether a specifier names a module of Node's, which the host may lack.
func IsBuiltIn(specifier string) bool { return isNodeModule(specifier) }

func lacksModule(specifier string) string {
	return fmt.Sprintf("the built-in engine has no module '%s'; run the script with --engine node", specifier)
}

func lacksExport(specifier, name string) string {
	return fmt.Sprintf("the built-in engine's '%s' has no export named '%s'; if Node's has, run the script with --engine node", specifier, name)
}

// startMain runs the main module as far as it goes without waiting.
func (h *Host) startMain(m *Module) {
	h.main = h.instanceOf(m)
	h.link(h.main)
	h.evaluate(h.main)
	h.main.whenSettled(func(f *failure) {
		if f != nil {
			h.ticks = append(h.ticks, func() { h.uncaught(f.value, f.frames, "unhandledRejection") })
		}
	})
}

// mainIsWaiting reports whether the main module has yet to finish.
func (h *Host) mainIsWaiting() bool { return h.main != nil && h.main.status == evaluatingAsync }

func (h *Host) newNamespace() *goja.Object {
	vm := h.engine.VM
	namespace := vm.CreateObject(nil)
	engine.Check(namespace.DefineDataPropertySymbol(goja.SymToStringTag, vm.ToValue("Module"), goja.FLAG_FALSE, goja.FLAG_FALSE, goja.FLAG_FALSE))
	return namespace
}

// builtinNamespace returns a built-in module as import gives it.
func (h *Host) builtinNamespace(specifier string) *goja.Object {
	module, name := h.require(specifier), strings.TrimPrefix(specifier, "node:")
	if h.namespaces[name] == nil {
		namespace := h.newNamespace()
		for _, key := range module.Keys() {
			if key != "default" {
				getter := h.engine.VM.ToValue(func(goja.FunctionCall) goja.Value { return engine.Get(module, key) })
				engine.Check(namespace.DefineAccessorProperty(key, getter, nil, goja.FLAG_TRUE, goja.FLAG_TRUE))
			}
		}
		engine.Check(namespace.Set("default", module))
		h.namespaces[name] = namespace
	}
	return h.namespaces[name]
}

func (h *Host) throwSyntaxError(path string, err error) {
	if err != nil {
		h.engine.Throw("SyntaxError", asSyntaxError(err).(*SyntaxError).In(path))
	}
}

func (h *Host) importError(e *edge, err error) *goja.Object {
	known, ok := errors.AsType[*LoadError](err)
	if !ok {
		known = &LoadError{"Error", "", err.Error()}
	}
	if known.Code == "ERR_MODULE_NOT_FOUND" && e.Style == Require {
		return h.errorAt(e, known.Class, "MODULE_NOT_FOUND", known.Message)
	}
	return h.errorAt(e, known.Class, known.Code, known.Message)
}

// errorAt returns an error whose stack is the statement of an edge, if it has one.
func (h *Host) errorAt(e *edge, class, code, message string) *goja.Object {
	err := h.engine.NewError(class, message)
	if code != "" {
		engine.Check(err.Set("code", code))
	}
	if m := e.from; e.Style == Static {
		// Only code that runs has a frame, so some is run from that place.
		blank := []byte(m.text[:len(moduleHead)+e.offset])
		overwrite(blank, "")
		made := h.engine.RunProgram(goja.MustCompile(m.name, string(blank)+"new Error", false))
		h.units[m.name] = &m.unit
		engine.SetErrorFrames(err, engine.ErrorFrames(made.(*goja.Object))[:1])
	}
	return err
}

// newImporter makes what stands for the keyword in import() and import.meta.
func (h *Host) newImporter(m *instance) *goja.Object {
	e := h.engine
	importer := e.Func("import", func(call goja.FunctionCall) goja.Value { return h.importLater(m, call.Argument(0), call.Argument(1)) })
	e.Lazy(importer, "meta", func() goja.Value {
		meta := e.VM.CreateObject(nil)
		engine.Check(meta.Set("dirname", filepath.Dir(m.File)))
		engine.Check(meta.Set("filename", m.File))
		e.Method(meta, "resolve", func(call goja.FunctionCall) goja.Value {
			return e.VM.ToValue(h.resolveURL(m, call.Argument(0).String()))
		})
		engine.Check(meta.Set("url", fileURL(m.File)+m.Suffix))
		return meta
	})
	return importer
}

func (h *Host) resolveRequest(from *instance, r *Request) string {
	if IsBuiltIn(r.Specifier) {
		return r.Specifier
	}
	path, err := h.config.Loader.Resolve(from.File, r)
	if err != nil {
		panic(h.importError(&edge{Request: r, from: from}, err))
	}
	return path
}

// resolveURL is import.meta.resolve. The file of a path need not exist.
func (h *Host) resolveURL(from *instance, specifier string) string {
	if IsBuiltIn(specifier) {
		return "node:" + strings.TrimPrefix(specifier, "node:")
	}
	if first, _, _ := strings.Cut(specifier, "/"); first != "" && first != "." && first != ".." && !strings.Contains(first, ":") {
		return fileURL(h.resolveRequest(from, &Request{Specifier: specifier, Style: Dynamic}))
	}
	vm := h.engine.VM
	return engine.Must(vm.New(h.load("url").Get("URL"), vm.ToValue(specifier), vm.ToValue(fileURL(from.File)))).Get("href").String()
}

// then is Promise.resolve(v).then(handlers...).
func (h *Host) then(v goja.Value, handlers ...goja.Value) goja.Value {
	class := h.engine.Global("Promise")
	promise := h.engine.Call(class.Get("resolve"), class, v)
	return h.engine.Call(engine.Get(promise, "then"), promise, handlers...)
}

// importLater is import(). As in Node, a module that is new arrives in a later turn.
func (h *Host) importLater(from *instance, specifier, options goja.Value) goja.Value {
	promise, resolve, reject := h.engine.VM.NewPromise()
	frames := h.engine.Frames(thrownFrames)
	step := func(f func()) {
		if failure := h.try(f); failure != nil {
			h.blame(failure.value, frames)
			engine.Check(reject(failure.value))
		}
	}
	var e *edge
	finish := func(f *failure) {
		step(func() {
			if h.throw(f); e.leadsToESModule() {
				engine.Check(resolve(h.namespaceOf(e.to)))
			} else {
				engine.Check(resolve(h.viewOf(e)))
			}
		})
	}
	run := func() {
		step(func() {
			h.link(e.to)
			h.evaluate(e.to)
			e.to.whenSettled(finish)
		})
	}
	step(func() {
		switch e = h.follow(from, &Request{Specifier: specifier.String(), Attributes: h.importAttributes(options), Style: Dynamic}); {
		case e.to == nil:
			h.engine.Enqueue(func() { finish(nil) })
		case e.to.linked:
			h.engine.Enqueue(run)
		default:
			h.arriving = append(h.arriving, run)
			h.background(func() func() { return h.arrive })
		}
	})
	return h.engine.VM.ToValue(promise)
}

// arrive keeps modules in the order in which they were asked for.
func (h *Host) arrive() {
	run := h.arriving[0]
	h.arriving = h.arriving[1:]
	h.engine.Enqueue(run) // a module is itself a job, so jobs precede its ticks
	h.engine.RunJobs()
}

func (h *Host) importAttributes(options goja.Value) map[string]string {
	with, ok := engine.Get(options, "with").(*goja.Object)
	if !ok {
		return nil
	}
	attributes := map[string]string{}
	for _, key := range with.Keys() {
		attributes[key] = with.Get(key).String()
	}
	return attributes
}

func items(array goja.Value) []goja.Value {
	all := make([]goja.Value, engine.Length(array))
	for i := range all {
		all[i] = engine.Get(array, strconv.Itoa(i))
	}
	return all
}

// fileURL returns the URL of an absolute path, as pathTofileURL does.
func fileURL(path string) string {
	escaped := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
	return strings.NewReplacer("%21", "!", "%27", "'", "%28", "(", "%29", ")", "%2A", "*", "~", "%7E").Replace(escaped)
}
