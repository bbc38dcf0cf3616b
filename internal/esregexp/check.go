// Package esregexp checks regular expressions against the grammar of ECMAScript 2025, and spells them as literals.
//
// There are three grammars. Without the flag u or v, the lenient one of the standard's Annex B
// holds, and a pattern is a run of UTF-16 code units. With u it is a run of code points, and
// nothing is lenient. The flag v adds set operations to classes.
package esregexp

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// maxNesting bounds the recursion into groups and classes.
const maxNesting = 1000

// An Error is a fault in the bytes from Start to End of a pattern followed at once by its flags.
type Error struct {
	Start, End int
	Message    string
}

// Check returns the number of capturing groups in a pattern, or its first fault.
func Check(pattern, flags string) (groups int, err *Error) {
	if err := checkFlags(flags, len(pattern)); err != nil {
		return 0, err
	}
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			groups, err = 0, r
		default:
			panic(r)
		}
	}()
	c := checker{text: pattern, unicode: strings.ContainsAny(flags, "uv"), sets: strings.Contains(flags, "v")}
	c.named = c.unicode
	if c.pattern(); !c.named && len(c.names) > 0 {
		c = checker{text: pattern, named: true} // a named group changes what \k means, even before it
		c.pattern()
	}
	return c.groups, nil
}

func checkFlags(flags string, offset int) *Error {
	for i, r := range flags {
		var message string
		switch {
		case !strings.ContainsRune("dgimsuvy", r):
			message = fmt.Sprintf("%c is not one of the flags d, g, i, m, s, u, v and y", r)
		case strings.ContainsRune(flags[:i], r):
			message = fmt.Sprintf("the flag %c is given twice", r)
		case (r == 'u' || r == 'v') && strings.ContainsAny(flags[:i], "uv"):
			message = "the flags u and v exclude each other"
		default:
			continue
		}
		return &Error{offset + i, offset + i + utf8.RuneLen(r), message}
	}
	return nil
}

type checker struct {
	text    string
	at      int
	low     rune // without u or v, the second half of a character whose first has been read
	depth   int
	unicode bool // u or v
	sets    bool // v
	named   bool // \k must refer to a group

	groups      int
	names       map[string]int // where the latest group of each name starts
	disjunction []disjunction  // those around at, from the outermost
	references  []reference
}

// A disjunction is a run of alternatives, with where it and its latest alternative start.
type disjunction struct{ start, alternative int }

// A reference is a backreference, by name or else by number.
type reference struct {
	start, end int
	name       string
	number     int
}

// fail gives up, blaming the text from start to where the checker stands.
func (c *checker) fail(start int, format string, args ...any) {
	panic(&Error{start, c.at, fmt.Sprintf(format, args...)})
}

func (c *checker) rest() string { return c.text[c.at:] }

func (c *checker) atEnd() bool { return c.at == len(c.text) }

func (c *checker) startsWithAny(bytes string) bool {
	return !c.atEnd() && strings.IndexByte(bytes, c.text[c.at]) >= 0
}

func (c *checker) eat(prefix string) bool {
	found := strings.HasPrefix(c.rest(), prefix)
	if found {
		c.at += len(prefix)
	}
	return found
}

// next reads one character: a code point, or without u or v a code unit.
func (c *checker) next() rune {
	r, size := utf8.DecodeRuneInString(c.rest())
	switch {
	case c.low != 0:
		r, c.low = c.low, 0
	case r > 0xFFFF && !c.unicode:
		r, c.low = utf16.EncodeRune(r)
		return r
	}
	c.at += size
	return r
}

func (c *checker) enter(start int) {
	if c.depth++; c.depth > maxNesting {
		c.fail(start, "brackets are nested more than %d deep", maxNesting)
	}
}

func (c *checker) pattern() {
	if c.alternatives(); c.eat(")") {
		c.fail(c.at-1, `this ) closes no group; for the character, write \)`)
	}
	for _, r := range c.references {
		if _, found := c.names[r.name]; r.name != "" && !found || r.number > c.groups {
			panic(&Error{r.start, r.end, c.text[r.start:r.end] + " refers to no group"})
		}
	}
}

func (c *checker) alternatives() {
	level := len(c.disjunction)
	c.disjunction = append(c.disjunction, disjunction{c.at, c.at})
	for !c.atEnd() && !c.startsWithAny(")") {
		if c.eat("|") {
			c.disjunction[level].alternative = c.at
			continue
		}
		repeatable := c.term()
		if start := c.at; c.quantifier() && !repeatable {
			c.fail(start, "%s cannot repeat an assertion", c.text[start:c.at])
		}
	}
	c.disjunction = c.disjunction[:level]
}

