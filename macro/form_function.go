package macro

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// functionHead reads the keywords that start a function, and returns the forms after them.
func functionHead(forms []*reader.Form) (fn *core.Function, rest []*reader.Form) {
	fn = &core.Function{At: at(forms[0]), Async: forms[0].Is("async")}
	if fn.Async {
		forms = forms[1:]
	}
	if len(forms) == 0 || !isFunctionKeyword(forms[0]) {
		return nil, nil
	}
	fn.Generator = forms[0].Is("fn*")
	return fn, forms[1:]
}

func isFunctionKeyword(f *reader.Form) bool {
	return f.Is("fn") || f.Is("fn*") || f.Is("defn") || f.Is("fx")
}

// functionName returns the name of a fn form, or nil.
func functionName(f *reader.Form) *reader.Form {
	index := 1
	if f.IsCall("async") {
		index = 2
	}
	if index >= len(f.Items) || !isFunctionKeyword(f.Items[index-1]) {
		return nil
	}
	return plainName(f.Items[index])
}

func (x *expander) declareFunction(it *item) {
	d := x.declareName(it, functionName(it.form), core.Func)
	d.hoisted, d.function = true, true
	fn, rest := functionHead(it.form.Items)
	it.postponable, it.shell = true, fn
	x.define(it, []*denotation{d}, func() core.Node { return x.declaredFunction(it.form, fn, rest, d.variable) })
}

// declaredFunction fills in fn from rest, which starts with its name.
func (x *expander) declaredFunction(f *reader.Form, fn *core.Function, rest []*reader.Form, name *core.Binding) core.Node {
	fn.At, fn.Name, fn.Declared, fn.LexicalThis = at(f), name, true, x.class != nil
	x.annotateDefinition(fn, rest[0])
	x.function(f, fn, nil, name.Name, rest[1:])
	name.Init = fn
	noteForeign(name, fn)
	return fn
}

// functionValue expands a fn in operand position.
func (x *expander) functionValue(f *reader.Form) core.Node {
	fn, rest := functionHead(f.Items)
	if fn == nil {
		return x.malformed(f, "fn name? [parameters] body...")
	}
	fn.At, fn.LexicalThis = at(f), x.class != nil && x.ownThis != f
	symbol := functionName(f)
	if symbol == nil {
		x.function(f, fn, nil, "", rest)
		return fn
	}
	x.checkBindable(symbol)
	x.openScope()
	d := x.bindNow(symbol, core.Func)
	d.function, d.variable.Init, fn.Name = true, fn, d.variable
	x.annotateDefinition(fn, rest[0])
	x.function(f, fn, nil, symbol.Text, rest[1:])
	x.closeScope()
	if !fn.Name.Assigned {
		return fn
	}
	fn.Declared = true // JavaScript makes the name of a function expression read-only
	return core.NewBlock(f.Pos, fn, core.NewRef(f.Pos, fn.Name))
}

// enterFunction starts code that no jump leaves, and returns the context to go back to.
func (x *expander) enterFunction(node *core.Function, member *core.ClassMember) context {
	outer := x.context
	x.fn = &function{parent: x.fn, node: node, member: member, macroBody: x.fn.macroBody}
	x.targets = nil
	return outer
}

// function fills in fn from the forms after its name: parameters and a body, or several arities.
func (x *expander) function(f *reader.Form, fn *core.Function, member *core.ClassMember, name string, forms []*reader.Form) {
	outer := x.enterFunction(fn, member)
	if name != "" {
		fn.Doc, forms = cutDocstring(forms)
	}
	switch {
	case len(forms) == 0 || !isParameterList(forms[0]):
		d := source.MalformedForm.Errorf(f, "malformed %s: expected parameters in brackets, then the body", show(f.Items[0]))
		if name == "" && len(forms) > 0 && forms[0].Kind == reader.String {
			d = d.WithHint(`a docstring follows a name: (fn name "text" [parameters] body...)`)
		}
		fn.Rest, fn.Body = x.temporary("args", f.Pos), x.fail(d) // so that no call is blamed as well
	case !slices.ContainsFunc(forms, isNotArity):
		x.arities(f, fn, name, forms)
	default:
		x.signature(f, fn, forms[0], forms[1:])
	}
	x.context = outer
}

func isParameterList(f *reader.Form) bool { return isBracketed(f) || f.Kind == reader.Map }

func isNotArity(f *reader.Form) bool {
	return f.Kind != reader.List || len(f.Items) == 0 || f.Items[0].Kind != reader.Vector
}

// signature expands one parameter list and its body into fn.
func (x *expander) signature(f *reader.Form, fn *core.Function, params *reader.Form, body []*reader.Form) {
	x.openScope()
	if params.Kind == reader.Map {
		t := x.mapParameters(params)
		x.predeclare(&t, core.Variable)
		fn.Params = []core.Element{{Target: x.bindLocal(&t, core.Variable), Default: &core.Object{At: at(params)}}}
	} else {
		errors := x.module.errors
		t := x.parameters(params)
		x.predeclare(&t, core.Variable)
		list := x.bindLocal(&t, core.Variable).(*core.ArrayPattern)
		fn.Params, fn.Rest = list.Elements, list.Rest
		if x.module.errors > errors && fn.Name != nil {
			fn.Params, fn.Rest = nil, x.temporary("args", f.Pos)
		}
	}
	x.functionBody(f, fn, x.cutResultType(fn, body))
	x.closeScope()
}

