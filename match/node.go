package match

import (
	"slices"

	"github.com/hqlc/hqlc/reader"
)

type nodeKind uint8

const (
	anyNode    nodeKind = iota
	nameNode            // binds variable
	testNode            // one instruction, op, about form
	allNode             // every one of parts
	eitherNode          // one of parts
	notNode             // not parts[0]
	viewNode            // parts[0] matches what the instruction op makes of the value
	arrayNode           // parts, in the brackets of form
	objectNode          // an object that matches every one of parts
	fieldNode           // parts[0], under the key form
	caseNode            // enumCase, whose record of fields matches every one of parts
	setNode             // parts, on the items of an array in any order; the last may be a restNode
	stringNode          // parts, each a textNode or a pieceNode
	groupNode           // parts, on neighbouring items; it stands only under a repeatNode

	// These take a stretch of an array or a string, and not one value.
	repeatNode // items that each match parts[0], as often as repetition says
	restNode   // the remaining values, as an array that matches parts[0]
	spliceNode // the items of the expression form
	tailNode   // the remaining forms, as a list that matches parts[0]
	textNode   // the string form, which has count UTF-16 units
	pieceNode  // a substring that matches parts[0], or whose code points each do
)

// A node is a checked pattern, the same for values and for syntax.
type node struct {
	kind      nodeKind
	op        opcode
	ambiguous bool // it may match one subject in several ways
	variable  int
	rank      int // of a nameNode, in written order
	repetition
	form  *reader.Form
	parts []*node

	view     *view     // of a viewNode whose op is opView
	enumCase *Case     // of a caseNode, and of a testNode for a case that has no fields
	negation *negation // of a notNode
	choices  []string  // of a pieceNode that can be only these, in this order
}

// A repetition is what an ellipsis asks for.
type repetition struct {
	count, most int // how many at least, and if bounded how many at most
	bounded     bool
	longest     bool // more are tried before fewer
	optional    bool // names get the one entry or undefined, and not an array
	written     bool // there is an ellipsis; a piece of a string needs none
}

// A view is a call that takes the value first, and args after it.
type view struct {
	function *reader.Form // nil for the library's function of this name
	name     string
	args     []*reader.Form
	shares   bool // it also takes an object that all the clauses of the match have in common
}

// A negation holds the names that occur in one (not p).
type negation struct {
	outer    *negation
	own, all map[int]bool // outside the negations inside it, and anywhere
}

func compound(kind nodeKind, f *reader.Form, parts ...*node) node {
	return node{kind: kind, form: f, parts: parts, ambiguous: some(parts, func(n *node) bool { return n.ambiguous })}
}

func some(nodes []*node, holds func(*node) bool) bool { return slices.ContainsFunc(nodes, holds) }

func every(nodes []*node, holds func(*node) bool) bool {
	return !some(nodes, func(n *node) bool { return !holds(n) })
}

func (n *node) isSequence() bool { return n.kind >= repeatNode }

// minimum is the fewest items that a part of an array takes, or units that a part of a string does.
func (n *node) minimum() int {
	switch {
	case !n.isSequence():
		return 1
	case n.kind == repeatNode && n.parts[0].kind == groupNode:
		return n.count * max(1, n.parts[0].count)
	}
	return n.count
}

// width is how many items a sequence takes each time round, or 0 if that varies.
func (n *node) width() int {
	switch unit := n.parts[0]; {
	case unit.kind != groupNode:
		return 1
	case some(unit.parts, (*node).isSequence):
		return 0
	default:
		return len(unit.parts)
	}
}

// isVariable reports whether n is a name or a wildcard.
func (n *node) isVariable() bool { return n.kind == anyNode || n.kind == nameNode }

func bindsName(n *node) bool {
	return n.kind == nameNode || n.kind != notNode && some(n.parts, bindsName)
}
