package typescript

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// facts are what one walk over a module finds.
type facts struct {
	lets     map[*core.Binding]*core.Let
	stores   map[any][]core.Node    // the values assigned to a *Binding, or to properties of a name; nil if unknown
	derived  map[string]bool        // the names of the members of subclasses, which their parents may use
	inferred map[*core.Binding]bool // bound by a pattern that has an annotation
}

func gatherFacts(m *core.Module) facts {
	f := facts{map[*core.Binding]*core.Let{}, map[any][]core.Node{}, map[string]bool{}, map[*core.Binding]bool{}}
	f.gather(m.Body)
	for key := range m.Types.Of {
		if pattern, ok := key.(core.Pattern); ok {
			core.PatternBindings(pattern, func(b *core.Binding) { f.inferred[b] = true })
		}
	}
	return f
}

func (f *facts) gather(n core.Node) {
	switch n := n.(type) {
	case *core.Let:
		if b, ok := n.Target.(*core.Binding); ok && !n.Hoisted {
			f.lets[b] = n
		}
	case *core.Assign:
		switch n.Op {
		case "=", "??=", "||=", "&&=":
			f.store(n.Target, n.Value)
		default:
			f.store(n.Target, core.NewBinary(n.Target, n.Op[:len(n.Op)-1], n.Value))
		}
	case *core.Destructure:
		core.PatternNodes(n.Target, func(place core.Node) { f.store(place, nil) })
	case *core.Recur:
		for i, b := range n.Loop.Vars {
			f.stores[b] = append(f.stores[b], n.Args[i])
		}
	case *core.Class:
		for _, member := range n.Members {
			if name, ok := keyName(member.Key); ok && n.Extends != nil {
				f.derived[name] = true
			}
		}
	}
	core.Children(n, f.gather)
}

func (f *facts) store(target, value core.Node) {
	if place := placeOf(target); place != nil {
		f.stores[place] = append(f.stores[place], value)
	}
}

// placeOf returns the key in stores of what n reads, or nil.
func placeOf(n core.Node) any {
	switch n := bare(n).(type) {
	case *core.Ref:
		return n.Binding
	case *core.Member:
		if name, ok := keyName(n.Key); ok {
			return name
		}
	}
	return nil
}

func keyName(key core.Node) (string, bool) {
	if literal, ok := key.(*core.Literal); ok && literal.Kind == core.String {
		return literal.Text, true
	}
	return "", false
}

// bare looks through the nodes that do nothing to a type, such as those that freeze a constant.
func bare(n core.Node) core.Node {
	switch outer := n.(type) {
	case *core.Phase:
		return bare(outer.RunTime)
	case *core.MatchScope:
		return bare(outer.Body)
	case *core.Block:
		if len(outer.Body) == 1 && len(declaredIn(outer)) == 0 || len(outer.Body) == 2 && freezesInstances(outer.Body[1]) {
			return bare(outer.Body[len(outer.Body)-1])
		}
	case *core.Call:
		switch core.LibraryName(outer.Callee) {
		case "deepFreeze", "freezeInstance", "noteInstance", "spare":
			return bare(outer.Args[0])
		}
	}
	return n
}

func freezesInstances(n core.Node) bool {
	call, ok := n.(*core.Call)
	return ok && core.LibraryName(call.Callee) == "deepFreeze" && len(call.Args) == 2
}

// primitiveOf returns the primitive type that n evidently has, or "". A read of place counts as having the type assumed.
func primitiveOf(n core.Node, place any, assumed string) string {
	switch n := bare(n).(type) {
	case *core.Literal:
		return [...]string{core.True: "boolean", core.False: "boolean", core.Number: "number", core.BigInt: "bigint", core.String: "string"}[n.Kind]
	case *core.Template:
		return "string"
	case *core.Unary:
		switch n.Op {
		case "!":
			return "boolean"
		case "-", "~":
			return primitiveOf(n.Operand, place, assumed)
		}
	case *core.Binary:
		return primitiveOfOperation(n.Op, primitiveOf(n.Left, place, assumed), primitiveOf(n.Right, place, assumed), place != nil)
	case *core.If:
		if then := primitiveOf(n.Then, place, assumed); then != "" && then == primitiveOf(n.Else, place, assumed) {
			return then
		}
	case *core.Ref, *core.Member:
		if place != nil && placeOf(n) == place {
			return assumed
		}
	}
	return ""
}

