package macro

import (
	"cmp"
	_ "embed" // for globals.txt
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// knownGlobals has the globals of JavaScript, browsers, workers and Node, each between two line ends.
//
//go:embed globals.txt
var knownGlobals string

// isKnownGlobal reports whether some common JavaScript host defines name.
func isKnownGlobal(name string) bool { return strings.Contains(knownGlobals, "\n"+name+"\n") }

// unboundNames warns once about each name that nothing defines.
type unboundNames struct {
	seen     map[*core.Binding]bool
	warnings int
}

// maxSuggestions bounds the time spent on a file that is full of unknown names.
const maxSuggestions = 50

func (n *unboundNames) check(x *expander, u *use) {
	b := u.ref.Binding
	if n.seen[b] {
		return
	}
	if n.seen == nil {
		n.seen = map[*core.Binding]bool{}
	}
	n.seen[b] = true
	name := u.symbol.Text
	if isKnownGlobal(b.Name) {
		return
	}
	d := source.UndefinedName.Warnf(u.symbol, "%s is not defined", name)
	if d.Hint = x.unboundHints[u.symbol]; d.Hint == "" && n.warnings < maxSuggestions {
		n.warnings++
		d.Hint, d.Suggestion = hintFor(name, u.scope)
	}
	x.reportIn(x.isStrict(u.symbol), d)
}

// hintIfUnbound explains a symbol that was probably meant to be bound here, should nothing define it.
func (x *expander) hintIfUnbound(symbol *reader.Form, hint string) {
	if x.unboundHints == nil {
		x.unboundHints = map[*reader.Form]string{}
	}
	x.unboundHints[symbol] = hint
}

// hintFor returns the hint for an unbound name, and the similar name that it offers, if it does.
func hintFor(name string, s *scope) (hint, near string) {
	if spelling := cmp.Or(habit(name), foreignSyntax(name)); spelling != "" {
		return "in HQL, write " + spelling, ""
	}
	var visible []string
	for ; s != nil; s = s.parent {
		visible = append(visible, namesIn(s)...)
	}
	visible = append(visible, "Integer", "Real", "Atom") // the types of patterns that are no globals
	near = closest(name, append(visible, strings.Fields(knownGlobals)...))
	switch {
	case near != "":
		return "did you mean " + near + "?", near
	case core.IsIdentifierName(name) && len(name) > 2:
		return "if the host defines it, write js/" + name, ""
	}
	return "", ""
}

// foreignSyntax returns the HQL for notation from elsewhere that reads here as one name.
func foreignSyntax(name string) string {
	left, right, slash := strings.Cut(name, "/")
	switch {
	case name == "#":
		return `(=> (f $0)) for a short function, and (new RegExp "...") for a regular expression`
	case name == "#_":
		return "(comment form)"
	case len(name) > 1 && name[0] == '@':
		return name[1:] + ", or (force " + name[1:] + ") for a delay, or ~" + name + " to splice in a backquote"
	case len(name) == 2 && name[0] == '\\':
		return strconv.Quote(name[1:])
	case len(name) > 2 && (strings.HasSuffix(name, "++") || strings.HasSuffix(name, "--")):
		return fmt.Sprintf("(%c= %s 1)", name[len(name)-1], name[:len(name)-2])
	case !slash || right == "":
		return ""
	case left == "":
		return `(new RegExp "...")`
	case strings.Trim(name, "0123456789") == "/":
		return "(/ " + left + " " + right + ")"
	}
	return left + "." + right
}

func namesIn(s *scope) (names []string) {
	s.each(func(k key, _ *denotation) {
		if k.mark == nil {
			names = append(names, k.text)
		}
	})
	slices.Sort(names)
	return names
}

// habit returns the HQL for a name from Scheme, Clojure, Common Lisp or JavaScript.
func habit(name string) string {
	switch name {
	case "lambda", "function":
		return "(fn [parameters] body)"
	case "define":
		return "(let name value) or (fn name [parameters] body)"
	case "defun", "defn-":
		return "(fn name [parameters] body)"
	case "defvar", "defparameter", "defonce":
		return "(let name value)"
	case "set!", "setq", "setf", "reset!":
		return "(= place value)"
	case "defmacro", "define-macro":
		return "(macro name [parameters] body)"
	case "let*", "letrec", "letrec*", "letfn":
		return "(let (name value ...) body), whose bindings are sequential and may be recursive"
	case "begin", "progn":
		return "(do body...)"
	case "println", "prn", "display", "writeln":
		return "(print value...)"
	case "car":
		return "(first items)"
	case "cdr":
		return "(rest items)"
	case "eq?", "eqv?", "identical?":
		return "(=== a b)"
	case "equal?":
		return "(deepEq a b)"
	case "not=":
		return "(!== a b)"
	case "null?":
		return "(nil? x) or (empty? items)"
	case "#t", "#f":
		return "true or false"
	case "doseq":
		return "(for [item items] body)"
	case "ns":
		return `(import [names] from "./module.hql")`
	case "atom", "swap!":
		return "(let name value), and change it with (= name value)"
	case "defrecord", "defstruct":
		return "(class Name members...)"
	case "Int", "Float", "Bool":
		return "one of the types Integer, Real, Number and Boolean"
	case "exit", "quit":
		return "(process.exit), or :quit in the REPL"
	case "arguments":
		return "a rest parameter: [& args]"
	}
	return ""
}

// closest returns the first of the candidates that is most like name, or "" if none is near.
func closest(name string, candidates []string) string {
	if len(name) > 64 {
		return ""
	}
	loose := strings.NewReplacer("-", "", "_", "")
	fold := func(s string) string { return strings.ToLower(loose.Replace(s)) }
	folded := fold(name)
	best, limit := "", min((len(name)+1)/4, 3)+1
	for _, candidate := range candidates {
		if candidate == name || max(len(candidate)-len(name), len(name)-len(candidate)) > 3 {
			continue
		}
		distance := editDistance(folded, fold(candidate))
		if distance > 0 && isCapitalised(candidate) != isCapitalised(name) {
			distance++ // a class and a variable are seldom confused
		}
		if distance < limit {
			best, limit = candidate, distance
		}
	}
	return best
}

func isCapitalised(name string) bool { return name != "" && 'A' <= name[0] && name[0] <= 'Z' }

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b string) int {
	rows := [3][]int{make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)}
	for i := range len(a) + 1 {
		row, above, twoAbove := rows[i%3], rows[(i+2)%3], rows[(i+1)%3]
		for j := range row {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case a[i-1] == b[j-1]:
				row[j] = above[j-1]
			default:
				row[j] = 1 + min(above[j-1], above[j], row[j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					row[j] = min(row[j], twoAbove[j-2]+1)
				}
			}
		}
	}
	return rows[len(a)%3][len(b)]
}
