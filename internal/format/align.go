package format

const (
	reach    = 3   // how many brackets out from a token its table may be, as for a name in the pattern of a clause
	maxWidth = 200 // of a table
)

// A table is a pair of brackets, and its rows are the lines that its own items start. A cell is the
// latest token that stood at some column of one, and at some depth below it.
type cell struct {
	table *frame
	row   int
	token *token
}

// resumedBy reports whether t takes up the column of c after rows that do not keep it, as one with a long name cannot.
func (c *cell) resumedBy(t *token) bool {
	return c.table.parent != nil && c.row < c.table.row && c.token.spaces > 1 && t.spaces > 1
}

// An aligner finds the tokens that stand just above or below another.
type aligner struct {
	cells [][reach][]cell // by the depth of the token, its depth below the table, and its column
}

// visit notes a token at a column, which counts from maxWidth for the right edge of a number.
func (a *aligner) visit(t *token, column int) {
	for len(a.cells) <= t.in.depth {
		a.cells = append(a.cells, [reach][]cell{})
	}
	for table, depth := t.in, 0; table != nil && depth < reach; table, depth = table.parent, depth+1 {
		columns := &a.cells[t.in.depth][depth]
		if *columns == nil {
			*columns = make([]cell, 2*maxWidth)
		}
		above := &(*columns)[column]
		if above.table == table && (above.row == table.row-1 || above.resumedBy(t)) {
			above.token.aligned, t.aligned = true, true
		}
		*above = cell{table, table.row, t}
	}
}

func (d *document) findAligned() {
	var a aligner
	d.file.row = 0
	for i := range d.tokens {
		t := &d.tokens[i]
		if t.aligned = false; t.opens != nil {
			t.opens.row = 0
		}
		if t.kind == lineComment {
			t.in.row += min(max(t.breaks-1, 0), 1)
			continue
		}
		t.in.row += min(t.breaks, 2) // so a blank line ends a table
		if t.breaks > 0 || t.spaces == 0 || t.verbatim || t.column >= maxWidth {
			continue
		}
		a.visit(t, t.column)
		if end := t.column + t.end - t.start; t.number && end < maxWidth {
			a.visit(t, maxWidth+end)
		}
	}
}

// closeStrayGaps narrows each gap of several spaces that lines nothing up, or else all of them.
// It reports whether there was one.
func (d *document) closeStrayGaps(all bool) (found bool) {
	searched := all
	for i := range d.tokens {
		t := &d.tokens[i]
		if t.spaces <= 1 {
			continue
		}
		if !searched {
			d.findAligned()
			searched = true
		}
		if all || !t.aligned {
			t.spaces, found = 1, true
		}
	}
	return found
}
