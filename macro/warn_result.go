package macro

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// These warnings are about a form that gives something else than its namesake in JavaScript or Clojure.

// inOwnCode reports whether no macro of the program's has placed the current form.
func (x *expander) inOwnCode() bool {
	for e := x.stack; e != nil; e = e.outer {
		if !e.macro.builtIn {
			return false
		}
	}
	return true
}

// discard notes that nothing takes the values of these nodes.
func (x *expander) discard(nodes ...core.Node) {
	for _, n := range nodes {
		switch n := n.(type) {
		case *core.If:
			x.discard(n.Then, n.Else)
		case *core.Block:
			x.discard(n.Body[max(len(n.Body)-1, 0):]...)
		case *core.Call:
			if discardedHint(n) != "" && x.inOwnCode() {
				if x.discarded == nil {
					x.discarded = map[*core.Call]bool{}
				}
				x.discarded[n] = true
			}
		}
	}
}

// discardedHint is empty unless the call is one that people expect to have an effect.
func discardedHint(call *core.Call) string {
	switch core.LibraryName(call.Callee) {
	case "map", "mapIndexed":
		return "it is lazy, so its function is never called; for effects, write (for [x xs] body...)"
	case "conj", "assoc", "assocIn", "dissoc", "update", "updateIn", "merge", "into", "sort", "sortBy", "reverse":
		return "it gives a changed copy; keep that with let or ="
	}
	return ""
}

func (x *expander) checkDiscarded(symbol *reader.Form, call *core.Call) {
	if x.discarded[call] && symbol.Written() && discardedHint(call) != "" {
		x.report(source.UnusedResult.Warnf(symbol, "nothing uses the result of %s", symbol.Text).WithHint("%s", discardedHint(call)))
	}
}

// checkLoopValue warns of a for that is taken for Clojure's: one whose body only makes a value, or
// that is an operand and ends in a call. Markup has a check of its own.
func (x *expander) checkLoopValue(f *reader.Form, loop core.Node, isOperand bool) {
	var last core.Node
	switch loop := loop.(type) {
	case *core.ForOf:
		last = loop.Body
	case *core.Count:
		last = loop.Body
	default:
		return
	}
	if block, ok := last.(*core.Block); ok && len(block.Body) > 0 {
		last = block.Body[len(block.Body)-1]
	}
	meant := false
	switch last := last.(type) {
	case *core.Array, *core.Object, *core.Template:
		meant = true
	case *core.Binary:
		meant = !mayBeData(last)
	case *core.Call:
		meant = isOperand && core.LibraryName(last.Callee) != "print"
	case *core.Chain, *core.Member, *core.New:
		meant = isOperand
	}
	if meant && f.IsCall("for") && f.Written() && x.vectors == nil && x.inOwnCode() {
		x.report(source.LoopValue.Warnf(f.Items[0], "for gives nil, and drops the values of its body").
			WithHint("to collect them, write (map (fn [x] ...) xs)"))
	}
}

// A memberUse is a step that only an array would have, on a value that may be a lazy sequence.
type memberUse struct {
	form  *reader.Form
	value core.Node
	name  string
}

func (x *expander) noteArrayMember(f *reader.Form, head core.Node, name string) {
	if isArrayMember(name) && givesLazySequence(initialValue(head)) && x.isOwn(f) {
		x.arrayMembers = append(x.arrayMembers, memberUse{f, head, name})
	}
}

func isArrayMember(name string) bool {
	return name != "" && strings.Trim(name, "0123456789") == "" ||
		slices.Contains([]string{"length", "join", "map", "filter", "forEach", "includes", "push", "sort", "reverse"}, name)
}

// initialValue returns what n was declared with, if it is a variable that nothing has assigned, and otherwise n.
func initialValue(n core.Node) core.Node {
	if ref, ok := n.(*core.Ref); ok && !ref.Binding.Assigned && !ref.Binding.IsLibrary() {
		return operandOf(ref.Binding.Init, "deepFreeze")
	}
	return n
}

// checkArrayMembers waits for the end of the file, where it is known what is assigned.
func (x *expander) checkArrayMembers() {
	for _, use := range x.arrayMembers {
		if givesLazySequence(initialValue(use.value)) {
			x.report(source.LazyMember.Warnf(use.form, "this is a lazy sequence and no array, so it has no member %s", use.name).
				WithHint("make an array of it with (vec ...), or use the library's count, nth and so on"))
		}
	}
	x.arrayMembers = nil
}

// checkTrailingDot catches (Date. 0), which constructs in Clojure and here only calls.
func (x *expander) checkTrailingDot(head *reader.Form) {
	file := x.module.core.File
	if file == nil || !head.Written() || !strings.HasSuffix(file.Text[:file.Offset(head.End())], ".") || callsOptionally(head) {
		return
	}
	if root := rootOf(head); root.Kind == reader.Symbol || root.Kind == reader.Global {
		name := strings.TrimSuffix(head.String(), ".")
		x.report(source.TrailingDot.Warnf(head, "this calls %s, and does not construct it", name).
			WithHint("write (new %s ...), or leave out the dot", name))
	}
}
