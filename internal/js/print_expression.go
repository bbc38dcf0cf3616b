package js

import (
	"math"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
)

// A precedence says how tightly an expression binds. One that binds less tightly than its
// place asks for is put in parentheses.
type precedence uint8

const (
	precComma precedence = iota
	precAssign
	precConditional
	precNullish
	precOr
	precAnd
	precBitOr
	precBitXor
	precBitAnd
	precEquality
	precRelation
	precShift
	precSum
	precProduct
	precPower
	precPrefix
	precPostfix
	precChain // a?.b, which a further step must not join
	precCall
	precMember // also what new constructs: members with no call in them
)

// longList is the number of entries beyond which braces hold one to a line.
const longList = 6

const pureComment = "/* @__PURE__ */ "

func binaryPrecedence(op string) precedence {
	switch op {
	case ",":
		return precComma
	case "??":
		return precNullish
	case "||":
		return precOr
	case "&&":
		return precAnd
	case "|":
		return precBitOr
	case "^":
		return precBitXor
	case "&":
		return precBitAnd
	case "===", "!==", "==", "!=":
		return precEquality
	case "<", "<=", ">", ">=", "in", "instanceof":
		return precRelation
	case "<<", ">>", ">>>":
		return precShift
	case "+", "-":
		return precSum
	case "**":
		return precPower
	}
	return precProduct
}

func (p *printer) needsParentheses(e Expr, place precedence) bool {
	atStart := len(p.out) == p.statementStart
	switch e := e.(type) {
	case *Number:
		return place > precPrefix && (math.Signbit(e.Value) || place >= precCall)
	case *BigInt:
		return place > precPrefix && strings.HasPrefix(e.Digits, "-")
	case *String:
		return atStart && place == precComma // or it might be a directive
	case *Object:
		return atStart || len(p.out) == p.arrowBodyStart
	case *Function:
		return e.Arrow && place > precAssign || atStart && !e.Arrow || place >= precCall
	case *Class:
		return atStart
	case *Unary:
		return place > precPrefix
	case *Update:
		return place > precPostfix
	case *Binary:
		return place > binaryPrecedence(e.Op) || e.Op == "in" && p.inForHead
	case *Assign:
		pattern, ok := e.Target.(*Pattern)
		return place > precAssign || ok && pattern.Object && (atStart || len(p.out) == p.arrowBodyStart)
	case *Yield:
		return place > precAssign
	case *Conditional:
		return place > precConditional
	case *Chain:
		return place > precChain
	case *Call:
		return place > precCall
	}
	return false
}

func (p *printer) expression(e Expr, place precedence) {
	if name, ok := e.(*Ident); ok {
		if name.hidden {
			p.mark(name.Pos)
			p.write(globalObject + ".")
		}
		p.symbol(name.Pos, name.Symbol)
		return
	}
	parenthesised := p.needsParentheses(e, place)
	p.writeIf(parenthesised, "(")
	switch e := e.(type) {
	case Keyword:
		p.write(string(e))
	case *Number:
		p.number(e.Value)
	case *BigInt:
		p.sign(e.Digits)
		p.write("n")
	case *String:
		p.quoted(e.Text)
	case *PrivateName:
		p.key(e, false)
	case *Template:
		p.template(e)
	case *TemplateStrings:
		p.templateStrings(e)
	case *RegExp:
		p.write(e.Literal)
	case *Array:
		p.list("[", "]", len(e.Items), isTall(e), func(i int) { p.expression(e.Items[i], precAssign) })
	case *Object:
		p.list("{", "}", len(e.Properties), isTall(e), func(i int) { p.property(e.Properties[i].Key, e.Properties[i].Value) })
	case *Pattern:
		if e.Object {
			p.pattern("{", "}", e)
		} else {
			p.pattern("[", "]", e)
		}
	case *Spread:
		p.write("...")
		p.expression(e.Value, precAssign)
	case *Unary:
		p.mark(e.Pos)
		p.sign(e.Op)
		p.writeIf(len(e.Op) > 1, " ")
		p.expression(e.Operand, precPrefix)
	case *Update:
		p.expression(e.Target, precPostfix)
		p.write(e.Op)
	case *Binary:
		p.binary(e)
	case *Assign:
		p.infix(e.Target, precCall, e.Op, e.Value, precAssign)
	case *Conditional:
		p.conditional(e)
	case *Yield:
		p.write("yield")
		p.writeIf(e.Delegate, "*")
		if e.Value != nil {
			p.write(" ")
			p.expression(e.Value, precAssign)
		}
	case *Member:
		p.member(e, place)
	case *Call:
		p.call(e)
	case *New:
		p.writeIf(e.Pure, pureComment)
		p.mark(e.Pos)
		p.write("new ")
		p.expression(e.Class, precMember)
		p.arguments(e.Pos, e.Args)
	case *Chain:
		p.expression(e.Value, precChain)
	case *Function:
		p.function(e)
	case *Class:
		p.class(e)
	}
	p.writeIf(parenthesised, ")")
}

// sign writes text, keeping a leading + or - from fusing with the same sign before it.
func (p *printer) sign(text string) {
	if last := len(p.out) - 1; last >= 0 && p.out[last] == text[0] && (text[0] == '+' || text[0] == '-') {
		p.write(" ")
	}
	p.write(text)
}

