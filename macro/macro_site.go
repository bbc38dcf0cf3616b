package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A callSite is the Site of one call.
type callSite struct {
	x         *expander
	expansion *expansion
	caller    *reader.Mark
	marks     []*reader.Mark // of backquoted symbols; the first is also their writer
}

func (s *callSite) Pos() source.Pos { return s.expansion.pos }

func (s *callSite) Spend(work int) bool { return s.expansion.budget.Spend(work) }

func (s *callSite) ReadsClock() {
	s.x.report(source.MacroClock.Warnf(s.Pos(), "the macro %s reads the clock, so no two builds are alike", s.expansion.macro.name).
		WithHint("set SOURCE_DATE_EPOCH to fix the time, or read the clock in the code that the macro returns"))
}

func (s *callSite) Mark() *reader.Mark { return &s.expansion.mark }

func (s *callSite) Gensym(prefix string) *reader.Form { return s.x.gensym(prefix, s.Pos()) }

func (s *callSite) Symbol(text string) *reader.Form { return s.plain(reader.Atom(text, s.Pos())) }

// plain gives the caller's mark to the names in an atom.
func (s *callSite) plain(atom *reader.Form) *reader.Form {
	marked := *atom
	if marked.Kind == reader.Symbol {
		marked.Mark = s.caller
	}
	marked.Items = slices.Clone(atom.Items)
	for i, part := range marked.Items {
		marked.Items[i] = s.plain(part)
	}
	return &marked
}

// markFor returns this call's mark for a symbol of a backquote in the file home.
func (s *callSite) markFor(home *scope, prev *reader.Mark) *reader.Mark {
	for _, mark := range s.marks {
		if mark.Prev == prev && mark.Origin.(*backquoted).home == home {
			return mark
		}
	}
	origin := &backquoted{home: home, caller: s.caller}
	s.marks = append(s.marks, &reader.Mark{Prev: prev, Origin: origin})
	origin.writer = s.marks[0]
	return s.marks[len(s.marks)-1]
}

// nested runs a part of the expander on behalf of compile-time code.
func (s *callSite) nested(run func()) error {
	x := s.x
	outer, errorsBefore := x.context, x.module.errors
	x.stack = s.expansion
	run()
	x.context = outer
	if x.module.errors > errorsBefore || x.halted {
		return ErrReported
	}
	return nil
}

func (s *callSite) Compile(form *reader.Form) (node core.Node, err error) {
	x := s.x
	err = s.nested(func() {
		fn := &core.Function{At: at(form)}
		x.scope = x.module.top
		x.enterCompileTime(fn)
		fn.Body = x.body(form, []*reader.Form{form})
		node = core.NewCall(fn)
	})
	if err == nil {
		x.noteReach(node)
	}
	return node, err
}

func (s *callSite) ExpandOnce(form *reader.Form) (*reader.Form, error) {
	err := s.nested(func() {
		if d := s.x.headOf(form); d != nil && d.macros != nil {
			form = s.x.expandCall(form, d)
		}
	})
	return form, err
}

func (s *callSite) ExpandAll(form *reader.Form) (*reader.Form, error) {
	err := s.nested(func() { form = s.x.expandAll(form) })
	return form, err
}
