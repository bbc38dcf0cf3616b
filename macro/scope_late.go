package macro

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
)

// resolveAgain looks up once more each logged use in s that is in doubt, as if from where it stood.
// It visits those that now mean a variable, with their places in the log.
func (x *expander) resolveAgain(s *scope, inDoubt func(*use) bool, visit func(int, *use, *denotation)) {
	outer := x.context
	for i := s.firstUse; i < len(x.uses); i++ {
		if u := &x.uses[i]; inDoubt(u) {
			x.scope, x.fn, x.stack = u.scope, u.fn, u.stack
			if d := x.lookup(u.symbol); d != nil && d.variable != nil {
				visit(i, u, d)
			}
		}
	}
	x.context = outer
}

// settleLateNames points the uses above each late declaration of s at that declaration.
func (x *expander) settleLateNames(s *scope) {
	if s.late == nil {
		return
	}
	x.resolveAgain(s, func(u *use) bool { return s.late[u.symbol.Text] }, func(i int, u *use, d *denotation) {
		if d.scope == s && i < d.late-1 {
			x.redirect(u, d)
		}
	})
	s.late = nil
}

// settleSplicedNames puts right the uses in s that came from templates of the scope around it.
// Their names were looked up from there, before those of s had moved in.
func (x *expander) settleSplicedNames(s *scope) {
	moved := map[*denotation]bool{}
	for _, name := range s.tentative.names {
		moved[name.denotation] = true
	}
	x.resolveAgain(s, func(u *use) bool { return u.symbol.Mark != nil && u.ref != nil }, func(_ int, u *use, d *denotation) {
		if moved[d] && d.variable != u.ref.Binding && (d.hoisted || u.fn != d.fn || u.order > d.order) {
			x.retarget(u, d)
		}
	})
}

func (x *expander) redirect(u *use, d *denotation) {
	switch {
	case u.inPattern, u.choseLayout && !d.function:
	case u.ref == nil || d.namespace != nil:
		x.report(source.UsedBeforeDeclaration.Errorf(u.symbol, "%s is declared below, too late for this code to be compiled for it", u.symbol.Text).
			WithNote(d.pos, "move this declaration above the use"))
	case u.fn == d.fn && !d.hoisted:
		x.reportEarly(u.symbol, d)
	default:
		x.retarget(u, d)
	}
}

func (x *expander) retarget(u *use, d *denotation) {
	u.ref.Binding, u.syntax, u.afterDefinition = d.variable, nil, false
	x.indexLateUse(u, d)
	d.variable.Captured = d.variable.Captured || u.fn != d.fn
	if call := x.partials[u.ref]; call != nil {
		x.restoreKeywords(call)
	}
	switch site := u.site.(type) {
	case *core.Assign:
		d.variable.Assigned = true
	case *core.Call:
		x.restoreKeywords(site)
		site.Lookup = site.Lookup || d.collection && hasOnePlainArgument(site)
	}
}
