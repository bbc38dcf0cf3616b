package reader

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
)

// NewNumber returns a Number whose Float is exactly value, be that -0, NaN or infinite.
func NewNumber(pos source.Pos, value float64) *Form {
	f := &Form{Kind: Number, Pos: pos}
	switch size := math.Abs(value); {
	case math.IsInf(value, 1):
		f.Text = "Infinity"
	case math.IsInf(value, -1):
		f.Text = "-Infinity"
	case size >= 1e21 || 0 < size && size < 1e-6:
		f.Text = strings.Replace(strconv.FormatFloat(value, 'e', -1, 64), "e-0", "e-", 1)
	default:
		f.Text = strconv.FormatFloat(value, 'f', -1, 64)
	}
	return f
}

// Float returns the value of a Number, rounded as JavaScript rounds it.
func (f *Form) Float() float64 {
	negative, radix, digits := splitNumber(withoutSeparators(f.Text))
	var value float64
	if radix == 10 {
		value, _ = strconv.ParseFloat(digits, 64) // out of range, it is infinite, as it should be
	} else {
		value, _ = parseInteger(digits, radix).Float64()
	}
	if negative {
		return -value
	}
	return value
}

// Big returns the value of a BigInt.
func (f *Form) Big() *big.Int {
	negative, radix, digits := splitNumber(withoutSeparators(strings.TrimSuffix(f.Text, "n")))
	value := parseInteger(digits, radix)
	if negative {
		value.Neg(value)
	}
	return value
}

func withoutSeparators(text string) string { return strings.ReplaceAll(text, "_", "") }

func parseInteger(digits string, radix int) *big.Int {
	value := new(big.Int)
	value.SetString(digits, radix)
	return value
}

// splitNumber takes the sign and the radix prefix off a number's spelling.
func splitNumber(text string) (negative bool, radix int, digits string) {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		negative, text = text[0] == '-', text[1:]
	}
	if len(text) > 2 && text[0] == '0' {
		switch text[1] {
		case 'x', 'X':
			return negative, 16, text[2:]
		case 'o', 'O':
			return negative, 8, text[2:]
		case 'b', 'B':
			return negative, 2, text[2:]
		}
	}
	return negative, 10, text
}

// numberKind returns Number or BigInt if text spells one, and otherwise Symbol.
func numberKind(text string) Kind {
	_, radix, digits := splitNumber(text)
	if radix == 10 && (digits == "Infinity" || digits == "NaN") {
		return Number
	}
	rest := skipNumeral(digits, radix)
	count := len(digits) - len(rest)
	if count > 0 && rest == "n" {
		return BigInt
	}
	if radix == 10 && strings.HasPrefix(rest, ".") {
		fraction := rest[1:]
		rest = skipNumeral(fraction, 10)
		count += len(fraction) - len(rest)
	}
	if count > 0 && (rest == "" || radix == 10 && isExponent(rest)) {
		return Number
	}
	return Symbol
}

func isExponent(text string) bool {
	if text[0] != 'e' && text[0] != 'E' {
		return false
	}
	_, radix, digits := splitNumber(text[1:])
	return radix == 10 && digits != "" && skipNumeral(digits, 10) == ""
}

// skipNumeral skips digits, and each _ that stands between two of them.
func skipNumeral(text string, radix int) string {
	rest := skipDigits(text, radix)
	for len(rest) < len(text) && len(rest) > 1 && rest[0] == '_' && digitValue(rest[1]) < radix {
		rest = skipDigits(rest[1:], radix)
	}
	return rest
}

func skipDigits(text string, radix int) string {
	for text != "" && digitValue(text[0]) < radix {
		text = text[1:]
	}
	return text
}

// digitValue returns the value of a hexadecimal digit, or 16 for any other byte.
func digitValue(c byte) int {
	switch {
	case '0' <= c && c <= '9':
		return int(c - '0')
	case 'a' <= c && c <= 'f':
		return int(c-'a') + 10
	case 'A' <= c && c <= 'F':
		return int(c-'A') + 10
	}
	return 16
}
