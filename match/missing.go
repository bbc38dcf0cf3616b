package match

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/reader"
)

// The search for missing cases is Maranget's, from "Warnings for pattern matching". The clauses are the
// rows of a matrix. Its first column is split by constructor, and a branch that no row is left in is a
// value that nothing matches. A test that is no constructor is assumed to pass, as is a column that
// mixes types, so whatever the search reports is surely missing.

const (
	maxMissingCases = 256
	missingEffort   = 500_000 // in cells of the matrix
)

// A Speller writes the name of a case in the way that model names another of the same enum.
type Speller func(c *Case, model *reader.Form) string

// MissingCases returns patterns for the combinations of enum cases and booleans that reach no clause.
func MissingCases(clauses []Clause, spell Speller) (patterns []string) {
	if slices.ContainsFunc(clauses, func(c Clause) bool { return c.Pattern == nil }) ||
		!slices.ContainsFunc(clauses, func(c Clause) bool { return testsCase(c.Pattern.tree) }) {
		return nil
	}
	rows := make([]row, len(clauses))
	for i, c := range clauses {
		rows[i] = row{[]*node{c.Pattern.tree}, c.Guard != nil}
	}
	s := caseSearch{spell: spell, effort: Budget{Left: missingEffort}}
	for _, w := range s.missing(rows, 1) {
		if w.namesCase {
			patterns = append(patterns, w.patterns[0])
		}
	}
	return patterns
}

func testsCase(n *node) bool { return n.enumCase != nil || isBoolean(n) || some(n.parts, testsCase) }

func isBoolean(n *node) bool {
	return n.kind == testNode && n.op == opLiteral && n.form.Kind == reader.Bool
}

type row struct {
	cells   []*node
	guarded bool // it covers nothing, but still tells the types of the columns
}

// A witness has a pattern for each column, and no row matches it.
type witness struct {
	patterns  []string
	namesCase bool
}

// A constructor is an enum case, true, false, or the brackets of an array of some length.
type constructor struct {
	enumCase *Case
	literal  string
	arity    int
}

var wildcard = &node{}

// constructorOf returns the constructor that n tests for and the patterns for its operands, if it has one.
func constructorOf(n *node) (c constructor, operands []*node, ok bool) {
	switch {
	case n.enumCase != nil:
		c = constructor{enumCase: n.enumCase.original(), arity: len(n.enumCase.Fields)}
		operands = slices.Repeat([]*node{wildcard}, c.arity)
		for i, part := range n.parts {
			if part.kind == fieldNode {
				operands[i] = part.parts[0]
			}
		}
		return c, operands, true
	case isBoolean(n):
		return constructor{literal: n.form.Text}, nil, true
	}
	return constructor{arity: len(n.parts)}, n.parts, n.kind == arrayNode && !some(n.parts, (*node).isSequence)
}

// siblings returns all the constructors of the type of c.
func (c constructor) siblings() (all []constructor) {
	switch {
	case c.literal != "":
		return []constructor{{literal: "true"}, {literal: "false"}}
	case c.enumCase == nil:
		return []constructor{c}
	}
	for _, other := range c.enumCase.Enum.Cases {
		if other.Alias == nil {
			all = append(all, constructor{enumCase: other, arity: len(other.Fields)})
		}
	}
	return all
}

// heads returns the alternatives of n that are constructors, or nil if n may match anything.
func heads(n *node) (all []*node) {
	switch n.kind {
	case eitherNode:
		for _, part := range n.parts {
			more := heads(part)
			if more == nil {
				return nil
			}
			all = append(all, more...)
		}
	case allNode:
		for i := 0; i < len(n.parts) && all == nil; i++ {
			all = heads(n.parts[i])
		}
	default:
		if _, _, ok := constructorOf(n); ok {
			all = []*node{n}
		}
	}
	return all
}

type caseSearch struct {
	spell  Speller
	effort Budget
}

func (s *caseSearch) missing(rows []row, columns int) (found []witness) {
	coversAll := func(r row) bool { return !r.guarded && every(r.cells, func(n *node) bool { return heads(n) == nil }) }
	switch {
	case !s.effort.Spend((1+len(rows))*columns) || slices.ContainsFunc(rows, coversAll):
		return nil
	case len(rows) == 0 || columns == 0:
		return []witness{{patterns: slices.Repeat([]string{"_"}, columns)}}
	}
	model, branches, open := splitColumn(rows)
	if model == nil {
		for _, w := range s.missing(open, columns-1) {
			found = append(found, witness{slices.Insert(w.patterns, 0, "_"), w.namesCase})
		}
		return found
	}
	first, _, _ := constructorOf(model)
	for _, c := range first.siblings() {
		branch := branches[c]
		for i := 0; i < len(open) && s.effort.Left >= 0; i++ {
			branch = append(branch, row{append(slices.Repeat([]*node{wildcard}, c.arity), open[i].cells...), open[i].guarded})
		}
		for _, w := range s.missing(branch, c.arity+columns-1) {
			pattern := s.write(c, model, w.patterns[:c.arity])
			found = append(found, witness{slices.Insert(w.patterns[c.arity:], 0, pattern), w.namesCase || model.kind != arrayNode})
		}
		if len(found) >= maxMissingCases {
			return found[:maxMissingCases]
		}
	}
	return found
}

// splitColumn takes the first cell off each row. A row that has a constructor there goes to its branch,
// with the operands in front, and the others are open. If the column has one type, model is a cell of it.
func splitColumn(rows []row) (model *node, branches map[constructor][]row, open []row) {
	branches = map[constructor][]row{}
	for _, r := range rows {
		alternatives := heads(r.cells[0])
		if alternatives == nil {
			open = append(open, row{r.cells[1:], r.guarded})
		}
		for _, n := range alternatives {
			if model == nil {
				model = n
			}
			if !sameType(model, n) {
				return nil, nil, withoutFirstColumn(rows)
			}
			c, operands, _ := constructorOf(n)
			branches[c] = append(branches[c], row{slices.Concat(operands, r.cells[1:]), r.guarded})
		}
	}
	return model, branches, open
}

func withoutFirstColumn(rows []row) []row {
	rest := make([]row, len(rows))
	for i, r := range rows {
		rest[i] = row{r.cells[1:], r.guarded}
	}
	return rest
}

func sameType(a, b *node) bool {
	if a.enumCase != nil || b.enumCase != nil {
		return a.enumCase != nil && b.enumCase != nil && a.enumCase.Enum == b.enumCase.Enum
	}
	return a.kind == b.kind && len(a.parts) == len(b.parts)
}

func (s *caseSearch) write(c constructor, model *node, operands []string) string {
	switch {
	case c.literal != "":
		return c.literal
	case c.enumCase == nil:
		return "[" + strings.Join(operands, " ") + "]"
	case !slices.ContainsFunc(operands, func(operand string) bool { return operand != "_" }):
		operands = nil
	}
	return c.enumCase.withPatterns(s.spell(c.enumCase, model.form), operands)
}
