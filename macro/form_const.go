package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// A const freezes the data that is the program's, and nothing that JavaScript code owns, which
// would then fail. Arrays and plain objects are told apart at run time, by deepFreeze. Only the
// compiler can see that one of those came from an import, or that an instance is of an HQL class
// and new; it tells deepFreeze by wrapping those parts of the initialiser. That waits until the
// file is expanded, since it depends on declarations further down.

// freezeLater makes let freeze its value, in a way that freezeConstants refines.
func (x *expander) freezeLater(let *core.Let) {
	if let.Constant = true; let.Init != nil && mayBeData(let.Init) {
		let.Init = x.helper("deepFreeze", let.Init)
		x.constants = append(x.constants, let)
	}
}

func (x *expander) freezeConstants() {
	parts := foreignParts{}
	for _, let := range x.constants {
		value := let.Init.(*core.Call).Args[0]
		noteForeign(let.Target, value)
		frozen := x.frozen(value, parts)
		if b, ok := let.Target.(*core.Binding); ok && b.Init == let.Init {
			b.Init = frozen
		}
		let.Init = frozen
	}
	x.constants = nil
}

func (x *expander) helper(name string, args ...core.Node) core.Node {
	return core.NewCall(x.libraryRef(name, args[0].Position()), args...)
}

// frozen returns what to initialise a constant with, for its value to be that of n.
func (x *expander) frozen(n core.Node, parts foreignParts) core.Node {
	if needsNoHelper(n) {
		freezeLiterals(n)
		return n
	}
	f := freezer{expander: x, parts: parts}
	instance, isNew := n.(*core.New)
	if isNew = isNew && x.isOwnClass(instance.Class); isNew {
		f.wrapAll(instance.Args)
	} else {
		f.wrap(&n)
	}
	switch {
	case f.made == nil && isNew:
		return x.helper("freezeInstance", n)
	case f.made == nil:
		return x.helper("deepFreeze", n)
	case isNew:
		n = f.noted(n)
	}
	pos := n.Position()
	made := core.NewLet(f.made, &core.New{At: core.At(pos), Class: core.NewGlobal(pos, "Set")})
	return core.NewBlock(pos, made, x.helper("deepFreeze", n, core.NewRef(pos, f.made)))
}

// mayBeData reports whether the value of n could be an array or an object.
func mayBeData(n core.Node) bool {
	switch n := n.(type) {
	case nil, *core.Literal, *core.Template, *core.RegExp, *core.Function, *core.Class, *core.Unary:
		return false
	case *core.Binary:
		return n.Op == "&&" || n.Op == "||" || n.Op == "??"
	}
	return true
}

// valueParts returns the nodes whose values make up that of n, if n does no more than choose or collect them.
func valueParts(n core.Node) (parts []*core.Node, ok bool) {
	switch n := n.(type) {
	case *core.Array:
		for i := range n.Items {
			parts = append(parts, &n.Items[i])
		}
	case *core.Object:
		for i := range n.Properties {
			parts = append(parts, &n.Properties[i].Value)
		}
	case *core.Spread:
		parts = append(parts, &n.Value)
	case *core.If:
		parts = append(parts, &n.Then, &n.Else)
	case *core.Binary:
		parts = append(parts, &n.Left, &n.Right)
	case *core.Phase:
		parts = append(parts, &n.RunTime)
	case *core.Block:
		if len(n.Body) > 0 {
			parts = append(parts, &n.Body[len(n.Body)-1])
		}
	default:
		return nil, false
	}
	return parts, true
}

// needsNoHelper reports whether the literals in n are all that there is to freeze.
func needsNoHelper(n core.Node) bool {
	if !mayBeData(n) || isForeign(n) {
		return true
	}
	switch n := n.(type) {
	case *core.Ref:
		b := n.Binding.Resolved()
		_, isClass := declaredValue(b).(*core.Class)
		return !b.Assigned && (b.Kind == core.Func || isClass || b.Kind == core.Constant && declaredValue(b) != nil)
	case *core.New:
		class, isName := n.Class.(*core.Ref)
		return isName && class.Binding.Kind == core.Global && class.Binding.Name != "Array" && class.Binding.Name != "Object"
	case *core.Spread:
		return isSpreadOfFrozen(n.Value)
	case *core.Object:
		if slices.ContainsFunc(n.Properties, func(p core.Property) bool { return p.Key == nil && !isSpreadOfFrozen(p.Value) }) {
			return false
		}
	}
	parts, ok := valueParts(n)
	return ok && !slices.ContainsFunc(parts, func(part *core.Node) bool { return !needsNoHelper(*part) })
}

