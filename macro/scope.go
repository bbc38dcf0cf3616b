package macro

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/reader"
)

// A key is a name: a spelling, and the mark of the expansion that introduced it.
type key struct {
	text string
	mark *reader.Mark
}

// A denotation is what a name means: a variable, a macro or a core form. Operators and a few
// library names are a form at the head of a list and a variable elsewhere.
type denotation struct {
	variable *core.Binding
	macros   []*macro // every definition of the name in its scope
	form     coreForm

	scope         *scope
	fn            *function  // the one that declares it
	pos           source.Pos // of the declaration
	order         order
	hoisted       bool         // usable throughout its scope
	bound         bool         // its declaration has got past the name
	fromProcedure bool         // a macro that exists only from its definition on
	late          int          // if declared late, one more than the number of uses logged by then
	name          *Name        // if there is an index
	alias         *reader.Form // the name or path that it was declared with
	traits
}

// traits are what is known of a variable from the shape of its declaration. Imports inherit them.
type traits struct {
	function   bool // declared with fn
	collection bool // declared with a collection literal
	enum       *match.Enum
	namespace  *namespace
	definition *reader.Form // the declaration itself, if it is a form of a body or a const
}

// An order places an item within its body. Orders start far apart, to leave room for the
// several items that one may become.
type order int64

const orderStep order = 1 << 36

// A scope maps names to denotations.
type scope struct {
	parent *scope
	module *Module
	names

	host      *scope          // where a let in operand position declares: this scope or one around it
	hoisted   []*core.Binding // what such lets declared here
	cursor    *order          // of the item being expanded; a tentative scope shares that of its parent
	ownCursor order
	firstUse  int             // where the scope's stretch of the use log starts
	late      map[string]bool // spellings that were declared after expansion had begun

	running       bool             // the second pass has begun
	top           bool             // the file's, or a tentative one directly in that
	hasExpression bool             // some item is no definition
	awaitedCalls  int32            // macro calls among the items still to come
	postponed     []*deferred      // what waits for them
	tentative     *tentativeSplice // set while it may yet be spliced
}

func (s *scope) within(outer *scope) bool {
	for s != nil && s != outer {
		s = s.parent
	}
	return s != nil
}

// openScope enters a scope for names that a form binds itself, such as parameters.
func (x *expander) openScope() *scope {
	x.scope = x.scratch.scopes.Put(scope{parent: x.scope, module: x.module, host: x.scope.host, firstUse: len(x.uses)})
	x.scope.cursor = &x.scope.ownCursor
	return x.scope
}

// openBody enters a scope that also takes the declarations among its operands.
func (x *expander) openBody() *scope {
	s := x.openScope()
	s.host = s
	return s
}

func (x *expander) closeScope() {
	x.settleLateNames(x.scope)
	x.scope = x.scope.parent
}

// Each step of a macro that nests scopes without end is slower than the last, so the search is charged for.
const (
	scopesPerCharge = 64
	workPerScopes   = 16
)

// find looks a name up from s outwards.
func (x *expander) find(s *scope, k key) *denotation {
	for passed := 1; s != nil; s, passed = s.parent, passed+1 {
		if passed%scopesPerCharge == 0 && x.stack != nil {
			x.stack.budget.Spend(workPerScopes) // the next form finds out if that was too much
		}
		if d := s.get(k); d != nil && !x.inOwnInitialiser(d) && !x.isNotYetDefined(d, k) {
			if s == x.library.public && x.yieldsToGlobal(k.text) {
				return nil
			}
			return d
		}
	}
	return nil
}

// inOwnInitialiser reports whether d is still being initialised, and so leaves the outer name visible.
func (x *expander) inOwnInitialiser(d *denotation) bool {
	return !d.hoisted && d.fn == x.fn && !d.bound && d.order == *d.scope.cursor
}

// isNotYetDefined reports whether d is a macro, defined below the current code, that cannot be used early:
// a procedural macro made it, or it redefines one around a tentative scope.
func (x *expander) isNotYetDefined(d *denotation, k key) bool {
	if d.macros == nil || d.scope.module != x.module || d.order <= *d.scope.cursor {
		return false
	}
	return d.fromProcedure || d.scope.tentative != nil && d.scope.parent.get(k) != nil
}

// isEarly reports whether d is declared further down in the running function.
func (x *expander) isEarly(d *denotation) bool {
	return !d.hoisted && d.fn == x.fn && d.order > *d.scope.cursor
}

// enter gives the name of symbol a meaning in s, whatever it meant there before.
func (x *expander) enter(s *scope, symbol *reader.Form, d *denotation) *denotation {
	d.scope, d.fn, d.order = s, x.fn, *s.cursor
	x.indexDeclaration(symbol, d)
	if s.top || d.macros != nil {
		x.retain()
	}
	if s.running {
		if s.late == nil {
			s.late = map[string]bool{}
		}
		s.late[symbol.Text] = true
		d.late = len(x.uses) + 1
	}
	name := boundName(symbol)
	s.put(name, d, &x.scratch.entries)
	noteBinder(name.mark)
	if writer := templateWriter(symbol); writer != nil {
		s.put(key{symbol.Text, writer}, d, &x.scratch.entries)
	}
	return d
}

// newVariable returns the denotation of a fresh variable.
func (x *expander) newVariable(symbol *reader.Form, kind core.BindingKind) *denotation {
	b := x.module.core.NewBinding(symbol.Text, kind, symbol.Pos)
	b.Marked = boundName(symbol).mark != nil
	if x.scope.top { // the module keeps it, and with it would keep its neighbours in the scratch
		return &denotation{variable: b, pos: symbol.Pos}
	}
	return x.scratch.denotations.Put(denotation{variable: b, pos: symbol.Pos})
}

// bindNow adds a variable to the current scope that is usable at once.
func (x *expander) bindNow(symbol *reader.Form, kind core.BindingKind) *denotation {
	d := x.enter(x.scope, symbol, x.newVariable(symbol, kind))
	d.bound = true
	return d
}

// declare adds d to the scope s of a body, in which a name may be declared only once.
func (x *expander) declare(s *scope, symbol *reader.Form, pos source.Pos, d *denotation) *denotation {
	d.pos = pos
	if first := s.get(boundName(symbol)); x.session != nil && s == x.module.top {
		x.session.redefine(symbol, first, d)
	} else if first != nil {
		x.reportDuplicate(symbol.Text, first, *s.cursor, pos)
	}
	if s.tentative != nil {
		s.tentative.names = append(s.tentative.names, tentativeName{symbol, d})
	}
	return x.enter(s, symbol, d)
}

func (x *expander) reportDuplicate(name string, other *denotation, at order, pos source.Pos) {
	first, second := other.pos, pos
	if other.order > at {
		first, second = second, first
	}
	d := source.DuplicateName.Errorf(second, "%s is already declared in this scope", name)
	if first != second {
		d = d.WithNote(first, "it is first declared here")
	}
	if other.variable != nil && other.variable.Kind == core.Variable {
		d = d.WithHint("to change a variable, write (= %s value)", name)
	}
	x.report(d)
}

func (x *expander) temporary(name string, pos source.Pos) *core.Binding {
	return x.module.core.NewBinding(name, core.Temporary, pos)
}
