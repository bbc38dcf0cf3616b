package match

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hqlc/hqlc/reader"
)

// A Budget limits work, so that a hopeless search ends in an error and not in a hang.
type Budget struct{ Left int }

// Spend takes n from the budget. It returns false once the budget is exhausted.
func (b *Budget) Spend(n int) bool {
	b.Left -= n
	return b.Left >= 0
}

// FormCost is what making one form takes from a Budget. A matching step, or an item copied, takes 1.
const FormCost = 8

// A Capture is what a name matched. Which field holds it depends on the name's depth.
type Capture struct {
	Form   *reader.Form   // under no ellipsis
	Forms  []*reader.Form // under one; it may be a slice of the input
	Groups []Capture      // under more
}

// Len returns the number of entries of a capture that is under an ellipsis.
func (c *Capture) Len() int { return len(c.Forms) + len(c.Groups) }

// At returns one entry of a capture that is under an ellipsis.
func (c *Capture) At(i int) Capture {
	if c.Groups != nil {
		return c.Groups[i]
	}
	return Capture{Form: c.Forms[i]}
}

// A Machine runs programs from CompileSyntax. It can be used again and again, by one goroutine.
type Machine struct {
	Budget *Budget
	// MatchesLiteral reports whether a symbol of the input means the same as a literal of the pattern.
	MatchesLiteral func(literal, input *reader.Form) bool

	program   *Program
	values    []Capture
	positions []int
	mismatch  Mismatch
}

// A Mismatch is the furthest point at which a match failed.
type Mismatch struct {
	Form   *reader.Form
	failed *instruction
	depth  int // the serial of failed
}

// Closer reports whether m got further into its pattern than other did.
func (m Mismatch) Closer(other Mismatch) bool { return m.depth > other.depth }

// Match finds the first variant in which p matches f. It also fails if the budget runs out.
func (m *Machine) Match(p *Program, f *reader.Form) bool {
	m.program, m.mismatch = p, Mismatch{}
	m.values = slices.Grow(m.values[:0], p.registers)[:p.registers]
	m.positions = slices.Grow(m.positions[:0], p.positions)[:p.positions]
	m.values[0] = Capture{Form: f}
	return m.variant(p.code, 0)
}

// Capture returns what the name with this index matched in the last successful Match.
func (m *Machine) Capture(name int) Capture { return m.values[m.program.variables[name].register] }

// Mismatch says why the last Match failed.
func (m *Machine) Mismatch() Mismatch { return m.mismatch }

// variant runs code until it has matched in skip+1 ways, and leaves the last in the registers.
func (m *Machine) variant(code []instruction, skip int) bool { return m.run(code, &skip) }

// run calls itself for the code after an instruction that has variants, so backtracking is returning.
func (m *Machine) run(code []instruction, skip *int) bool {
	for i := range code {
		in := &code[i]
		switch {
		case !m.Budget.Spend(1):
			return false
		case in.op == opSplit:
			return m.split(in, code[i+1:], skip)
		case in.op == opRun && m.exhaustive(in):
			return m.combinations(in, m.at(in.from), m.at(in.to), code[i+1:], skip)
		case !m.step(in):
			m.note(in)
			return false
		}
	}
	*skip--
	return *skip < 0
}

// note records a failure. A run has been noted by the item that failed.
func (m *Machine) note(in *instruction) {
	if in.op != opRun && int(in.serial) > m.mismatch.depth {
		m.mismatch = Mismatch{Form: m.values[in.in].Form, failed: in, depth: int(in.serial)}
		if in.op == opCompare {
			m.mismatch.Form = m.values[in.in].first(m.values[0].Form)
		}
	}
}

func (c Capture) first(otherwise *reader.Form) *reader.Form {
	for c.Len() > 0 {
		c = c.At(0)
	}
	return cmp.Or(c.Form, otherwise)
}

func (m *Machine) at(p position) int { return m.positions[p.base] + int(p.offset) }

