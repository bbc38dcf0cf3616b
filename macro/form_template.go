package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

// templateParts expands text and holes that alternate.
func (x *expander) templateParts(parts []*reader.Form) (texts []string, values []core.Node) {
	texts, values = make([]string, 0, len(parts)/2+1), make([]core.Node, 0, len(parts)/2)
	for i, part := range parts {
		if i%2 == 0 {
			texts = append(texts, part.Text)
		} else {
			values = append(values, x.expr(part))
		}
	}
	return texts, values
}

func (x *expander) templateLiteral(f *reader.Form) core.Node {
	texts, values := x.templateParts(f.Items)
	return &core.Template{At: at(f), Strings: texts, Values: values}
}

// taggedTemplate expands tag`text` to a call whose first argument is the template's strings.
// As in JavaScript, a tag that is a path is called on the object that holds it.
func (x *expander) taggedTemplate(f *reader.Form) core.Node {
	arguments := func() []core.Node {
		raw, values := x.templateParts(f.Items[1:])
		return slices.Insert(values, 0, core.Node(&core.TemplateStrings{At: at(f), Raw: raw}))
	}
	tag := f.Items[0]
	if tag.Kind != reader.Path {
		x.checkNamedCallee(tag)
		callee := x.expr(tag)
		return &core.Call{At: at(f), Callee: callee, Args: arguments()}
	}
	head, steps := x.pathParts(tag, core.Read)
	if len(steps) == 0 {
		return &core.Call{At: at(f), Callee: head, Args: arguments()}
	}
	last := &steps[len(steps)-1]
	last.Mode, last.Args = core.Invoke, arguments()
	return x.chain(f, head, steps)
}
