package unparse

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

func (w *writer) let(n *core.Let) *form {
	if class, ok := n.Init.(*core.Class); ok && n.Target == core.Pattern(class.Name) {
		return w.class(class, n.Doc)
	}
	head, init := "let", n.Init
	if n.Constant {
		if head = "const"; isCallOf(init, "deepFreeze") || isCallOf(init, "freezeInstance") {
			init = init.(*core.Call).Args[0]
		}
	}
	value, doc := w.expr(init), n.Doc
	target := w.pattern(n.Target)
	if !n.Constant {
		doc = "" // an enum's, which has become a let
	}
	if target.Kind == reader.Vector {
		return call(head, list(target, value)) // a bare vector could read as pairs
	}
	return call(head, target, docstring(doc), value)
}

// docstring returns nil if there is none.
func docstring(doc string) *form {
	if doc == "" {
		return nil
	}
	return text(doc)
}

func texts(values []string) (forms []*form) {
	for _, value := range values {
		forms = append(forms, text(value))
	}
	return forms
}

func (w *writer) pattern(p core.Pattern) *form {
	switch p := p.(type) {
	case nil:
		return symbol("_")
	case *core.Binding:
		return w.declare(p)
	case *core.Place:
		return w.expr(p.Target)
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
	if place, ok := rest.(*core.Place); ok {
		written.Items = append(written.Items, w.spread(place.Target))
	} else if rest != nil {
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
			forms = append(forms, w.declare(n.Name), docstring(n.Doc))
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
	w.scoped(func() {
		forms = slices.Concat([]*form{w.elements(n.Params, n.Rest)}, texts(n.Directives), w.body(n.Body, returnsValue))
	})
	w.loop = outer
	return forms
}

func (w *writer) class(n *core.Class, doc string) *form {
	var class *form
	w.scoped(func() {
		if class = call("class"); n.Name != nil {
			class = call("class", w.declare(n.Name), docstring(doc))
		}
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
		return call("constructor", append([]*form{docstring(m.Doc)}, w.signature(m.Value.(*core.Function), false)...)...)
	case core.StaticBlock:
		return call("static", call("do", w.signature(m.Value.(*core.Function), false)[1:]...))
	case core.Field:
		if m.Doc != "" {
			return list(append(forms, symbol("const"), w.memberName(m), text(m.Doc), w.expr(m.Value))...)
		}
		return list(append(forms, symbol("var"), w.memberName(m), w.expr(m.Value))...)
	case core.Getter:
		forms = append(forms, symbol("getter"))
	case core.Setter:
		forms = append(forms, symbol("setter"))
	default:
		forms = append(forms, keywords(m.Value.(*core.Function))...)
	}
	return list(append(append(forms, w.memberName(m), docstring(m.Doc)), w.signature(m.Value.(*core.Function), true)...)...)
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
