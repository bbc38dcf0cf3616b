package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A jumpTarget is a loop or a label around the current code, in the same function.
type jumpTarget struct {
	outer *jumpTarget
	label *core.Label

	name      key // of a label
	exits     []labelExit
	continues []*core.Continue

	recur *recurTarget // of a loop form
}

// A labelExit is a break, and the outermost loop that it leaves on the way to its label.
type labelExit struct {
	*core.Exit
	through *core.Label
}

func (t *jumpTarget) isLoop() bool { return t.name.text == "" }

// inLoop expands the part of a loop from which break and continue reach it.
func (x *expander) inLoop(label *core.Label, recur *recurTarget, expand func()) {
	x.targets = &jumpTarget{outer: x.targets, label: label, recur: recur}
	expand()
	x.targets = x.targets.outer
}

func (x *expander) label(f *reader.Form) core.Node {
	if len(f.Items) < 2 || f.Items[1].Kind != reader.Symbol {
		return x.malformed(f, "name body...")
	}
	name := f.Items[1]
	t := &jumpTarget{outer: x.targets, label: &core.Label{Name: name.Text}, name: boundName(name)}
	x.targets = t
	body := x.body(f, f.Items[2:])
	x.targets = t.outer

	loop := lastLoop(body)
	for _, jump := range t.continues {
		if jump.Label != loop || loop == nil {
			x.errorf(source.MisplacedForm, jump.Position(), "cannot continue %s: its last form is not a loop around this one", name.Text)
		}
	}
	if loop != nil && loop.Name == "" {
		loop.Name = name.Text
	}
	// When every break is inside a loop that is the whole body, the loop's label serves for both.
	if loop != nil && loop == loopLabel(body) && !slices.ContainsFunc(t.exits, func(e labelExit) bool { return e.through != loop }) {
		for _, exit := range t.exits {
			exit.Label = loop
		}
		return body
	}
	return &core.Labeled{At: at(f), Label: t.label, Body: body}
}

// lastLoop returns the label of the loop that ends n, or nil.
func lastLoop(n core.Node) *core.Label {
	switch n := n.(type) {
	case *core.Block:
		if len(n.Body) > 0 {
			return lastLoop(n.Body[len(n.Body)-1])
		}
	case *core.Labeled:
		return lastLoop(n.Body)
	case *core.Loop:
		return n.Label
	}
	return loopLabel(n)
}

// loopLabel returns the label of n if it is a loop whose value is nil.
func loopLabel(n core.Node) *core.Label {
	switch n := n.(type) {
	case *core.While:
		return n.Label
	case *core.Count:
		return n.Label
	case *core.ForOf:
		return n.Label
	}
	return nil
}

// jumpTargetOf returns what a break or continue names, and the outermost loop inside that.
func (x *expander) jumpTargetOf(f *reader.Form) (target *jumpTarget, loop *core.Label) {
	if len(f.Items) > 2 || len(f.Items) == 2 && f.Items[1].Kind != reader.Symbol {
		x.malformed(f, "label?")
		return nil, nil
	}
	if len(f.Items) == 1 {
		for t := x.targets; t != nil; t = t.outer {
			if t.isLoop() {
				return t, t.label
			}
		}
		x.reportStrayJump(f, "loop")
		return nil, nil
	}
	for name := boundName(f.Items[1]); ; name.mark = name.mark.Prev {
		loop = nil
		for t := x.targets; t != nil; t = t.outer {
			if t.name == name {
				return t, loop
			} else if t.isLoop() {
				loop = t.label
			}
		}
		if name.mark == nil {
			x.reportStrayJump(f, "label "+name.text)
			return nil, nil
		}
	}
}

func (x *expander) reportStrayJump(f *reader.Form, missing string) {
	d := source.MisplacedForm.Errorf(f, "%s has no %s around it", f.Items[0].Text, missing)
	if x.fn.parent != nil {
		d.Message += " in the same function"
	}
	x.report(d)
}

func (x *expander) breakForm(f *reader.Form) core.Node {
	t, loop := x.jumpTargetOf(f)
	if t == nil {
		return undefined(f)
	}
	exit := &core.Exit{At: at(f), Label: t.label}
	t.exits = append(t.exits, labelExit{exit, loop})
	return exit
}

func (x *expander) continueForm(f *reader.Form) core.Node {
	t, loop := x.jumpTargetOf(f)
	if t == nil {
		return undefined(f)
	}
	jump := &core.Continue{At: at(f), Label: loop}
	t.continues = append(t.continues, jump)
	return jump
}
