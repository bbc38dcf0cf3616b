package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// reportSyntax passes on what the reader found. A tree may be expanded again, so its diagnostics are copied.
func (x *expander) reportSyntax(tree *reader.Tree) {
	if tree == nil {
		return
	}
	for _, d := range tree.Errors {
		fault := *d
		fault.File = x.module.core.File
		x.module.errors++
		x.module.diagnostics = append(x.module.diagnostics, &fault)
	}
	for _, d := range tree.Warnings {
		warning := *d
		x.report(&warning)
	}
}

// isGuess reports whether d may come of the way in which the reader got past an error.
func (m *Module) isGuess(d *source.Diagnostic) bool {
	return m.options.Syntax != nil && m.options.Syntax.Doubts(d)
}

// vector expands [items], and notes one that touches what stands before it.
func (x *expander) vector(f *reader.Form) core.Node {
	if file := x.module.core.File; file != nil && f.Written() && reader.FollowsAtom(file.Text, int(file.Offset(f.Pos))) {
		x.retain()
		x.touching = append(x.touching, f)
	}
	array := &core.Array{At: at(f), Items: x.arguments(f.Items)}
	if x.vectors != nil {
		x.vectors[array] = f
	}
	return array
}

// checkIndexSyntax warns of xs[0] where both the name and the vector were taken for values.
func (x *expander) checkIndexSyntax() {
	if x.touching == nil {
		return
	}
	read := map[*reader.Form]bool{}
	for i := range x.uses {
		read[x.uses[i].symbol] = read[x.uses[i].symbol] || x.uses[i].ref != nil
	}
	for _, vector := range x.touching {
		around := reader.Parent(x.module.forms, vector)
		i := slices.Index(around.Items, vector)
		if !seemsIndexed(around, i) {
			continue
		}
		if name := around.Items[i-1]; name.Kind != reader.Symbol || name.Is("this") || read[name] {
			x.report(source.IndexSyntax.Warnf(source.Span{Pos: name.Pos, End: vector.End()},
				"this is %s and then the vector %s, and no index", show(name), show(vector)).WithHint("%s", indexHint(name, vector)))
		}
	}
	x.touching = nil
}

// seemsIndexed reports whether item i of f is a vector that touches a name other than the head of a list.
func seemsIndexed(f *reader.Form, i int) bool {
	if i < 1 || i == 1 && (f.Kind == reader.List || f.Kind == reader.Entry) {
		return false
	}
	name, vector := f.Items[i-1], f.Items[i]
	return vector.Kind == reader.Vector && name.Written() && name.End() == vector.Pos &&
		(name.Kind == reader.Symbol || name.Kind == reader.Path || name.Kind == reader.Global)
}

func indexHint(name, vector *reader.Form) string {
	if len(vector.Items) != 1 {
		return reader.IndexHint
	}
	return "to index, write (get " + show(name) + " " + show(vector.Items[0]) + "); for two operands, put a space between them"
}

// indexHintIn returns the hint for the last xs[0] among the items of a malformed form, or "".
func indexHintIn(f *reader.Form) string {
	for i := len(f.Items) - 1; i > 1; i-- {
		if seemsIndexed(f, i) {
			return indexHint(f.Items[i-1], f.Items[i])
		}
	}
	return ""
}
