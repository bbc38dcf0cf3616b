package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

func (x *expander) throw(f *reader.Form) core.Node {
	if !x.operands(f, 1, 1, "value") {
		return undefined(f)
	}
	return &core.Throw{At: at(f), Value: x.expr(f.Items[1])}
}

func isTryClause(f *reader.Form) bool { return f.IsCall("catch") || f.IsCall("finally") }

func (x *expander) try(f *reader.Form) core.Node {
	body, clauses := f.Items[1:], []*reader.Form(nil)
	if i := slices.IndexFunc(body, isTryClause); i >= 0 {
		body, clauses = body[:i], body[i:]
	}
	node := &core.Try{At: at(f), Body: x.nonEmptyBody(f, body)}
	for _, clause := range clauses {
		switch {
		case !isTryClause(clause):
			x.errorf(source.MalformedForm, clause, "the body of a try comes before its catch and finally")
		case clause.IsCall("catch") && node.Catch != nil, clause.IsCall("finally") && node.Finally != nil:
			x.errorf(source.MalformedForm, clause, "this try already has a %s", clause.Items[0].Text)
		case clause.IsCall("finally"):
			node.Finally = x.nonEmptyBody(clause, clause.Items[1:])
		case node.Finally != nil:
			x.errorf(source.MalformedForm, clause, "catch comes before finally")
		default:
			x.catch(node, clause)
		}
	}
	if node.Catch == nil && node.Finally == nil {
		return node.Body
	}
	return node
}

func (x *expander) catch(node *core.Try, clause *reader.Form) {
	x.openScope()
	body := clause.Items[1:]
	if name := misplacedErrorName(body); name != nil {
		x.hintIfUnbound(name, "to name the error, write (catch "+name.Text+" body...)")
	}
	if len(body) > 0 && plainName(body[0]) != nil {
		t := x.bindingPattern(body[0])
		node.Caught, _ = x.bindLocal(&t, core.Variable).(*core.Binding)
		body = body[1:]
	}
	node.Catch = x.nonEmptyBody(clause, body)
	x.closeScope()
}

// misplacedErrorName finds the e of (catch (e) ...), (catch [e] ...) and (catch Error e ...).
func misplacedErrorName(operands []*reader.Form) *reader.Form {
	switch {
	case len(operands) > 1 && isBracketed(operands[0]) && len(operands[0].Items) == 1:
		return plainName(operands[0].Items[0])
	case len(operands) > 2 && operands[0].Kind == reader.Symbol:
		return plainName(operands[1])
	}
	return nil
}

func (x *expander) nonEmptyBody(f *reader.Form, body []*reader.Form) core.Node {
	if len(body) == 0 {
		return x.errorf(source.MalformedForm, f, "%s needs a body of at least one form", f.Items[0].Text)
	}
	return x.body(f, body)
}
