package match

import (
	"strconv"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

const (
	maxParts   = 250_000 // macros share forms, so a short program can describe a pattern of any size
	maxChoices = 32      // nested alternatives; their code grows with the square of this
	maxLength  = 1_000_000_000
)

type nodeKind uint8

const (
	anyNode    nodeKind = iota
	nameNode            // binds variable
	testNode            // one instruction, op, about form
	allNode             // every one of parts
	eitherNode          // one of parts
	arrayNode           // parts, in the brackets of form
	objectNode          // parts, each a fieldNode
	fieldNode           // parts[0], under the key form

	// These stand only among the parts of an arrayNode.
	repeatNode // at least count items that each match parts[0]
	restNode   // the remaining values, bound whole to the name parts[0]
	spliceNode // the items of the expression form
	tailNode   // the remaining forms, as a list that matches parts[0]
)

// A node is a checked pattern, the same for values and for syntax.
type node struct {
	kind      nodeKind
	op        opcode
	ambiguous bool // it may match one subject in several ways
	variable  int
	count     int // of a repeatNode; for a nameNode, its rank in written order
	form      *reader.Form
	parts     []*node
}

func (n *node) isSequence() bool { return n.kind >= repeatNode }

// minimum is the fewest items that a part of an array takes.
func (n *node) minimum() int {
	if n.isSequence() {
		return n.count
	}
	return 1
}

type nameKey struct {
	text string
	mark *reader.Mark
}

// A parser keeps its first error and goes on with a wildcard.
type parser struct {
	notation  *Notation // nil for values
	variables []variable
	index     map[nameKey]int // into variables, once there are many
	depth     int             // how many ellipses are around
	choices   int             // how many alternatives are around
	parts     int
	err       *source.Diagnostic
}

func (p *parser) finish(tree *node, rightToLeft bool) (*Program, *source.Diagnostic) {
	if p.err != nil {
		return nil, p.err
	}
	return compile(&Program{tree: tree, variables: p.variables, rightToLeft: rightToLeft})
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

func test(op opcode, f *reader.Form) *node { return &node{kind: testNode, op: op, form: f} }

func group(kind nodeKind, f *reader.Form, parts ...*node) *node {
	n := &node{kind: kind, form: f, parts: parts}
	for _, part := range parts {
		n.ambiguous = n.ambiguous || part.ambiguous
	}
	return n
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
	return &node{kind: nameNode, form: symbol, variable: index, count: p.parts}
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
	p.variables = append(p.variables, variable{symbol: symbol, depth: p.depth})
	return len(p.variables) - 1
}

// repetition reports whether f is an ellipsis or ..k, and the fewest items that it asks for.
func (p *parser) repetition(f *reader.Form) (int, bool) {
	if p.notation.IsEllipsis(f) {
		return 0, true
	}
	digits, ok := strings.CutPrefix(f.Text, "..")
	if !ok || f.Kind != reader.Symbol || digits == "" || strings.Trim(digits, "0123456789") != "" || p.notation.isLiteral(f) {
		return 0, false
	}
	count, err := strconv.Atoi(digits)
	if err != nil || count > maxLength {
		p.expected(f, "a count of at most "+strconv.Itoa(maxLength))
		return 0, true
	}
	return count, true
}

// shorthand reports whether f is a sequence by itself: ...x, __ or ___, the last two perhaps typed.
func (p *parser) shorthand(f *reader.Form) (element *reader.Form, count int, ok bool) {
	blank := f
	switch {
	case f.Kind == reader.Spread:
		return f.Items[0], 0, true
	case p.notation == nil && f.IsCall("...") && len(f.Items) == 2:
		return f.Items[1], 0, true
	case f.Kind == reader.Typed:
		blank = f.Items[0]
	}
	if blank.Is("__") {
		count = 1
	}
	return f, count, (blank.Is("__") || blank.Is("___")) && !p.notation.isLiteral(blank)
}

// items reads the patterns between brackets, with the ellipses that follow them.
func (p *parser) items(forms []*reader.Form, element func(*reader.Form) *node) []*node {
	parts := make([]*node, 0, len(forms)+1)
	for i := 0; i < len(forms) && p.err == nil; i++ {
		if _, ok := p.repetition(forms[i]); ok {
			p.fail(source.BadPattern.Errorf(forms[i], "expected a pattern for one element before %s", brief(forms[i])))
			break
		}
		if p.notation == nil && forms[i].IsCall("splice") {
			parts = append(parts, p.splice(forms[i]))
			continue
		}
		f, count, repeated := p.shorthand(forms[i])
		if !repeated && i+1 < len(forms) {
			if count, repeated = p.repetition(forms[i+1]); repeated {
				i++
			}
		}
		if !repeated {
			parts = append(parts, element(f))
			continue
		}
		p.depth++
		repeat := group(repeatNode, f, element(f))
		repeat.count = count
		parts = append(parts, repeat)
		p.depth--
	}
	return parts
}

func (p *parser) array(f *reader.Form, parts []*node) *node {
	n := group(arrayNode, f, parts...)
	open, length := 0, 0
	for _, part := range parts {
		if part.kind == repeatNode || part.kind == restNode {
			open++
		}
		if length += part.minimum(); length > maxLength {
			return p.expected(f, "a pattern for at most "+strconv.Itoa(maxLength)+" elements")
		}
	}
	n.ambiguous = n.ambiguous || open > 1
	return n
}

// typed reads name:Type.
func (p *parser) typed(f *reader.Form, name func(*reader.Form) *node) *node {
	if len(f.Items) < 2 || f.Items[0].Kind != reader.Symbol {
		return p.expected(f, "a name and one type, as in x:Integer")
	}
	return group(allNode, f, test(opType, f.Items[1]), name(f.Items[0]))
}
