package reader

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hqlc/hqlc/internal/source"
)

// A class is a set of facts about a byte, or about any of the bytes of an atom.
type class uint8

const (
	isSpace class = 1 << iota
	isCloser
	isDelimiter // ends an atom
	isDot
	isColon
	isAngle
)

var classes = [256]class{
	' ': isSpace | isDelimiter, '\t': isSpace | isDelimiter, '\n': isSpace | isDelimiter,
	'\v': isSpace | isDelimiter, '\f': isSpace | isDelimiter, '\r': isSpace | isDelimiter,
	',': isSpace | isDelimiter,
	')': isCloser | isDelimiter, ']': isCloser | isDelimiter, '}': isCloser | isDelimiter,
	'(': isDelimiter, '[': isDelimiter, '{': isDelimiter,
	';': isDelimiter, '"': isDelimiter, '\'': isDelimiter, '`': isDelimiter,
	'.': isDot, ':': isColon, '<': isAngle,
}

func closerOf(opener byte) byte {
	switch opener {
	case '(':
		return ')'
	case '[':
		return ']'
	case '{':
		return '}'
	}
	return '>'
}

// wideSpace returns the length of the non-ASCII white space that starts text, or 0.
// The two spaces of no width count, as they would otherwise hide inside names.
func wideSpace(text string) int {
	r, size := utf8.DecodeRuneInString(text)
	if r >= utf8.RuneSelf && (unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B') {
		return size
	}
	return 0
}

func isTypographicQuote(r rune) bool { return '\u2018' <= r && r <= '\u201F' }

// byteAt returns the byte at a position, or 0 past the end.
func (p *parser) byteAt(at int) byte {
	if at < len(p.text) {
		return p.text[at]
	}
	return 0
}

// startsForm reports whether a form, and not a separator, comment or closer, is at a position.
func (p *parser) startsForm(at int) bool {
	rest := p.text[at:]
	return rest != "" && classes[rest[0]]&(isSpace|isCloser) == 0 && rest[0] != ';' && wideSpace(rest) == 0 &&
		!strings.HasPrefix(rest, "//") && !strings.HasPrefix(rest, "/*")
}

// scanAtom returns where the atom at start ends, and the classes of its bytes.
// It ends at a delimiter, at a byte of the class stop, or at a stray character.
func scanAtom(text string, start int, stop class) (end int, seen class) {
	stop |= isDelimiter
	for end = start; end < len(text); end++ {
		c := text[end]
		if classes[c]&stop != 0 || c < ' ' {
			break
		}
		if c >= 0xC0 {
			if r, _ := utf8.DecodeRuneInString(text[end:]); isTypographicQuote(r) || wideSpace(text[end:]) > 0 {
				break
			}
		}
		seen |= classes[c]
	}
	return end, seen
}

// stray reads the typographic quote or control character at p.at, and all that such a quote seems
// to hold. Either comes of pasting, and as part of a name would cause a puzzling error later.
func (p *parser) stray() *Form {
	start := p.at
	r, size := utf8.DecodeRuneInString(p.text[start:])
	p.at += size
	if !isTypographicQuote(r) {
		p.fail(source.StrayCharacter.Errorf(span(start, p.at), "control character %U outside a string", r).
			WithHint("remove it; text copied from a terminal may hold colour codes"))
		if colour := strings.TrimLeft(p.text[p.at:], "[0123456789;"); r == '\x1b' && strings.HasPrefix(colour, "m") {
			p.at = len(p.text) - len(colour) + 1
		}
		return p.leaf(Nil, start, "")
	}
	p.fail(source.StrayCharacter.Errorf(span(start, p.at), "typographic quote %c (%U) outside a string", r, r).
		WithHint(`write strings with the plain quote "; word processors and chat programs replace it`))
	rest := p.text[p.at:]
	if end := strings.IndexFunc(rest, func(r rune) bool { return r == '\n' || isTypographicQuote(r) }); end >= 0 && rest[end] != '\n' {
		p.at += end + size
	}
	return p.leaf(String, start, "")
}
