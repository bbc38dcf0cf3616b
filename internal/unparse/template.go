package unparse

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

// template writes text and values that alternate, after a tag if there is one.
func template(kind reader.Kind, texts []string, values []*form, tag ...*form) *form {
	f := &form{Kind: kind, Items: append(tag, text(texts[0]))}
	for i, value := range values {
		f.Items = append(f.Items, value, text(texts[i+1]))
	}
	return f
}

// tagged writes a call as a tagged template. It returns nil unless that is one, and its callee a name or a path.
func (w *writer) tagged(n *core.Call) *form {
	if len(n.Args) == 0 || !isPath(n.Callee) {
		return nil
	}
	strings, ok := n.Args[0].(*core.TemplateStrings)
	if !ok {
		return nil
	}
	tag := w.expr(n.Callee)
	if tag.Kind == reader.List {
		return nil
	}
	return template(reader.Tagged, strings.Raw, w.exprs(n.Args[1:]), tag)
}

func isPath(n core.Node) bool {
	switch n := n.(type) {
	case *core.Member:
		return stepName(n) != "" && isPath(n.Object)
	case *core.Ref, *core.This, *core.Super:
		return true
	}
	return false
}

// templateStrings writes the strings of a template by themselves, by way of a tag that returns them.
func templateStrings(n *core.TemplateStrings) *form {
	holes := slices.Repeat([]*form{{Kind: reader.Nil}}, len(n.Raw)-1)
	return call("js-get", template(reader.Tagged, n.Raw, holes, reader.Atom("js/Array.of", 0)), reader.NewNumber(0, 0))
}
