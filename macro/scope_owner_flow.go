package macro

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hqlc/hqlc/internal/core"
)

// JavaScript's values also reach a const by two longer ways: as the arguments of a function
// that JavaScript calls, and inside a literal that a function of the program's returns.

// isReactName tells the names of components and hooks, whose arguments hold React's refs and elements.
func isReactName(name string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimPrefix(name, "use"))
	return unicode.IsUpper(first) || strings.HasPrefix(name, "use-")
}

// A handover finds the functions that a file hands to JavaScript.
type handover struct {
	module *core.Module
	react  bool
	handed map[*core.Function]bool
}

// noteForeignParameters marks the parameters of those functions, and the names that get JavaScript's values from there or by assignment.
func (x *expander) noteForeignParameters() {
	m := x.module.core
	if x.constants == nil || m.Imports == nil {
		return
	}
	h := handover{module: m, handed: map[*core.Function]bool{}}
	h.react = x.jsxRuntime != nil || slices.ContainsFunc(m.Imports, func(i *core.Import) bool { return isPackage(i, "react") })
	h.visit(m.Body)
}

func (h *handover) visit(n core.Node) {
	switch n := n.(type) {
	case *core.Function:
		h.visitNamed(n.Name, n)
	case *core.Let:
		if fn, ok := n.Init.(*core.Function); ok {
			name, _ := n.Target.(*core.Binding)
			h.visitNamed(name, fn)
		} else {
			noteForeign(n.Target, operandOf(n.Init, "deepFreeze"))
		}
	case *core.Assign:
		if ref, ok := n.Target.(*core.Ref); ok && ref.Binding.Owner == h.module {
			noteForeign(ref.Binding, n.Value)
		}
	case *core.ForOf:
		noteForeign(n.Target, operandOf(n.Source, "loopItems", "strictLoopItems"))
	case *core.Call:
		h.visitCall(n.Callee, n.Args)
	case *core.New:
		h.visitCall(n.Class, n.Args)
	case *core.Chain:
		for _, step := range n.Steps {
			h.visitCall(n, step.Args)
		}
	}
	core.Children(n, h.visit)
}

func (h *handover) visitNamed(name *core.Binding, fn *core.Function) {
	if h.react && name != nil && isReactName(name.Name) {
		h.hand(fn)
	}
}

func (h *handover) visitCall(callee core.Node, args []core.Node) {
	if len(args) > 0 && isImported(callee) {
		for _, arg := range args {
			h.hand(arg)
		}
	}
}

// isImported is isForeign without the program's own functions, whose arguments JavaScript may never see.
func isImported(callee core.Node) bool {
	b := variableOf(callee)
	return isForeign(callee) && (b == nil || b.Resolved().Kind != core.Func)
}

// hand marks the parameters of the functions that n is, names or holds.
func (h *handover) hand(n core.Node) {
	switch n := n.(type) {
	case *core.Function:
		h.handed[n] = true
		mark := func(b *core.Binding) { b.Foreign = true }
		core.PatternBindings(&core.ArrayPattern{Elements: n.Params, Rest: n.Rest}, mark)
	case *core.Ref:
		if fn, ok := n.Binding.Init.(*core.Function); ok && n.Binding.Owner == h.module && !h.handed[fn] {
			h.hand(fn)
			h.visit(fn) // which may stand above
		}
	default:
		parts, _ := valueParts(n)
		for _, part := range parts {
			h.hand(*part)
		}
	}
}

// operandOf returns the operand of n if that calls one of these library functions, and otherwise n.
func operandOf(n core.Node, helpers ...string) core.Node {
	if call, ok := n.(*core.Call); ok && slices.Contains(helpers, core.LibraryName(call.Callee)) {
		return call.Args[0]
	}
	return n
}

// A keyPath leads from a value to one of its parts.
type keyPath []string

// The search for foreign parts gives up beyond these, as functions that call one another can multiply them.
const (
	maxKeyPaths      = 64
	maxKeyPathLength = 8
)

// foreignParts remembers which parts of a node's value are JavaScript's. For a function, it is those of its results.
type foreignParts map[core.Node][]keyPath

func (known foreignParts) of(n core.Node) (paths []keyPath) {
	if _, isFunction := n.(*core.Function); isFunction || !mayBeData(n) {
		return nil
	}
	if isForeign(n) {
		return []keyPath{{}}
	}
	switch n := n.(type) {
	case *core.Array:
		for i, item := range n.Items {
			if _, isSpread := item.(*core.Spread); isSpread {
				break
			}
			paths = known.add(paths, item, strconv.Itoa(i))
		}
	case *core.Object:
		for _, p := range n.Properties {
			if key, ok := p.Key.(*core.Literal); ok && key.Kind == core.String {
				paths = known.add(paths, p.Value, key.Text)
			} else if p.Key == nil {
				paths = known.add(paths, p.Value)
			}
		}
	case *core.Await:
		return known.of(n.Value)
	case *core.Call:
		return known.ofCall(n.Callee)
	case *core.Chain:
		if len(n.Steps) == 1 {
			return known.ofCall(namespacedVariable(n.Head))
		}
	default:
		if value := lastingValue(n); value != nil {
			if _, isFunction := value.(*core.Function); !isFunction {
				return known.declared(value)
			}
		}
	}
	return paths
}

func (known foreignParts) ofCall(callee core.Node) []keyPath {
	if fn, ok := lastingValue(callee).(*core.Function); ok && !fn.Generator {
		return known.declared(fn)
	}
	return nil
}

// lastingValue returns what the variable n was declared with, if its file has imports and never assigns it.
func lastingValue(n core.Node) core.Node {
	b := variableOf(n)
	if b == nil || b.Resolved().Assigned || b.Resolved().Owner == nil || b.Resolved().Owner.Imports == nil {
		return nil
	}
	return declaredValue(b)
}

// declared is for the value of a variable, which many nodes may name, itself among them.
func (known foreignParts) declared(value core.Node) []keyPath {
	paths, asked := known[value]
	if asked {
		return paths
	}
	known[value] = nil
	add := func(result *core.Node) { paths = known.add(paths, *result) }
	if fn, ok := value.(*core.Function); ok {
		eachReturned(fn, add)
	} else {
		eachResult(&value, add)
	}
	known[value] = paths
	return paths
}

// add appends the paths of n, which stands under these keys.
func (known foreignParts) add(paths []keyPath, n core.Node, keys ...string) []keyPath {
	for _, path := range known.of(n) {
		path = slices.Concat(keys, path)
		isNew := !slices.ContainsFunc(paths, func(other keyPath) bool { return slices.Equal(other, path) })
		if isNew && len(paths) < maxKeyPaths && len(path) <= maxKeyPathLength {
			paths = append(paths, path)
		}
	}
	return paths
}
