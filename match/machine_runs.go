package match

import (
	"slices"

	"github.com/hqlc/hqlc/reader"
)

// groupCost is what room for one Capture takes from a Budget, in line with its size.
const groupCost = FormCost

// exhaustive reports whether variants other than the first of a run's items can matter.
func (m *Machine) exhaustive(in *instruction) bool {
	return in.ambiguous && m.program.comparesExportOf(in)
}

// room is the greatest length that a span or split may have.
func (m *Machine) room(in *instruction) int { return in.direction() * (m.at(in.to) - m.at(in.from)) }

// A collector gathers, for each export of a run, one entry for each item between two indexes.
type collector struct {
	in      *instruction
	start   int
	columns []Capture // by export; nil if all are slices of the input
}

func (m *Machine) newCollector(in *instruction, from, to int) collector {
	c := collector{in: in, start: from}
	for i, e := range in.exports {
		if in.bindsItem(e) {
			continue
		}
		if c.columns == nil {
			c.columns = make([]Capture, len(in.exports))
		}
		// An exhausted budget stops the body at its first instruction, before any entry is stored.
		if e.nested && m.Budget.Spend(groupCost*(to-from)) {
			c.columns[i].Groups = make([]Capture, to-from)
		} else if m.Budget.Spend(to - from) {
			c.columns[i].Forms = make([]*reader.Form, to-from)
		}
	}
	return c
}

// item matches one item in its variant number skip, and stores its entries.
func (m *Machine) item(c *collector, index, skip int) bool {
	in := c.in
	m.values[in.out] = Capture{Form: m.values[in.in].Form.Items[index]}
	if !m.variant(in.body, skip) {
		return false
	}
	for i, column := range c.columns {
		if entry := m.values[in.exports[i].from[0]]; column.Groups != nil {
			column.Groups[index-c.start] = entry
		} else if column.Forms != nil {
			column.Forms[index-c.start] = entry.Form
		}
	}
	return true
}

// export sets the registers of a run's names to the entries between two indexes. It copies nothing.
func (m *Machine) export(c *collector, from, to int) bool {
	if !m.Budget.Spend(1 + len(c.in.exports)) {
		return false
	}
	for i, e := range c.in.exports {
		switch {
		case c.in.bindsItem(e):
			m.values[e.to] = Capture{Forms: slices.Clip(m.values[c.in.in].Form.Items[from:to])}
		case e.nested:
			m.values[e.to] = Capture{Groups: c.columns[i].Groups[from-c.start : to-c.start]}
		default:
			m.values[e.to] = Capture{Forms: c.columns[i].Forms[from-c.start : to-c.start]}
		}
	}
	return true
}

// each matches a run whose bounds are known, taking the first variant of every item.
func (m *Machine) each(in *instruction) bool {
	from, to := m.at(in.from), m.at(in.to)
	c := m.newCollector(in, from, to)
	for index := from; index < to && len(in.body) > 0; index++ {
		if !m.item(&c, index, 0) {
			return false
		}
	}
	return m.export(&c, from, to)
}

// split tries rest after each length of a run. A longer run tests only its one new item.
func (m *Machine) split(in *instruction, rest []instruction, skip *int) bool {
	start, limit := m.at(in.from), m.at(in.to)
	exhaustive := m.exhaustive(in)
	c := m.newCollector(in, min(start, limit), max(start, limit))
	room := m.room(in)
	if in.of.bounded {
		room = min(room, in.of.most)
	}
	for length := 0; length <= room && m.Budget.Spend(1); length++ {
		end := start + in.direction()*length
		from, to, newest := start, end, end-1
		if in.backward {
			from, to, newest = end, start, end
		}
		if length > 0 && !m.item(&c, newest, 0) {
			return false
		}
		m.positions[in.mark] = end
		switch {
		case length < int(in.count):
		case exhaustive && m.combinations(in, from, to, rest, skip):
			return true
		case !exhaustive && m.export(&c, from, to) && m.run(rest, skip):
			return true
		}
	}
	return false
}

// combinations tries rest after every combination of the variants of a run's items, turning
// them like an odometer whose slowest wheel is the first item of the walk.
func (m *Machine) combinations(in *instruction, from, to int, rest []instruction, skip *int) bool {
	c := m.newCollector(in, from, to)
	tried := make([]int, to-from+1)
	for at := 0; at >= 0 && m.Budget.Spend(1); {
		if at == to-from {
			if m.export(&c, from, to) && m.run(rest, skip) {
				return true
			}
			at--
			continue
		}
		index := from + at
		if in.backward {
			index = to - 1 - at
		}
		switch {
		case m.item(&c, index, tried[at]):
			tried[at]++
			at++
			tried[at] = 0
		case tried[at] == 0:
			return false // items do not depend on each other, so no earlier choice can help
		default:
			at--
		}
	}
	return false
}