func (x *expander) functionBody(f *reader.Form, fn *core.Function, forms []*reader.Form) {
	fn.Body = x.body(f, forms)
	if block, ok := fn.Body.(*core.Block); ok {
		block.Body = cutDirectives(block.Body, &fn.Directives)
	}
}

// mapParameters reads {k: default ...} as the pattern that it stands for.
func (x *expander) mapParameters(f *reader.Form) bindingPattern {
	t := bindingPattern{form: f}
	for rest := f.Items; len(rest) > 0; {
		entry := rest[0]
		part := bindingPattern{key: entry}
		if rest = rest[1:]; entry.Kind == reader.Entry {
			part = bindingPattern{key: entry.Items[0], fallback: entry.Items[1]}
		} else {
			part.fallback, rest = cutDefault(rest)
		}
		switch part.form = part.key; part.key.Kind {
		case reader.Symbol:
		case reader.String, reader.Keyword:
			part.form = &reader.Form{Kind: reader.Symbol, Pos: part.key.Pos, Text: part.key.Text}
		default:
			x.errorf(source.MalformedForm, entry, "a map parameter is written name: default")
			continue
		}
		x.checkBindable(part.form)
		t.parts = append(t.parts, part)
	}
	return x.checked(f, t, nil)
}

// arities makes fn choose among clauses by its argument count.
func (x *expander) arities(f *reader.Form, fn *core.Function, name string, clauses []*reader.Form) {
	args := x.temporary("args", f.Pos)
	count := func() core.Node { return core.NewMember(core.NewRef(f.Pos, args), "length") }
	var branches []*core.If
	var variadic *core.If
	counts := map[int]bool{}
	for _, clause := range clauses {
		arity := core.Function{Directives: fn.Directives}
		x.signature(clause, &arity, clause.Items[0], clause.Items[1:])
		fn.Directives = arity.Directives
		x.noteArity(fn, &arity)
		n := len(arity.Params)
		branch := &core.If{At: at(clause), Then: x.arityBody(clause, &arity, args)}
		switch {
		case arity.Rest != nil && variadic != nil:
			x.errorf(source.MalformedForm, clause, "only one arity may have a rest parameter")
		case arity.Rest != nil:
			branch.Test, variadic = core.NewBinary(count(), ">=", core.NewNumber(f.Pos, float64(n))), branch
		case counts[n]:
			x.errorf(source.MalformedForm, clause, "another arity already takes %s", plural(n, "argument"))
		default:
			branch.Test, counts[n] = core.NewBinary(count(), "===", core.NewNumber(f.Pos, float64(n))), true
			branches = append(branches, branch)
		}
	}
	if variadic != nil {
		branches = append(branches, variadic)
	}
	message := "No matching arity with "
	if name != "" {
		message = fmt.Sprintf("No matching arity for function '%s' with ", name)
	}
	fn.Rest = args
	fn.Body = chainBranches(branches, core.NewThrow("Error",
		&core.Template{At: at(f), Strings: []string{message, " arguments"}, Values: []core.Node{count()}}))
}

func (x *expander) arityBody(clause *reader.Form, arity *core.Function, args *core.Binding) core.Node {
	pos := clause.Pos
	var lets []core.Node
	for i, param := range arity.Params {
		if param.Default != nil {
			x.errorf(source.MalformedForm, pos, "a function with several arities takes no defaults")
		}
		if param.Target != nil {
			argument := &core.Member{At: at(clause), Object: core.NewRef(pos, args), Key: core.NewNumber(pos, float64(i))}
			lets = append(lets, &core.Let{At: at(clause), Target: param.Target, Init: argument})
		}
	}
	if arity.Rest != nil {
		rest := core.NewCall(core.NewMember(core.NewRef(pos, args), "slice"), core.NewNumber(pos, float64(len(arity.Params))))
		lets = append(lets, &core.Let{At: at(clause), Target: arity.Rest, Init: rest})
	}
	return sequence(clause, lets, arity.Body)
}

const maxNumberedParameter = 254

func (x *expander) arrow(f *reader.Form) core.Node {
	fn := &core.Function{At: at(f), Arrow: true, LexicalThis: true}
	outer := x.enterFunction(fn, nil)
	if x.hasParameterList(f) {
		x.signature(f, fn, f.Items[1], f.Items[2:])
	} else {
		x.numberedParameters(f, fn)
	}
	x.context = outer
	return fn
}

func (x *expander) hasParameterList(arrow *reader.Form) bool {
	return len(arrow.Items) > 2 && isParameterList(arrow.Items[1]) && !x.scanNumbered(arrow.Items[1:2], nil)
}

