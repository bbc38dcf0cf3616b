package repair

import (
	"strings"
	"unicode/utf8"

	"github.com/dlclark/regexp2/v2"
	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// regexp2 shares the classes and strings of a pattern through a table whose keys are UTF-8, in
// which all surrogates are alike. So [\ud800-\udbff] stands in for [\udc00-\udfff], and one emoji
// for another. This file compiles such a pattern again, with each surrogate in a class, and in
// each of those classes a marker: a character of its own that no text holds.

// mendRegExp names the function that a literal with surrogates passes through.
const mendRegExp = "$hqlRegExp"

// These code points are unassigned, and without the flag u no text has any so high.
const (
	firstMarker = 0xe2000
	// ballast makes a class too large for regexp2 to spell out as prefixes, which are UTF-8 too.
	// It ends in a range, so that a - may follow.
	ballast = "\U000e1000-\U000e1fff"
)

// maySpellSurrogate is a quick test of source text.
func maySpellSurrogate(text string) bool {
	return strings.Contains(text, `\ud`) || strings.Contains(text, `\uD`) || strings.IndexByte(text, 0xf0) >= 0
}

func repairRegExps(tree *ast.Program) {
	engine.Rewrite(tree, func(x ast.Expression) ast.Expression {
		if literal, ok := x.(*ast.RegExpLiteral); ok && maySpellSurrogate(literal.Pattern) {
			return engine.Through(mendRegExp, x)
		}
		return x
	})
}

func installRegExps(e *engine.Engine) {
	type key struct {
		pattern string
		options regexp2.RegexOptions
	}
	matchers := map[key]*regexp2.Regexp{} // nil for a pattern that needs no mending
	mend := func(o *goja.Object) *goja.Object {
		if engine.KindOf(o) != engine.RegExp {
			return o
		}
		pattern, options, matcher := engine.Matcher(o)
		if !maySpellSurrogate(pattern) {
			return o
		}
		mended, known := matchers[key{pattern, options}]
		if !known {
			if marked := markSurrogates(pattern); marked != pattern {
				mended = engine.Must(regexp2.Compile(marked, options))
			}
			matchers[key{pattern, options}] = mended
		}
		if mended != nil {
			*matcher = mended
		}
		return o
	}
	engine.Hide(e.VM.GlobalObject(), mendRegExp, e.VM.ToValue(func(call goja.FunctionCall) goja.Value {
		return mend(call.Argument(0).ToObject(e.VM))
	}))
	class := e.Global("RegExp")
	engine.AfterConstruction(class, mend)
	repairSource(e)

	// These make a RegExp of a string without the constructor.
	for _, method := range [...]struct{ name, flags string }{{"match", ""}, {"matchAll", "g"}, {"search", ""}} {
		e.Wrap(e.Global("String", "prototype"), method.name, func(call goja.FunctionCall, original engine.Native) goja.Value {
			if pattern := call.Argument(0); goja.IsString(pattern) {
				call.Arguments = []goja.Value{engine.Must(e.VM.New(class, pattern, e.VM.ToValue(method.flags)))}
			}
			return original(call)
		})
	}
}

// markSurrogates rewrites a valid pattern in which every surrogate is spelled \uXXXX.
func markSurrogates(pattern string) string {
	var out strings.Builder
	markers := map[string]string{} // by the members of a class
	writeClass := func(opening, members string) {
		if markers[members] == "" {
			markers[members] = string(rune(firstMarker + len(markers)))
		}
		out.WriteString(opening + markers[members] + ballast + members + "]")
	}
	for rest := pattern; rest != ""; {
		token := nextToken(rest)
		switch opening, members := splitClass(token); {
		case isSurrogate(token):
			writeClass("[", token)
		case opening != "" && holdsSurrogate(members):
			writeClass(opening, members)
		default:
			out.WriteString(token)
		}
		rest = rest[len(token):]
	}
	return out.String()
}

// nextToken returns the class, group name, escape or character that starts a pattern.
func nextToken(pattern string) string {
	switch {
	case pattern[0] == '[':
		end := 1
		for end < len(pattern) && pattern[end] != ']' {
			end += len(nextMember(pattern[end:]))
		}
		return pattern[:min(end+1, len(pattern))]
	case strings.HasPrefix(pattern, `\k<`),
		strings.HasPrefix(pattern, "(?<") && !strings.HasPrefix(pattern, "(?<=") && !strings.HasPrefix(pattern, "(?<!"):
		if end := strings.IndexByte(pattern, '>'); end >= 0 {
			return pattern[:end+1]
		}
	}
	return nextMember(pattern)
}

// nextMember returns the escape or character that starts a pattern.
func nextMember(pattern string) string {
	if len(pattern) >= 6 && isSurrogate(pattern[:6]) {
		return pattern[:6]
	}
	start := 0
	if pattern[0] == '\\' {
		start = 1
	}
	_, size := utf8.DecodeRuneInString(pattern[start:])
	return pattern[:start+size]
}

// splitClass gives "" for a token that is not a class.
func splitClass(token string) (opening, members string) {
	for _, opening := range [...]string{"[^", "["} {
		if rest, ok := strings.CutPrefix(token, opening); ok {
			return opening, strings.TrimSuffix(rest, "]")
		}
	}
	return "", ""
}

func isSurrogate(token string) bool {
	digits := strings.ToLower(strings.TrimPrefix(token, `\u`))
	return len(token) == 6 && len(digits) == 4 && digits >= "d800" && digits <= "dfff" && strings.Trim(digits, "0123456789abcdef") == ""
}

func holdsSurrogate(members string) bool {
	for members != "" {
		member := nextMember(members)
		if isSurrogate(member) {
			return true
		}
		members = members[len(member):]
	}
	return false
}
