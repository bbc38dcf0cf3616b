package macro

import (
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A quotation has two meanings. In the program it is plain data, built by core nodes. In
// compile-time code it is a form, which Instantiate builds from a template. Both share the
// nodes of its holes.
type quotation struct {
	*expander
	template *template
	holes    []core.Node
	own      *autoGensyms // the x# names that this template writes
}

// autoGensyms holds the variable for each x# of a template, and those of the templates around it.
type autoGensyms struct {
	outer     *autoGensyms
	variables map[string]*core.Binding
	lets      []core.Node
	fn        *function
}

func isQuotation(f *reader.Form) bool { return f.IsCall("quote") || isTemplate(f) }

func isTemplate(f *reader.Form) bool {
	return len(f.Items) == 2 && (f.IsCall("syntax-quote") || f.IsCall("quasiquote"))
}

func isUnquote(f *reader.Form) bool { return len(f.Items) == 2 && f.IsCall("unquote") }

func isSplice(f *reader.Form) bool { return len(f.Items) == 2 && f.IsCall("unquote-splicing") }

func isAutoGensym(f *reader.Form) bool {
	return f.Kind == reader.Symbol && len(f.Text) > 1 && strings.HasSuffix(f.Text, "#")
}

// isTextKey reports whether item i of f is a map's key that is written as a name.
func isTextKey(f *reader.Form, i int) bool {
	return f.Kind == reader.Entry && i == 0 && f.Items[0].Kind == reader.Symbol
}

// innerLevel returns the level of the items of f, where level 1 is directly in the outermost template.
func innerLevel(f *reader.Form, level int) int {
	switch {
	case isTemplate(f):
		return level + 1
	case isUnquote(f) || isSplice(f):
		return level - 1
	}
	return level
}

// quoteLevel is so deep that no number of unquotes comes back to a hole.
const quoteLevel = 1 << 20

func (x *expander) misplacedUnquote(f *reader.Form) core.Node {
	return x.errorf(source.MisplacedForm, f, "%s can stand only inside a backquote", f.Items[0].Text)
}

func (x *expander) quote(f *reader.Form) core.Node {
	if !x.operands(f, 1, 1, "form") || !x.measure(f) {
		return undefined(f)
	}
	if file := x.module.core.File; file != nil && x.stack == nil && reader.MeantAsTemplate(file.Text[file.Offset(f.Pos):]) {
		x.report(source.QuotedTemplate.Warnf(f, "this is quoted code, not a template literal").WithHint("%s", reader.TemplateHint))
	}
	t := &template{resolved: f.IsCall("syntax-quote"), inProgram: x.fn.macroBody == nil}
	q := &quotation{expander: x, template: t, own: &autoGensyms{outer: x.autos, fn: x.fn}}
	level := 1
	if f.IsCall("quote") {
		level = quoteLevel
	} else if t.resolved {
		q.declareGensyms(f.Items[1], level)
	}
	x.autos = q.own
	t.root = q.compile(f.Items[1], level, false)
	x.autos = q.own.outer

	node := core.Node(&core.Phase{At: at(f), RunTime: q.data(&t.root, level), CompileTime: core.NewCall(
		x.libraryRef("instantiate", f.Pos),
		core.NewNumber(f.Pos, float64(x.module.serial)),
		core.NewNumber(f.Pos, float64(len(x.module.templates))),
		&core.Array{At: at(f), Items: q.holes},
	)})
	x.retain()
	x.module.templates = append(x.module.templates, t)
	if q.own.lets != nil {
		return sequence(f, q.own.lets, node)
	}
	return node
}

// declareGensyms makes a variable for each x# that the template writes and no outer one does.
func (q *quotation) declareGensyms(f *reader.Form, level int) {
	if level == 1 && isAutoGensym(f) && q.gensymVariable(f.Text) == nil {
		prefix := strings.TrimSuffix(f.Text, "#")
		b := q.temporary(prefix, f.Pos)
		if q.own.variables == nil {
			q.own.variables = map[string]*core.Binding{}
		}
		q.own.variables[f.Text] = b
		q.own.lets = append(q.own.lets, core.NewLet(b, core.NewCall(q.libraryRef("gensym", f.Pos), core.NewString(f.Pos, prefix))))
	}
	if level = innerLevel(f, level); level > 0 {
		for i, part := range f.Items {
			if !isTextKey(f, i) {
				q.declareGensyms(part, level)
			}
		}
	}
}

func (q *quotation) gensymVariable(name string) *core.Binding {
	for autos := q.own; autos != nil; autos = autos.outer {
		if b := autos.variables[name]; b != nil {
			b.Captured = b.Captured || autos.fn != q.fn
			return b
		}
	}
	return nil
}

// compile expands the holes in f, from left to right.
func (q *quotation) compile(f *reader.Form, level int, inSequence bool) piece {
	switch {
	case level == 1 && isUnquote(f):
		return q.hole(f, q.expr(f.Items[1]))
	case level == 1 && isSplice(f) && !inSequence:
		return q.hole(f, q.errorf(source.MisplacedForm, f, "~@ can stand only among the items of a list, vector or set"))
	case level == 1 && isSplice(f):
		p := q.hole(f, core.NewCall(q.libraryRef("splicedItems", f.Pos), q.expr(f.Items[1])))
		p.splices = true
		return p
	case level == 1 && q.template.resolved && isAutoGensym(f):
		return q.hole(f, core.NewRef(f.Pos, q.gensymVariable(f.Text)))
	}
	p := piece{form: f, hole: noHole}
	if len(f.Items) > 0 {
		p.parts = make([]piece, len(f.Items))
		for i, part := range f.Items {
			if isTextKey(f, i) {
				p.parts[i] = piece{form: part, hole: noHole}
			} else {
				p.parts[i] = q.compile(part, innerLevel(f, level), isBracketed(f) || f.Kind == reader.Set)
			}
		}
	}
	return p
}

func (q *quotation) hole(f *reader.Form, value core.Node) piece {
	q.holes = append(q.holes, value)
	return piece{form: f, hole: len(q.holes) - 1}
}

// data returns what p is in the running program.
func (q *quotation) data(p *piece, level int) core.Node {
	f := p.form
	switch {
	case p.splices:
		return &core.Spread{At: at(f), Value: q.holes[p.hole]}
	case p.hole != noHole:
		return q.holes[p.hole]
	case innerLevel(f, level) != level && innerLevel(f, level) != quoteLevel-1 && !p.parts[1].splices:
		return q.data(&p.parts[1], innerLevel(f, level)) // the markers of inner templates vanish
	}
	switch f.Kind {
	case reader.List, reader.Vector, reader.Set:
		items := make([]core.Node, len(p.parts))
		for i := range p.parts {
			items[i] = q.data(&p.parts[i], level)
		}
		if f.Kind == reader.Set {
			return newSet(f, items)
		}
		return &core.Array{At: at(f), Items: items}
	case reader.Map:
		return q.mapData(p, level)
	case reader.Symbol, reader.Keyword:
		return core.NewString(f.Pos, f.Text)
	case reader.Nil, reader.Bool, reader.Number, reader.BigInt, reader.String:
		return literal(f)
	case reader.RegExp:
		return regExp(f)
	case reader.Path:
		if root := p.parts[0].hole; root != noHole {
			return core.NewBinary(q.holes[root], "+", core.NewString(f.Pos, f.Text))
		}
	}
	return core.NewString(f.Pos, f.String())
}

func (q *quotation) mapData(p *piece, level int) core.Node {
	object := &core.Object{At: at(p.form)}
	for i := range p.parts {
		key, value := &p.parts[i], &p.parts[i]
		switch {
		case key.form.Kind == reader.Spread && key.parts[0].hole != noHole:
			object.Properties = append(object.Properties, core.Property{Value: q.holes[key.parts[0].hole]})
			continue
		case key.form.Kind == reader.Entry:
			key, value = &key.parts[0], &key.parts[1]
		}
		if key.form.Kind == reader.Vector && len(key.parts) == 1 && key.parts[0].hole != noHole && !key.parts[0].splices {
			key = &key.parts[0]
		}
		property := core.Property{Key: core.NewString(key.form.Pos, key.form.String()), Value: q.data(value, level)}
		if written := writtenKey(key.form); written != nil {
			property.Key = written
		} else if key != value && key.hole != noHole {
			property.Key = q.holes[key.hole]
		}
		object.Properties = append(object.Properties, property)
	}
	return object
}
