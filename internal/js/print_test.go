package js

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/core"
)

func global(name string) *Ident { return &Ident{Symbol: &Symbol{Name: name, Rank: Global}} }

func str(text string) Expr { return &String{Text: text} }

func num(value float64) Expr { return &Number{Value: value} }

func op(left Expr, op string, right Expr) Expr { return &Binary{Op: op, Left: left, Right: right} }

func prefix(op string, operand Expr) Expr { return &Unary{Op: op, Operand: operand} }

func dot(object Expr, name string) *Member { return &Member{Object: object, Key: str(name)} }

func call(callee Expr, args ...Expr) *Call { return &Call{Callee: callee, Args: args, Method: true} }

func run(e Expr) Stmt { return &Evaluate{Value: e} }

func printed(body ...Stmt) string {
	code, _ := Print(&Program{Body: body}, nil, "")
	return strings.Join(strings.Fields(code), " ")
}

func TestExpressions(t *testing.T) {
	a, b, c := global("a"), global("b"), global("c")
	optional := &Chain{Value: &Member{Object: a, Key: str("b"), Optional: true}}
	arrow := func(body Expr) Expr { return &Function{Arrow: true, Concise: true, Body: []Stmt{&Return{Value: body}}} }
	entry := func(key string, value Expr) Expr {
		return call(a, &Object{Properties: []Property{{Key: str(key), Value: value}}})
	}
	for want, e := range map[string]Expr{
		`a - b - c`:                 op(op(a, "-", b), "-", c),
		`a - (b - c)`:               op(a, "-", op(b, "-", c)),
		`a + b * c`:                 op(a, "+", op(b, "*", c)),
		`(a ** b) ** c`:             op(op(a, "**", b), "**", c),
		`a ** b ** c`:               op(a, "**", op(b, "**", c)),
		`(-a) ** -2`:                op(prefix("-", a), "**", num(-2)),
		`(-2) ** a`:                 op(num(-2), "**", a),
		`(-2n) ** a`:                op(&BigInt{Digits: "-2"}, "**", a),
		`(await a) ** b`:            op(prefix("await", a), "**", b),
		`(a || b) ?? c`:             op(op(a, "||", b), "??", c),
		`a ?? (b && c)`:             op(a, "??", op(b, "&&", c)),
		`(a ?? b) || c`:             op(op(a, "??", b), "||", c),
		`a ?? b ?? c`:               op(op(a, "??", b), "??", c),
		`- -a`:                      prefix("-", prefix("-", a)),
		`- -0`:                      prefix("-", num(math.Copysign(0, -1))),
		`+ +a`:                      prefix("+", prefix("+", a)),
		`!(a in b)`:                 prefix("!", op(a, "in", b)),
		`new (a())()`:               &New{Class: call(a)},
		`new (a()).b()`:             &New{Class: dot(call(a), "b")},
		`new a.b().c`:               dot(&New{Class: dot(a, "b")}, "c"),
		`new (a?.b)()`:              &New{Class: optional},
		`(a?.b).c`:                  dot(optional, "c"),
		`(1).b`:                     dot(num(1), "b"),
		`a[0]["00"]["x-y"].class`:   dot(dot(dot(dot(a, "0"), "00"), "x-y"), "class"),
		`(0, a.b)()`:                &Call{Callee: dot(a, "b")},
		`(0, a?.b)()`:               &Call{Callee: optional},
		`(0, eval)(a)`:              &Call{Callee: global("eval"), Args: []Expr{a}},
		`({}).b`:                    dot(&Object{}, "b"),
		`(function () {})()`:        call(&Function{}),
		`(async function* () {})`:   &Function{Async: true, Generator: true},
		`(class {}).b`:              dot(&Class{}, "b"),
		`("use strict")`:            str("use strict"),
		`() => ({}).b`:              arrow(dot(&Object{}, "b")),
		`() => (a, b)`:              arrow(op(a, ",", b)),
		`(() => a) || b`:            op(arrow(a), "||", b),
		`(a ? b : c) ? a : b = c`:   &Conditional{Test: &Conditional{Test: a, Then: b, Else: c}, Then: a, Else: &Assign{Op: "=", Target: b, Value: c}},
		`(yield) + (yield* a)`:      op(&Yield{}, "+", &Yield{Value: a, Delegate: true}),
		`({ b } = a)`:               &Assign{Op: "=", Target: &Pattern{Object: true, Elements: []Element{{Key: str("b"), Target: b}}}, Value: a},
		`[, b, ,] = a`:              &Assign{Op: "=", Target: &Pattern{Elements: []Element{{}, {Target: b}, {}}}, Value: a},
		`a({ b })`:                  entry("b", b),
		`a({ "x y": b })`:           entry("x y", b),
		`a({ ["__proto__"]: b })`:   entry("__proto__", b),
		"`\\`\\${$${a}\\n\"`":       &Template{Strings: []string{"`${$", "\n\""}, Values: []Expr{a}},
		`a("\x3C/SCRIPT>\x3C!--<")`: call(a, str("</SCRIPT><!--<")),
		`a("\u2028\u00007\"\\é😀")`:  call(a, str("\u2028\x007\"\\é😀")),
		`a("\uD83Dx")`:              call(a, str("\xED\xA0\xBDx")),
		`a(NaN, -Infinity, 1e21, 1e-7, 0.000001, 123456789012345680000)`: call(a,
			num(math.NaN()), num(math.Inf(-1)), num(1e21), num(1e-7), num(1e-6), num(123456789012345678901)),
	} {
		if got := printed(run(e)); got != want+";" {
			t.Errorf("got %s, want %s;", got, want)
		}
	}
}

func TestNumbersRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		want := math.Float64frombits(random.Uint64())
		text := strings.TrimSuffix(printed(run(num(want))), ";")
		if got, err := strconv.ParseFloat(text, 64); err != nil || got != want && !math.IsNaN(want) {
			t.Fatalf("%v is printed as %s", want, text)
		}
	}
}

func TestStatements(t *testing.T) {
	a := global("a")
	outer, inner, unused := &Label{Name: "l"}, &Label{Name: "l"}, &Label{Name: "l"}
	i := &Ident{Symbol: &Symbol{Name: "i", Rank: Variable}}
	for want, s := range map[string]Stmt{
		`if (a) { a; } else if (a) { return; } else { a; }`: &If{Test: a, Then: []Stmt{run(a)},
			Else: []Stmt{&If{Test: a, Then: []Stmt{&Return{}}, Else: []Stmt{run(a)}}}},
		`l: while (a) { l_1: { while (a) { break; continue l; break l_1; } } }`: &Loop{Label: outer, Test: a, Body: []Stmt{
			&Block{Label: inner, Body: []Stmt{&Loop{Label: unused, Test: a, Body: []Stmt{
				&Jump{Label: unused}, &Jump{Label: outer, Continue: true}, &Jump{Label: inner}}}}}}},
		`while (true) { if (0, 1 < 2) break; }`: &Loop{Label: unused, Test: True, Body: []Stmt{
			&If{Test: op(num(1), "<", num(2)), Then: []Stmt{&Jump{Label: unused}}}}},
		`for (let i = (a in a); a; i++) {}`: &Loop{Init: []*Declare{{Target: i, Init: op(a, "in", a)}}, Test: a, Update: &Update{Op: "++", Target: i}},
		`class C { ["constructor"]() {} static ["prototype"]; prototype; }`: &Class{Name: &Symbol{Name: "C", Rank: Named}, Members: []ClassMember{
			{Kind: Method, Key: str("constructor"), Value: &Function{}}, {Static: true, Key: str("prototype")}, {Key: str("prototype")}}},
	} {
		if got := printed(s); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestImportsAndExports(t *testing.T) {
	name := func(name string) *Symbol { return &Symbol{Name: name, Rank: Variable} }
	d, x, f := name("d"), name("x"), name("f")
	got, _ := Print(&Program{
		Imports: []Import{
			{Specifier: "m", Names: []Alias{{"default", d}, {"a-b", x}}, Namespace: name("ns")},
			{Specifier: "n", ExportAll: true},
			{Specifier: `o".json`, Attributes: []core.Attribute{core.JSONAttribute}},
		},
		Body:    []Stmt{&Function{Name: f}},
		Exports: []Alias{{"f", f}, {"default", f}, {"x?", x}},
	}, nil, "")
	want := `import d, { "a-b" as x } from "m";
import * as ns from "m";
export * from "n";
import "o\".json" with { type: "json" };

export function f() {}
export { f as default, x as "x?" };
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
