package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// call expands a list that is neither a core form nor a macro call. d is what its head names, if anything.
func (x *expander) call(f *reader.Form, d *denotation) core.Node {
	head, args := f.Items[0], f.Items[1:]
	x.checkMethodCall(f)
	x.checkTrailingDot(head)
	switch {
	case head.Kind == reader.Selector:
		return x.selectorCall(f)
	case head.Kind == reader.Path && x.isHostPath(head) && !x.isChain(f, nil):
		return x.pathCall(f, head, args)
	case head.Kind == reader.Path && !x.isHostPath(head):
		return x.withKeywordCallbacks(x.pathChain(f), args)
	case x.isChain(f, d):
		return x.selectorChain(f)
	case head.Kind == reader.Keyword && len(args) == 1 && !isSpread(args[0]):
		return core.NewCall(x.libraryRef("get", f.Pos), x.expr(args[0]), core.NewString(head.Pos, head.Text))
	case head.Kind == reader.Keyword && len(args) == 2 && !slices.ContainsFunc(args, isSpread):
		return core.NewCall(x.libraryRef("get", f.Pos), x.expr(args[0]), core.NewString(head.Pos, head.Text), x.expr(args[1]))
	case head.Is("super"):
		return &core.Call{At: at(f), Callee: x.superConstructor(f), Args: x.arguments(args)}
	}
	if head.Kind == reader.Number || head.Kind == reader.BigInt || head.Kind == reader.Bool || head.Kind == reader.Nil {
		return x.callOfConstant(f)
	}
	x.checkCallee(head, d)
	call := x.plainCall(f, head, args)
	if callee, ok := call.Callee.(*core.Ref); ok && callee.Binding.Resolved().IsLibrary() {
		return x.withKeywordCallbacks(call, args)
	}
	if hasOnePlainArgument(call) && head.Kind != reader.Global {
		call.Lookup = isCollection(head) || d != nil && d.collection || isKeyLiteral(args[0]) && !x.isStrict(f)
	}
	return call
}

// callOfConstant expands a call that can only throw, such as (1 + 2).
func (x *expander) callOfConstant(f *reader.Form) core.Node {
	d := source.NotAFunction.Warnf(f, "%s is not a function, so this call throws", show(f.Items[0]))
	if len(f.Items) == 3 && f.Items[1].Kind == reader.Symbol && x.library.operators[f.Items[1].Text] {
		d = d.WithHint("the operator comes first: (%s %s %s)", f.Items[1].Text, show(f.Items[0]), show(f.Items[2]))
	} else {
		d = d.WithHint("for a list of values, write a vector: [%s ...]", show(f.Items[0]))
	}
	x.report(d)
	return x.plainCall(f, f.Items[0], f.Items[1:])
}

// isChain reports whether the first operand of f is a step on the head, rather than an argument.
func (x *expander) isChain(f *reader.Form, head *denotation) bool {
	return len(f.Items) > 1 && f.Items[1].Kind == reader.Selector &&
		(head == nil || !head.function || x.enumsWithCase(f.Items[1]) == nil)
}

func isKeyLiteral(f *reader.Form) bool {
	return f.Kind == reader.Number || f.Kind == reader.String || f.Kind == reader.Keyword
}

// plainCall calls the value of callee, with no receiver.
func (x *expander) plainCall(f, callee *reader.Form, args []*reader.Form) *core.Call {
	call := &core.Call{At: at(f), Callee: x.expr(callee)}
	x.noteSite(call.Callee, call)
	if _, ok := call.Callee.(*core.Member); ok {
		call.Callee = core.NewBlock(callee.Pos, call.Callee)
	}
	call.Args = x.arguments(args)
	return call
}

// withKeywordCallbacks makes a function of each keyword among args that stands where the library
// takes a callback. n is what their form was expanded to.
func (x *expander) withKeywordCallbacks(n core.Node, args []*reader.Form) core.Node {
	call, ok := n.(*core.Call)
	if !ok || len(call.Args) != len(args) {
		return n
	}
	for i, arg := range args {
		callee, ok := call.Callee.(*core.Ref)
		if !ok || arg.Kind != reader.Keyword || !takesCallbackAt(callee, call.Args, i) {
			continue
		}
		item := x.temporary("x", arg.Pos)
		getter := &core.Function{At: at(arg), Params: []core.Element{{Target: item}}, Arrow: true, LexicalThis: true,
			Body: core.NewCall(x.libraryRef("get", arg.Pos), core.NewRef(arg.Pos, item), call.Args[i])}
		if x.keywords == nil {
			x.keywords, x.partials = map[core.Node]core.Node{}, map[core.Node]*core.Call{}
		}
		if core.LibraryName(core.NewRef(arg.Pos, callee.Binding.Resolved())) == "partial" {
			x.partials[call.Args[0]] = call
		}
		x.keywords[getter], call.Args[i] = call.Args[i], getter
	}
	return n
}

