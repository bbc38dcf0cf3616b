package unparse

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

func (w *writer) let(n *core.Let) *form {
	if class, ok := n.Init.(*core.Class); ok && n.Target == core.Pattern(class.Name) {
		return w.class(class)
	}
	head, init := "let", n.Init
	if isCallOf(init, "deepFreeze") {
		head, init = "const", init.(*core.Call).Args[0]
	}
	value := w.expr(init)
	target := w.pattern(n.Target)
	if target.Kind == reader.Vector {
		return call(head, list(target, value)) // a bare vector could read as pairs
	}
	return call(head, target, value)
}

func (w *writer) pattern(p core.Pattern) *form {
	switch p := p.(type) {
	case nil:
		return symbol("_")
	case *core.Binding:
		return w.declare(p)
	}
	elements, rest := core.PatternParts(p)
	written := w.elements(elements, rest)
	if _, isMap := p.(*core.ObjectPattern); isMap {
		written.Kind = reader.Map
	}
	return written
}

func (w *writer) elements(elements []core.Element, rest core.Pattern) *form {
	written := vector()
	for _, e := range elements {
		target := func() *form { return w.pattern(e.Target) }
		if e.Key != nil {
			written.Items = append(written.Items, w.entry(e.Key, target))
		} else {
			written.Items = append(written.Items, target())
		}
		if e.Default != nil {
			written.Items = append(written.Items, call("=", w.expr(e.Default)))
		}
	}
	if rest != nil {
		written.Items = append(written.Items, symbol("&"), w.pattern(rest))
	}
	return written
}

func keywords(n *core.Function) (forms []*form) {
	if n.Async {
		forms = append(forms, symbol("async"))
	}
	switch {
	case n.Arrow:
		return append(forms, symbol("=>"))
	case n.Generator:
		return append(forms, symbol("fn*"))
	}
	return append(forms, symbol("fn"))
}

func (w *writer) function(n *core.Function) *form {
	forms := keywords(n)
	w.scoped(func() {
		if n.Name != nil {
			forms = append(forms, w.declare(n.Name))
		}
		forms = append(forms, w.signature(n, true)...)
	})
	if n.Arrow && len(n.Params) > 0 {
		for _, param := range n.Params { // or the list would read as the body
			if b, ok := param.Target.(*core.Binding); ok && b.Name[0] == '$' {
				w.symbols[b].Text = w.fresh("arg")
			}
		}
	}
	return list(forms...)
}

// signature writes the parameters and the body.
func (w *writer) signature(n *core.Function, returnsValue bool) (forms []*form) {
	outer := w.loop
	w.loop = nil
	w.scoped(func() { forms = append([]*form{w.elements(n.Params, n.Rest)}, w.body(n.Body, returnsValue)...) })
	w.loop = outer
	return forms
}

func (w *writer) class(n *core.Class) *form {
	var class *form
	w.scoped(func() {
		class = call("class", w.declare(n.Name))
		if n.Extends != nil {
			class.Items = append(class.Items, symbol("extends"), w.expr(n.Extends))
		}
		for _, m := range n.Members {
			class.Items = append(class.Items, w.classMember(m))
		}
	})
	return class
}

func (w *writer) classMember(m core.ClassMember) *form {
	var forms []*form
	if m.Static {
		forms = append(forms, symbol("static"))
	}
	switch m.Kind {
	case core.Constructor:
		return call("constructor", w.signature(m.Value.(*core.Function), false)...)
	case core.Field:
		forms = append(forms, call("var", w.memberName(m), w.expr(m.Value)).Items...)
		return list(forms...)
	case core.Getter:
		forms = append(forms, symbol("getter"))
	case core.Setter:
		forms = append(forms, symbol("setter"))
	default:
		forms = append(forms, keywords(m.Value.(*core.Function))...)
	}
	return list(append(append(forms, w.memberName(m)), w.signature(m.Value.(*core.Function), true)...)...)
}

func (w *writer) memberName(m core.ClassMember) *form {
	switch name := plainKey(m.Key); {
	case m.Private:
		return symbol("#" + m.Key.(*core.Literal).Text)
	case name != "":
		return symbol(name)
	}
	return vector(w.expr(m.Key))
}