// term reads an atom or an assertion, and reports whether a quantifier may follow it.
func (c *checker) term() bool {
	switch start := c.at; {
	case c.eat("^"), c.eat("$"), c.eat(`\b`), c.eat(`\B`):
		return false
	case c.eat("("):
		return c.group(start)
	case c.eat("["):
		c.class(start)
	case c.eat(`\`):
		c.atomEscape(start)
	case c.quantifier():
		c.fail(start, "%s has nothing to repeat", c.text[start:c.at])
	case c.unicode && c.startsWithAny("{}]"):
		c.fail(start, `with the flag u or v, a lone %c is written \%[1]c`, c.next())
	default:
		c.next()
	}
	return true
}

// quantifier reads one if there is one. A { that starts none is left.
func (c *checker) quantifier() bool {
	start := c.at
	if !c.eat("*") && !c.eat("+") && !c.eat("?") {
		if !c.eat("{") {
			return false
		}
		least, bounded := c.decimal()
		most := least
		if c.eat(",") {
			if most, _ = c.decimal(); c.text[c.at-1] == ',' {
				most = least
			}
		}
		if !bounded || !c.eat("}") {
			c.at = start
			return false
		}
		if most < least {
			c.fail(start, "the numbers of %s are out of order", c.text[start:c.at])
		}
	}
	c.eat("?")
	return true
}

func (c *checker) decimal() (value int, found bool) {
	for ; c.startsWithAny(digits); c.at++ {
		value, found = int(min(int64(value)*10+int64(c.text[c.at]-'0'), math.MaxInt32)), true
	}
	return value, found
}

// group reads what follows a (, and reports whether a quantifier may follow the group.
func (c *checker) group(start int) bool {
	repeatable := true
	switch {
	case c.eat("?="), c.eat("?!"):
		repeatable = !c.unicode
	case c.eat("?<="), c.eat("?<!"):
		repeatable = false
	case c.eat("?<"):
		c.groups++
		c.declare(c.name(start), start)
	case c.eat("?"):
		c.modifiers(start)
	default:
		c.groups++
	}
	c.enter(start)
	if c.alternatives(); !c.eat(")") {
		c.fail(start, `this group is never closed; for the character, write \(`)
	}
	c.depth--
	return repeatable
}

// modifiers reads the rest of (?: or of a group such as (?i-s: that changes flags.
func (c *checker) modifiers(start int) {
	from := c.at
	for c.startsWithAny("ims-") && !strings.Contains(c.text[from:c.at], c.rest()[:1]) {
		c.at++
	}
	if c.text[from:c.at] == "-" || !c.eat(":") {
		c.fail(start, "JavaScript has no such group; flags follow the closing quote, and a named group is (?<name>...)")
	}
}

// declare notes a named group. Two may share a name only if they lie in different alternatives.
func (c *checker) declare(name string, start int) {
	earlier, clashes := c.names[name]
	for _, d := range c.disjunction {
		clashes = clashes && (earlier < d.start || earlier >= d.alternative)
	}
	if clashes {
		c.fail(start, "another group is already called %s", name)
	}
	if c.names == nil {
		c.names = map[string]int{}
	}
	c.names[name] = start
}

// name reads the name of a group and the > after it.
func (c *checker) name(start int) string {
	outer := c.unicode
	c.unicode = true
	var name []rune
	for len(name) == 0 || !c.eat(">") {
		r, ok := c.next(), true
		if r == '\\' {
			r, ok = c.unicodeEscape()
		}
		if !ok || !isNameCharacter(r, len(name) == 0) {
			c.fail(start, "expected the name of a group between < and >")
		}
		name = append(name, r)
	}
	c.unicode = outer
	return string(name)
}

func isNameCharacter(r rune, first bool) bool {
	if r == '$' || r == '_' || !first && (r == '\u200C' || r == '\u200D') {
		return true
	}
	return !unicode.Is(unicode.Pattern_Syntax, r) && (unicode.In(r, unicode.L, unicode.Nl, unicode.Other_ID_Start) ||
		!first && unicode.In(r, unicode.Mn, unicode.Mc, unicode.Nd, unicode.Pc, unicode.Other_ID_Continue))
}
