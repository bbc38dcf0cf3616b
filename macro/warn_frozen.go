package macro

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// constValue returns the form that gives d its value, if d is a const with a name of its own.
func constValue(d *denotation) *reader.Form {
	if d == nil || d.definition == nil || d.variable == nil || d.variable.IsLibrary() || letKind(d.definition) != core.Constant {
		return nil
	}
	pairs := d.definition.Items[1:]
	switch {
	case pairs[0].Kind == reader.List, pairs[0].Kind == reader.Vector && len(pairs) != 2:
		pairs = pairs[0].Items
	case isDocumentedConstant(d.definition):
		pairs = []*reader.Form{pairs[0], pairs[2]}
	}
	b := d.variable.Resolved()
	for pair := range slices.Chunk(pairs, 2) {
		if name := plainName(pair[0]); name != nil && name.Text == b.Name && name.Pos == b.Pos {
			return pair[len(pair)-1]
		}
	}
	return nil
}

func isFreezable(f *reader.Form) bool {
	return f != nil && (f.Kind == reader.Vector || f.Kind == reader.Map)
}

// checkStore warns if f, which assigns to place or deletes it, would change a const literal.
func (x *expander) checkStore(f, place *reader.Form) {
	switch {
	case place.Kind == reader.Path:
		x.checkChange(f, place, 1, false)
	case place.Kind == reader.List && len(place.Items) == 3 && (x.isForm(place, "js-get") || x.isForm(place, "get") || x.isForm(place, ".")):
		x.checkChange(f, place.Items[1], 0, false)
	}
}

// checkMethodCall warns if the call f would change a const literal.
func (x *expander) checkMethodCall(f *reader.Form) {
	switch head, args := f.Items[0], f.Items[1:]; {
	case head.Kind == reader.Path && changesArray(head):
		x.checkChange(f, head, 1, true)
	case len(args) == 0:
	case head.Kind == reader.Selector && changesArray(head) && len(reader.Steps(head.Text)) == 1:
		x.checkChange(f, args[0], 0, true)
	case args[0].Kind == reader.Selector && changesArray(args[0]) && len(reader.Steps(args[0].Text)) == 1:
		x.checkChange(f, head, 0, true)
	case head.Kind == reader.Path && head.Text == ".assign" && head.Items[0].Is("Object") && len(args) > 1 && x.lookup(head.Items[0]) == nil:
		x.checkChange(f, args[0], 0, false)
	}
}

// changesArray reports whether a path or selector ends in a method that changes its array.
func changesArray(f *reader.Form) bool {
	switch f.Text[strings.LastIndexByte(f.Text, '.')+1:] {
	case "push", "pop", "shift", "unshift", "splice", "sort", "reverse", "fill", "copyWithin":
		return true
	}
	return false
}

// checkChange warns if holder, without its last few steps, is frozen.
func (x *expander) checkChange(f, holder *reader.Form, dropSteps int, onlyArrays bool) {
	root := rootOf(holder)
	if root.Kind != reader.Symbol || !x.isOwn(f) {
		return
	}
	d := x.lookup(root)
	value := constValue(d)
	if !isFreezable(value) {
		return
	}
	owner := d.variable.Resolved().Owner
	if owner != x.module.core { // the answer hangs on that file's text
		x.module.use(x.module.owners()[owner])
	}
	if holder.Kind == reader.Path {
		steps := reader.Steps(holder.Text)
		for _, step := range steps[:len(steps)-dropSteps] {
			if value = writtenPart(value, step.Name); !isFreezable(value) {
				return
			}
		}
	}
	if onlyArrays && value.Kind != reader.Vector {
		return
	}
	warning := source.Frozen.Warnf(f, "this changes %s, which const has frozen, so it throws", root.Text).
		WithHint("declare it with let, or make a changed copy with conj or assoc")
	if declaration := d.definition; owner == x.module.core && declaration.Written() {
		warning = warning.WithNote(declaration, "it is declared here")
		if !isDocumentedConstant(declaration) { // let takes no docstring
			warning = warning.WithFix("Declare "+root.Text+" with let", source.Replace(declaration.Items[0], "let"))
		}
	}
	x.report(warning)
}

// writtenPart returns the form that a literal has under a key, or nil if that is not evident.
func writtenPart(literal *reader.Form, name string) *reader.Form {
	if literal.Kind == reader.Vector {
		if i, err := strconv.Atoi(name); err == nil && 0 <= i && i < len(literal.Items) && !slices.ContainsFunc(literal.Items[:i], isSpread) {
			return literal.Items[i]
		}
		return nil
	}
	for _, item := range slices.Backward(literal.Items) {
		switch {
		case item.Kind == reader.Symbol && item.Text != name:
		case item.Kind != reader.Entry || writtenKey(item.Items[0]) == nil:
			return nil
		case item.Items[0].Text == name:
			return item.Items[1]
		}
	}
	return nil
}
