package esregexp

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
)

const (
	digits           = "0123456789"
	octalDigits      = "01234567"
	letters          = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	syntaxCharacters = `^$\.*+?()[]{}|/`
)

// A member is what an escape or a part of a class stands for: a character, or one of these.
type member = rune

const (
	characterSet member = -1 - iota
	stringSet           // which may hold strings of another length than one
)

// atomEscape reads what follows a backslash outside a class.
func (c *checker) atomEscape(start int) {
	switch {
	case c.unicode && c.startsWithAny(digits[1:]):
		number, _ := c.decimal()
		c.references = append(c.references, reference{start: start, end: c.at, number: number})
	case c.named && c.eat("k<"):
		name := c.name(start)
		c.references = append(c.references, reference{start: start, end: c.at, name: name})
	default:
		c.escape(start)
	}
}

// classEscape reads what follows a backslash in a class.
func (c *checker) classEscape(start int) member {
	switch rest := c.rest(); {
	case c.eat("b"):
		return '\b'
	case c.startsWithAny("-"), c.sets && c.startsWithAny("&!#%,:;<=>@`~"):
		return c.next()
	case !c.unicode && len(rest) > 1 && rest[0] == 'c' && strings.IndexByte(digits+"_", rest[1]) >= 0:
		c.at++
		return c.next() % 32
	}
	return c.escape(start)
}

// escape reads an escape that means the same inside and outside a class.
func (c *checker) escape(start int) member {
	from := c.at
	if value, ok := c.knownEscape(start); ok {
		return value
	}
	switch c.at = from; {
	case c.atEnd():
		c.fail(start, "the pattern ends in a backslash")
	case c.unicode && !c.startsWithAny(syntaxCharacters), c.named && c.startsWithAny("k"):
		c.fail(start, `\%c starts no valid escape here`, c.next())
	case c.startsWithAny("c"):
		return '\\' // and the c is a character of its own
	}
	return c.next()
}

func (c *checker) knownEscape(start int) (member, bool) {
	switch {
	case c.startsWithAny("dDsSwW"):
		c.at++
		return characterSet, true
	case c.unicode && c.startsWithAny("pP"):
		return c.property(start), true
	case c.startsWithAny("tnvfr"):
		return '\t' + rune(strings.IndexRune("tnvfr", c.next())), true
	case c.eat("c"):
		if c.startsWithAny(letters) {
			return c.next() % 32, true
		}
		return 0, false
	case c.eat("x"):
		return c.hex(2)
	case c.unicode && c.eat("0"):
		return 0, !c.startsWithAny(digits)
	case !c.unicode && c.startsWithAny(octalDigits):
		var value rune
		for from := c.at; c.at < from+3 && value < 0o40 && c.startsWithAny(octalDigits); {
			value = value*8 + c.next() - '0'
		}
		return value, true
	}
	return c.unicodeEscape()
}

// unicodeEscape reads uHHHH, and with the flag u or v a surrogate pair of those, or u{H...}.
func (c *checker) unicodeEscape() (rune, bool) {
	if c.unicode && c.eat("u{") {
		r, ok := c.hex(strings.IndexByte(c.rest(), '}'))
		return r, ok && c.eat("}")
	}
	if !c.eat("u") {
		return 0, false
	}
	high, ok := c.hex(4)
	if from := c.at; ok && c.unicode && c.eat(`\u`) {
		low, _ := c.hex(4)
		if r := utf16.DecodeRune(high, low); r != unicode.ReplacementChar {
			return r, true
		}
		c.at = from
	}
	return high, ok
}

func (c *checker) hex(count int) (rune, bool) {
	if count < 0 || count > len(c.rest()) {
		return 0, false
	}
	value, err := strconv.ParseUint(c.rest()[:count], 16, 32)
	if err != nil || value > unicode.MaxRune {
		return 0, false
	}
	c.at += count
	return rune(value), true
}

// property reads p{...} or P{...}.
func (c *checker) property(start int) member {
	negated := c.next() == 'P'
	name, _, closed := strings.Cut(c.rest(), "}")
	if !closed || !c.eat("{") {
		c.fail(start, `expected a Unicode property in braces, as in \p{Letter}`)
	}
	name, c.at = name[1:], c.at+len(name)
	if c.sets && !negated && among(stringProperties, name) {
		return stringSet
	}
	if !isProperty(name) {
		c.fail(start, "%s names no Unicode property of characters", c.text[start:c.at])
	}
	return characterSet
}
