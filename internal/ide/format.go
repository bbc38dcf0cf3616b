package ide

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/format"
	"github.com/hqlc/hqlc/internal/source"
)

func (t *Text) imports() format.Imports {
	return format.ImportsOf(t.snapshot.exact.build.Peek(t.Source.Path))
}

// Format returns those edits of "hqlc fmt" that fall in span. There are none while the text cannot be read.
func (t *Text) Format(span source.Span) []source.Edit {
	edits, _ := format.Edits(t.Source.Text, t.imports()) // the diagnostics show the errors
	return slices.DeleteFunc(edits, func(e source.Edit) bool { return e.End < span.Pos || span.End < e.Pos })
}

// FormatClosed formats the form whose closing bracket is just before pos.
func (t *Text) FormatClosed(pos source.Pos) []source.Edit {
	for _, f := range t.formsAt(max(pos-1, 0)) {
		if f.End() == pos && isBracketed(f) {
			return t.Format(source.Span{Pos: f.Pos + 1, End: pos - 1})
		}
	}
	return nil
}

// IndentLine indents the line around pos, even if brackets are open.
func (t *Text) IndentLine(pos source.Pos) []source.Edit {
	start := t.lineStart(pos)
	line := t.Source.Text[start:]
	old := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	width, ok := format.Indent(t.Source.Text, int(pos), t.imports())
	if indent := strings.Repeat(" ", width); ok && indent != old {
		return []source.Edit{{Pos: start, End: start + source.Pos(len(old)), Text: indent}}
	}
	return nil
}
