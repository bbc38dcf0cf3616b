package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A namespace is what a name bound by (import name from ...) stands for. With neither field
// set it is a JavaScript module.
type namespace struct {
	module *Module
	pack   *pack
}

func (x *expander) importNamespace(o *origin, local *reader.Form) *denotation {
	switch {
	case o.pack != nil:
		return &denotation{variable: o.pack.object, traits: traits{namespace: &namespace{pack: o.pack}}}
	case o.statement.IsJSON():
		return x.importFromJSON(o, "default", local)
	}
	d := x.newVariable(local, core.Imported)
	d.namespace, o.statement.Namespace = &namespace{module: o.module}, d.variable
	d.variable.Foreign = o.module == nil
	return d
}

// namespaceValue expands a namespace that is used whole. If its module has exports that HQL
// should not see, or knows by other names, the value is a view that puts that right.
func (x *expander) namespaceValue(symbol *reader.Form, d *denotation) core.Node {
	ref := x.reference(symbol, d)
	if m := d.namespace.module; m == nil || m.looksTheSameToJavaScript() {
		return ref
	}
	return core.NewCall(x.libraryRef("hqlNamespace", symbol.Pos), ref)
}

func (m *Module) looksTheSameToJavaScript() bool {
	return !slices.ContainsFunc(m.withStars(), func(m *Module) bool {
		return !m.expanded || m.hidden > 0 || slices.ContainsFunc(m.exports, func(e *export) bool {
			return e.external != e.name && e.external != ""
		})
	})
}

// namespaceMember resolves the first step from a namespace, and returns a head and steps that stand for the whole.
func (x *expander) namespaceMember(root *reader.Form, d *denotation, steps []core.Step) (core.Node, []core.Step) {
	name := steps[0].Name
	if p := d.namespace.pack; p != nil {
		x.indexUse(root, d, nil)
		if member := p.exports[name]; member != nil && member.macros != nil {
			return x.macroAsMember(root, name), nil
		} else if member != nil {
			return core.NewRef(root.Pos, member.variable), steps[1:]
		}
		return undefined(root), steps[1:]
	}
	object := x.reference(root, d)
	if d.namespace.module == nil {
		steps[0].Name = javaScriptName(name)
		return object, steps
	}
	e, certain := d.namespace.module.findSpelled(name)
	member := e.knownDenotation()
	switch steps[0].Name = externalName(name); {
	case e == nil && certain && d.namespace.module.expanded:
		return undefined(root), steps[1:]
	case member == nil:
		return object, steps
	case member.macros != nil && !d.namespace.module.expanded:
		return x.errorf(source.CircularImport, root, "Circular import involving macro '%s'", name), nil
	case member.macros != nil:
		return x.macroAsMember(root, name), nil
	case e.external != "":
		steps[0].Name = e.external
	}
	standIn := &core.Object{At: at(root), Properties: []core.Property{
		{Key: core.NewString(root.Pos, steps[0].Name), Value: core.NewRef(root.Pos, member.variable)},
	}}
	if inner := member.namespace; inner != nil && inner.module != nil && !inner.module.looksTheSameToJavaScript() {
		view := core.NewCall(x.libraryRef("hqlNamespace", root.Pos), core.NewMember(object, steps[0].Name))
		return view, steps[1:]
	}
	return &core.Phase{At: at(root), RunTime: object, CompileTime: standIn}, steps
}

func (x *expander) macroAsMember(root *reader.Form, name string) core.Node {
	return x.errorf(source.SyntaxAsValue, root, "%s.%s is a macro, not a value: it can stand only at the head of a list", root.Text, name)
}

// findSpelled is findExport that also takes an export's JavaScript spelling, as a namespace's value does.
func (m *Module) findSpelled(name string) (e *export, certain bool) {
	if e, certain = m.findExport(name); e == nil {
		for _, other := range m.visibleExports() {
			if other.external == name {
				return other, true
			}
		}
	}
	return e, certain
}

// namespaceOf returns the namespace that holds the last step of a path such as ns.name, and that step.
func (x *expander) namespaceOf(path *reader.Form) (*namespace, string) {
	if path.Items[0].Kind != reader.Symbol {
		return nil, ""
	}
	d := x.lookup(path.Items[0])
	if d == nil || d.namespace == nil {
		return nil, ""
	}
	steps := reader.Steps(path.Text)
	for i, step := range steps {
		if i == len(steps)-1 {
			return d.namespace, step.Name
		}
		if d = d.namespace.member(step.Name); d == nil || d.namespace == nil {
			break
		}
	}
	return nil, ""
}

// member returns what a name denotes in the namespace's own module, or nil. It accepts nil.
func (ns *namespace) member(name string) *denotation {
	switch {
	case ns == nil:
	case ns.pack != nil:
		return ns.pack.exports[name]
	case ns.module != nil && ns.module.expanded:
		e, _ := ns.module.findExport(name)
		return e.knownDenotation()
	}
	return nil
}

func (x *expander) isNamespaceMember(path *reader.Form) bool {
	ns, _ := x.namespaceOf(path)
	return ns != nil
}

func (x *expander) namespacedExport(path *reader.Form) *denotation {
	ns, name := x.namespaceOf(path)
	return ns.member(name)
}

func (x *expander) namespacedMacro(path *reader.Form) *denotation {
	if d := x.namespacedExport(path); d != nil && d.macros != nil {
		return d
	}
	return nil
}
