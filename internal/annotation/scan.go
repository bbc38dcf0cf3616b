package annotation

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	end tokenKind = iota
	word
	literal // a string, a number or a template
	sign
)

type token struct {
	kind    tokenKind
	text    string
	touches bool // no space comes before it
}

// scan cuts text into tokens. In source text a semicolon starts a comment, and elsewhere it separates members.
func scan(text string, isSource bool) (tokens []token) {
	for {
		rest := skipSpace(text, isSource)
		if rest == "" {
			return append(tokens, token{})
		}
		kind, length := measure(rest)
		tokens = append(tokens, token{kind, rest[:length], len(rest) == len(text)})
		text = rest[length:]
	}
}

func skipSpace(text string, isSource bool) string {
	for {
		switch text = strings.TrimLeftFunc(text, unicode.IsSpace); {
		case strings.HasPrefix(text, "//"), isSource && strings.HasPrefix(text, ";"):
			_, text, _ = strings.Cut(text, "\n")
		case strings.HasPrefix(text, "/*"):
			_, text, _ = strings.Cut(text[2:], "*/")
		default:
			return text
		}
	}
}

func measure(text string) (tokenKind, int) {
	first, size := utf8.DecodeRuneInString(text)
	switch {
	case first == '"' || first == '\'' || first == '`':
		return literal, quotedLength(text)
	case isDigit(text, 0) || first == '-' && isDigit(text, 1):
		return literal, numberLength(text)
	case isWordRune(first):
		return word, wordLength(text)
	}
	for _, long := range [...]string{"=>", "->", "..."} {
		if strings.HasPrefix(text, long) {
			return sign, len(long)
		}
	}
	return sign, size
}

func isDigit(text string, at int) bool { return at < len(text) && '0' <= text[at] && text[at] <= '9' }

func isWordRune(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '$'
}

// wordLength takes in the hyphens within a name.
func wordLength(text string) int {
	for at, r := range text {
		if next, _ := utf8.DecodeRuneInString(text[min(at+1, len(text)):]); !isWordRune(r) && (r != '-' || !isWordRune(next)) {
			return at
		}
	}
	return len(text)
}

func numberLength(text string) int {
	length := 1 + wordLength(text[1:])
	if length < len(text) && text[length] == '.' && isDigit(text, length+1) {
		length += 1 + wordLength(text[length+1:])
	}
	return length
}

func quotedLength(text string) int {
	for at := 1; at < len(text) && text[at] != '\n'; at++ {
		switch text[at] {
		case '\\':
			at++
		case text[0]:
			return at + 1
		}
	}
	panic(fault("a string in it is not closed"))
}
