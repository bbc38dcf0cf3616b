package match

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// A probe says what a step finds out about the subject, so that equal steps can be recognised.
type probe struct {
	place    *value       // nil if the step is not to be shared
	question string       // a type, an operator, or empty for just reading the place
	operand  core.Literal // of an operator
	enum     *Enum        // that the place may be a value of
	compares bool         // the step's node is place operator operand
}

func (p *probe) same(q *probe) bool {
	return p.question == q.question && p.operand == q.operand && p.enum == q.enum && p.samePlace(q)
}

func (p *probe) samePlace(q *probe) bool {
	return p.place != nil && q.place != nil && samePlace(p.place, q.place)
}

// lowerShared gives the clauses as a flat run of statements, in which neighbours that begin
// with the same step take it once.
func lowerShared(arms []arm, otherwise core.Node) core.Node {
	b := arms[0].builder
	if last := slices.IndexFunc(arms, arm.certain); last >= 0 {
		arms, otherwise = arms[:last], b.block(arms[last].accept(arms[last].Clause, arms[last].Result)...)
	}
	if len(arms) == 0 {
		return otherwise
	}
	done := &core.Label{}
	return b.labeled(done, append(share(arms, done), otherwise)...)
}

// certain reports whether nothing is left that could make the clause fail.
func (a arm) certain() bool { return len(a.steps) == 0 && a.Guard == nil }

func share(arms []arm, done *core.Label) []core.Node {
	var body []core.Node
	for len(arms) > 0 {
		first := arms[0]
		if first.certain() {
			return append(body, first.statement(done))
		}
		same, readers := neighbours(arms, (*probe).same), neighbours(arms, readsAgain)
		switch {
		case readers > same:
			body = append(body, shareRead(arms[:readers], done))
		case same > 1:
			body = append(body, shareSteps(arms[:same], done))
		default:
			body = append(body, first.statement(done))
		}
		arms = arms[max(same, readers):]
	}
	return body
}

// readsAgain reports whether two steps compare the same property, such as a tag or a length.
func readsAgain(p, q *probe) bool {
	return p.compares && q.compares && p.samePlace(q) && p.place.held == nil && q.place.held == nil
}

// neighbours counts the leading clauses whose first steps are alike. What is inside the subject
// has to be looked at anew after a clause that runs the program's own code.
func neighbours(arms []arm, alike func(p, q *probe) bool) int {
	if len(arms[0].steps) == 0 {
		return 1
	}
	first, count := &arms[0].steps[0].probe, 1
	for count < len(arms) && len(arms[count].steps) > 0 && alike(first, &arms[count].steps[0].probe) {
		if before := arms[count-1]; first.place.kind != heldValue && (before.Guard != nil || before.runsCode) {
			break
		}
		count++
	}
	return count
}

// shareSteps takes once the steps with which all the clauses begin.
func shareSteps(arms []arm, done *core.Label) core.Node {
	var shared []step
	for neighbours(arms, (*probe).same) == len(arms) {
		first := arms[0].steps[0]
		shared = append(shared, first)
		for _, a := range arms {
			if first.kind == letStep {
				a.steps[0].probe.place.moveTo(first.binding)
			}
			a.steps = a.steps[1:]
		}
	}
	return arms[0].block(arms[0].nest(shared, share(arms, done)...)...)
}

// moveTo makes all uses of a held value, past and future, read another variable.
func (v *value) moveTo(b *core.Binding) {
	v.held = b
	for _, use := range v.uses {
		use.Binding = b
	}
}

// shareRead reads once the property that the first steps of the clauses compare.
func shareRead(arms []arm, done *core.Label) core.Node {
	first := arms[0]
	place := first.steps[0].probe.place
	variable := first.temporary(nameFor(place, "tag"))
	read := first.let(variable, first.read(place))
	for _, a := range arms {
		s := &a.steps[0]
		comparison := s.node.(*core.Binary)
		comparison.Left = core.NewRef(comparison.Position(), variable)
		s.probe.place.held = variable
	}
	return first.block(append([]core.Node{read}, share(arms, done)...)...)
}
