package reader

import (
	"strings"

	"github.com/hqlc/hqlc/internal/source"
)

// suggestCloser adds a note to the error for an unclosed bracket, saying where indentation
// puts the missing closer. It reads the text again, so that correct text pays nothing.
func suggestCloser(text string, err *source.Diagnostic) {
	finder := outdentFinder{from: int(err.Pos), indents: map[int]int{}}
	p := parser{text: text, outdent: &finder}
	_, _ = p.run() // ends in the same error, or earlier once the finder has its note
	if finder.note != nil {
		err.Notes = append(err.Notes, *finder.note)
	} else {
		err.Hint = "add the closer at the end"
	}
}

// An outdentFinder looks for the first item that starts a line and is indented no further
// than the line of its own opening bracket. The writer thought that bracket closed.
type outdentFinder struct {
	from    int         // the position of the unclosed bracket; earlier ones are balanced
	indents map[int]int // of the line of each opening bracket, by the bracket's position
	note    *source.Note
}

// check looks at the item of b at p.at, which follows a form that ends at previousEnd.
func (o *outdentFinder) check(p *parser, b *bracket, previousEnd int) {
	if b.start < o.from || !strings.Contains(p.text[previousEnd:p.at], "\n") {
		return
	}
	outer, known := o.indents[b.start]
	if !known {
		outer = indentation(p.text, b.start)
		o.indents[b.start] = outer
	}
	if indentation(p.text, p.at) <= outer {
		message := "the indentation suggests that a " + string(b.closer) + " is missing by here"
		o.note = &source.Note{Message: message, Placed: true, Pos: source.Pos(previousEnd)}
		fail(nil)
	}
}

// indentation returns the width of the white space that starts the line around a position.
func indentation(text string, at int) int {
	width := 0
	for _, r := range text[strings.LastIndexByte(text[:at], '\n')+1 : at] {
		switch r {
		case ' ', '\u00A0':
			width++
		case '\t':
			width += 8 - width%8
		default:
			return width
		}
	}
	return width
}
