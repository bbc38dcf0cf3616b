package macro

import (
	_ "embed" // for globals.txt
	"slices"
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

// mayBeUnbound reports whether b is a global that is not known.
func (x *expander) mayBeUnbound(b *core.Binding) bool {
	if b.Kind != core.Global {
		return false
	}
	known, asked := x.unbound.known[b]
	if !asked {
		known = isKnownGlobal(b.Name)
		x.unbound.known[b] = known
	}
	return !known
}

// unboundNames warns once about each name that nothing defines.
type unboundNames struct {
	known    map[*core.Binding]bool // what isKnownGlobal said; a name counts as known once it has had its warning
	warnings int
}

func newUnboundNames() unboundNames { return unboundNames{known: map[*core.Binding]bool{}} }

// maxSuggestions bounds the time spent on a file that is full of unknown names.
const maxSuggestions = 50

// checkBound is for a use that mayBeUnbound.
func (x *expander) checkBound(u *use) {
	n, name := &x.unbound, u.symbol.Text
	if n.known[u.ref.Binding] = true; x.declaresGlobal(name) {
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
	if x.retain(); x.unboundHints == nil {
		x.unboundHints = map[*reader.Form]string{}
	}
	x.unboundHints[symbol] = hint
}

// hintFor returns the hint for an unbound name, and the similar name that it offers, if it does.
func hintFor(name string, s *scope) (hint, near string) {
	if spelling := habit(name); spelling != "" {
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

func namesIn(s *scope) (names []string) {
	s.each(func(k key, _ *denotation) {
		if k.mark == nil {
			names = append(names, k.text)
		}
	})
	slices.Sort(names)
	return names
}

// closest returns the first of the candidates that is most like name, or "" if none is near.
func closest(name string, candidates []string) string {
	if len(name) > 64 {
		return ""
	}
	loose := strings.NewReplacer("-", "", "_", "")
	fold := func(s string) string { return strings.ToLower(loose.Replace(s)) }
	folded := fold(name)
	best, limit := "", min((len(folded)+1)/4, 3)+1
	for _, candidate := range candidates {
		if candidate == name || max(len(candidate)-len(name), len(name)-len(candidate)) > 3 || addsWord(name, candidate) {
			continue
		}
		distance := editDistance(folded, fold(candidate))
		if distance > 0 && isCapitalised(candidate) != isCapitalised(name) {
			distance++ // a class and a variable are seldom confused
		}
		// Of getIn and get-in, the one in the style of name.
		isRespelling := best != "" && distance == limit && fold(candidate) == fold(best) &&
			strings.Contains(candidate, "-") == strings.ContainsAny(name, "-_")
		if distance < limit || isRespelling {
			best, limit = candidate, distance
		}
	}
	return best
}

// addsWord reports whether name is another with one more word, as re-find is to find. That is no slip of the finger.
func addsWord(name, other string) bool {
	return strings.HasSuffix(name, "-"+other) || strings.HasPrefix(name, other+"-") && len(name) > len(other)+1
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
