package macro

import "github.com/hqlc/hqlc/internal/core"

// eachResult visits the place of each node that may give the one in slot its value. A conditional
// or a body that gives nil for want of a form is visited itself, after its other results.
func eachResult(slot *core.Node, visit func(*core.Node)) {
	switch n := (*slot).(type) {
	case nil, *core.Return, *core.Exit, *core.Continue, *core.Recur, *core.Throw:
	case *core.If:
		eachResult(&n.Then, visit)
		if eachResult(&n.Else, visit); n.Else == nil {
			visit(slot)
		}
	case *core.Block:
		if len(n.Body) == 0 {
			visit(slot)
		} else {
			eachResult(&n.Body[len(n.Body)-1], visit)
		}
	case *core.Binary:
		switch n.Op {
		case "||", "??":
			eachResult(&n.Left, visit)
			fallthrough
		case "&&":
			eachResult(&n.Right, visit)
		default:
			visit(slot)
		}
	case *core.Labeled:
		eachResult(&n.Body, visit)
		eachJump(n.Body, func(jump core.Node) {
			if exit, ok := jump.(*core.Exit); ok && exit.Label == n.Label {
				eachResult(&exit.Value, visit)
			}
		})
	case *core.Try:
		eachResult(&n.Body, visit)
		eachResult(&n.Catch, visit)
	case *core.Loop:
		eachResult(&n.Body, visit)
	case *core.MatchScope:
		eachResult(&n.Body, visit)
	default:
		visit(slot)
	}
}

// eachReturned is eachResult for what a function returns.
func eachReturned(fn *core.Function, visit func(*core.Node)) {
	eachResult(&fn.Body, visit)
	eachJump(fn.Body, func(jump core.Node) {
		if exit, ok := jump.(*core.Return); ok {
			eachResult(&exit.Value, visit)
		}
	})
}

// eachJump visits the Exits and Returns in n that belong to the function around it.
func eachJump(n core.Node, visit func(core.Node)) {
	switch n.(type) {
	case *core.Function:
		return
	case *core.Exit, *core.Return:
		visit(n)
	}
	core.Children(n, func(child core.Node) { eachJump(child, visit) })
}
