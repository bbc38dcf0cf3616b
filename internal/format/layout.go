package format

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

const (
	step      = 2 // by which a body is indented
	maxPasses = 8
)

// layOut gives each token its final column.
func (d *document) layOut() {
	for pass := 1; ; pass++ {
		d.place()
		if !d.closeStrayGaps(pass >= maxPasses) {
			return
		}
	}
}

// place works out the columns from the gaps as they now stand.
func (d *document) place() {
	column, lineIndent := 0, 0
	for i := range d.tokens {
		t := &d.tokens[i]
		switch {
		case t.verbatim:
			column = advance(column, d.gapBefore(i))
		case t.breaks > 0:
			column = d.indentation(i)
		default:
			column += t.spaces
		}
		if t.column = column; t.breaks > 0 || i == 0 {
			lineIndent = column
		}
		if t.opens != nil {
			t.opens.lineIndent = lineIndent
		}
		column = advance(column, d.spelling(t))
	}
}

// advance returns the column after text, which starts at a given one.
func advance(column int, text string) int {
	if last := strings.LastIndexByte(text, '\n'); last >= 0 {
		column, text = 0, text[last+1:]
	}
	return source.ColumnAfter(text, column)
}

func (d *document) gapBefore(i int) string {
	if i == 0 {
		return d.text[:d.tokens[0].start]
	}
	return d.text[d.tokens[i-1].end:d.tokens[i].start]
}

// indentation returns the column of the token at an index, which starts a line.
func (d *document) indentation(i int) int {
	t := &d.tokens[i]
	if i == 0 || t.kind == endOfText {
		return 0
	}
	before, in := &d.tokens[i-1], t.in
	switch {
	case d.continuesRemark(i):
		return before.column
	case in == d.file:
		return 0
	case t.kind == closer && d.hangs(in):
		return in.lineIndent
	case before.kind == colon:
		return d.itemColumn(in) + step
	}
	return d.itemColumn(in)
}

// hangs reports whether an opener ends its line.
func (d *document) hangs(in *frame) bool { return d.tokens[in.opener+1].breaks > 0 }

// headsBody reports whether brackets hold bindings or parameters, and a body starts on a later line.
func (d *document) headsBody(in *frame) bool {
	outer := in.parent
	if in.role != data && in.form.Kind != reader.Vector || outer == d.file || outer.form.Kind != reader.List {
		return false
	}
	items := outer.form.Items
	i := slices.Index(items[:max(0, min(len(items)-1, maxWords+1))], in.form)
	return i > 0 && d.styleOf(outer).body && d.tokens[outer.opener].column+step > in.lineIndent &&
		strings.Contains(d.text[in.form.End():items[i+1].Pos], "\n")
}

// itemColumn returns where an item that starts a line stands in its brackets.
func (d *document) itemColumn(in *frame) int {
	opener := &d.tokens[in.opener]
	inside := opener.column + opener.end - opener.start
	if d.hangs(in) {
		if d.headsBody(in) {
			return in.lineIndent + 2*step
		}
		return in.lineIndent + step
	}
	if in.form.Kind != reader.List || in.role == data || in.head == 0 || d.tokens[in.head].breaks > 0 {
		return inside
	}
	style, items := d.styleOf(in), in.form.Items
	aligns := in.argument > 0
	switch {
	case !style.call && aligns && items[1].Kind == reader.Selector:
		return d.tokens[in.argument].column
	case !style.call:
		return inside
	case aligns && !style.body:
		return d.tokens[in.argument].column
	case items[0].Is("else"):
		return inside
	case in.wrapper != nil && style.body:
		return d.tokens[in.wrapper.opener].column + step
	}
	return opener.column + step
}

// continuesRemark reports whether a comment that starts a line stood just below one that follows code.
func (d *document) continuesRemark(i int) bool {
	t, above := &d.tokens[i], &d.tokens[i-1]
	if t.kind != lineComment || above.kind != lineComment || t.breaks != 1 {
		return false
	}
	followsCode := i > 1 && above.breaks == 0 || above.remark
	t.remark = followsCode && d.writtenColumn(t) == d.writtenColumn(above)
	return t.remark
}

func (d *document) writtenColumn(t *token) int { return advance(0, d.text[:t.start]) }

// edits compares each gap with what it should be, a line at a time, so that line ends stay as they were saved.
func (d *document) edits() (edits []source.Edit) {
	replace := func(start, end int, text string) {
		if d.text[start:end] != text {
			edits = append(edits, source.Edit{Pos: source.Pos(start), End: source.Pos(end), Text: text})
		}
	}
	for i := range d.tokens {
		t := &d.tokens[i]
		at := t.start - len(d.gapBefore(i))
		width, breaks := t.spaces, t.breaks
		if t.kind == endOfText && i == 0 {
			breaks = 0
		} else if breaks > 0 {
			width = t.column
		}
		for ; breaks > 0; breaks-- {
			length := strings.IndexByte(d.text[at:t.start], '\n')
			if length < 0 {
				break
			}
			replace(at, at+length, "")
			at += length + 1
		}
		if !t.verbatim {
			replace(at, t.start, strings.Repeat("\n", breaks)+blanks(width))
		}
	}
	return edits
}

func blanks(n int) string {
	const some = "                                                                "
	if n <= len(some) {
		return some[:n]
	}
	return strings.Repeat(" ", n)
}
