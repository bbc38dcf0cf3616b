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
func (x *expander) inOwnCode() bool { return x.stack.isBuiltIn() }

// discard notes that nothing takes the values of these nodes.
func (x *expander) discard(nodes ...core.Node) {
	for _, n := range nodes {
		switch n := n.(type) {
		case *core.If:
			x.discard(n.Then, n.Else)
		case *core.Block:
			x.discard(n.Body[max(len(n.Body)-1, 0):]...)
		case *core.Call:
			if discardedHint(n) != "" {
				x.noteDiscarded(n)
			}
		case *core.Ref:
			if isOperator(n) {
				x.noteDiscarded(n)
			}
		}
	}
}

func (x *expander) noteDiscarded(n core.Node) {
	if x.discarded == nil {
		x.discarded = map[core.Node]bool{}
	}
	x.discarded[n] = x.inOwnCode()
}

func isOperator(n core.Node) bool { return strings.HasPrefix(core.LibraryName(n), "operator") }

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

func (x *expander) checkDiscarded(u *use) {
	if x.discarded == nil || !u.symbol.Written() {
		return
	}
	name := u.symbol.Text
	if call, ok := u.site.(*core.Call); ok && x.discarded[call] && discardedHint(call) != "" {
		x.report(source.UnusedResult.Warnf(u.symbol, "nothing uses the result of %s", name).WithHint("%s", discardedHint(call)))
	} else if x.discarded[u.ref] && isOperator(u.ref) {
		x.report(source.InfixOperator.Warnf(u.symbol, "%s stands alone here, and does nothing", name).
			WithHint("the operator comes first: (%s a b)", name))
	}
}

// checkStepName catches xs.length-1, which is one name.
func (x *expander) checkStepName(f *reader.Form, name string) {
	if rest, ok := strings.CutPrefix(name, "length"); ok && len(rest) > 1 && (rest[0] == '-' || rest[0] == '+') && isIndex(rest[1:]) && f.Written() {
		x.report(source.InfixOperator.Warnf(f, "this reads the property %s", name).
			WithHint("the operator comes first: (%c xs.length %s)", rest[0], rest[1:]))
	}
}

// checkComparison warns of === with a collection literal, which is a new object.
func (x *expander) checkComparison(f *reader.Form) {
	if op := f.Items[0].Text; (op == "===" || op == "!==") && x.isOwn(f) && x.inOwnCode() {
		if i := slices.IndexFunc(f.Items, isCollection); i > 0 {
			x.report(source.NewOperand.Warnf(f, "%s makes a new object, which is === to nothing", show(f.Items[i])).
				WithHint("to compare contents, write (deepEq a b), or (empty? a)"))
		}
	}
}

// checkArrayCallback warns of a function that would take in the index and the array too.
func (x *expander) checkArrayCallback(f *reader.Form, step *core.Step) {
	if len(step.Args) == 0 || !slices.Contains([]string{"map", "flatMap", "reduce", "reduceRight"}, step.Name) || !x.isOwn(f) {
		return
	}
	name := core.LibraryName(step.Args[0])
	if isOperator(step.Args[0]) && !strings.HasSuffix(name, "Not") || slices.Contains([]string{"add", "sub", "mul", "div", "min", "max", "str", "vector", "list", "conj", "concat", "merge"}, name) {
		x.report(source.ExtraArguments.Warnf(step.Args[0].Position(), "an array's %s also passes the index and the array, and this function uses all its arguments", step.Name).
			WithHint("use the library's map or reduce, or wrap it in a fn"))
	}
}

// checkLoopValue warns of a repeat or a for that is taken for Clojure's: a for whose body only makes
// a value, or that is an operand and ends in a call. Markup has a check of its own.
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
	if isOperand && f.IsCall("repeat") && f.Written() && x.inOwnCode() {
		x.report(source.LoopValue.Warnf(f.Items[0], "with a count, repeat is a loop and gives nil").
			WithHint("for that many items, write (take %s (repeat x))", show(f.Items[1])))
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

// checkForClauses warns of Clojure's :when, :let and :while, which would be taken for the bounds of a count.
func (x *expander) checkForClauses(bounds []*reader.Form) {
	for _, f := range bounds {
		if f.Kind == reader.Keyword && f.Written() && (f.Text == "when" || f.Text == "let" || f.Text == "while") {
			x.report(source.ForClause.Warnf(f, "for has no :%s clause, so this is a count with the string %[1]q as a bound", f.Text).
				WithHint("write when, let or break in the body"))
		}
	}
}

// A lazyUse is a warning that holds if the value is a lazy sequence. That waits for the end of the
// file, where it is known what is assigned.
type lazyUse struct {
	value   core.Node
	warning *source.Diagnostic
}

func (x *expander) noteArrayMember(f *reader.Form, head core.Node, name string) {
	if isLazy(head) && isArrayMember(name) && x.isOwn(f) {
		x.lazyUses = append(x.lazyUses, lazyUse{head, source.LazyMember.Warnf(f, "this is a lazy sequence and no array, so it has no member %s", name).
			WithHint("make an array of it with (vec ...), or use the library's count, nth and so on")})
	}
}

func isArrayMember(name string) bool {
	return isIndex(name) || slices.Contains([]string{"length", "join", "map", "filter", "forEach", "includes", "push", "sort", "reverse"}, name)
}

func isIndex(name string) bool { return name != "" && strings.Trim(name, "0123456789") == "" }

// isLazy reports whether n gives a lazy sequence, or is a variable declared with one that nothing has assigned.
func isLazy(n core.Node) bool {
	if ref, ok := n.(*core.Ref); ok && !ref.Binding.Assigned && !ref.Binding.IsLibrary() {
		n = operandOf(ref.Binding.Init, "deepFreeze")
	}
	return givesLazySequence(n)
}

func (x *expander) checkLazyUses() {
	for _, use := range x.lazyUses {
		if isLazy(use.value) {
			x.report(use.warning)
		}
	}
	x.lazyUses = nil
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
