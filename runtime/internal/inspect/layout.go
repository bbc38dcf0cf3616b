package inspect

import (
	"math"
	"strings"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// layout joins the entries of an object.
func (w *walk) layout(s *shape, entries []string, level int) string {
	if w.Compact == Unlimited {
		return w.olderLayout(s, entries)
	}
	opening := s.open
	if s.base != "" {
		opening = s.base + " " + s.open
	}
	rows := entries
	if s.list && len(entries) > 6 && w.Compact > 0 {
		rows = w.columns(s.object, entries)
	}
	if len(rows) == len(entries) && w.Compact > 0 && w.lastLevel-level < w.Compact && w.fitsOneLine(s, entries) {
		return opening + " " + strings.Join(entries, ", ") + " " + s.close
	}
	margin := "\n" + strings.Repeat(" ", w.indent)
	return opening + margin + "  " + strings.Join(rows, ","+margin+"  ") + margin + s.close
}

// olderLayout is that of compact: true, where the brackets share the lines of the entries.
func (w *walk) olderLayout(s *shape, entries []string) string {
	opening, length := strings.TrimSuffix(s.open+" "+s.base, " "), 0
	for _, entry := range entries {
		length += UTF16Length(withoutColor(entry)) + 1
	}
	if length <= w.BreakLength && !strings.Contains(s.base, "\n") {
		return opening + " " + strings.Join(entries, ", ") + " " + s.close
	}
	margin, first := "\n"+strings.Repeat(" ", w.indent+2), " "
	if len(opening) > 1 {
		first = margin
	}
	return opening + first + strings.Join(entries, ","+margin) + " " + s.close
}

func (w *walk) fitsOneLine(s *shape, entries []string) bool {
	const reserve = 10
	length := reserve + w.indent + UTF16Length(s.base) + UTF16Length(s.open)
	for _, entry := range entries {
		if length += UTF16Length(withoutColor(entry)) + len(", "); strings.Contains(entry, "\n") {
			return false
		}
	}
	return length <= w.BreakLength && !strings.Contains(s.base, "\n")
}

// columns sets short entries of similar width in a grid that is roughly square, and returns its rows.
func (w *walk) columns(array *goja.Object, entries []string) []string {
	const gap = len(", ")
	cells, trailer := entries, []string(nil)
	if len(entries) > w.MaxArrayLength {
		cells, trailer = entries[:len(entries)-1], entries[len(entries)-1:]
	}
	widths := make([]int, len(cells))
	total, widest := 0, 0
	for i, cell := range cells {
		widths[i] = Width(cell)
		total, widest = total+widths[i]+gap, max(widest, widths[i])
	}
	slot := widest + gap
	if slot*3+w.indent >= w.BreakLength || float64(total)/float64(slot) <= 5 && widest > 6 {
		return entries
	}
	// A character is about 2.5 times as high as wide. Uneven entries count as narrower.
	unevenness := math.Sqrt(float64(slot) - float64(total)/float64(len(entries)))
	effective := max(float64(slot)-3-unevenness, 1)
	square := int(math.Floor(math.Sqrt(2.5*effective*float64(len(cells)))/effective + 0.5))
	count := min(square, (w.BreakLength-w.indent)/slot, w.Compact*4, 15)
	if count <= 1 {
		return entries
	}

	columnWidths := make([]int, count)
	for i, width := range widths {
		columnWidths[i%count] = max(columnWidths[i%count], width)
	}
	alignRight := true
	for i := 0; i < len(entries) && alignRight; i++ {
		item := engine.Get(array, w.VM.ToValue(i).String())
		alignRight = goja.IsNumber(item) || goja.IsBigInt(item)
	}
	var rows []string
	for start := 0; start < len(cells); start += count {
		var row strings.Builder
		for i, end := start, min(start+count, len(cells)); i < end; i++ {
			padding := strings.Repeat(" ", columnWidths[i-start]-widths[i])
			if alignRight {
				row.WriteString(padding)
				padding = ""
			}
			if row.WriteString(cells[i]); i < end-1 {
				row.WriteString(", " + padding)
			}
		}
		rows = append(rows, row.String())
	}
	return append(rows, trailer...)
}