// numberedParameters gives fn the parameters $0, $1, ... that its body uses.
func (x *expander) numberedParameters(f *reader.Form, fn *core.Function) {
	x.openScope()
	var params []*denotation
	found := x.scanNumbered(f.Items[1:], func(symbol *reader.Form, n int) {
		if n > maxNumberedParameter {
			x.errorf(source.MalformedForm, f, "%s is past the last numbered parameter, $%d", symbol.Text, maxNumberedParameter)
			return
		}
		for len(params) <= n {
			b := x.module.core.NewBinding("$"+strconv.Itoa(len(params)), core.Variable, f.Pos)
			params = append(params, &denotation{variable: b, bound: true})
			fn.Params = append(fn.Params, core.Element{Target: b})
		}
		if x.scope.get(boundName(symbol)) == nil {
			x.enter(x.scope, symbol, params[n])
		}
	})
	if !found {
		x.report(source.MalformedForm.Errorf(f, "this => has no parameter list and uses no $0").
			WithHint("for a function of no arguments, write (=> [] body...)"))
	}
	x.functionBody(f, fn, f.Items[1:])
	x.closeScope()
}

// scanNumbered reports whether any $n occurs in forms, and visits those that no inner => owns.
func (x *expander) scanNumbered(forms []*reader.Form, visit func(*reader.Form, int)) (found bool) {
	for _, f := range forms {
		if n, ok := parameterNumber(f); ok {
			if found = true; visit != nil {
				visit(f, n)
			}
		}
		if found && visit == nil {
			break
		}
		if len(f.Items) == 0 || !x.descend(f) {
			continue
		}
		items, visitInner := f.Items, visit
		if f.Kind == reader.Entry && writtenKey(items[0]) != nil {
			items = items[1:]
		} else if visit != nil && f.IsCall("=>") && !x.hasParameterList(f) {
			visitInner = nil
		}
		found = x.scanNumbered(items, visitInner) || found
		x.depth--
	}
	return found
}

func parameterNumber(f *reader.Form) (int, bool) {
	if f.Kind != reader.Symbol || len(f.Text) < 2 || f.Text[0] != '$' {
		return 0, false
	}
	n := 0
	for _, digit := range []byte(f.Text[1:]) {
		if digit < '0' || digit > '9' {
			return 0, false
		}
		n = min(10*n+int(digit-'0'), maxNumberedParameter+1)
	}
	return n, true
}

// receiverOwner returns the function whose this is in force, noting the use on the way to it.
func (x *expander) receiverOwner() *function {
	fn := x.fn
	for ; fn.node != nil; fn = fn.parent {
		fn.node.UsesThis = true
		if !fn.node.LexicalThis {
			break
		}
	}
	return fn
}

func (x *expander) this(f *reader.Form) core.Node {
	x.receiverOwner()
	return &core.This{At: at(f)}
}

// selfIsThis reports whether the code is in a fn or a class. Elsewhere self is the global, as in a worker.
func (x *expander) selfIsThis() bool {
	fn := x.fn
	for fn.node != nil && fn.node.Arrow {
		fn = fn.parent
	}
	return fn.parent != nil
}

func (x *expander) newTarget(f *reader.Form) core.Node {
	switch owner := x.receiverOwner(); {
	case owner.parent == nil:
		return x.errorf(source.MisplacedForm, f, "new.target is outside any fn or class")
	case owner.node != nil:
		owner.node.UsesNewTarget = true
	}
	return &core.NewTarget{At: at(f)}
}

func (x *expander) returnForm(f *reader.Form) core.Node {
	if !x.operands(f, 0, 1, "value?") {
		return undefined(f)
	}
	if x.fn.node == nil {
		x.errorf(source.MisplacedForm, f, "return is outside any function")
	}
	return &core.Return{At: at(f), Value: x.optional(f, 1)}
}

func (x *expander) await(f *reader.Form) core.Node {
	if !x.operands(f, 1, 1, "value") {
		return undefined(f)
	}
	x.checkAwait(f)
	return &core.Await{At: at(f), Value: x.expr(f.Items[1])}
}

func (x *expander) checkAwait(f *reader.Form) {
	if x.fn.parent != nil && (x.fn.node == nil || !x.fn.node.Async) {
		x.report(source.MisplacedForm.Errorf(f, "%s is allowed only at the top level and in async functions", f.Items[0].Text).
			WithHint("write the nearest function around it as (async fn ...)"))
	}
}

func (x *expander) yield(f *reader.Form) core.Node {
	node := &core.Yield{At: at(f), Delegate: f.IsCall("yield*")}
	if node.Delegate && !x.operands(f, 1, 1, "iterable") || !x.operands(f, 0, 1, "value?") {
		return undefined(f)
	}
	if x.fn.node == nil || !x.fn.node.Generator {
		x.report(source.MisplacedForm.Errorf(f, "%s is allowed only in a generator", f.Items[0].Text).
			WithHint("write the nearest function around it as (fn* ...)"))
	}
	node.Value = x.optional(f, 1)
	return node
}
