package node

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// requireCache is require.cache, from which a program may delete a module to have it run again.
func (h *Host) requireCache() *goja.Object {
	if h.commonJS == nil {
		h.commonJS = h.engine.VM.CreateObject(nil)
	}
	return h.commonJS
}

// runCommonJS returns the module object of m, and runs m unless it is in the cache.
func (h *Host) runCommonJS(m *instance, parent goja.Value) *goja.Object {
	e, cache := h.engine, h.requireCache()
	if module, ok := cache.Get(m.File).(*goja.Object); ok {
		return module
	}
	module, exports, require := e.VM.NewObject(), e.VM.NewObject(), h.newRequire(m)
	set := func(key string, value any) { engine.Check(module.Set(key, value)) }
	set("id", m.File)
	set("path", filepath.Dir(m.File))
	set("exports", exports)
	set("filename", m.File)
	set("loaded", false)
	set("children", e.VM.NewArray())
	set("paths", e.VM.NewArray())
	engine.Hide(module, "require", require)
	if m == h.main {
		set("id", ".")
		parent = goja.Null()
	}
	if parent != nil {
		engine.Hide(module, "parent", parent)
	}
	engine.Check(cache.Set(m.File, module))
	if thrown := e.VM.Try(func() {
		body := e.Call(e.RunProgram(m.program), nil, h.newImporter(m))
		e.Call(body, exports, exports, require, module, module.Get("filename"), module.Get("path"))
	}); thrown != nil {
		engine.Check(cache.Delete(m.File))
		panic(thrown)
	}
	set("loaded", true)
	return module
}

// createRequire is that of node:module, for an absolute path.
func (h *Host) createRequire(file string) *goja.Object {
	return h.newRequire(&instance{Module: newModule(Script{Path: file, File: file})})
}

func (h *Host) newRequire(from *instance) *goja.Object {
	e := h.engine
	request := func(call goja.FunctionCall) *Request {
		if !goja.IsString(call.Argument(0)) {
			h.throwArgumentType("id", "of type string", call.Argument(0))
		}
		return &Request{Specifier: call.Argument(0).String(), Style: Require}
	}
	require := e.Func("require", func(call goja.FunctionCall) goja.Value { return h.requireFrom(from, request(call)) })
	e.Lazy(require, "resolve", func() goja.Value {
		return e.Func("resolve", func(call goja.FunctionCall) goja.Value {
			if !engine.IsNil(call.Argument(1)) {
				e.Refuse("the options of require.resolve")
			}
			return e.VM.ToValue(h.resolveRequest(from, request(call)))
		})
	})
	e.Lazy(require, "cache", func() goja.Value { return h.requireCache() })
	e.Lazy(require, "main", func() goja.Value {
		if h.main == nil {
			return goja.Undefined()
		}
		return engine.Get(h.requireCache(), h.main.File)
	})
	return require
}

func (h *Host) requireFrom(from *instance, r *Request) goja.Value {
	e := h.follow(from, r)
	if e.to == nil {
		return h.require(r.Specifier)
	}
	if h.link(e.to); e.to.Format == CommonJS {
		return h.runCommonJS(e.to, h.requireCache().Get(from.File)).Get("exports")
	}
	if e.to.status != evaluated && e.to.leadsToAwait(map[*instance]bool{}) {
		panic(h.codedError("Error", "ERR_REQUIRE_ASYNC_MODULE", fmt.Sprintf("require cannot wait for %s, which awaits at top level; use import()", e.to.Path)))
	}
	h.evaluate(e.to)
	h.throw(e.to.failure)
	return h.engine.Call(h.load("interop").Get("required"), nil, h.namespaceOf(e.to))
}

func (m *instance) leadsToAwait(seen map[*instance]bool) bool {
	if m == nil || seen[m] || m.status == evaluated {
		return false
	}
	seen[m] = true
	return m.awaits || slices.ContainsFunc(m.edges, func(e *edge) bool { return e.to.leadsToAwait(seen) })
}

// viewOf returns the namespace through which an import sees CommonJS or a built-in module.
func (h *Host) viewOf(e *edge) *goja.Object {
	switch {
	case e.view != nil:
		return e.view
	case e.to == nil:
		return h.builtinNamespace(e.Specifier)
	case e.to.module == nil: // a cycle has come to it too soon
		return h.newNamespace()
	}
	vm := h.engine.VM
	members := goja.Null()
	if !e.from.NodeInterop {
		members = vm.ToValue(func(goja.FunctionCall) goja.Value { return vm.ToValue(e.from.MembersOfDefault(e.Request)) })
	}
	function := "imported"
	if e.Attributes["type"] != "" {
		function = "onlyDefault"
	}
	e.view = h.engine.Call(h.load("interop").Get(function), nil, e.to.module.Get("exports"), members).ToObject(vm)
	return e.view
}

// Interop returns a CommonJS module of the functions that join CommonJS to ES modules, for use on another engine.
func Interop() string { return string(engine.Must(sources.ReadFile("js/interop.js"))) }

// MembersOfDefault returns, never as nil, the names that m plainly reads from the default export of the module that r asks for.
func (m *Module) MembersOfDefault(r *Request) (names []string) {
	names = append([]string{}, m.MembersOf(".default")...)
	for _, other := range m.Requests {
		for _, alias := range other.Names {
			if other.Specifier == r.Specifier && alias.Name == "default" {
				names = append(names, m.MembersOf(alias.As)...)
			}
		}
	}
	return names
}

var (
	// What follows an object in o.name, o?.name, o["name"], and a helper's (o, "name").
	memberAfter = lazyRegexp(`^(?:\??\.|(?:\?\.)?\[["']|, ")([\w$]+)`)
	// What precedes it in {a, b: c} = o.
	patternBefore = lazyRegexp(`\{([^{}]*)\}\s*=\s*[\w$]*$`)
)

func lazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// MembersOf returns the names that m plainly reads from a variable, or from any expression
// that ends in a step such as ".default". It goes by the text, and may find too many.
func (m *Module) MembersOf(object string) (names []string) {
	const reach = 400
	for at := 0; ; {
		skipped := strings.Index(m.text[at:], object)
		if skipped < 0 {
			return names
		}
		start := at + skipped
		if at = start + len(object); object[0] != '.' && (m.text[start-1] == '.' || !endsName(rune(m.text[start-1]))) {
			continue
		}
		if member := memberAfter().FindStringSubmatch(m.text[at:]); member != nil {
			names = append(names, member[1])
		} else if pattern := patternBefore().FindStringSubmatch(m.text[max(start-reach, 0):start]); pattern != nil && endsName(rune(m.text[at])) {
			for property := range strings.SplitSeq(pattern[1], ",") {
				names = append(names, strings.FieldsFunc(property+" _", endsName)[0])
			}
		}
	}
}
