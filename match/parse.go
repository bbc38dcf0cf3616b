package match

import (
	"strconv"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

const (
	maxParts   = 250_000 // macros share forms, so a short program can describe a pattern of any size
	maxChoices = 32      // nested alternatives; their code grows with the square of this
	maxDepth   = 10_000  // of patterns within patterns
	maxLength  = 1_000_000_000
)

type nameKey struct {
	text string
	mark *reader.Mark
}

// A parser keeps its first error and goes on with a wildcard.
type parser struct {
	notation  *Notation // nil for values
	scope     Scope     // nil for syntax
	scratch   *Scratch
	variables []variable
	index     map[nameKey]int // into variables, once there are many
	depth     int             // how many ellipses are around
	optionals int             // how many ..? are around
	choices   int             // how many alternatives are around
	negation  *negation       // the innermost around
	nesting   int
	parts     int
	err       *source.Diagnostic
}

func (p *parser) finish(tree *node, rightToLeft bool) (*Program, *source.Diagnostic) {
	if p.err != nil {
		return nil, p.err
	}
	return compile(p.scratch.programs.Put(Program{tree: tree, variables: p.variables, rightToLeft: rightToLeft, scratch: p.scratch}))
}

func (p *parser) test(op opcode, f *reader.Form) *node {
	return p.scratch.nodes.Put(node{kind: testNode, op: op, form: f})
}

func (p *parser) compound(kind nodeKind, f *reader.Form, parts ...*node) *node {
	return p.scratch.nodes.Put(compound(kind, f, parts...))
}

// through returns a node that matches pattern against the result of a view.
func (p *parser) through(f *reader.Form, v view, pattern *node) *node {
	n := p.compound(viewNode, f, pattern)
	n.op, n.view = opView, &v
	return n
}

func (p *parser) fail(err *source.Diagnostic) *node {
	if p.err == nil {
		p.err = err
	}
	return &node{}
}

func (p *parser) expected(found *reader.Form, what string) *node {
	return p.fail(unexpected(found, what))
}

func unexpected(found *reader.Form, what string) *source.Diagnostic {
	return source.BadPattern.Errorf(found, "expected %s, found %s", what, brief(found))
}

func brief(f *reader.Form) string { return reader.Abbreviate(f, 40) }

// stopped counts one more part, and reports whether there is no point in reading it.
func (p *parser) stopped(f *reader.Form) bool {
	if p.parts++; p.parts > maxParts && p.err == nil {
		p.err = source.LimitExceeded.Errorf(f, "the pattern is too large: it has more than %d parts", maxParts)
	}
	return p.err != nil
}

// enter counts one more part and level. If it returns true the caller lowers p.nesting afterwards.
func (p *parser) enter(f *reader.Form) bool {
	if p.nesting == maxDepth {
		p.fail(source.LimitExceeded.Errorf(f, "the pattern nests more than %d deep", maxDepth).
			WithHint("a pattern macro must stop recurring as it is expanded; to recur on the value, use (? function)"))
	}
	if p.stopped(f) {
		return false
	}
	p.nesting++
	return true
}

// expand runs any pattern macro that heads f.
func (p *parser) expand(f *reader.Form) *reader.Form {
	if p.notation != nil || f.Kind != reader.List || p.err != nil {
		return f
	}
	return p.scope.Expand(f)
}

// isCall reports whether f is the pattern with this head, which in a pattern for syntax it never is.
func (p *parser) isCall(f *reader.Form, head string) bool { return p.notation == nil && f.IsCall(head) }

// operands checks how many operands f has, and otherwise shows how they are written.
func (p *parser) operands(f *reader.Form, count int, shape string) bool {
	if len(f.Items) != count+1 {
		p.expected(f, "("+f.Items[0].Text+" "+shape+")")
	}
	return len(f.Items) == count+1
}

// name reads an occurrence of a variable, or a wildcard.
func (p *parser) name(symbol *reader.Form) *node {
	if symbol.Is("_") || symbol.Is("__") || symbol.Is("___") {
		return &node{form: symbol}
	}
	index := p.declare(symbol)
	if first := p.variables[index]; first.depth != p.depth {
		return p.fail(source.BadPattern.Errorf(symbol, "expected %s under %s, like its first occurrence, but it is under %s",
			symbol.Text, ellipses(first.depth), ellipses(p.depth)).
			WithNote(first.symbol, "%s first occurs here", symbol.Text))
	}
	p.noteOccurrence(symbol, index)
	return p.scratch.nodes.Put(node{kind: nameNode, form: symbol, variable: index, rank: p.parts})
}

func (p *parser) noteOccurrence(symbol *reader.Form, index int) {
	v := &p.variables[index]
	v.optional = v.optional || p.optionals > 0
	if p.negation != nil {
		p.negation.own[index], p.negation.all[index] = true, true
	} else if !v.bound {
		v.bound, v.symbol, symbol = true, symbol, v.symbol
	}
	if symbol != v.symbol {
		v.others = append(v.others, symbol)
	}
}

func ellipses(n int) string {
	switch n {
	case 0:
		return "no ellipsis"
	case 1:
		return "1 ellipsis"
	}
	return strconv.Itoa(n) + " ellipses"
}

// declare returns the index of the variable that symbol names, adding it if it is new.
func (p *parser) declare(symbol *reader.Form) int {
	const few = 16
	for i, v := range p.variables[:min(few, len(p.variables))] {
		if reader.SameName(v.symbol, symbol) {
			return i
		}
	}
	if len(p.variables) >= few {
		key := nameKey{symbol.Text, symbol.Mark}
		if i, ok := p.index[key]; ok {
			return i
		}
		if p.index == nil {
			p.index = map[nameKey]int{}
		}
		p.index[key] = len(p.variables)
	}
	p.variables = p.scratch.variables.Append(p.variables, variable{symbol: symbol, depth: p.depth})
	return len(p.variables) - 1
}

// typed reads name:Type.
func (p *parser) typed(f *reader.Form, name func(*reader.Form) *node) *node {
	if len(f.Items) < 2 || f.Items[0].Kind != reader.Symbol {
		return p.expected(f, "a name and one type, as in x:Integer")
	}
	return p.compound(allNode, f, p.test(opType, f.Items[1]), name(f.Items[0]))
}
