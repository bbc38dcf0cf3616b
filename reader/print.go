package reader

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"
)

// String returns f as code on one line, but for the raw text of a tagged template, with single spaces and with quoting marks restored.
// What was read reads back as an Equal form, unless a name with an unclosed < in it comes
// to stand next to one that closes it.
func (f *Form) String() string {
	p := printer{limit: math.MaxInt}
	p.form(f)
	return string(p.out)
}

// Abbreviate returns f as String does, cut to at most width characters, the last three of
// which are then dots. Its work depends on width, and not on the size of f.
func Abbreviate(f *Form, width int) string {
	width = max(width, len("..."))
	p := printer{limit: min(width, math.MaxInt/8) * utf8.UTFMax}
	p.form(f)
	if utf8.RuneCount(p.out) <= width {
		return string(p.out)
	}
	return string([]rune(string(p.out))[:width-len("...")]) + "..."
}

// A printer writes forms on one line, and stops soon after it has written limit bytes.
type printer struct {
	out        []byte
	limit      int
	backquotes int // as the reader will count them
}

func (p *printer) full() bool { return len(p.out) > p.limit }

func (p *printer) write(text string) {
	if room := p.limit - len(p.out); len(text) > room {
		text = text[:max(room+1, 0)]
	}
	p.out = append(p.out, text...)
}

func (p *printer) form(f *Form) {
	if p.full() {
		return
	}
	if mark, shift := p.prefix(f); mark != "" {
		p.write(mark)
		p.backquotes += shift
		p.form(f.Items[len(f.Items)-1])
		p.backquotes -= shift
		return
	}
	switch f.Kind {
	case List, Vector, Set, Map:
		p.collection(f)
	case Entry:
		p.key(f.Items[0])
		p.form(f.Items[1])
	case Nil:
		p.write("nil")
	case String:
		p.quoted(f.Text)
	case Template:
		p.template(f)
	case Tagged:
		p.tagged(f)
	case RegExp:
		pattern, flags := f.Pattern()
		p.write(`#"` + escapeQuotes(pattern) + `"` + flags)
	case Keyword:
		p.write(":")
		p.write(f.Text)
	case Tag:
		p.write(f.Text)
		p.write(":")
	case Global:
		p.write("js/")
		p.write(f.Text)
	case Path:
		p.path(f)
	case Typed:
		p.form(f.Items[0])
		p.write(f.Text)
	default:
		p.write(f.Text)
	}
}

// prefix returns the mark that stands for f when written before its last item, and the
// change in the number of backquotes. It returns no mark that would read differently here.
func (p *printer) prefix(f *Form) (mark string, shift int) {
	if f.Kind == Spread {
		return "...", 0
	}
	if f.Kind != List || len(f.Items) != 2 || f.Items[0].Kind != Symbol {
		return "", 0
	}
	switch operand := f.Items[1]; f.Items[0].Text {
	case "quote":
		return "'", 0
	case "syntax-quote":
		if operand.Kind == Vector || operand.Kind == List && !isQuoting(operand) {
			return "`", +1
		}
	case "unquote":
		if p.backquotes > 0 && !startsWithAt(operand) {
			return "~", -1
		}
	case "unquote-splicing":
		if p.backquotes > 0 {
			return "~@", -1
		}
	}
	return "", 0
}

func isQuoting(f *Form) bool {
	return f.IsCall("quote") || f.IsCall("syntax-quote") || f.IsCall("unquote") || f.IsCall("unquote-splicing")
}

func startsWithAt(f *Form) bool {
	if f.Kind == Path || f.Kind == Typed {
		f = f.Items[0]
	}
	return strings.HasPrefix(f.Text, "@")
}

func brackets(kind Kind) (opener, closer string) {
	switch kind {
	case Vector:
		return "[", "]"
	case Set:
		return "#[", "]"
	case Map:
		return "{", "}"
	}
	return "(", ")"
}

func (p *printer) collection(f *Form) {
	opener, closer := brackets(f.Kind)
	p.write(opener)
	for i, item := range f.Items {
		if p.full() {
			return
		}
		if i > 0 {
			p.write(" ")
		}
		p.form(item)
	}
	p.write(closer)
}

// key writes the key of an entry and what separates it from the value.
func (p *printer) key(key *Form) {
	switch {
	case key.Is("~"):
		p.write("~ ") // touching the colon, it would unquote it
	case key.Kind == Symbol && !endsAtColon(key):
		p.quoted(key.Text)
	case isQuoting(key) && !endsAtColon(key.Items[len(key.Items)-1]):
		p.collection(key) // after a mark, the operand would be read as a key itself
	default:
		p.form(key)
	}
	if key.Kind != Keyword {
		p.write(":")
	}
	p.write(" ")
}

// endsAtColon reports whether f reads as itself in key position, with a colon touching it.
func endsAtColon(f *Form) bool {
	switch f.Kind {
	case Symbol:
		end, _ := scanAtom(f.Text, 0, isColon)
		return 0 < end && end == len(f.Text) && f.Text != "~"
	case List:
		return !isQuoting(f)
	}
	return !isAtom(f)
}

// path writes a path. If a macro has put something other than a name at its root,
// it writes the chain that reads the same properties.
func (p *printer) path(f *Form) {
	root := f.Items[0]
	if root.Kind == Symbol || root.Kind == Global || root.Kind == Path {
		p.form(root)
		p.write(f.Text)
		return
	}
	p.write("(")
	p.form(root)
	for _, step := range Steps(f.Text) {
		if step.Optional {
			p.write(" .?" + step.Name)
		} else {
			p.write(" .-" + step.Name)
		}
	}
	p.write(")")
}

func (p *printer) template(f *Form) {
	p.write("`")
	for i, item := range f.Items {
		switch {
		case p.full():
			return
		case i%2 == 1:
			p.write("${")
			p.form(item)
			p.write("}")
		default:
			if i == 0 && (strings.HasPrefix(item.Text, "(") || strings.HasPrefix(item.Text, "[")) {
				p.write(`\`)
			}
			p.escaped(item.Text, '`')
		}
	}
	p.write("`")
}

func (p *printer) tagged(f *Form) {
	p.form(f.Items[0])
	p.write("`")
	for i, item := range f.Items[1:] {
		if i%2 == 0 {
			p.write(item.Text)
			continue
		}
		p.write("${")
		p.form(item)
		p.write("}")
	}
	p.write("`")
}

func (p *printer) quoted(text string) {
	p.write(`"`)
	p.escaped(text, '"')
	p.write(`"`)
}

// escaped writes text as it must stand between two of the given quote.
func (p *printer) escaped(text string, quote rune) {
	for text != "" && !p.full() {
		r, size := utf8.DecodeRuneInString(text)
		if surrogate := leadingSurrogate(text); surrogate != 0 {
			r, size = surrogate, 3
		}
		switch named := strings.IndexRune("\n\t\r", r); {
		case named >= 0:
			p.out = append(p.out, '\\', "ntr"[named])
		case r == '\\' || r == quote || quote == '`' && strings.HasPrefix(text, "${"):
			p.out = append(p.out, '\\', byte(r))
		case unicode.In(r, unicode.Cc, unicode.Cs, unicode.Zl, unicode.Zp):
			p.out = fmt.Appendf(p.out, `\u%04X`, r)
		default:
			p.out = append(p.out, text[:size]...)
		}
		text = text[size:]
	}
}
