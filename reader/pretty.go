package reader

import (
	"math"
	"slices"
	"unicode/utf8"
)

// Pretty returns forms as indented code, in lines that pass width only where an atom or deep
// nesting forces them to. Each form ends a line, and one of several lines has a blank line
// on either side.
func Pretty(forms []*Form, width int) string {
	l := layout{printer: printer{limit: math.MaxInt}, width: width}
	previousWasTall := false
	for i, f := range forms {
		tall := !l.fits(f, 0)
		if i > 0 && (tall || previousWasTall) {
			l.newline(0)
		}
		l.block(f, 0)
		l.newline(0)
		previousWasTall = tall
	}
	return string(l.out)
}

// A layout is a printer that breaks the forms that do not fit on the rest of the line.
type layout struct {
	printer
	width     int
	lineStart int
	scratch   []byte
}

func (l *layout) column() int { return utf8.RuneCount(l.out[l.lineStart:]) }

// newline starts a line. Indentation stops growing at the width, so that the output
// stays linear in the depth of the form.
func (l *layout) newline(indent int) {
	l.out = append(l.out, '\n')
	l.lineStart = len(l.out)
	for range min(indent, l.width) {
		l.out = append(l.out, ' ')
	}
}

// fits reports whether f fits on the current line with extra columns to spare.
func (l *layout) fits(f *Form, extra int) bool {
	room := l.width - l.column() - extra
	trial := printer{out: l.scratch[:0], limit: max(room, 0), backquotes: l.backquotes}
	trial.form(f)
	l.scratch = trial.out
	return len(trial.out) <= room
}

// block writes f, which is followed on its last line by the given number of closers.
func (l *layout) block(f *Form, closers int) {
	mark, shift := l.prefix(f)
	switch {
	case l.fits(f, closers):
		l.form(f)
	case mark != "":
		l.write(mark)
		l.backquotes += shift
		l.block(f.Items[len(f.Items)-1], closers)
		l.backquotes -= shift
	case f.Kind == Entry:
		l.key(f.Items[0])
		l.block(f.Items[1], closers)
	case f.Kind == List || f.Kind == Vector || f.Kind == Set || f.Kind == Map:
		l.broken(f, closers)
	default:
		l.form(f)
	}
}

// broken writes a collection over several lines.
func (l *layout) broken(f *Form, closers int) {
	opener, closer := brackets(f.Kind)
	start := l.column()
	indent, onFirstLine := start+len(opener), 1
	if f.Kind == List && len(f.Items) > 1 && isAtom(f.Items[0]) {
		indent, onFirstLine = l.callStyle(f, start)
	}
	fill := f.Kind != List && f.Kind != Map && !slices.ContainsFunc(f.Items, func(item *Form) bool { return !isAtom(item) })
	l.write(opener)
	for i, item := range f.Items {
		after := 0
		if i == len(f.Items)-1 {
			after = closers + 1
		}
		switch {
		case i == 0:
		case i < onFirstLine || fill && l.fits(item, after+1):
			l.write(" ")
		default:
			l.newline(indent)
		}
		l.block(item, after)
	}
	l.write(closer)
}

// callStyle returns the indentation of a list that opens at the column start, and how many
// of its items share the first line. Bodies are indented by two; the arguments of a call line up.
func (l *layout) callStyle(f *Form, start int) (indent, onFirstLine int) {
	head := f.Items[0]
	switch head.Text {
	case "do", "try", "finally", "cond", "default":
		return start + 2, 1
	case "fn", "fn*", "defn", "async", "macro", "=>", "constructor", "getter", "setter", "static":
		names := slices.IndexFunc(f.Items, func(item *Form) bool { return !isAtom(item) })
		if 0 < names && names <= 4 {
			return start + 2, names + 1
		}
		return start + 2, 2
	case "let", "var", "const", "def", "if", "when", "unless", "loop", "while", "for", "for-of", "for-await-of",
		"match", "case", "switch", "catch", "class", "enum", "label", "define-syntax", "syntax-rules":
		return start + 2, 2
	}
	if aligned := start + len(head.Text) + 2; head.Kind == Symbol && len(head.Text) <= 12 && aligned < l.width/2 {
		return aligned, 2
	}
	return start + 2, 1
}
