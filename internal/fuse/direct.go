package fuse

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
)

// direct returns a call of the library as an operator, or with its commonest case written out, or
// else nil. Engines tune each property access to the values that it has met, and one inside the
// library meets those of every caller.
func (s site) direct(name string, args []core.Node) core.Node {
	if operation := s.operation(name, args); operation != nil {
		return operation
	}
	if s.scratch == nil || len(args) == 0 {
		return nil
	}
	switch count := len(args); {
	case name == "str":
		return s.concatenation(args)
	case name == "get" && (count == 2 || count == 3):
		return s.get(args)
	case name == "getIn" && (count == 2 || count == 3):
		return s.getIn(args)
	case name == "assoc" || name == "update":
		return s.changedCopy(s.helper(name, args...))
	case count == 1 && (name == "count" || name == "isEmpty" || name == "first" || name == "second"),
		name == "nth" && (count == 2 || count == 3):
		if !s.sequenceFactsOf(args[0]).lazy {
			return s.onArray(name, args)
		}
	}
	return nil
}

// The library's functions that are one operator. Those of one argument have a constant for the other.
var (
	binaryOperators = map[string]string{
		"add": "+", "sub": "-", "mul": "*", "div": "/", "mod": "%", "eq": "===", "neq": "!==",
		"lt": "<", "gt": ">", "lte": "<=", "gte": ">=",
		"operatorAdd": "+", "operatorSubtract": "-", "operatorMultiply": "*", "operatorDivide": "/",
		"operatorRemainder": "%", "operatorSame": "===", "operatorNotSame": "!==",
		"operatorLess": "<", "operatorGreater": ">", "operatorLessOrEqual": "<=", "operatorGreaterOrEqual": ">=",
	}
	unaryOperators = map[string]struct {
		op      string
		operand core.Literal
	}{
		"inc": {"+", core.Literal{Kind: core.Number, Number: 1}}, "dec": {"-", core.Literal{Kind: core.Number, Number: 1}},
		"isZero": {"===", core.Literal{Kind: core.Number}}, "isPositive": {">", core.Literal{Kind: core.Number}},
		"isNegative": {"<", core.Literal{Kind: core.Number}},
		"isNil":      {"==", core.Literal{Kind: core.Null}}, "isSome": {"!=", core.Literal{Kind: core.Null}},
	}
)

func (s site) operation(name string, args []core.Node) core.Node {
	if op, ok := binaryOperators[name]; ok && len(args) == 2 {
		return s.binary(s.visit(args[0]), op, s.visit(args[1]))
	}
	if len(args) != 1 {
		return nil
	}
	if unary, ok := unaryOperators[name]; ok {
		unary.operand.At = s.here()
		return s.binary(s.visit(args[0]), unary.op, &unary.operand)
	}
	switch name {
	case "identity":
		return s.nameless(s.sequence(s.visit(args[0])))
	case "isEven":
		return s.binary(s.binary(s.visit(args[0]), "%", s.number(2)), "===", s.number(0))
	case "isOdd":
		return s.binary(s.binary(s.visit(args[0]), "%", s.number(2)), "!==", s.number(0))
	}
	return nil
}

// An evaluation is of operands that are each wanted more than once.
type evaluation struct {
	site
	steps []core.Node
}

// evaluate visits args, and returns forms that give their values, after the steps, any number of times.
func (e *evaluation) evaluate(args ...core.Node) []core.Node {
	values := make([]core.Node, len(args))
	for i, arg := range args {
		values[i] = e.visit(arg)
	}
	allPlain := !slices.ContainsFunc(values, func(n core.Node) bool { return !isPlain(n) })
	for i, value := range values {
		if !allPlain && !isConstant(value) {
			values[i] = e.store(value)
		}
	}
	return values
}

func (e *evaluation) store(value core.Node) *core.Ref {
	held := e.temporary("x")
	*e.scratch, e.steps = append(*e.scratch, held.Binding), append(e.steps, e.assign(held, "=", value))
	return held
}

func (e *evaluation) then(result core.Node) core.Node { return e.comma(append(e.steps, result)...) }

// isPlain reports whether evaluating n runs no code.
func isPlain(n core.Node) bool {
	ref, isRef := n.(*core.Ref)
	_, isLiteral := n.(*core.Literal)
	return isLiteral || isRef && ref.Binding.Kind != core.Global
}

// isConstant reports whether n is plain, and no code can change its value.
func isConstant(n core.Node) bool {
	ref, isRef := n.(*core.Ref)
	return isPlain(n) && (!isRef || !ref.Binding.Assigned && ref.Binding.Kind != core.Imported)
}

