package node

import (
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// An instance is a Module in one host.
type instance struct {
	*Module
	progress
	linked    bool
	edges     []*edge // one for each request
	layout    layout
	bindings  map[string]binding    // of its imports, by variable
	getters   map[string]goja.Value // of its exported variables, from when it is instantiated
	namespace *goja.Object
	generator goja.Value   // of an early module
	module    *goja.Object // of CommonJS, once an import has run it
}

// An edge is a request and what it led to.
type edge struct {
	*Request
	from, to *instance // to is nil for a built-in module
	view     *goja.Object
}

func (e *edge) leadsToESModule() bool { return e.to != nil && e.to.Format == ESModule }

// A binding is what an import stands for: a variable of an ES module, or the namespace of one. The
// exports of other modules are not known until they have run, so it is then a name to look for in some.
type binding struct {
	owner *instance
	name  string // "*" for the namespace
	among []*edge
}

func (b binding) exists() bool { return b.owner != nil || b.among != nil }

func (h *Host) instanceOf(m *Module) *instance {
	if h.instances[m] == nil {
		h.instances[m] = &instance{Module: m}
	}
	return h.instances[m]
}

// follow loads the module of a request.
func (h *Host) follow(from *instance, r *Request) *edge {
	e := &edge{Request: r, from: from}
	if !IsBuiltIn(r.Specifier) {
		m, err := h.config.Loader.Load(from.File, r)
		if err != nil {
			panic(h.importError(e, err))
		}
		e.to = h.instanceOf(m)
	}
	return e
}

// link makes root and all that it imports ready to be evaluated. If it throws, none of them is.
func (h *Host) link(root *instance) {
	g := graph{seen: map[*instance]bool{}, open: map[*instance]bool{}}
	h.discover(&g, root)
	for _, m := range g.cyclic {
		m.markEarly()
	}
	for _, m := range g.fresh {
		if m.program == nil {
			h.bindImports(m)
		}
	}
	h.compileAll(g.fresh)
	for _, m := range g.fresh {
		m.linked = true
	}
	for _, m := range g.fresh {
		if m.Pure {
			h.evaluate(m)
		}
	}
	for _, m := range g.fresh {
		if m.layout.early {
			m.generator = h.instantiate(m)
			h.engine.Call(engine.Get(m.generator, "next"), m.generator)
		}
	}
}

// A graph holds the modules that one call of link is about.
type graph struct {
	fresh      []*instance
	cyclic     []*instance // at least one of each cycle
	seen, open map[*instance]bool
}

func (h *Host) discover(g *graph, m *instance) {
	if g.open[m] {
		g.cyclic = append(g.cyclic, m)
	}
	if m == nil || m.linked || g.seen[m] {
		return
	}
	g.seen[m], g.open[m], g.fresh = true, true, append(g.fresh, m)
	if m.edges = nil; m.program == nil { // an earlier attempt may have failed after compiling it
		m.layout = layout{}
	}
	for _, r := range m.Requests {
		e := h.follow(m, r)
		m.edges = append(m.edges, e)
		h.discover(g, e.to)
	}
	delete(g.open, m)
}

func (m *instance) markEarly() {
	if m != nil && m.Format == ESModule && m.program == nil && !m.Pure && !m.layout.early {
		m.layout.early = true
		for _, e := range m.edges {
			e.to.markEarly()
		}
	}
}

func (h *Host) bindImports(m *instance) {
	m.bindings = map[string]binding{}
	for _, e := range m.edges {
		lacking := LacksModule(e.Specifier)
		if lacking && !m.Tolerant {
			panic(h.errorAt(e, "Error", "ERR_UNKNOWN_BUILTIN_MODULE", lacksModule(e.Specifier)))
		}
		for _, alias := range e.Names {
			b, ambiguous := h.resolveImport(e, alias.Name, nil)
			absent := e.to == nil && alias.Name != "*" && (lacking || h.viewOf(e).Get(alias.Name) == nil)
			switch {
			case ambiguous:
				panic(h.errorAt(e, "SyntaxError", "", fmt.Sprintf("'%s' has more than one export * that gives the name '%s'", e.Specifier, alias.Name)))
			case !b.exists():
				panic(h.errorAt(e, "SyntaxError", "", fmt.Sprintf("'%s' does not provide an export named '%s'", e.Specifier, alias.Name)))
			case absent && !m.Tolerant:
				panic(h.errorAt(e, "SyntaxError", "", lacksExport(e.Specifier, alias.Name)))
			case alias.As[0] == ' ':
			case h.isFixed(b, m.layout.early):
				m.bindings[alias.As], m.layout.copied = b, append(m.layout.copied, alias.As)
			default:
				m.bindings[alias.As], m.layout.live = b, append(m.layout.live, alias.As)
			}
		}
	}
	for _, variable := range slices.Compact(slices.Sorted(maps.Values(m.exports))) {
		if _, isImport := m.imports[variable]; !isImport {
			m.layout.exported = append(m.layout.exported, variable)
		}
	}
}

// isFixed reports whether b has its last value by the time that its importer is instantiated.
func (h *Host) isFixed(b binding, early bool) bool {
	if b.owner != nil {
		return !b.owner.mutable[b.name] && (!early || b.owner.Pure || b.owner.status == evaluated && b.owner.failure == nil)
	}
	return !slices.ContainsFunc(b.among, func(e *edge) bool {
		if e.to != nil {
			return early
		}
		return !HasModule(e.Specifier) || b.name != "*" && h.viewOf(e).Get(b.name) == nil // reading it throws
	})
}

type exportOf struct {
	module *instance
	name   string
}

func (h *Host) resolveImport(e *edge, name string, path []exportOf) (b binding, ambiguous bool) {
	switch {
	case !e.leadsToESModule():
		return binding{name: name, among: []*edge{e}}, false
	case name == "*":
		return binding{owner: e.to, name: name}, false
	}
	return h.resolveExport(e.to, name, path)
}

// resolveExport is ECMAScript's ResolveExport.
func (h *Host) resolveExport(m *instance, name string, path []exportOf) (found binding, ambiguous bool) {
	if slices.Contains(path, exportOf{m, name}) {
		return found, false
	}
	path = append(path, exportOf{m, name})
	if variable, ok := m.exports[name]; ok {
		if from, isImport := m.imports[variable]; isImport {
			return h.resolveImport(m.edges[from.request], from.name, path)
		}
		return binding{owner: m, name: variable}, false
	}
	for _, e := range m.edges {
		if !e.ExportsAll || name == "default" || e.to == nil && (LacksModule(e.Specifier) || h.viewOf(e).Get(name) == nil) {
			continue
		}
		switch b, ambiguous := h.resolveImport(e, name, path); {
		case ambiguous, b.owner != nil && found.owner != nil && (b.owner != found.owner || b.name != found.name):
			return binding{}, true
		case b.owner != nil:
			found = b
		case b.exists() && found.owner == nil:
			found.name, found.among = b.name, append(found.among, b.among...)
		}
	}
	return found, false
}

func (h *Host) compileAll(modules []*instance) {
	var workers sync.WaitGroup
	count := min(len(modules), runtime.GOMAXPROCS(0))
	for first := range count {
		share := func() {
			for i := first; i < len(modules); i += count {
				if m := modules[i]; m.program == nil && m.unfit == nil {
					m.unfit = m.compile(m.layout)
				}
			}
		}
		if first == count-1 {
			share()
		} else {
			workers.Go(share)
		}
	}
	workers.Wait()
	for _, m := range modules {
		h.units[m.name] = &m.unit
		h.throwSyntaxError(m.Path, m.unfit)
	}
}

// instantiate calls the function of an ES module, and returns its result.
func (h *Host) instantiate(m *instance) goja.Value {
	e := h.engine
	link := e.VM.ToValue(func(call goja.FunctionCall) goja.Value {
		m.getters = make(map[string]goja.Value, len(m.layout.exported))
		for i, getter := range items(call.Argument(0)) {
			m.getters[m.layout.exported[i]] = getter
		}
		copies := e.VM.CreateObject(nil)
		for _, variable := range m.layout.copied {
			engine.Check(copies.Set(variable, h.valueOf(m.bindings[variable])))
		}
		return copies
	})
	live := e.VM.CreateObject(nil)
	for _, variable := range m.layout.live {
		h.defineBinding(live, variable, m.bindings[variable], goja.FLAG_TRUE)
	}
	return e.Call(e.Call(e.RunProgram(m.program), nil, h.newImporter(m), h.newRequire(m), live), goja.Undefined(), link)
}

// defineBinding makes a property of o follow b.
func (h *Host) defineBinding(o *goja.Object, key string, b binding, replaceable goja.Flag) {
	var getter goja.Value
	if b.owner != nil && (replaceable == goja.FLAG_FALSE || b.owner.mutable[b.name]) {
		getter = b.owner.getters[b.name]
	}
	if getter == nil {
		getter = h.engine.VM.ToValue(func(goja.FunctionCall) goja.Value {
			value := h.valueOf(b)
			if replaceable == goja.FLAG_TRUE && b.owner != nil && h.isFixed(b, true) { // the next read is quicker
				engine.Check(o.DefineDataProperty(key, value, goja.FLAG_FALSE, goja.FLAG_FALSE, goja.FLAG_TRUE))
			}
			return value
		})
	}
	engine.Check(o.DefineAccessorProperty(key, getter, nil, replaceable, goja.FLAG_TRUE))
}

func (h *Host) valueOf(b binding) goja.Value {
	switch {
	case b.owner != nil && b.name == "*":
		return h.namespaceOf(b.owner)
	case b.owner != nil && b.owner.getters == nil:
		h.engine.Throw("ReferenceError", fmt.Sprintf("Cannot access '%s' before %s has run", b.name, b.owner.Path))
	case b.owner != nil:
		return h.engine.Call(b.owner.getters[b.name], nil)
	case b.name == "*":
		return h.viewOf(b.among[0])
	}
	for _, e := range b.among {
		if LacksModule(e.Specifier) {
			return h.lacking(b.name, "Error", lacksModule(e.Specifier))
		} else if value := h.viewOf(e).Get(b.name); value != nil {
			return value
		} else if e.to == nil {
			return h.lacking(b.name, "SyntaxError", lacksExport(e.Specifier, b.name))
		}
	}
	return goja.Undefined()
}

// lacking throws for an export that the host lacks. If that is a class, it can still be extended, and throws when it is used.
func (h *Host) lacking(name, class, message string) goja.Value {
	if name == "" || !unicode.IsUpper(rune(name[0])) || strings.ToUpper(name) == name {
		h.engine.Throw(class, message)
	}
	return h.engine.VM.ToValue(func(goja.ConstructorCall) *goja.Object { panic(h.engine.NewError(class, message)) })
}

func (h *Host) namespaceOf(m *instance) *goja.Object {
	if m.namespace != nil {
		return m.namespace
	}
	names, complete := map[string]bool{}, true
	for stars, i := []*instance{m}, 0; i < len(stars); i++ {
		for name := range stars[i].exports {
			names[name] = true
		}
		for _, e := range stars[i].edges {
			if e.ExportsAll && !e.leadsToESModule() {
				complete = complete && (e.to == nil || e.to.status == evaluated)
				for _, name := range h.viewOf(e).Keys() {
					names[name] = true
				}
			} else if e.ExportsAll && !slices.Contains(stars, e.to) {
				stars = append(stars, e.to)
			}
		}
	}
	namespace := h.newNamespace()
	for _, name := range slices.Sorted(maps.Keys(names)) {
		if b, _ := h.resolveExport(m, name, nil); b.exists() {
			h.defineBinding(namespace, name, b, goja.FLAG_FALSE)
		}
	}
	object := h.engine.Global("Object")
	if h.engine.Call(object.Get("preventExtensions"), object, namespace); complete {
		m.namespace = namespace
	}
	return namespace
}
