package reader

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/hqlc/hqlc/internal/source"
)

func (p *parser) stringForm() *Form {
	start := p.at
	end := stringEnd(p.text, start)
	if end < 0 {
		err := source.UnterminatedString.Errorf(span(start, len(p.text)), `unterminated string: the text ends before its closing "`)
		line, _, _ := strings.Cut(p.text[start:], "\n")
		if at := strings.IndexAny(line, "\u201C\u201D"); at >= 0 {
			err = err.WithNote(source.Pos(start+at), "this is a typographic quote, which does not end a string")
		} else if p.tallString != nil && strings.ContainsAny(p.tallString.Text, "\u201C\u201D") {
			err = err.WithNote(p.tallString, "this string holds a typographic quote, which does not end it")
		} else if p.tallString != nil {
			err = err.WithNote(p.tallString, "this string runs over a line end, so the missing quote may be its own")
		}
		fail(err)
	}
	p.at = end
	form := p.leaf(String, start, unescape(p.text[start+1:end-1]))
	if p.tallString == nil && strings.Contains(p.text[start:end], "\n") {
		p.tallString = form
	}
	return form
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

// startsBackquote decides whether the backtick at p.at is a backquote or opens a template literal.
func (p *parser) startsBackquote() bool {
	rest := p.text[p.at+1:]
	if rest == "" || rest[0] == '(' || rest[0] == '[' {
		return true
	}
	stop := strings.IndexAny(rest, "`\n")
	if stop >= 0 && rest[stop] == '\n' && looksLikeCode(rest, rest[:stop]) {
		return true
	}
	if p.lastBacktick == 0 {
		p.lastBacktick = lastUnescapedBacktick(p.text) + 1
	}
	return p.lastBacktick <= p.at+1
}

// TemplateHint is the advice for a backquote of which MeantAsTemplate holds.
const TemplateHint = "a backtick before ( or [ is a backquote; to start a template with one, write \\( or \\["

// MeantAsTemplate reports whether text starts with a backquote that looks like a template literal, as `[${level}]` does.
func MeantAsTemplate(text string) bool {
	if !strings.HasPrefix(text, "`(") && !strings.HasPrefix(text, "`[") {
		return false
	}
	end := 1 + strings.IndexAny(text[1:], "`\n")
	before, _, interpolates := strings.Cut(text[:end], "${")
	return interpolates && text[end] == '`' && !strings.ContainsAny(before, `";`)
}

// looksLikeCode reports whether the text after the last backtick of a line is likelier
// to be code than the first line of a template literal.
func looksLikeCode(rest, line string) bool {
	switch {
	case rest[0] == '~' || strings.HasPrefix(rest, "#["):
		return true
	case rest[0] == '{':
		return strings.TrimSpace(line) != "{"
	}
	end, _ := scanAtom(rest, 0, 0)
	if rest[0] == '"' {
		end = stringEnd(rest, 0)
	}
	return end > 0 && strings.HasPrefix(rest[end:], ")")
}

// lastUnescapedBacktick returns the position of the last backtick that could close a template, or 0.
func lastUnescapedBacktick(text string) int {
	for {
		at := strings.LastIndexByte(text, '`')
		if at < 0 {
			return 0
		}
		text = strings.TrimRight(text[:at], `\`)
		if (at-len(text))%2 == 0 {
			return at
		}
	}
}

// template reads a template literal.
func (p *parser) template() *Form {
	b := p.open(1)
	for from := p.at; p.at < len(p.text); {
		switch c := p.text[p.at]; {
		case c == '\\':
			p.at += 2
		case c == '`' || c == '$' && p.byteAt(p.at+1) == '{':
			p.pending = append(p.pending, p.leaf(String, from, unescape(p.text[from:p.at])))
			if c == '`' {
				return p.close(Template, &b)
			}
			hole := p.hole()
			p.pending = append(p.pending, hole)
			from = p.at
		default:
			p.at++
		}
	}
	fail(source.UnterminatedTemplate.Errorf(span(b.start, len(p.text)), "unterminated template literal: the text ends before its closing `"))
	return nil
}

// hole reads ${form}.
func (p *parser) hole() *Form {
	b := bracket{start: p.at, end: p.at + len("${"), closer: '}'}
	p.at = b.end
	if !p.more(&b) {
		fail(source.BadInterpolation.Errorf(span(b.start, p.at+1), "${} must hold a form").WithHint(`for the text itself, write \${}`))
	}
	f := p.form(asValue)
	if p.more(&b) {
		fail(source.BadInterpolation.Errorf(span(b.start, p.at+1), "${...} must hold exactly one form").WithHint("write a call in brackets: ${(+ a b)}"))
	}
	p.at++
	return f
}

// unescape returns the value of the text between the quotes of a string.
func unescape(text string) string {
	plain, rest, escaped := strings.Cut(text, `\`)
	if !escaped {
		return text
	}
	value := make([]byte, 0, len(text))
	for escaped {
		r, length := escape(rest)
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
