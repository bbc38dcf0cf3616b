package reader

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/hqlc/hqlc/internal/source"
)

func (p *parser) stringForm() *Form {
	start := p.at
	if !p.skipString(start) {
		return p.leaf(String, start, "")
	}
	return p.leaf(String, start, p.unescape(start+1, p.at-1))
}

// skipString moves past the quoted text at p.at, which is part of the form at start, and reports
// whether it has a closing quote. If not, it is taken to end with its line.
func (p *parser) skipString(start int) bool {
	quote := p.at
	if end := stringEnd(p.text, quote); end >= 0 && p.cutString != quote+1 {
		if p.at = end; p.runawayString == 0 && strings.Contains(p.text[quote:end], "\n") && p.seemsToOpen(end-1) {
			p.runawayString = quote + 1
		}
		return true
	}
	p.at = lineEnd(p.text, quote)
	err := source.UnterminatedString.Errorf(span(start, p.at), `unterminated string: the text ends before its closing "`)
	if p.cutString == quote+1 {
		err.Message = `unterminated string: it runs on to the " that opens another`
	}
	if at := strings.IndexAny(p.text[quote:p.at], "\u201C\u201D"); at >= 0 {
		err = err.WithNote(span(quote+at, quote+at+len("\u201C")), "this is a typographic quote, which does not end a string")
	}
	p.fail(err)
	return false
}

// seemsToOpen reports whether the quote at a position looks more like the start of a string than the end.
func (p *parser) seemsToOpen(quote int) bool {
	after := p.byteAt(quote + 1)
	return p.startsForm(quote+1) || strings.IndexByte(" ([{", p.text[quote-1]) >= 0 && after != '\n' && after != ')'
}

// stringEnd returns the position after the string that opens at start, or -1 if it has no end.
func stringEnd(text string, start int) int {
	for at := start + 1; at < len(text); at++ {
		switch text[at] {
		case '\\':
			at++
		case '"':
			return at + 1
		}
	}
	return -1
}

// unescape returns the value of the text of a string between two positions.
func (p *parser) unescape(start, end int) string {
	plain, rest, escaped := strings.Cut(p.text[start:end], `\`)
	if !escaped {
		return plain
	}
	value, warned := make([]byte, 0, end-start), false
	for escaped {
		r, length := escape(rest)
		if at := end - len(rest); !warned && unicode.IsLetter(r) && rest[:length] == string(r) {
			warned = true
			p.warn(source.UnknownEscape.Warnf(span(at-1, at+length), `\%c is no escape, so its backslash is dropped`, r).
				WithHint(`to keep the backslash, write \\%c; a regular expression is written raw, as in #"\d+"`, r))
		}
		value = appendCodePoint(append(value, plain...), r)
		plain, rest, escaped = strings.Cut(rest[length:], `\`)
	}
	return string(append(value, plain...))
}

// escape returns the value and the length of the escape that text holds after a backslash.
func escape(text string) (rune, int) {
	if i := strings.IndexByte("ntrbfv0", text[0]); i >= 0 {
		return rune("\n\t\r\b\f\v\x00"[i]), 1
	}
	digits, length := "", 0
	switch {
	case strings.HasPrefix(text, "u{"):
		if rest := skipDigits(text[2:], 16); strings.HasPrefix(rest, "}") {
			length = len(text) - len(rest) + 1
			digits = text[2 : length-1]
		}
	case text[0] == 'u' && len(text) >= 5:
		digits, length = text[1:5], 5
	case text[0] == 'x' && len(text) >= 3:
		digits, length = text[1:3], 3
	}
	if digits != "" {
		if code, err := strconv.ParseUint(digits, 16, 32); err == nil && code <= utf8.MaxRune {
			return rune(code), length
		}
	}
	return utf8.DecodeRuneInString(text)
}

// appendCodePoint appends r in WTF-8, which joins the halves of a surrogate pair and keeps a lone one.
func appendCodePoint(text []byte, r rune) []byte {
	if !utf16.IsSurrogate(r) {
		return utf8.AppendRune(text, r)
	}
	if last := len(text) - 3; last >= 0 {
		if pair := utf16.DecodeRune(leadingSurrogate(string(text[last:])), r); pair != utf8.RuneError {
			return utf8.AppendRune(text[:last], pair)
		}
	}
	return append(text, 0xED, 0x80|byte(r>>6)&0x3F, 0x80|byte(r)&0x3F)
}

// leadingSurrogate returns the surrogate that starts a WTF-8 text, or 0.
func leadingSurrogate(text string) rune {
	if len(text) < 3 || text[0] != 0xED || text[1] < 0xA0 {
		return 0
	}
	return 0xD000 | rune(text[1]&0x3F)<<6 | rune(text[2]&0x3F)
}
