package format

// reach is how many brackets out from a token its table may be, as for a name in the pattern of a clause.
const reach = 3

// A cell is a place in a table. The rows of a table are the lines that its items start.
type cell struct {
	table  *frame
	row    int
	depth  int // of the token below the table
	column int // negative for where a number ends, as numbers may line up on the right
}

// eachCell visits the cells of each token that does not start its line.
func (d *document) eachCell(visit func(*token, cell)) {
	d.file.row = 0
	for i := range d.tokens {
		t := &d.tokens[i]
		switch {
		case t.opens != nil:
			t.opens.row = 0
		case t.kind == lineComment || t.kind == endOfText:
			t.in.row += min(max(t.breaks-1, 0), 1)
			continue
		}
		if t.in.row += min(t.breaks, 2); t.breaks > 0 || t.spaces == 0 || t.verbatim { // a blank line ends a table
			continue
		}
		for table, depth := t.in, 0; table != nil && depth < reach; table, depth = table.parent, depth+1 {
			visit(t, cell{table, table.row, depth, t.column})
			if t.number {
				visit(t, cell{table, table.row, depth, -(t.column + t.end - t.start)})
			}
		}
	}
}

// closeStrayGaps narrows each gap of several spaces that lines nothing up, or else all of them.
// It reports whether there was one.
func (d *document) closeStrayGaps(all bool) bool {
	stray := map[*token]bool{}
	for i := range d.tokens {
		if t := &d.tokens[i]; t.spaces > 1 {
			stray[t] = true
		}
	}
	if len(stray) > 0 && !all {
		wanted := map[cell]*token{}
		d.eachCell(func(t *token, c cell) {
			if t.spaces > 1 {
				wanted[c] = t
			}
		})
		d.eachCell(func(_ *token, c cell) {
			for _, c.row = range [...]int{c.row - 1, c.row + 1} {
				if t := wanted[c]; t != nil {
					delete(stray, t)
				}
			}
		})
	}
	for t := range stray {
		t.spaces = 1
	}
	return len(stray) > 0
}