// isSpreadOfFrozen reports whether the items of n need no freezing. Those of a constant Set or sequence may.
func isSpreadOfFrozen(n core.Node) bool {
	if ref, ok := n.(*core.Ref); ok && !ref.Binding.Resolved().Assigned {
		switch literal := declaredValue(ref.Binding).(type) {
		case *core.Array:
			return literal.Frozen
		case *core.Object:
			return literal.Frozen
		}
	}
	return isForeign(n)
}

func freezeLiterals(n core.Node) {
	if !mayBeData(n) {
		return
	}
	switch n := n.(type) {
	case *core.Array:
		n.Frozen = true
	case *core.Object:
		n.Frozen = true
	}
	parts, _ := valueParts(n)
	for _, part := range parts {
		freezeLiterals(*part)
	}
}

// A freezer wraps the parts of one initialiser that deepFreeze must be told of.
type freezer struct {
	*expander
	parts      foreignParts
	made       *core.Binding // the set of the instances that it makes, once there is one
	inCallback bool          // which may run after the freezing, or never stop
}

func (f *freezer) noted(instance core.Node) core.Node {
	if f.made == nil {
		f.made = f.temporary("made", instance.Position())
	}
	return f.helper("noteInstance", instance, core.NewRef(instance.Position(), f.made))
}

func (f *freezer) wrapAll(nodes []core.Node) {
	for i := range nodes {
		f.wrap(&nodes[i])
	}
}

// wrap searches the nodes whose values may end up in that of *slot.
func (f *freezer) wrap(slot *core.Node) {
	if !mayBeData(*slot) {
		return
	}
	if isForeign(*slot) {
		*slot = f.helper("spare", *slot)
		return
	}
	switch (*slot).(type) {
	case *core.Ref, *core.Call, *core.Chain, *core.Await:
		defer f.spareParts(slot, f.parts.of(*slot))
	}
	switch n := (*slot).(type) {
	case *core.New:
		if f.wrapAll(n.Args); f.isOwnClass(n.Class) && !f.inCallback {
			*slot = f.noted(n)
		}
	case *core.Call:
		f.wrapCall(n)
	case *core.Member:
		f.wrap(&n.Object)
	case *core.Chain:
		f.wrap(&n.Head)
		for _, step := range n.Steps {
			f.wrapArguments(step.Args, step.Name == "map")
		}
	case *core.Block:
		for _, form := range n.Body {
			if let, ok := form.(*core.Let); ok && !let.Constant && !isForeign(let.Init) {
				f.wrap(&let.Init)
			}
		}
	case *core.Await:
		f.wrap(&n.Value)
	case *core.MatchScope:
		f.wrap(&n.Body)
	case *core.Labeled:
		f.wrapExits(n.Body, n.Label)
		f.wrap(&n.Body)
	case *core.Loop:
		f.wrapExits(n.Body, n.Label)
		f.wrap(&n.Body)
	case *core.Recur:
		f.wrapAll(n.Args)
	case *core.Try:
		f.wrap(&n.Body)
		f.wrap(&n.Catch)
	}
	parts, _ := valueParts(*slot)
	for _, part := range parts {
		f.wrap(part)
	}
}

// wrapExits searches the values that leave a label, as the results of an optimised match do.
func (f *freezer) wrapExits(body core.Node, label *core.Label) {
	eachJump(body, func(jump core.Node) {
		if exit, ok := jump.(*core.Exit); ok && exit.Label == label {
			f.wrap(&exit.Value)
		}
	})
}

func (f *freezer) spareParts(slot *core.Node, paths []keyPath) {
	if paths == nil {
		return
	}
	pos, args := (*slot).Position(), []core.Node{*slot}
	for _, path := range paths {
		keys := &core.Array{At: core.At(pos)}
		for _, key := range path {
			keys.Items = append(keys.Items, core.NewString(pos, key))
		}
		args = append(args, keys)
	}
	*slot = f.helper("spareParts", args...)
}

func (f *freezer) wrapCall(n *core.Call) {
	collects := false
	switch callee := n.Callee.(type) {
	case *core.Ref:
		collects = callee.Binding.IsLibrary()
	case *core.Member:
		key, ok := callee.Key.(*core.Literal)
		collects = ok && key.Text == "map"
		f.wrap(&callee.Object)
	}
	f.wrapArguments(n.Args, collects)
}

// wrapArguments also searches the callbacks among args, if the call may collect their results.
func (f *freezer) wrapArguments(args []core.Node, collects bool) {
	for i, arg := range args {
		if callback, ok := arg.(*core.Function); ok && collects {
			outer := f.inCallback
			f.inCallback = true
			f.wrap(&callback.Body)
			f.inCallback = outer
		}
		f.wrap(&args[i])
	}
}
