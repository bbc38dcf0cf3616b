package fuse

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// A reduce or a loop often builds a collection by making a changed copy of it in each pass:
//
//	(reduce (fn [index user] (assoc index user.id user)) {} users)
//
// If the accumulator is only looked into, and never after the change, nothing can tell whether that
// made a copy. The first still does, as the initial value is not the loop's own. It is noted in an
// owner at run time, and later changes of that very object are made in place.

// maxSuccessors bounds how often one pass may give the accumulator a new name, as cond-> does.
const maxSuccessors = 16

// A fate is what becomes of the value of a form.
type fate uint8

const (
	operand fate = iota // the pass goes on
	carried             // it is the next accumulator, and nothing that runs before then names the old one
	final               // the loop is over
)

// An ownerCheck finds the changes of one accumulator that can be made in place.
type ownerCheck struct {
	loop       *core.Loop // nil for a reduce
	slot       int
	labels     map[*core.Label]fate // inside the loop
	detours    int                  // how many forms around this one could take over from a jump, and go on with the pass
	successors int
	changes    []*core.Call
	fails      bool
}

// own arranges for the changes of acc in body, which is one pass, to be made in place if they can be.
func (s site) own(acc *core.Binding, body core.Node, loop *core.Loop, out *[]core.Node) {
	c, result := &ownerCheck{loop: loop}, carried
	if loop != nil {
		c.slot, result = slices.Index(loop.Vars, acc), final
	}
	c.labels = map[*core.Label]fate{}
	if c.walk(body, acc, result); c.fails || c.changes == nil {
		return
	}
	owner := s.declare("owner", s.helper("newOwner"), out)
	for _, call := range c.changes {
		s.owners[call] = owner
	}
}

// isChange reports whether n gives a changed copy of its first argument, in a way that can be done in place.
func isChange(n core.Node) bool {
	switch name, args := libraryCallOf(n); name {
	case "assoc":
		return len(args) >= 3 && len(args)%2 == 1
	case "update":
		return len(args) >= 3
	case "conj":
		return len(args) >= 2
	case "into":
		return len(args) == 2
	}
	return false
}

// looksInto reports whether n is a call whose result, and whose callbacks, cannot hold its first argument.
func looksInto(n core.Node) bool {
	switch name, args := libraryCallOf(n); name {
	case "contains", "count", "dissoc", "first", "get", "hasElements", "isEmpty", "keys", "last", "nth", "second", "vals":
		return len(args) > 0
	case "getIn":
		if len(args) < 2 {
			return false
		}
		path, ok := args[1].(*core.Array)
		return ok && len(path.Items) > 0 && !isSpread(path.Items[0])
	}
	return isChange(n)
}

func isUseOf(n core.Node, b *core.Binding) bool {
	ref, ok := n.(*core.Ref)
	return ok && ref.Binding == b
}

// comesOf reports whether n is acc, a change of it, or a choice among those.
func comesOf(n core.Node, acc *core.Binding) bool {
	if choice, ok := n.(*core.If); ok {
		return comesOf(choice.Then, acc) && comesOf(choice.Else, acc)
	}
	for isChange(n) {
		n = n.(*core.Call).Args[0]
	}
	return isUseOf(n, acc)
}

// contains reports whether wanted holds for one of the forms, or for one inside them.
func contains(wanted func(core.Node) bool, forms ...core.Node) (found bool) {
	var walk func(core.Node)
	walk = func(n core.Node) {
		if found = found || wanted(n); !found {
			eachChild(n, walk)
		}
	}
	for _, form := range forms {
		walk(form)
	}
	return found
}

func mentions(b *core.Binding, forms ...core.Node) bool {
	return contains(func(n core.Node) bool { return isUseOf(n, b) }, forms...)
}

// restarts reports whether n is a jump to the next pass.
func (c *ownerCheck) restarts(n core.Node) bool {
	switch n := n.(type) {
	case *core.Recur:
		return c.loop != nil && n.Loop.Label == c.loop.Label
	case *core.Continue:
		return c.loop != nil && n.Label == c.loop.Label
	}
	return false
}

// walk checks the uses of acc in n, whose value has the fate f.
func (c *ownerCheck) walk(n core.Node, acc *core.Binding, f fate) {
	if c.fails || n == nil {
		return
	}
	switch n := n.(type) {
	case *core.If:
		c.walk(n.Test, acc, operand)
		c.walk(n.Then, acc, f)
		c.walk(n.Else, acc, f)
	case *core.Block:
		c.block(n, acc, f)
	case *core.MatchScope:
		c.walk(n.Body, acc, f)
	case *core.Labeled:
		if c.labels[n.Label] = f; f == operand {
			c.detour(n, acc)
		} else {
			c.walk(n.Body, acc, f)
		}
	case *core.Exit:
		after, isInside := c.labels[n.Label]
		if !isInside {
			after = final
		}
		c.walk(n.Value, acc, c.unlessDetoured(after))
	case *core.Return:
		c.walk(n.Value, acc, c.unlessDetoured(final))
	case *core.Recur:
		c.recur(n, acc)
	case *core.Continue:
		c.fails = c.restarts(n) // with the accumulator as it was
	default:
		if f != final || contains(c.restarts, n) || contains(isExit, n) {
			c.value(n, acc, f == carried)
		}
	}
}

