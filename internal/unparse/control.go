package unparse

import (
	"fmt"
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

type jumps struct {
	labels map[*core.Label]*label
	loop   *core.Label // the innermost
}

// A label is how the jumps to a loop or a Labeled are written.
type label struct {
	name     *form // set once a jump needs it
	result   *form // the variable that carries the value of an Exit, since break has none
	returned bool
	outside  bool // of an excerpt
}

// body writes n as the forms of a body.
func (w *writer) body(n core.Node, returned bool) []*form {
	f := w.node(n, returned)
	if f.IsCall("do") && len(f.Items) > 1 {
		return f.Items[1:]
	}
	if _, ok := n.(*core.Function); ok && f.Items[1].Kind == reader.Symbol {
		return []*form{call("||", f)} // as a form of the body it would be a declaration
	}
	return []*form{f}
}

func (w *writer) statements(nodes []core.Node, returned bool) []*form {
	var forms []*form
	for i, n := range nodes {
		if loop, ok := n.(*core.Loop); ok && i == len(nodes)-1 && declaresExactly(nodes[:i], loop.Vars) {
			pairs := vector()
			for _, let := range forms {
				pairs.Items = append(pairs.Items, let.Items[1:]...)
			}
			return []*form{w.loopForm(loop, pairs, returned)}
		}
		forms = append(forms, w.node(n, returned && i == len(nodes)-1))
	}
	return forms
}

func declaresExactly(nodes []core.Node, names []*core.Binding) bool {
	return slices.EqualFunc(nodes, names, func(n core.Node, b *core.Binding) bool {
		let, ok := n.(*core.Let)
		return ok && let.Target == core.Pattern(b)
	})
}

func (w *writer) control(n core.Node, returned bool) *form {
	switch n := n.(type) {
	case *core.Block:
		return w.block(n, returned)
	case *core.MatchScope:
		return w.node(n.Body, returned)
	case *core.If:
		return call("if", w.expr(n.Test), w.node(n.Then, returned), w.node(n.Else, returned))
	case *core.Labeled:
		return w.labeled(n, returned)
	case *core.Exit:
		return w.exit(n)
	case *core.Continue:
		return call("continue", w.target(n.Label))
	case *core.Recur:
		return call("recur", w.exprs(n.Args)...)
	case *core.Return:
		return call("return", w.expr(n.Value))
	case *core.Throw:
		return call("throw", w.expr(n.Value))
	case *core.Await:
		return call("await", w.expr(n.Value))
	case *core.Yield:
		if n.Delegate {
			return call("yield*", w.expr(n.Value))
		}
		return call("yield", w.expr(n.Value))
	case *core.Try:
		return w.try(n)
	}
	return w.anyLoop(n, returned)
}

func (w *writer) block(n *core.Block, returned bool) (f *form) {
	w.scoped(func() {
		w.declareAll(n)
		f = call("do", w.statements(n.Body, returned)...)
	})
	if len(f.Items) == 2 && f.Items[1].IsCall("loop") {
		return f.Items[1]
	}
	return f
}

func (w *writer) try(n *core.Try) *form {
	f := call("try", w.body(n.Body, false)...)
	if n.Catch != nil {
		w.scoped(func() {
			name := symbol("_")
			if n.Caught != nil {
				name = w.declare(n.Caught)
			}
			f.Items = append(f.Items, call("catch", append([]*form{name}, w.body(n.Catch, false)...)...))
		})
	}
	if n.Finally != nil {
		f.Items = append(f.Items, call("finally", w.body(n.Finally, false)...))
	}
	return f
}

func (w *writer) anyLoop(n core.Node, returned bool) *form {
	switch n := n.(type) {
	case *core.Loop:
		pairs := vector()
		for _, b := range n.Vars {
			pairs.Items = append(pairs.Items, w.use(b), w.use(b))
		}
		return w.loopForm(n, pairs, returned)
	case *core.While:
		return w.inLoop(n.Label, "while", func() *form { return w.expr(n.Test) }, n.Body, false)
	case *core.Count:
		bounds := call("", w.expr(n.From), w.expr(n.To), w.expr(n.Step)).Items
		return w.inLoop(n.Label, "for", func() *form {
			if bounds[0] = symbol("_"); n.Var != nil {
				bounds[0] = w.declare(n.Var)
			}
			return vector(bounds...)
		}, n.Body, false)
	case *core.ForOf:
		head, items := "for-of", n.Source
		if n.Await {
			head = "for-await-of"
		} else if isCallOf(items, "loopItems") || isCallOf(items, "strictLoopItems") {
			head, items = "for", items.(*core.Call).Args[0]
		}
		written := w.expr(items)
		return w.inLoop(n.Label, head, func() *form { return vector(w.pattern(n.Target), written) }, n.Body, false)
	}
	panic(fmt.Sprintf("unparse: unknown node %T", n))
}

func (w *writer) loopForm(n *core.Loop, pairs *form, returned bool) *form {
	return w.inLoop(n.Label, "loop", func() *form { return pairs }, n.Body, returned)
}

func (w *writer) inLoop(l *core.Label, head string, bindings func() *form, body core.Node, returned bool) (f *form) {
	outer := w.loop
	w.loop, w.labels[l] = l, &label{}
	w.scoped(func() { f = call(head, append([]*form{bindings()}, w.body(body, returned)...)...) })
	w.loop = outer
	if name := w.labels[l].name; name != nil {
		return call("label", name, f)
	}
	return f
}

func (w *writer) labeled(n *core.Labeled, returned bool) *form {
	l := &label{returned: returned}
	w.labels[n.Label] = l
	body := w.body(n.Body, returned)
	switch {
	case l.name == nil:
		return call("do", body...)
	case l.result == nil:
		return call("label", append([]*form{l.name}, body...)...)
	}
	return call("do", call("let", l.result, &form{Kind: reader.Nil}),
		call("label", l.name, call("=", l.result, call("do", body...))), l.result)
}

func (w *writer) labelOf(l *core.Label) *label {
	if w.labels[l] == nil {
		w.labels[l] = &label{name: symbol(l.Name), outside: true}
	}
	return w.labels[l]
}

// target returns the label that a jump must name, or nil if it goes to the innermost loop.
func (w *writer) target(to *core.Label) *form {
	l := w.labelOf(to)
	if to == w.loop || l.outside && to.Name == "" {
		return nil
	}
	if l.name == nil {
		name := to.Name
		if name == "" {
			name = "done"
		}
		l.name = symbol(w.fresh(name))
	}
	return l.name
}

func (w *writer) exit(n *core.Exit) *form {
	l := w.labelOf(n.Label)
	switch {
	case n.Value == nil:
		return call("break", w.target(n.Label))
	case l.returned:
		return call("return", w.node(n.Value, true))
	case l.result == nil:
		l.result = symbol(w.fresh("result"))
	}
	return call("do", call("=", l.result, w.expr(n.Value)), call("break", w.target(n.Label)))
}
