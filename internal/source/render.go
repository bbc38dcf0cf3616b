package source

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
	"golang.org/x/text/width"
)

const (
	maxFrameWidth = 120 // characters of a source line that a frame shows
	tabWidth      = 4
)

// A style is the parameter of an ANSI escape sequence.
type style string

const (
	bold   style = "1"
	faint  style = "2"
	red    style = "1;31"
	green  style = "1;32"
	yellow style = "1;33"
	cyan   style = "1;36"
)

// UseColor reports whether text written to f should be in colour.
func UseColor(f *os.File) bool {
	return os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(f.Fd()))
}

// Render returns a diagnostic as people read it: the line that Error gives, the source line
// with the span underlined, the hint, and the notes. The result ends in a newline.
func Render(d *Diagnostic, color bool) string {
	r := renderer{color: color}
	severity, accent := "error", red
	if d.Warning {
		severity, accent = "warning", yellow
	}
	r.message(d.File, d.Span(), severity, accent, d.Headline())
	if d.Hint != "" {
		r.message(nil, Span{}, "  hint", green, d.Hint)
	}
	for _, note := range d.Notes {
		file := note.File
		if file == nil {
			file = d.File
		}
		if note.Placed && file != nil {
			r.message(file, note.Span(), "note", cyan, note.Message)
		} else {
			r.message(nil, Span{}, "  note", cyan, note.Message)
		}
	}
	return r.out.String()
}

type renderer struct {
	out   strings.Builder
	color bool
}

func (r *renderer) paint(s style, text string) {
	if r.color {
		text = "\x1b[" + string(s) + "m" + text + "\x1b[0m"
	}
	r.out.WriteString(text)
}

// message writes a labelled line, and if it has a file, its place and a frame.
func (r *renderer) message(file *File, span Span, label string, accent style, text string) {
	if file != nil {
		line, column := file.Position(span.Pos)
		r.paint(bold, fmt.Sprintf("%s:%d:%d: ", strings.Map(harmless, file.Path), line, column))
	}
	r.paint(accent, label+": ")
	r.out.WriteString(strings.Map(harmless, text))
	r.out.WriteByte('\n')
	if file != nil {
		r.frame(file, span, accent)
	}
}

func (r *renderer) frame(file *File, span Span, accent style) {
	if file.Text == "" {
		return
	}
	line, _ := file.Position(span.Pos)
	text, at := file.Line(line), int(file.Offset(span.Pos)-file.LineStarts()[line-1])
	before, after := window(text[:at], text[at:])
	before, indent := display(before, 0)
	_, end := display(after[:min(int(span.End-span.Pos), len(after))], indent)
	after, _ = display(after, indent)

	number := strconv.Itoa(line)
	r.paint(faint, "  "+number+" | ")
	r.out.WriteString(before + after + "\n")
	r.paint(faint, "  "+strings.Repeat(" ", len(number))+" | ")
	r.out.WriteString(strings.Repeat(" ", indent))
	r.paint(accent, "^"+strings.Repeat("~", max(end-indent-1, 0)))
	r.out.WriteByte('\n')
}

// window cuts a long line down to the part around the place between before and after.
func window(before, after string) (string, string) {
	if len(before)+len(after) <= maxFrameWidth {
		return before, after
	}
	start, room := len(before), maxFrameWidth
	for ; start > 0 && room > maxFrameWidth/3; room-- {
		_, size := utf8.DecodeLastRuneInString(before[:start])
		start -= size
	}
	if start > 0 {
		before = "..." + before[start:]
	}
	for at := range after {
		if room--; room < 0 {
			return before, after[:at] + "..."
		}
	}
	return before, after
}

// display returns text as it is safe to show from a column on, and the column after it.
func display(text string, column int) (string, int) {
	var out strings.Builder
	for _, r := range text {
		if r == '\t' {
			spaces := tabWidth - column%tabWidth
			out.WriteString(strings.Repeat(" ", spaces))
			column += spaces
			continue
		}
		r = harmless(r)
		out.WriteRune(r)
		column += cells(r)
	}
	return out.String(), column
}

// ColumnAfter returns the column of a terminal, from 0, at which a line's text ends if it starts at a given one.
func ColumnAfter(text string, column int) int {
	for i := range len(text) {
		if text[i] < ' ' || text[i] >= utf8.RuneSelf {
			_, column = display(text, column)
			return column
		}
	}
	return column + len(text)
}

// harmless replaces a character that would command a terminal, or reorder its text, with a visible one.
func harmless(r rune) rune {
	const controlPictures = 0x2400
	switch {
	case r == '\n' || r == '\t':
		return r
	case r < ' ':
		return controlPictures + r
	case unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
		return utf8.RuneError
	}
	return r
}

// cells returns how many columns of a terminal r takes.
func cells(r rune) int {
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}