func isExit(n core.Node) bool {
	_, ok := n.(*core.Exit)
	return ok
}

func (c *ownerCheck) unlessDetoured(f fate) fate {
	if c.detours > 0 {
		return operand
	}
	return f
}

func (c *ownerCheck) operands(acc *core.Binding, forms ...core.Node) {
	for _, form := range forms {
		c.walk(form, acc, operand)
	}
}

func (c *ownerCheck) parts(n core.Node, acc *core.Binding) {
	eachChild(n, func(child core.Node) { c.walk(child, acc, operand) })
}

func (c *ownerCheck) detour(n core.Node, acc *core.Binding) {
	c.detours++
	c.parts(n, acc)
	c.detours--
}

// value is walk for a form that is neither a choice nor a jump.
func (c *ownerCheck) value(n core.Node, acc *core.Binding, isCarried bool) {
	switch n := n.(type) {
	case *core.Ref:
		c.fails = n.Binding == acc && !isCarried
	case *core.Call:
		c.call(n, acc, isCarried)
	case *core.Member:
		if c.operands(acc, n.Key); !isUseOf(n.Object, acc) {
			c.operands(acc, n.Object)
		}
	case *core.Assign:
		c.fails = mentions(acc, n.Target)
		c.parts(n, acc)
	case *core.Destructure:
		c.fails = mentions(acc, n)
		c.parts(n, acc)
	case *core.Unary:
		c.fails = n.Op == "delete" && mentions(acc, n)
		c.parts(n, acc)
	case *core.Function, *core.Class, *core.Try, *core.Loop, *core.While, *core.Count, *core.ForOf:
		c.detour(n, acc)
	default:
		c.parts(n, acc)
	}
}

func (c *ownerCheck) call(n *core.Call, acc *core.Binding, isCarried bool) {
	method, isMethod := n.Callee.(*core.Member)
	switch {
	case isMethod && isUseOf(method.Object, acc):
		c.fails = true
	case isCarried && operandOf(n, "reduced") != nil && c.loop == nil:
		c.walk(n.Args[0], acc, carried)
	case isCarried && comesOf(n, acc):
		c.chain(n, acc)
	case looksInto(n) && isUseOf(n.Args[0], acc):
		c.operands(acc, n.Args[1:]...)
	default:
		c.parts(n, acc)
	}
}

// chain checks a run of changes of acc. The operands of all but the innermost come after a change.
func (c *ownerCheck) chain(n *core.Call, acc *core.Binding) {
	for n != nil {
		inner, _ := n.Args[0].(*core.Call)
		if inner != nil && mentions(acc, n.Args[1:]...) {
			c.operands(acc, n)
			return
		}
		c.operands(acc, n.Args[1:]...)
		c.changes, n = append(c.changes, n), inner
	}
}

func (c *ownerCheck) block(n *core.Block, acc *core.Binding, f fate) {
	for i, form := range n.Body {
		if i == len(n.Body)-1 {
			c.walk(form, acc, f)
		} else if next := c.successor(form, acc, n.Body[i+1:]); next != nil && f != operand {
			c.walk(form.(*core.Let).Init, acc, carried)
			acc = next
		} else {
			c.walk(form, acc, operand)
		}
	}
}

// successor returns the variable that form declares, if that takes the place of acc in the forms after it.
func (c *ownerCheck) successor(form core.Node, acc *core.Binding, after []core.Node) *core.Binding {
	let, ok := form.(*core.Let)
	if !ok || let.Hoisted || c.successors == maxSuccessors || !comesOf(let.Init, acc) {
		return nil
	}
	c.successors++
	if next, ok := let.Target.(*core.Binding); ok && !next.Assigned && !next.Captured && !mentions(acc, after...) {
		return next
	}
	return nil
}

func (c *ownerCheck) recur(n *core.Recur, acc *core.Binding) {
	for i, arg := range n.Args {
		switch {
		case !c.restarts(n) || i != c.slot:
			c.walk(arg, acc, operand)
		case isUseOf(arg, acc):
		case mentions(acc, n.Args[i+1:]...):
			c.walk(arg, acc, operand)
		default:
			c.walk(arg, acc, c.unlessDetoured(carried))
		}
	}
}

// changeInPlace returns the code of a change that own has picked.
func (s site) changeInPlace(n *core.Call, owner *core.Ref) core.Node {
	name, args := libraryCallOf(n)
	if chain := s.changedCopy(n); chain != nil {
		return chain
	}
	if name == "update" {
		var out []core.Node
		m, key := s.declare("m", s.visit(args[0]), &out), s.settleValue(args[1], &out)
		value := s.updated(args[2:], s.helper("get", m, key), &out)
		return s.sequence(append(out, s.helper("assocOwn", owner, m, key, value))...)
	}
	operands := []core.Node{owner}
	for _, arg := range args {
		operands = append(operands, s.visit(arg))
	}
	return s.helper(name+"Own", operands...)
}