// primitiveOfOperation trusts one operand of + to stand for both only in an update, such as (+= total n).
func primitiveOfOperation(op, left, right string, isUpdate bool) string {
	switch op {
	case "<", "<=", ">", ">=", "===", "!==", "==", "!=", "in", "instanceof":
		return "boolean"
	case "&&", "||", "??":
		isUpdate = false
	case "+":
		if left == "string" || right == "string" {
			return "string"
		}
	default:
		isUpdate = true
	}
	for _, kind := range [...]string{"bigint", "number"} {
		if left == kind && right == kind || isUpdate && (left == kind || right == kind) {
			return kind
		}
	}
	return ""
}

// lastingType returns the primitive type that a place starts with, if all that is stored there keeps it, and otherwise any.
func (f *facts) lastingType(place any, init core.Node) string {
	kind := primitiveOf(init, nil, "")
	if kind == "" || slices.ContainsFunc(f.stores[place], func(value core.Node) bool { return primitiveOf(value, place, kind) != kind }) {
		return "any"
	}
	return kind
}

// changes reports whether b may come to hold another value.
func (f *facts) changes(b *core.Binding) bool { return b.Assigned || f.stores[b] != nil }

// valueOf returns what b holds for good, or nil.
func (f *facts) valueOf(b *core.Binding) core.Node {
	switch b = b.Resolved(); {
	case f.changes(b) || b.IsLibrary():
		return nil
	case f.lets[b] != nil:
		return bare(f.lets[b].Init)
	}
	return bare(b.Init)
}

// definitionOf returns the function or class that n names, and the types of its module; or else nil twice.
func (f *facts) definitionOf(n core.Node) (core.Node, *core.Types) {
	if ref, ok := bare(n).(*core.Ref); ok {
		switch value := f.valueOf(ref.Binding); value.(type) {
		case *core.Function, *core.Class:
			return value, &ref.Binding.Resolved().Owner.Types
		}
	}
	return nil, nil
}

// isAnnotated reports whether a function, a class or a pattern has an annotation in its outline.
func isAnnotated(types *core.Types, outline any) (found bool) {
	if types.Of[outline] != nil || types.Parameters[outline] != nil {
		return true
	}
	switch outline := outline.(type) {
	case *core.Function:
		return isAnnotated(types, &core.ArrayPattern{Elements: outline.Params, Rest: outline.Rest}) ||
			slices.ContainsFunc(types.Arities[outline], func(arity *core.Function) bool { return isAnnotated(types, arity) }) ||
			len(overloadsOf(types, outline)) > 0
	case *core.Class:
		return slices.ContainsFunc(outline.Members, func(member core.ClassMember) bool {
			return types.Of[member.Key] != nil || member.Kind != core.Field && isAnnotated(types, member.Value)
		})
	case core.Pattern:
		elements, rest := core.PatternParts(outline)
		return rest != nil && isAnnotated(types, rest) ||
			slices.ContainsFunc(elements, func(e core.Element) bool { return e.Target != nil && isAnnotated(types, e.Target) })
	}
	return false
}

func overloadsOf(types *core.Types, fn *core.Function) (signatures []*core.Type) {
	for _, d := range types.Declarations {
		if d.Kind == core.Overload && fn.Declared && d.Name == fn.Name.Name && d.Local == (fn.Name.Definition == nil) {
			signatures = append(signatures, d.Type)
		}
	}
	return signatures
}
