package macro

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// In other Lisps = compares, so it is suspect wherever its value is taken for true or false.

// An equalSign is an assignment that the file's own text spells with =.
type equalSign struct {
	node core.Node
	form *reader.Form
}

func (x *expander) noteEqualSign(f *reader.Form, node core.Node) {
	if f.IsCall("=") && x.isOwn(f) {
		x.equalSigns = append(x.equalSigns, equalSign{node, f})
		if !f.Written() {
			x.retain()
		}
	}
}

// test expands a condition.
func (x *expander) test(f *reader.Form) core.Node {
	signs := len(x.equalSigns)
	node := x.expr(f)
	if len(x.equalSigns) > signs && (x.isOwn(f) || f.Kind != reader.List) {
		x.checkCondition(node)
	}
	return node
}

// checkCondition warns of each = that could give n its value.
func (x *expander) checkCondition(n core.Node) {
	switch n := n.(type) {
	case *core.Assign, *core.Destructure:
		x.warnOfAssignment(n)
	case *core.Binary:
		if n.Op == "&&" || n.Op == "||" {
			x.checkCondition(n.Right) // the left is a condition anywhere
		}
	case *core.If:
		x.checkCondition(n.Then)
		x.checkCondition(n.Else)
	case *core.Block:
		if len(n.Body) > 0 {
			x.checkCondition(n.Body[len(n.Body)-1])
		}
	case *core.MatchScope:
		x.checkCondition(n.Body)
	case *core.Return:
		x.checkCondition(n.Value)
	}
}

func (x *expander) warnOfAssignment(n core.Node) {
	for _, sign := range slices.Backward(x.equalSigns) {
		if sign.node == n {
			place, value := show(sign.form.Items[1]), show(sign.form.Items[2])
			message := "= assigns to %s here, where a condition is expected"
			if assign, ok := n.(*core.Assign); ok && core.IsLiteral(assign.Value) {
				message = "this test assigns to %s, and always comes out the same"
			}
			// Under is it is always an error, as the test would pass whatever it was meant to compare.
			x.reportIn(x.module.options.Strict || x.assertion != nil, source.AssignInTest.Warnf(sign.form, message, place).
				WithHint("to compare, write (=== %s %s); to assign, (set %[1]s %[2]s)", place, value))
			return
		}
	}
}

// checkPredicate checks the result of a function that is used for its truth.
func (x *expander) checkPredicate(n core.Node) {
	if ref, ok := n.(*core.Ref); ok && ref.Binding.Owner == x.module.core && !ref.Binding.Assigned {
		n = ref.Binding.Init
	}
	if fn, ok := n.(*core.Function); ok && x.equalSigns != nil {
		x.checkCondition(fn.Body)
	}
}

// checkTruths checks what a call of the function b takes for true or false.
func (x *expander) checkTruths(call *core.Call, b *core.Binding) {
	if x.equalSigns == nil {
		return
	}
	if strings.HasSuffix(b.Name, "?") {
		x.checkPredicate(call.Callee)
	}
	name, signature := core.LibraryName(call.Callee), core.SignatureOf(call.Callee)
	for i, arg := range call.Args {
		switch {
		case i == 0 && name == "assertTruthy":
			x.checkCondition(arg)
		case signature.Role(i, len(call.Args)) == core.Predicate, i == 0 && len(call.Args) == 2 && (name == "some" || name == "someOrIsSome"):
			x.checkPredicate(arg)
		}
	}
}

// checkMethodArguments does the same for the methods of arrays and iterators.
func (x *expander) checkMethodArguments(step core.Step) {
	switch step.Name {
	case "filter", "some", "every", "find", "findIndex", "findLast", "findLastIndex":
		if len(step.Args) > 0 {
			x.checkPredicate(step.Args[0])
		}
	}
}