// isNumeric reports whether n, which is still to be visited, looks like an index.
func isNumeric(n core.Node) bool {
	switch n := n.(type) {
	case *core.Literal:
		return n.Kind == core.Number
	case *core.Binary:
		return n.Op == "-" || n.Op == "*" || n.Op == "%" || n.Op == "+" && (isNumeric(n.Left) || isNumeric(n.Right))
	}
	return operandOf(n, "inc", "dec") != nil
}

// isIndexOf tests whether coll is an array and index a number.
func (s site) isIndexOf(coll, index core.Node) core.Node {
	if _, known := numberOf(index); known {
		return s.isArray(coll)
	}
	return s.binary(s.isArray(coll), "&&", s.hasType(index, "number"))
}

func (s site) onArray(name string, args []core.Node) core.Node {
	e := evaluation{site: s}
	args = e.evaluate(args...)
	coll, general := args[0], s.helper(name, args...)
	switch name {
	case "count":
		return e.then(s.choose(s.isArray(coll), s.length(coll), general))
	case "isEmpty":
		return e.then(s.choose(s.isArray(coll), s.binary(s.length(coll), "===", s.number(0)), general))
	case "first":
		return e.then(s.choose(s.isArray(coll), s.index(coll, s.number(0)), general))
	}
	index := s.number(1)
	if name == "nth" {
		index = args[1]
	}
	// An item that is nil cannot be told from none, so the library has the last word on it.
	return e.then(s.binary(s.choose(s.isIndexOf(coll, index), s.index(coll, index), nil), "??", general))
}

// isOrdinaryKey reports whether n is a string that names no member of Object.prototype.
func isOrdinaryKey(n core.Node) bool {
	key, ok := n.(*core.Literal)
	if !ok || key.Kind != core.String || strings.HasPrefix(key.Text, "__") {
		return false
	}
	switch key.Text {
	case "constructor", "hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable", "toLocaleString", "toString", "valueOf":
		return false
	}
	return true
}

// isRecord tests whether x is a plain object.
func (s site) isRecord(x core.Node) core.Node {
	constructor := &core.Chain{At: s.here(), Head: x, Steps: []core.Step{{At: s.here(), Name: "constructor", Optional: true}}}
	return s.binary(constructor, "===", s.global("Object"))
}

func (s site) get(args []core.Node) core.Node {
	isKey := isOrdinaryKey(args[1])
	if !isKey && !isNumeric(args[1]) || s.sequenceFactsOf(args[0]).lazy {
		return nil
	}
	e := evaluation{site: s}
	args = e.evaluate(args...)
	test := s.isRecord(args[0])
	if !isKey {
		test = s.isIndexOf(args[0], args[1])
	}
	value := s.choose(test, s.index(args[0], args[1]), s.helper("get", args[:2]...))
	if len(args) == 3 {
		if !isConstant(args[2]) { // a getter could change it
			args[2] = e.store(args[2])
		}
		found := e.store(value)
		value = s.choose(s.binary(found, "===", s.constant(core.Undefined)), args[2], found)
	}
	return e.then(value)
}

// getIn along a path that is written out is a get for each key.
func (s site) getIn(args []core.Node) core.Node {
	path, ok := args[1].(*core.Array)
	mayChange := func(n core.Node) bool { return !isConstant(n) }
	if !ok || len(path.Items) == 0 || len(path.Items) > maxWindow || slices.ContainsFunc(slices.Concat(path.Items, args[2:]), mayChange) {
		return nil
	}
	call := s.helper("get", args[0], path.Items[0])
	for _, key := range path.Items[1:] {
		call = s.helper("get", call, key)
	}
	call.Args = append(call.Args, args[2:]...)
	return s.visit(call)
}

// concatenation is str. A template converts as String does, but for symbols.
func (s site) concatenation(args []core.Node) core.Node {
	e := evaluation{site: s}
	template := &core.Template{At: s.here(), Strings: []string{""}}
	for _, value := range e.evaluate(args...) {
		literal, isLiteral := value.(*core.Literal)
		if isLiteral && literal.Kind == core.String && template.Strings[len(template.Values)] == "" {
			template.Strings[len(template.Values)] = literal.Text
			continue
		}
		if !isLiteral {
			value = s.choose(s.hasType(value, "symbol"), core.NewCall(s.global("String"), value), value)
		}
		template.Values, template.Strings = append(template.Values, value), append(template.Strings, "")
	}
	return e.then(template)
}
