package js

import (
	"strings"
	"testing"
)

func variable(name string, rank Rank) *Ident { return &Ident{Symbol: &Symbol{Name: name, Rank: rank}} }

func let(name *Ident, value Expr) Stmt { return &Declare{Target: name, Init: value} }

func block(body ...Stmt) Stmt { return &Block{Body: body} }

func TestRenaming(t *testing.T) {
	for want, build := range map[string]func(x, y *Ident) []Stmt{
		`let x; { let x; x; } x;`: func(x, y *Ident) []Stmt {
			return []Stmt{let(x, nil), block(let(y, nil), run(y)), run(x)}
		},
		`let x; { const x_1 = x; }`: func(x, y *Ident) []Stmt {
			return []Stmt{let(x, nil), block(let(y, x))}
		},
		`let x_1; { const x = x_1; }`: func(x, y *Ident) []Stmt {
			x.Symbol.Rank = Marked
			return []Stmt{let(x, nil), block(let(y, x))}
		},
		`let x; let x_2; x_1;`: func(x, y *Ident) []Stmt {
			return []Stmt{let(x, nil), let(y, nil), run(global("x_1"))}
		},
		`{ let x_1; x; } { let x_1; x; }`: func(x, y *Ident) []Stmt {
			return []Stmt{block(let(x, nil), run(global("x"))), block(let(y, nil), run(global("x")))}
		},
		`(x) => { let x_1; };`: func(x, y *Ident) []Stmt {
			return []Stmt{run(&Function{Arrow: true, Params: Pattern{Elements: []Element{{Target: x}}}, Body: []Stmt{let(y, nil)}})}
		},
		`let x; for (const x_1 of x) {}`: func(x, y *Ident) []Stmt {
			return []Stmt{let(x, nil), &Loop{Init: []*Declare{{Target: y}}, Source: x}}
		},
		`let x = 1; x = 2; const undefined_1 = undefined;`: func(x, _ *Ident) []Stmt {
			return []Stmt{let(x, num(1)), run(&Assign{Op: "=", Target: x, Value: num(2)}), let(variable("undefined", Variable), Undefined)}
		},
		`let x_2; let x_0; x_1;`: func(x, y *Ident) []Stmt {
			*x.Symbol, *y.Symbol = Symbol{Name: "x", Rank: Numbered, Pos: 2}, Symbol{Name: "x", Rank: Numbered, Pos: 1}
			return []Stmt{let(x, nil), let(y, nil), run(global("x_1"))}
		},
	} {
		if got := printed(build(variable("x", Variable), variable("x", Variable))...); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestOutputStaysLinear(t *testing.T) {
	const depth = 5000
	names := make([]*Ident, depth+1)
	for i := range names {
		names[i] = variable("x", Variable)
	}
	nested := run(names[depth])
	for i := depth; i > 0; i-- {
		nested = block(let(names[i], names[i-1]), nested)
	}
	code, _ := Print(&Program{Body: []Stmt{let(names[0], nil), nested}}, nil, "")
	if len(code) > 250*depth {
		t.Errorf("%d nested blocks take %d bytes", depth, len(code))
	}
	for i, name := range names[1:] {
		if name.Symbol.Name == names[i].Symbol.Name || !strings.HasPrefix(name.Symbol.Name, "x") {
			t.Fatalf("%s is initialised from %s", name.Symbol.Name, names[i].Symbol.Name)
		}
	}
}
