package macro

import (
	"strconv"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// The Origin of a mark is an *expansion for a symbol from a syntax-rules template, or one of these.
type (
	// backquoted is the origin of a symbol from a backquote template. Such a symbol binds
	// the caller's name, and refers first to the template's own bindings and file.
	backquoted struct {
		home   *scope       // the top level of the file that holds the template
		writer *reader.Mark // shared by all the templates of one macro call
		caller *reader.Mark
	}
	// generated is the origin of a gensym, which nothing else can bind or mean.
	generated struct{ home *scope }
)

// lookup returns what symbol means here, or nil if it is a global.
func (x *expander) lookup(symbol *reader.Form) *denotation {
	return x.behindPattern(symbol, x.resolve(symbol.Text, symbol.Mark, x.scope, false))
}

// lookupHead is lookup for the head of a list.
func (x *expander) lookupHead(symbol *reader.Form) *denotation {
	if d := x.library.fixed[symbol.Text]; d != nil {
		return d
	}
	return x.behindPattern(symbol, x.resolve(symbol.Text, symbol.Mark, x.scope, true))
}

func (x *expander) resolve(text string, mark *reader.Mark, s *scope, head bool) *denotation {
	for mark != nil {
		switch origin := mark.Origin.(type) {
		case *expansion:
			if origin.binds {
				if d := x.find(s, key{text, mark}); d != nil {
					return d
				}
			}
			mark, s = mark.Prev, origin.macro.scope
		case *generated:
			if d := x.find(s, key{text, mark}); d != nil {
				return d
			}
			return x.find(origin.home, key{text, mark})
		case *backquoted:
			if d := x.find(s, key{text, origin.writer}); d != nil {
				return d
			}
			if isYieldingForm(text) || x.library.spellings[text] {
				if d := x.resolve(text, origin.caller, s, head); d != nil && x.resolve(text, mark.Prev, origin.home, head) == x.library.public.get(key{text: text}) {
					return d
				}
			}
			// As an operand, a name such as label or type is the caller's variable, not the form.
			if d := x.resolve(text, mark.Prev, origin.home, head); d != nil && (head || !d.isOnlyForm()) {
				return d
			}
			mark = origin.caller
		}
	}
	if d := x.find(s, key{text, nil}); d != nil {
		return d
	}
	return x.findTentative(s, key{text, nil})
}

func (d *denotation) isOnlyForm() bool { return d.form != nil && d.variable == nil }

// boundName returns the name that symbol binds in binding position.
func boundName(symbol *reader.Form) key {
	if symbol.Mark != nil {
		if origin, ok := symbol.Mark.Origin.(*backquoted); ok {
			return key{symbol.Text, origin.caller}
		}
	}
	return key{symbol.Text, symbol.Mark}
}

// templateWriter returns the mark under which a backquote's own uses find a binding of symbol, or nil.
func templateWriter(symbol *reader.Form) *reader.Mark {
	if symbol.Mark != nil {
		if origin, ok := symbol.Mark.Origin.(*backquoted); ok {
			return origin.writer
		}
	}
	return nil
}

// noteBinder records that a marked name is bound. Until then resolve need not look for one.
func noteBinder(mark *reader.Mark) {
	if mark != nil {
		if origin, ok := mark.Origin.(*expansion); ok {
			origin.binds = true
		}
	}
}

func isGenerated(symbol *reader.Form) bool {
	if symbol.Mark == nil {
		return false
	}
	_, ok := symbol.Mark.Origin.(*generated)
	return ok
}

func isBackquoted(symbol *reader.Form) bool { return templateWriter(symbol) != nil }

// isBuiltInWord reports whether a built-in macro's template wrote symbol, which so means nothing of the program's.
func isBuiltInWord(symbol *reader.Form) bool {
	if symbol.Mark == nil {
		return false
	}
	e, ok := symbol.Mark.Origin.(*expansion)
	return ok && e.macro.builtIn
}

func (x *expander) gensym(prefix string, pos source.Pos) *reader.Form {
	x.gensyms++
	return &reader.Form{
		Kind: reader.Symbol, Pos: pos, Text: prefix + "_" + strconv.Itoa(x.gensyms),
		Mark: &reader.Mark{Origin: &generated{home: x.module.top}},
	}
}

// markFor returns this expansion's mark for a template symbol that was marked prev.
func (e *expansion) markFor(prev *reader.Mark) *reader.Mark {
	if prev == nil {
		return &e.mark
	}
	for _, mark := range e.remarks {
		if mark.Prev == prev {
			return mark
		}
	}
	mark := &reader.Mark{Prev: prev, Origin: e}
	e.remarks = append(e.remarks, mark)
	return mark
}

// sameBinding reports whether a literal of m's patterns and a symbol at the call mean the same.
func (x *expander) sameBinding(m *macro, literal, input *reader.Form) bool {
	a, b := x.resolve(literal.Text, literal.Mark, m.scope, false), x.resolve(input.Text, input.Mark, x.scope, false)
	switch {
	case a == nil || b == nil:
		return a == b && literal.Text == input.Text
	case a.scope == b.scope && a == x.library.public.get(key{text: literal.Text}) && (x.library.spellings[literal.Text] || x.library.spellings[input.Text]):
		return a == b && literal.Text == input.Text // as before get-in had a meaning
	case a.variable != nil && b.variable != nil:
		return a.variable.Resolved() == b.variable.Resolved() && (a.form == nil || a == b)
	case a.macros != nil && b.macros != nil:
		return a.macros[len(a.macros)-1] == b.macros[len(b.macros)-1]
	}
	return a == b
}

// sameSpelling matches the literals of built-in macros, so that a variable called default
// or case does not break a match.
func sameSpelling(literal, input *reader.Form) bool { return literal.Text == input.Text }