// takesCallbackAt reports whether argument i is a library function's callback, also by way of (partial map :k).
func takesCallbackAt(callee *core.Ref, args []core.Node, i int) bool {
	resolved := func(f *core.Ref) core.Node { return core.NewRef(f.Position(), f.Binding.Resolved()) }
	if inner, ok := args[0].(*core.Ref); ok && i > 0 && core.LibraryName(resolved(callee)) == "partial" {
		callee, i = inner, i-1
	}
	return core.SignatureOf(resolved(callee)).Role(i, len(args)).IsCallback()
}

// restoreKeywords is for a call whose head was taken for the library's, and turns out to be the program's.
func (x *expander) restoreKeywords(call *core.Call) {
	for i, arg := range call.Args {
		if keyword := x.keywords[arg]; keyword != nil {
			call.Args[i] = keyword
		}
	}
}

func (x *expander) newForm(f *reader.Form) core.Node {
	if !x.operands(f, 1, unlimited, "Class argument...") {
		return undefined(f)
	}
	x.checkNamedCallee(f.Items[1])
	return &core.New{At: at(f), Class: x.expr(f.Items[1]), Args: x.arguments(f.Items[2:])}
}

func (x *expander) jsNew(f *reader.Form) core.Node {
	if len(f.Items) == 3 && f.Items[2].Kind == reader.List && !isSpread(f.Items[2]) {
		return &core.New{At: at(f), Class: x.expr(f.Items[1]), Args: x.arguments(f.Items[2].Items)}
	}
	return x.newForm(f)
}

func (x *expander) jsGet(f *reader.Form) core.Node {
	if !x.operands(f, 2, 2, "object key") {
		return undefined(f)
	}
	return x.index(f)
}

// index expands the first two operands of f as object[key].
func (x *expander) index(f *reader.Form) *core.Member {
	return &core.Member{At: at(f), Object: x.receiver(f.Items[1]), Key: x.expr(f.Items[2])}
}

func (x *expander) jsSet(f *reader.Form) core.Node {
	if !x.operands(f, 3, 3, "object key value") {
		return undefined(f)
	}
	x.checkChange(f, f.Items[1], 0, false)
	return &core.Assign{At: at(f), Op: "=", Target: x.index(f), Value: x.propertyValue(f.Items[3])}
}

func (x *expander) jsCall(f *reader.Form) core.Node {
	switch {
	case !x.operands(f, 1, unlimited, `object "method" argument...) or (js-call function argument...`):
		return undefined(f)
	case len(f.Items) > 2 && f.Items[2].Kind == reader.String:
		return &core.Call{At: at(f), Callee: x.index(f), Args: x.arguments(f.Items[3:])}
	case f.Items[1].Kind == reader.Path:
		return x.pathCall(f, f.Items[1], f.Items[2:])
	}
	return x.plainCall(f, f.Items[1], f.Items[2:])
}

func (x *expander) jsMethod(f *reader.Form) core.Node {
	if len(f.Items) != 3 || f.Items[2].Kind != reader.String {
		return x.malformed(f, `object "member"`)
	}
	step := core.Step{At: at(f.Items[2]), Name: f.Items[2].Text, Mode: core.ReadOrCall}
	return x.chain(f, x.receiver(f.Items[1]), []core.Step{step})
}

func (x *expander) dot(f *reader.Form) core.Node {
	if len(f.Items) != 3 || !slices.Contains([]reader.Kind{reader.Symbol, reader.Number, reader.String}, f.Items[2].Kind) {
		return x.malformed(f, "object name")
	}
	object, name := x.receiver(f.Items[1]), f.Items[2]
	if name.Kind != reader.Symbol {
		return &core.Member{At: at(f), Object: object, Key: literal(name)}
	}
	return x.chain(f, object, []core.Step{x.step(name, reader.Step{Name: name.Text}, core.Read)})
}
