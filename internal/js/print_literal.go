package js

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// number writes the shortest text that reads back as value.
func (p *printer) number(value float64) {
	if math.IsNaN(value) {
		p.write("NaN")
		return
	}
	if math.Signbit(value) {
		p.sign("-")
		value = -value
	}
	switch {
	case math.IsInf(value, 0):
		p.write("Infinity")
	case value < 1<<53 && value == math.Trunc(value):
		p.out = strconv.AppendInt(p.out, int64(value), 10)
	case 1e-6 <= value && value < 1e21:
		p.out = strconv.AppendFloat(p.out, value, 'f', -1, 64)
	default:
		digits, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', -1, 64), "e")
		p.write(digits + "e")
		p.writeIf(exponent[0] == '-', "-")
		p.write(strings.TrimLeft(exponent[1:], "0"))
	}
}

func (p *printer) quoted(text string) {
	p.write(`"`)
	p.escaped(text, '"')
	p.write(`"`)
}

// escaped writes WTF-8 text as it must stand between two quotes: on one line, with nothing
// invisible, and with nothing that would end or confuse an HTML script element around it.
func (p *printer) escaped(text string, quote rune) {
	for i := 0; i < len(text); {
		r, size := decodeWTF8(text[i:])
		rest := text[i+size:]
		switch {
		case r == quote || r == '\\' || r == '$' && quote == '`' && strings.HasPrefix(rest, "{"):
			p.out = append(p.out, '\\', byte(r))
		case r == '\n':
			p.write(`\n`)
		case r == '\r':
			p.write(`\r`)
		case r == '\t':
			p.write(`\t`)
		case r == '<' && (len(rest) >= 7 && strings.EqualFold(rest[:7], "/script") || strings.HasPrefix(rest, "!--")):
			p.write(`\x3C`)
		case ' ' <= r && r <= '~' || r > 0xFFFF || unicode.IsPrint(r):
			p.out = utf8.AppendRune(p.out, r)
		default:
			p.out = appendUnicodeEscape(p.out, r)
		}
		i += size
	}
}

// decodeWTF8 is utf8.DecodeRuneInString that also reads surrogates.
func decodeWTF8(text string) (r rune, size int) {
	if len(text) >= 3 && text[0] == 0xED && text[1]&0xE0 == 0xA0 && text[2]&0xC0 == 0x80 {
		return 0xD000 | rune(text[1]&0x3F)<<6 | rune(text[2]&0x3F), 3
	}
	return utf8.DecodeRuneInString(text)
}

func appendUnicodeEscape(out []byte, unit rune) []byte {
	const hex = "0123456789ABCDEF"
	return append(out, '\\', 'u', hex[unit>>12], hex[unit>>8&15], hex[unit>>4&15], hex[unit&15])
}
