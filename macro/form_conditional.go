package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

func (x *expander) ifForm(f *reader.Form) core.Node {
	if !x.operands(f, 2, 3, "test then else?") {
		return undefined(f)
	}
	return &core.If{At: at(f), Test: x.test(f.Items[1]), Then: x.expr(f.Items[2]), Else: x.optional(f, 3)}
}

func (x *expander) ternary(f *reader.Form) core.Node {
	if !x.operands(f, 3, 3, "test then else") {
		return undefined(f)
	}
	return x.ifForm(f)
}

// chainBranches makes each branch the Else of the one before. One with no Test ends the chain.
func chainBranches(branches []*core.If, otherwise core.Node) core.Node {
	for _, branch := range slices.Backward(branches) {
		if branch.Test == nil {
			otherwise = branch.Then
		} else {
			branch.Else, otherwise = otherwise, branch
		}
	}
	return otherwise
}

func (x *expander) cond(f *reader.Form) core.Node {
	var branches []*core.If
	forms := f.Items[1:]
	grouped, guessed := x.layoutOf(forms)
	if guessed {
		x.warnOfGuessedCond(f, grouped)
	} else if grouped {
		x.checkClauseTests(forms)
	}
	if grouped {
		branches = x.groupedClauses(forms)
	} else {
		branches = x.flatClauses(forms)
	}
	if node := chainBranches(branches, nil); node != nil {
		return node
	}
	return null(f)
}

func isElse(f *reader.Form) bool {
	return f.Text == "else" && (f.Kind == reader.Symbol || f.Kind == reader.Keyword) || f.Kind == reader.Bool && f.Text == "true"
}

func isElseClause(f *reader.Form) bool {
	return f.Kind == reader.List && len(f.Items) > 0 && isElse(f.Items[0])
}

// layoutOf decides whether the operands of a cond are clauses, or tests and values in turn.
func (x *expander) layoutOf(forms []*reader.Form) (grouped, guessed bool) {
	switch {
	case len(forms) == 0 || slices.ContainsFunc(forms, func(f *reader.Form) bool { return !isBracketed(f) }):
		return false, false
	case slices.ContainsFunc(forms, isElseClause), forms[0].Kind != reader.List, len(forms[0].Items) == 0:
		return true, false
	}
	first := forms[0]
	switch head := first.Items[0]; head.Kind {
	case reader.Selector:
		return false, false
	case reader.Symbol, reader.Path, reader.Global:
		d := x.headOf(first)
		if d == nil && head.Kind == reader.Path {
			d = x.namespacedExport(head)
		}
		if d == nil && head.Kind == reader.Symbol && len(first.Items) == 2 {
			x.logSyntax(head)
			x.uses[len(x.uses)-1].choseLayout = true
		}
		guessed = d == nil || d.form == nil && d.macros == nil && !d.function
		return guessed && len(first.Items) == 2, guessed
	}
	return true, false
}

func (x *expander) condTest(f *reader.Form) core.Node {
	if isElse(f) {
		return nil
	}
	return x.test(f)
}

func (x *expander) groupedClauses(clauses []*reader.Form) []*core.If {
	branches := make([]*core.If, 0, len(clauses))
	for _, clause := range clauses {
		if len(clause.Items) == 0 {
			x.errorf(source.MalformedForm, clause, "a cond clause is written (test body...)")
			continue
		}
		branches = append(branches, &core.If{At: at(clause), Test: x.condTest(clause.Items[0]), Then: x.body(clause, clause.Items[1:])})
	}
	return branches
}

func (x *expander) flatClauses(forms []*reader.Form) []*core.If {
	var branches []*core.If
	for clause := range slices.Chunk(forms, 2) {
		first := clause[0]
		branch := &core.If{At: at(first)}
		switch {
		case len(clause) == 2:
			branch.Test = x.condTest(first)
			branch.Then = x.body(clause[1], clause[1:])
		case isElseClause(first):
			branch.Then = x.body(first, first.Items[1:])
		case first.Is("else"):
			branch.Then = x.errorf(source.MalformedForm, first, "else needs a value after it")
		default:
			branch.Then = x.body(first, clause)
		}
		branches = append(branches, branch)
	}
	return branches
}

// A switchClause is a branch that may go on into the next.
type switchClause struct {
	*core.If
	fallsThrough, isEmpty bool
}

func (x *expander) switchForm(f *reader.Form) core.Node {
	if !x.operands(f, 1, unlimited, "value (case key body...)... (default body...)?") {
		return undefined(f)
	}
	value := x.temporary("value", f.Pos)
	setup := []core.Node{core.NewLet(value, x.expr(f.Items[1]))}
	clauses := x.switchClauses(value, f.Items[2:])
	if !slices.ContainsFunc(clauses, func(c switchClause) bool { return c.fallsThrough }) {
		return sequence(f, setup, selectClause(f, clauses, func(i int) core.Node { return clauses[i].Then }, null(f)))
	}

	// Find the first clause to run, then run each from there until one does not fall through.
	number := func(i int) core.Node { return core.NewNumber(f.Pos, float64(i)) }
	start, done := x.temporary("start", f.Pos), &core.Label{}
	setup = append(setup, core.NewLet(start, selectClause(f, clauses, number, number(len(clauses)))))
	var runs []core.Node
	for i, c := range clauses {
		run := c.Then
		if !c.fallsThrough || i == len(clauses)-1 {
			run = &core.Exit{At: c.At, Label: done, Value: run}
		}
		runs = append(runs, &core.If{At: c.At, Test: core.NewBinary(core.NewRef(f.Pos, start), "<=", number(i)), Then: run})
	}
	return sequence(f, setup, &core.Labeled{At: at(f), Label: done, Body: core.NewBlock(f.Pos, append(runs, null(f))...)})
}

// selectClause tries the keys in order, and the default last wherever it stands.
func selectClause(f *reader.Form, clauses []switchClause, result func(int) core.Node, otherwise core.Node) core.Node {
	var branches []*core.If
	for i, c := range clauses {
		if c.Test == nil {
			otherwise = result(i)
		} else {
			branches = append(branches, &core.If{At: at(f), Test: c.Test, Then: result(i)})
		}
	}
	return chainBranches(branches, otherwise)
}

func (x *expander) switchClauses(value *core.Binding, forms []*reader.Form) []switchClause {
	var clauses []switchClause
	hasDefault := false
	for _, f := range forms {
		c := switchClause{If: &core.If{At: at(f)}}
		var body []*reader.Form
		switch {
		case f.IsCall("case") && len(f.Items) > 1:
			c.Test, body = core.NewBinary(core.NewRef(f.Pos, value), "===", x.expr(f.Items[1])), f.Items[2:]
		case f.IsCall("default") && !hasDefault:
			hasDefault, body = true, f.Items[1:]
		case f.IsCall("default"):
			x.errorf(source.MalformedForm, f, "this switch already has a default")
			continue
		default:
			x.errorf(source.MalformedForm, f, "a switch clause is written (case key body...) or (default body...)")
			continue
		}
		if len(body) > 0 && body[0].Kind == reader.Keyword && body[0].Text == "fallthrough" {
			c.fallsThrough, body = true, body[1:]
		}
		c.Then, c.isEmpty = x.body(f, body), len(body) == 0
		// A key that only falls through is one more key of the next clause.
		if last := len(clauses) - 1; last >= 0 && clauses[last].isEmpty && clauses[last].fallsThrough && clauses[last].Test != nil && c.Test != nil {
			c.Test, clauses = core.NewBinary(clauses[last].Test, "||", c.Test), clauses[:last]
		}
		clauses = append(clauses, c)
	}
	return clauses
}
