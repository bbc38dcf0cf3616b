package core

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Spelling returns the JavaScript identifier for an HQL name.
func Spelling(name string) string {
	if IsIdentifierName(name) {
		if isReserved(name) {
			return "_" + name
		}
		return name
	}
	var out strings.Builder
	for i, r := range name {
		switch {
		case r == '-':
			out.WriteByte('_')
		case r == '?':
			out.WriteString("_QMARK_")
		case r == '!':
			out.WriteString("_BANG_")
		case r == '*':
			out.WriteString("_STAR_")
		case !continuesIdentifier(r):
			fmt.Fprintf(&out, "_x%X_", r)
		case i == 0 && !startsIdentifier(r):
			out.WriteByte('_')
			fallthrough
		default:
			out.WriteRune(r)
		}
	}
	if out.Len() == 0 {
		return "_"
	}
	return out.String()
}

// IsIdentifierName reports whether name may follow a dot in JavaScript.
func IsIdentifierName(name string) bool {
	for i, r := range name {
		if !startsIdentifier(r) && (i == 0 || !continuesIdentifier(r)) {
			return false
		}
	}
	return name != ""
}

func startsIdentifier(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r|0x20 && r|0x20 <= 'z' || r == '_' || r == '$'
	}
	return unicode.In(r, unicode.L, unicode.Nl) && !unicode.Is(unicode.Pattern_Syntax, r)
}

func continuesIdentifier(r rune) bool {
	if r < utf8.RuneSelf {
		return startsIdentifier(r) || '0' <= r && r <= '9'
	}
	return startsIdentifier(r) || unicode.In(r, unicode.Mn, unicode.Mc, unicode.Nd, unicode.Pc)
}

func isReserved(name string) bool {
	switch name {
	case "arguments", "await", "break", "case", "catch", "class", "const", "continue", "debugger",
		"default", "delete", "do", "else", "enum", "eval", "export", "extends", "false", "finally",
		"for", "function", "if", "implements", "import", "in", "instanceof", "interface", "let",
		"new", "null", "package", "private", "protected", "public", "return", "static", "super",
		"switch", "this", "throw", "true", "try", "typeof", "var", "void", "while", "with", "yield":
		return true
	}
	return false
}
