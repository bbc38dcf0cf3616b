package unparse

import (
	"strconv"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

func (w *writer) expr(n core.Node) *form { return w.node(n, false) }

func (w *writer) exprs(nodes []core.Node) []*form {
	forms := make([]*form, len(nodes))
	for i, n := range nodes {
		forms[i] = w.expr(n)
	}
	return forms
}

// node writes n, which may be nil. returned says that its value is the function's.
func (w *writer) node(n core.Node, returned bool) *form {
	switch n := n.(type) {
	case nil:
		return nil
	case *core.Literal:
		return literal(n)
	case *core.Ref:
		return w.use(n.Binding)
	case *core.This:
		return symbol("this")
	case *core.Super:
		return symbol("super")
	case *core.NewTarget:
		return reader.Atom("js/new.target", 0)
	case *core.PrivateName:
		return symbol("#" + n.Name)
	case *core.ImportMeta:
		return reader.Atom("js/import.meta", 0)
	case *core.Template:
		return template(reader.Template, n.Strings, w.exprs(n.Values))
	case *core.TemplateStrings:
		return templateStrings(n)
	case *core.RegExp:
		return &form{Kind: reader.RegExp, Text: n.Literal}
	case *core.Array:
		return vector(w.exprs(n.Items)...)
	case *core.Object:
		return w.object(n)
	case *core.Spread:
		return w.spread(n.Value)
	case *core.Phase:
		return w.node(n.RunTime, returned)
	case *core.Unary:
		return call(n.Op, w.expr(n.Operand))
	case *core.Binary:
		return w.binary(n, returned)
	case *core.Assign:
		return call(n.Op, w.expr(n.Target), w.expr(n.Value))
	case *core.Destructure:
		return call("=", w.pattern(n.Target), w.expr(n.Value))
	case *core.Member:
		return w.member(n)
	case *core.Call:
		return w.call(n)
	case *core.New:
		return call("new", append([]*form{w.expr(n.Class)}, w.exprs(n.Args)...)...)
	case *core.Chain:
		return w.chain(n)
	case *core.DynamicImport:
		return call("import-dynamic", w.expr(n.Specifier), w.expr(n.Options))
	case *core.Let:
		return w.let(n)
	case *core.Function:
		return w.function(n)
	case *core.Class:
		return w.class(n, "")
	}
	return w.control(n, returned)
}

func literal(n *core.Literal) *form {
	switch n.Kind {
	case core.Null:
		return &form{Kind: reader.Nil}
	case core.Undefined:
		return symbol("undefined")
	case core.True, core.False:
		return &form{Kind: reader.Bool, Text: strconv.FormatBool(n.Kind == core.True)}
	case core.Number:
		return reader.NewNumber(0, n.Number)
	case core.BigInt:
		return &form{Kind: reader.BigInt, Text: n.Text + "n"}
	}
	return text(n.Text)
}

// isCallOf reports whether n calls the library definition with this name.
func isCallOf(n core.Node, name string) bool {
	if c, ok := n.(*core.Call); ok {
		ref, ok := c.Callee.(*core.Ref)
		return ok && ref.Binding.Name == name && ref.Binding.Owner != nil && ref.Binding.Owner.Library
	}
	return false
}

func (w *writer) binary(n *core.Binary, returned bool) *form {
	logical := n.Op == "&&" || n.Op == "||" || n.Op == "??"
	left, right := w.expr(n.Left), w.node(n.Right, returned && logical)
	if inner, ok := n.Left.(*core.Binary); ok && inner.Op == n.Op && (logical || n.Op == "+" || n.Op == "-" || n.Op == "*") {
		left.Items = append(left.Items, right)
		return left
	}
	return call(n.Op, left, right)
}

func (w *writer) spread(value core.Node) *form {
	operand := w.expr(value)
	if operand.Kind == reader.Symbol || operand.Kind == reader.List || operand.Kind == reader.Path {
		return &form{Kind: reader.Spread, Items: []*form{operand}}
	}
	return call("...", operand)
}

// plainKey returns the text of a key that can be written without quotes, or "".
func plainKey(key core.Node) string {
	constant, ok := key.(*core.Literal)
	if !ok || constant.Kind != core.String {
		return ""
	}
	for i, r := range constant.Text {
		if !core.IsIdentifierName("a"+string(r)) && (i == 0 || r != '-' && r != '!') {
			return ""
		}
	}
	return constant.Text
}

func (w *writer) entry(key core.Node, value func() *form) *form {
	written := symbol(plainKey(key))
	if written.Text == "" {
		if written = w.expr(key); written.Kind != reader.String {
			written = vector(written)
		}
	}
	return &form{Kind: reader.Entry, Items: []*form{written, value()}}
}

func (w *writer) object(n *core.Object) *form {
	object := &form{Kind: reader.Map}
	for _, p := range n.Properties {
		if p.Key == nil {
			object.Items = append(object.Items, w.spread(p.Value))
		} else {
			object.Items = append(object.Items, w.entry(p.Key, func() *form { return w.expr(p.Value) }))
		}
	}
	return object
}

// stepName returns how a member's key is written after a dot, or "".
func stepName(n *core.Member) string {
	if n.Private {
		return "#" + n.Key.(*core.Literal).Text
	}
	return plainKey(n.Key)
}

// extend returns the path that goes on from object, or nil if object is no name or path.
func extend(object *form, step string) *form {
	switch {
	case object.Kind == reader.Path:
		return &form{Kind: reader.Path, Text: object.Text + step, Items: object.Items}
	case object.Kind == reader.Global, object.Kind == reader.Symbol && !object.Is("undefined"):
		return &form{Kind: reader.Path, Text: step, Items: []*form{object}}
	}
	return nil
}

func (w *writer) member(n *core.Member) *form {
	object, name := w.expr(n.Object), stepName(n)
	if name == "" {
		return call("js-get", object, w.expr(n.Key))
	}
	if path := extend(object, "."+name); path != nil {
		return path
	}
	if n.Private {
		return call(".", object, symbol(name))
	}
	return call("js-get", object, text(name))
}

func selector(text string) *form { return &form{Kind: reader.Selector, Text: text} }

func (w *writer) call(n *core.Call) *form {
	if tagged := w.tagged(n); tagged != nil {
		return tagged
	}
	var head []*form
	if method, ok := n.Callee.(*core.Member); !ok {
		head = []*form{w.expr(n.Callee)}
		if head[0].Kind == reader.Path {
			head[0] = call("do", head[0])
		}
	} else if name := stepName(method); name != "" {
		head = []*form{selector("." + name), w.expr(method.Object)}
	} else {
		head = []*form{symbol("js-call"), w.expr(method.Object), w.expr(method.Key)}
	}
	return list(append(head, w.exprs(n.Args)...)...)
}

func (w *writer) chain(n *core.Chain) *form {
	head, steps, inPath := w.expr(n.Head), n.Steps, false
	if steps[0].Mode == core.CallValue {
		return w.optionalCall(head, steps)
	}
	// Only a path can say "optional receiver" without also saying "optional member".
	for len(steps) > 0 && !steps[0].OptionalMember && (steps[0].Optional || inPath && steps[0].Mode == core.Read) {
		dot := "."
		if steps[0].Optional {
			dot = "?."
		}
		path := extend(head, dot+written(steps[0]))
		if path == nil {
			break
		}
		if head, inPath = path, true; steps[0].Mode != core.Read {
			return list(append(append([]*form{head}, w.exprs(steps[0].Args)...), w.steps(steps[1:])...)...)
		}
		steps = steps[1:]
	}
	switch {
	case len(steps) == 0:
		return head
	case head.Kind == reader.Path && !inPath:
		head = call("do", head)
	}
	return list(append([]*form{head}, w.steps(steps)...)...)
}

// optionalCall writes (f?. x), and the steps after it.
func (w *writer) optionalCall(callee *form, steps []core.Step) *form {
	rest := append(w.exprs(steps[0].Args), w.steps(steps[1:])...)
	optional := func(name *form) *form {
		return list(append([]*form{{Kind: reader.Path, Text: "?.", Items: []*form{name}}}, rest...)...)
	}
	if callee.Kind == reader.Symbol || callee.Kind == reader.Global {
		return optional(callee)
	}
	name := symbol(w.fresh("callee"))
	return call("let", list(name, callee), optional(name))
}

func written(step core.Step) string {
	if step.Private {
		return "#" + step.Name
	}
	return step.Name
}

func (w *writer) steps(steps []core.Step) (forms []*form) {
	for _, step := range steps {
		prefix, suffix := ".", ""
		if step.Optional {
			prefix = ".?"
		} else if step.Mode == core.Read {
			prefix = ".-"
		} else if step.OptionalMember {
			suffix = "?."
		}
		forms = append(append(forms, selector(prefix+written(step)+suffix)), w.exprs(step.Args)...)
	}
	return forms
}
