package syntaxrules

import (
	"slices"

	"github.com/hqlc/hqlc/internal/arena"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/reader"
)

// A Transcriber expands uses of macros, one at a time. The zero value is ready.
type Transcriber struct {
	use     Use
	machine match.Machine
	slots   []match.Capture
	err     *source.Diagnostic

	forms arena.Of[reader.Form]
	items arena.Of[*reader.Form]
}

// Arenas returns those that hold the results of e.
func (e *Transcriber) Arenas() []arena.Arena { return []arena.Arena{&e.forms, &e.items} }

func (e *Transcriber) fail(code source.Code, format string, args ...any) {
	if e.err == nil {
		e.err = code.Errorf(e.use.Call, format, args...)
	}
}

// spend charges the budget, and reports whether to go on.
func (e *Transcriber) spend(n int) bool {
	if !e.use.Budget.Spend(n) {
		e.fail(source.RunawayMacro, "this macro call takes too much work to expand")
	}
	return e.err == nil
}

func (e *Transcriber) instantiate(r *rule) (*reader.Form, *source.Diagnostic) {
	e.slots = slices.Grow(e.slots[:0], r.slots)[:r.slots]
	for name := range r.names {
		e.slots[name] = e.machine.Capture(name)
	}
	if result := e.form(&r.template); e.err == nil {
		return result, nil
	}
	return nil, e.err
}

// copyOf returns a new form like model, at the call and with no items yet.
func (e *Transcriber) copyOf(model *reader.Form) *reader.Form {
	f := e.forms.New()
	f.Kind, f.Pos, f.Text = model.Kind, e.use.Call.Pos, model.Text
	if f.Kind == reader.Symbol || f.Kind == reader.List || f.Kind == reader.Selector {
		f.Mark = e.use.Mark(model.Mark)
	}
	if f.Kind == reader.Symbol && e.use.Copied != nil {
		e.use.Copied(f, model)
	}
	return f
}

// form fills in a template for one form. After an error the result is meaningless.
func (e *Transcriber) form(t *template) *reader.Form {
	if t.kind == variable {
		return e.slots[t.slot].Form
	}
	f := e.copyOf(t.form)
	if !e.spend(match.FormCost) || len(t.parts) == 0 {
		return f
	}
	// The estimate is charged first, so that no allocation outruns the budget.
	width := e.width(t.parts)
	if !e.spend(width) {
		return f
	}
	f.Items = e.items.Slice(width)[:0]
	for i := range t.parts {
		if f.Items = e.appendItems(f.Items, &t.parts[i]); e.err != nil {
			return f
		}
	}
	switch f.Kind {
	case reader.List:
		// With no a, (a ... . r) is just r. A name keeps its dot, as (fn (. r) …) needs one.
		if len(f.Items) == 2 && t.parts[len(t.parts)-1].kind == spliced && f.Items[0].Is(".") && f.Items[1].Kind != reader.Symbol && t.parts[0].kind == repeated {
			return f.Items[1]
		}
	case reader.Path:
		e.joinPath(f)
	case reader.Typed:
		e.retype(f, t)
	}
	return f
}

// width is how many items the parts give, apart from those of nested repetitions and built tails.
func (e *Transcriber) width(parts []template) int {
	width := 0
	for i := range parts {
		switch t := &parts[i]; {
		case t.kind == repeated:
			width += e.slots[t.drivers[0].from].Len()
		case t.kind == spliced && t.parts[0].kind == variable:
			width += len(e.slots[t.parts[0].slot].Form.Items)
		default:
			width++
		}
	}
	return width
}

func (e *Transcriber) appendItems(items []*reader.Form, t *template) []*reader.Form {
	switch t.kind {
	case repeated:
		return e.repeat(items, t)
	case spliced:
		tail := e.form(&t.parts[0])
		if isGroup(tail) {
			return append(items, tail.Items...)
		}
		return append(items, e.copyOf(t.form), tail)
	}
	return append(items, e.form(t))
}

func (e *Transcriber) repeat(items []*reader.Form, t *template) []*reader.Form {
	first, body := t.drivers[0], &t.parts[0]
	if body.kind == variable {
		return append(items, e.slots[first.from].Forms...)
	}
	count := e.slots[first.from].Len()
	for _, d := range t.drivers[1:] {
		if other := e.slots[d.from].Len(); other != count {
			e.fail(source.MacroFailed, "%s and %s repeat under one ellipsis, but %[1]s matched %[3]d forms and %[2]s matched %[4]d",
				first.name, d.name, count, other)
		}
	}
	for i := 0; i < count && e.spend(len(t.drivers)); i++ {
		for _, d := range t.drivers {
			e.slots[d.to] = e.slots[d.from].At(i)
		}
		if body.kind != repeated || e.spend(e.width(t.parts)) {
			items = e.appendItems(items, body)
		}
	}
	return items
}

// joinPath makes x.c, where x stands for a.b, the one path a.b.c.
func (e *Transcriber) joinPath(path *reader.Form) {
	if root := path.Items[0]; root.Kind == reader.Path && e.spend(len(root.Text)) {
		path.Items, path.Text = root.Items, root.Text+path.Text
	}
}

// retype checks name:Type after substitution, and keeps its text in step with its type.
func (e *Transcriber) retype(typed *reader.Form, t *template) {
	if typed.Items[0].Kind == reader.Typed {
		typed.Items[0] = typed.Items[0].Items[0]
	}
	if typed.Items[0].Kind != reader.Symbol {
		e.fail(source.MacroFailed, "expected a name for %s, found %s", reader.Abbreviate(t.form, 40), reader.Abbreviate(typed.Items[0], 40))
	}
	if len(t.parts) < 2 || t.parts[1].kind != variable && t.parts[1].form.Kind != reader.Path {
		return
	}
	typeForm := typed.Items[1]
	typed.Text = ":" + reader.Abbreviate(typeForm, 200)
	if typeForm.Kind != reader.Symbol && typeForm.Kind != reader.Global && typeForm.Kind != reader.Path {
		typed.Items = typed.Items[:1]
	}
}
