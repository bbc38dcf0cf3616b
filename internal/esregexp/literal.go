package esregexp

import (
	"cmp"
	"fmt"
	"strings"
)

// Literal returns /pattern/flags for a pattern that has passed Check. It escapes each slash
// and line end that would end the literal early, so that no part of the pattern can be code.
func Literal(pattern, flags string) string {
	out := make([]byte, 1, len(pattern)+len(flags)+2)
	out[0] = '/'
	sets := strings.Contains(flags, "v")
	escaped, inClass := false, false
	for _, r := range cmp.Or(pattern, "(?:)") {
		spelling, needsEscape := string(r), true
		switch r {
		case '\n':
			spelling = "n"
		case '\r':
			spelling = "r"
		case '\u2028', '\u2029':
			spelling = fmt.Sprintf("u%X", r)
		case '/':
			needsEscape = !inClass || sets || out[len(out)-1] == '<' // </script would end an HTML element
		default:
			needsEscape = false
		}
		if needsEscape && !escaped {
			out = append(out, '\\')
		}
		out = append(out, spelling...)
		if !escaped && (r == '[' || r == ']') {
			inClass = r == '['
		}
		escaped = !escaped && r == '\\'
	}
	return string(out) + "/" + flags
}
