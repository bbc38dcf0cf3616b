package inspect

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/dop251/goja"
	"golang.org/x/text/width"
)

// A style is the terminal code that starts it.
type style string

const (
	special style = "36"
	scalar  style = "33"
	text    style = "32"
	date    style = "35"
	pattern style = "31"
	faint   style = "90"
	bold    style = "1"
)

func styleNamed(name string) style {
	switch name {
	case "special":
		return special
	case "number", "bigint", "boolean":
		return scalar
	case "string", "symbol":
		return text
	case "date":
		return date
	case "regexp":
		return pattern
	case "undefined":
		return faint
	case "null":
		return bold
	}
	return ""
}

func (w *walk) paint(s string, in style) string {
	switch {
	case !w.Colors || in == "":
		return s
	case in == bold:
		return "\x1b[1m" + s + "\x1b[22m"
	}
	return "\x1b[" + string(in) + "m" + s + "\x1b[39m"
}

func withoutColor(s string) string {
	if !strings.Contains(s, "\x1b[") {
		return s
	}
	parts := strings.Split(s, "\x1b[")
	for i := 1; i < len(parts); i++ {
		_, parts[i], _ = strings.Cut(parts[i], "m")
	}
	return strings.Join(parts, "")
}

// TypeOf is typeof for a primitive, except that null is "null".
func TypeOf(v goja.Value) string {
	_, isSymbol := v.(*goja.Symbol)
	switch {
	case isSymbol:
		return "symbol"
	case goja.IsString(v):
		return "string"
	case goja.IsNumber(v):
		return "number"
	case goja.IsBigInt(v):
		return "bigint"
	case goja.IsNull(v):
		return "null"
	case goja.IsUndefined(v):
		return "undefined"
	}
	return "boolean"
}

func (w *walk) primitive(v goja.Value) string {
	kind := TypeOf(v)
	if kind == "string" {
		return w.string(v.(goja.String))
	}
	shown := v.String()
	if w.NumericSeparator && (kind == "number" || kind == "bigint") && !strings.ContainsAny(shown, "eIN") {
		shown = separateDigits(shown)
	}
	switch {
	case kind == "symbol":
		shown = "Symbol(" + shown + ")"
	case kind == "bigint":
		shown += "n"
	case kind == "number" && v.ToFloat() == 0 && math.Signbit(v.ToFloat()):
		shown = "-0"
	}
	return w.paint(shown, styleNamed(kind))
}

// separateDigits puts _ between groups of three, counting from the point.
func separateDigits(number string) string {
	whole, fraction, _ := strings.Cut(number, ".")
	for i := len(whole) - 3; i > 0 && whole[i-1] != '-'; i -= 3 {
		whole = whole[:i] + "_" + whole[i:]
	}
	for i := 3; i < len(fraction); i += 4 {
		fraction = fraction[:i] + "_" + fraction[i:]
	}
	return strings.TrimSuffix(whole+"."+fraction, ".")
}

// string quotes a string, a line at a time if it is long.
func (w *walk) string(s goja.String) string {
	trailer := ""
	if rest := s.Length() - w.MaxStringLength; rest > 0 {
		s, trailer = s.Substring(0, w.MaxStringLength), "... "+plural(int64(rest), "more character")
	}
	rest := units(s)
	if len(rest) <= 16 || len(rest) <= w.BreakLength-w.indent-4 || w.Compact == Unlimited {
		return w.paint(quote(rest), text) + trailer
	}
	var lines []string
	for len(rest) > 0 {
		end := slices.Index(rest, '\n') + 1
		if end == 0 {
			end = len(rest)
		}
		lines, rest = append(lines, w.paint(quote(rest[:end]), text)), rest[end:]
	}
	return strings.Join(lines, " +\n"+strings.Repeat(" ", w.indent+2)) + trailer
}

func units(s goja.String) []uint16 {
	all := make([]uint16, s.Length())
	for i := range all {
		all[i] = s.CharAt(i)
	}
	return all
}

// quote writes a string literal, with the kind of quotes that needs no escapes if there is one.
func quote(s []uint16) string {
	mark := '\''
	if slices.Contains(s, '\'') {
		if !slices.Contains(s, '"') {
			mark = '"'
		} else if !slices.Contains(s, '`') && !strings.Contains(string(utf16.Decode(s)), "${") {
			mark = '`'
		}
	}
	var b strings.Builder
	b.WriteRune(mark)
	for i := 0; i < len(s); i++ {
		r := rune(s[i])
		switch named := strings.IndexRune("\b\t\n\f\r", r); {
		case r == mark || r == '\\':
			b.WriteString(`\` + string(r))
		case named >= 0:
			b.WriteString(`\` + "btnfr"[named:named+1])
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\x%02X`, r)
		case !utf16.IsSurrogate(r):
			b.WriteRune(r)
		case i+1 < len(s) && utf16.DecodeRune(r, rune(s[i+1])) != unicode.ReplacementChar:
			i++
			b.WriteRune(utf16.DecodeRune(r, rune(s[i])))
		default:
			fmt.Fprintf(&b, `\u%04x`, r)
		}
	}
	b.WriteRune(mark)
	return b.String()
}

// UTF16Length returns the length that JavaScript gives a string.
func UTF16Length(s string) (n int) {
	for _, r := range s {
		n += utf16.RuneLen(r)
	}
	return n
}

// Width returns the number of terminal cells that s takes.
func Width(s string) (cells int) {
	for _, r := range withoutColor(s) {
		switch {
		case r >= ' ' && r <= '~':
			cells++
		case unicode.In(r, unicode.Cc, unicode.Cf, unicode.Mn, unicode.Me):
		case width.LookupRune(r).Kind() == width.EastAsianWide, width.LookupRune(r).Kind() == width.EastAsianFullwidth:
			cells += 2
		default:
			cells++
		}
	}
	return cells
}