func (p *printer) infix(left Expr, leftPlace precedence, op string, right Expr, rightPlace precedence) {
	p.expression(left, leftPlace)
	p.writeIf(op != ",", " ")
	p.write(op)
	p.write(" ")
	p.expression(right, rightPlace)
}

// conditional gives each arm of a chain a line of its own.
func (p *printer) conditional(e *Conditional) {
	if _, chained := e.Else.(*Conditional); !chained {
		p.infix(e.Test, precNullish, "?", e.Then, precAssign)
		p.write(" : ")
		p.expression(e.Else, precAssign)
		return
	}
	p.depth++
	var rest Expr
	for chained := true; chained; e, chained = rest.(*Conditional) {
		p.infix(e.Test, precNullish, "?", e.Then, precAssign)
		p.nextLine()
		p.write(": ")
		rest = e.Else
	}
	p.expression(rest, precAssign)
	p.depth--
}

func (p *printer) binary(e *Binary) {
	left := binaryPrecedence(e.Op)
	right := left + 1
	switch e.Op {
	case "**":
		left, right = precPostfix, precPower
	case "&&", "||":
		right = left // they associate
	case "??":
		// It does not mix with && or ||.
		right = precBitOr
		if inner, ok := e.Left.(*Binary); !ok || inner.Op != "??" {
			left = precBitOr
		}
	}
	p.infix(e.Left, left, e.Op, e.Right, right)
}

func (p *printer) member(e *Member, place precedence) {
	p.mark(e.Pos)
	p.expression(e.Object, max(place, precCall))
	p.mark(e.Pos)
	p.writeIf(e.Optional, "?.")
	text, isText := e.Key.(*String)
	_, private := e.Key.(*PrivateName)
	switch {
	case private || isText && core.IsIdentifierName(text.Text):
		p.writeIf(!e.Optional, ".")
		p.key(e.Key, false)
	case isText && isIndex(text.Text):
		p.write("[" + text.Text + "]")
	default:
		p.key(e.Key, true)
	}
}

// isIndex reports whether text is how JavaScript writes a small whole number.
func isIndex(text string) bool {
	return text != "" && len(text) < 10 && strings.Trim(text, "0123456789") == "" && (text[0] != '0' || text == "0")
}

func (p *printer) call(e *Call) {
	p.writeIf(e.Pure, pureComment)
	p.mark(e.Pos)
	if !e.Method && isReference(e.Callee) {
		p.write("(0, ")
		p.expression(e.Callee, precAssign)
		p.write(")")
	} else {
		p.expression(e.Callee, precCall)
	}
	if strings := taggedBy(e); strings != nil {
		p.mark(e.Pos)
		p.backticks(strings.Raw, e.Args[1:], p.raw)
		return
	}
	p.writeIf(e.Optional, "?.")
	p.arguments(e.Pos, e.Args)
}

// isReference reports whether calling callee as it stands would do more than call its value.
func isReference(callee Expr) bool {
	switch callee := callee.(type) {
	case *Member:
		return true
	case *Chain:
		return isReference(callee.Value)
	case *Ident:
		return callee.Symbol.Name == "eval"
	}
	return false
}

func (p *printer) arguments(pos Pos, args []Expr) {
	p.mark(pos)
	p.list("(", ")", len(args), false, func(i int) { p.expression(args[i], precAssign) })
}

// list prints count items between brackets, one to a line if it is tall.
func (p *printer) list(open, end string, count int, tall bool, item func(int)) {
	p.write(open)
	if tall {
		outer := p.indent()
		for i := range count {
			p.nextLine()
			item(i)
			p.write(",")
		}
		p.outdent(outer, true)
	} else {
		padded := open == "{" && count > 0
		p.writeIf(padded, " ")
		for i := range count {
			p.writeIf(i > 0, ", ")
			item(i)
		}
		p.writeIf(padded, " ")
	}
	p.write(end)
}

// isTall reports whether an array or object literal reads better with one entry to a line.
func isTall(literal Expr) bool {
	switch literal := literal.(type) {
	case *Array:
		large := 0
		for _, item := range literal.Items {
			switch item.(type) {
			case *Object, *Function, *Class:
				large++
			}
		}
		return large > 2
	case *Object:
		for _, property := range literal.Properties {
			if f, ok := property.Value.(*Function); ok && !f.Arrow {
				return true
			}
		}
		return len(literal.Properties) > longList
	}
	return false
}

// property prints an entry of an object literal or pattern.
func (p *printer) property(key, value Expr) {
	text, isText := key.(*String)
	name, isName := value.(*Ident)
	setsPrototype := isText && text.Text == "__proto__" // unless it is computed
	switch {
	case key == nil:
		p.write("...")
	case setsPrototype || !isText || !isName || name.hidden || text.Text != name.Symbol.Name:
		p.key(key, setsPrototype)
		p.write(": ")
	}
	p.expression(value, precAssign)
}

func (p *printer) key(key Expr, computed bool) {
	switch key := key.(type) {
	case *PrivateName:
		p.write("#")
		p.write(key.Name)
		return
	case *String:
		if !computed {
			p.externalName(key.Text)
			return
		}
	}
	p.write("[")
	p.expression(key, precAssign)
	p.write("]")
}
