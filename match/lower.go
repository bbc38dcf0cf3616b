package match

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// An Env is what lowering needs from the expander.
type Env interface {
	// Expr expands an expression of a pattern, in the scope around the match. It is called once for each.
	Expr(f *reader.Form) core.Node
	// Call is Expr for a function that is called with args.
	Call(function *reader.Form, args ...core.Node) core.Node
	// Enum returns a reference to the enum of a case that Scope.Case has found.
	Enum(enumCase *reader.Form) core.Node
	// Temporary returns a new variable.
	Temporary(name string, pos source.Pos) *core.Binding
	// Library returns a reference to a private function of the library.
	Library(name string, pos source.Pos) core.Node
	// Bound reports whether the program binds a name, which then hides a built-in type.
	Bound(symbol *reader.Form) bool
}

// A Clause is one case of a match, with its guard and result already expanded.
type Clause struct {
	Pos           source.Pos
	Pattern       *Program        // nil for default
	Bindings      []*core.Binding // for Pattern.Names(); lowering declares them
	Guard, Result core.Node       // Guard may be nil
}

// maxNesting is how deep conditionals or destructuring may go. JavaScript parsers recurse on those.
const maxNesting = 100

// A lowering is what the clauses of one match have in common.
type lowering struct {
	env    Env
	shared *core.Binding // the object that some views take, once one has asked for it
}

func (l *lowering) around(body core.Node) core.Node {
	if l.shared == nil {
		return body
	}
	return core.NewBlock(body.Position(), core.NewLet(l.shared, &core.Object{At: core.At(l.shared.Pos)}), body)
}

// An arm is a clause whose pattern has been translated.
type arm struct {
	*Clause
	*translator
}

// Lower returns the result of the first clause that accepts subject, a variable that is never
// assigned. If none does, it runs otherwise, which may be nil if there is a default.
//
// Without optimize it gives a chain of conditionals, with a MatchScope for each clause that binds
// names, as far as that needs no code twice. With optimize it gives statements that share tests.
func Lower(env Env, subject *core.Binding, clauses []Clause, otherwise core.Node, optimize bool) core.Node {
	l, arms := &lowering{env: env}, make([]arm, 0, len(clauses))
	for i := range clauses {
		c := &clauses[i]
		if c.Pattern == nil {
			otherwise = c.Result
			break
		}
		goal := firstVariant
		if c.Guard != nil {
			goal = guardedVariant
		}
		t := l.translator(subject, c.Pattern, goal, optimize)
		t.pos = c.Pos
		arms = append(arms, arm{c, t})
	}
	switch {
	case len(arms) == 0:
		return otherwise
	case optimize:
		return l.around(lowerShared(arms, otherwise))
	}
	return l.around(lowerChain(arms, otherwise))
}

func lowerChain(arms []arm, rest core.Node) core.Node {
	b, short := arms[0].builder, len(arms) <= maxNesting
	for short && len(arms) > 0 {
		conditional := arms[len(arms)-1].conditional(rest)
		if conditional == nil {
			break
		}
		arms, rest = arms[:len(arms)-1], conditional
	}
	if len(arms) == 0 {
		return rest
	}
	done := &core.Label{}
	body := make([]core.Node, 0, len(arms)+1)
	for _, a := range arms {
		body = append(body, a.statement(done))
	}
	return b.labeled(done, append(body, rest)...)
}

// conditional returns test ? result : rest, or nil if the clause needs statements.
func (a arm) conditional(rest core.Node) core.Node {
	if !onlyTests(a.steps) {
		return nil
	}
	test, result, binds := conjunction(a.steps), a.Result, len(a.Bindings) > 0
	if literal, ok := rest.(*core.Literal); ok && a.Guard != nil {
		again := *literal
		result = &core.If{At: a.at(), Test: a.Guard, Then: result, Else: &again}
	} else if a.Guard != nil {
		if binds {
			return nil
		}
		test = and(test, a.Guard)
	}
	if binds {
		unguarded := Clause{Bindings: a.Bindings, Result: result}
		result = &core.MatchScope{At: a.at(), Body: core.NewBlock(a.pos, a.accept(&unguarded, result)...)}
	}
	if test == nil {
		test = a.boolean(true)
	}
	if throw, ok := rest.(*core.Throw); ok {
		rest = &core.MatchScope{At: throw.At, Body: throw}
	}
	return &core.If{At: a.at(), Test: test, Then: result, Else: rest}
}

// statement leaves done with the result if the clause accepts the subject, and else falls through.
func (a arm) statement(done *core.Label) core.Node {
	return a.block(a.nest(a.steps, a.accept(a.Clause, a.exit(done, a.Result))...)...)
}

// LowerTest returns whether pattern matches subject, as true or false.
func LowerTest(env Env, subject *core.Binding, pattern *Program, pos source.Pos) core.Node {
	t := (&lowering{env: env}).translator(subject, pattern, anyVariant, false)
	t.pos = pos
	if t.runsCode && onlyTests(t.steps) {
		return t.around(t.not(t.not(t.holds(t.steps)))) // a predicate may give any value
	}
	return t.around(t.holds(t.steps))
}

// LowerAll returns an array of the clause's result for each variant that passes its guard.
func LowerAll(env Env, subject *core.Binding, clause Clause) core.Node {
	t := (&lowering{env: env}).translator(subject, clause.Pattern, everyVariant, true)
	t.pos = clause.Pos
	results := t.temporary("results")
	search := t.nest(t.steps, t.accept(&clause, t.method(t.ref(results), "push", clause.Result))...)
	return t.around(t.block(t.let(results, &core.Array{At: t.at()}), t.block(search...), t.ref(results)))
}