// step runs an instruction that can pass in only one way.
func (m *Machine) step(in *instruction) bool {
	f := m.values[in.in].Form
	switch in.op {
	case opShape:
		return f.Kind == in.form.Kind || in.form.Kind == reader.Entry && isShorthandEntry(f)
	case opLength:
		count, ok := m.elements(in)
		if in.exact {
			return ok && count == int(in.count)
		}
		m.positions[in.mark] = count
		return ok && count >= int(in.count)
	case opFit:
		return m.room(in) <= in.of.most
	case opItem:
		if f.Kind != reader.Symbol { // a shorthand entry is its own key and value
			f = f.Items[m.at(in.from)]
		}
		m.values[in.out] = Capture{Form: f}
		return true
	case opLiteral:
		if isConstant(in.form) {
			return isConstant(f) && (f.Kind == reader.Keyword) == (in.form.Kind == reader.Keyword) && constant(f) == constant(in.form)
		}
		return f.Kind == in.form.Kind && f.Text == in.form.Text && (f.Items == nil || m.equalForms(f, in.form))
	case opNamed:
		return m.means(in.form, f)
	case opKey:
		return isTextKey(f) && f.Text == in.form.Text
	case opType:
		has, _ := hasSyntaxType(f, in.form.Text)
		return has
	case opCompare:
		return m.equal(m.values[in.in], m.values[in.other])
	case opSpan:
		length := m.values[in.other].Len()
		m.positions[in.mark] = m.at(in.from) + in.direction()*length
		return length >= int(in.count) && length <= m.room(in)
	case opRun:
		return m.each(in)
	case opTail:
		m.values[in.out] = Capture{Form: m.tail(f, m.at(in.from))}
		return m.Budget.Spend(FormCost)
	}
	return false // the other instructions occur only in programs for values
}

func isShorthandEntry(f *reader.Form) bool {
	return f.Kind == reader.Symbol && !f.Is("&") && !f.Is("...")
}

// means reports whether input refers to the same thing as a literal symbol or path.
func (m *Machine) means(literal, input *reader.Form) bool {
	switch {
	case literal.Kind != input.Kind:
		return false
	case literal.Kind == reader.Symbol:
		return m.MatchesLiteral(literal, input)
	case literal.Kind == reader.Path:
		return literal.Text == input.Text && m.means(literal.Items[0], input.Items[0])
	}
	return m.equalForms(literal, input)
}

func (m *Machine) equalForms(a, b *reader.Form) bool {
	return reader.Equal(a, b, func() bool { return m.Budget.Spend(1) })
}

func (m *Machine) equal(a, b Capture) bool {
	if a.Form != nil {
		return m.equalForms(a.Form, b.Form)
	}
	if a.Len() != b.Len() {
		return false
	}
	for i := range a.Len() {
		if !m.Budget.Spend(1) || !m.equal(a.At(i), b.At(i)) {
			return false
		}
	}
	return true
}

// Expected describes what the pattern wanted in place of m.Form.
func (m Mismatch) Expected() string {
	switch in := m.failed; in.op {
	case opShape:
		return shapeName(in.form.Kind)
	case opLength:
		if isImproper(m.Form) && !in.of.hasTail() {
			return "a list without a dot"
		}
		count := plural(int(in.count), "form")
		if !in.exact {
			count = "at least " + count
		}
		return fmt.Sprintf("%s of %s", shapeName(in.form.Kind), count)
	case opFit:
		return "at most " + plural(in.of.most, "form") + " for " + brief(in.form)
	case opType:
		return "a form of type " + in.form.Text
	case opCompare:
		return "the same code for each " + in.form.Text
	case opSpan:
		return "room to repeat " + brief(in.form)
	default:
		return brief(in.form)
	}
}

func shapeName(kind reader.Kind) string {
	switch kind {
	case reader.Vector:
		return "a vector"
	case reader.Set:
		return "a set"
	case reader.Map:
		return "a map"
	case reader.Entry:
		return "an entry key: value"
	}
	return "a list"
}
