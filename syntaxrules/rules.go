// Package syntaxrules compiles (syntax-rules ...) forms and expands their uses.
//
// Each rule is compiled once: its pattern to a program of package match, and its template to a
// tree in which every pattern variable is a numbered slot and every ellipsis knows the slots that
// drive it. A use runs the programs in order and fills in the template of the first that matches.
//
// Hygiene is by renaming. Every symbol that a template introduces gets a mark from the expander,
// and the forms of the call are shared with the result, neither copied nor walked. So the cost of
// a use is the size of its template, plus one pointer for each form under an ellipsis.
package syntaxrules

import (
	"fmt"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/reader"
)

// Rules is a compiled macro. It never changes, so goroutines may share it.
type Rules struct {
	rules   []rule
	symbols []*reader.Form
}

type rule struct {
	source   *reader.Form // the pattern as written
	pattern  *match.Program
	template template
	names    int // the first slots hold what the pattern's names matched
	slots    int
}

// A Use is one call of a macro.
type Use struct {
	Call   *reader.Form
	Budget *match.Budget
	// MatchesLiteral reports whether a symbol of the call has the same binding as a literal.
	MatchesLiteral func(literal, input *reader.Form) bool
	// Mark returns the mark for a symbol that has the mark prev in the template.
	Mark func(prev *reader.Mark) *reader.Mark
	// Copied, unless nil, sees each symbol that a template gives, and the one that it copies.
	Copied func(symbol, model *reader.Form)
}

// Compile compiles (syntax-rules ellipsis? (literal ...) rule ...).
func Compile(spec *reader.Form) (*Rules, *source.Diagnostic) {
	notation, forms, err := readNotation(spec)
	if err != nil {
		return nil, err
	}
	r := &Rules{rules: make([]rule, len(forms))}
	c := compiler{notation: notation}
	for i, form := range forms {
		if r.rules[i] = c.rule(form); c.err != nil {
			return nil, c.err
		}
	}
	r.symbols = c.symbols
	return r, nil
}

func readNotation(spec *reader.Form) (*match.Notation, []*reader.Form, *source.Diagnostic) {
	notation, rest := &match.Notation{}, spec.Items[min(1, len(spec.Items)):]
	if len(rest) > 0 && (rest[0].Kind == reader.Symbol || rest[0].Kind == reader.Keyword || rest[0].Kind == reader.Tag) {
		notation.Ellipsis, rest = rest[0], rest[1:]
	}
	const hint = "write (syntax-rules (literal ...) (pattern template) ...), with () for no literals"
	if len(rest) == 0 {
		return nil, nil, source.BadMacro.Errorf(spec, "syntax-rules needs a list of literals").WithHint(hint)
	}
	if !isGroup(rest[0]) {
		return nil, nil, unexpected(rest[0], "a list of literals").WithHint(hint)
	}
	for _, literal := range rest[0].Items {
		switch literal.Kind {
		case reader.Symbol:
			notation.Literals = append(notation.Literals, literal)
		case reader.Keyword, reader.Tag, reader.Selector, reader.Path, reader.Global:
			// These match themselves anyway.
		default:
			return nil, nil, unexpected(literal, "a symbol as a literal").WithHint(hint)
		}
	}
	return notation, rest[1:], nil
}

func isGroup(f *reader.Form) bool { return f.Kind == reader.List || f.Kind == reader.Vector }

func unexpected(found *reader.Form, what string) *source.Diagnostic {
	return source.BadMacro.Errorf(found, "expected %s, found %s", what, reader.Abbreviate(found, 40))
}

// Symbols returns every symbol and selector that a template can introduce, the roots of paths included.
func (r *Rules) Symbols() []*reader.Form { return r.symbols }

// Variables returns the pattern variables of rule i.
func (r *Rules) Variables(i int) []*reader.Form { return r.rules[i].pattern.Names() }

// Expand rewrites a call by the first rule of r that matches it. If the budget runs out, it returns an
// error and leaves the budget negative.
func (e *Transcriber) Expand(r *Rules, use Use) (*reader.Form, *source.Diagnostic) {
	e.use, e.err = use, nil
	e.machine.Budget, e.machine.MatchesLiteral = use.Budget, use.MatchesLiteral

	var closest *rule
	var mismatch match.Mismatch
	for i := range r.rules {
		rule := &r.rules[i]
		if e.machine.Match(rule.pattern, use.Call) {
			return e.instantiate(rule)
		}
		if !e.spend(1) {
			return nil, e.err
		}
		if m := e.machine.Mismatch(); m.Closer(mismatch) {
			closest, mismatch = rule, m
		}
	}
	return nil, r.noMatch(use.Call, closest, mismatch)
}

func (r *Rules) noMatch(call *reader.Form, closest *rule, mismatch match.Mismatch) *source.Diagnostic {
	const listed, width = 8, 72
	err := source.NoMatchingRule.Errorf(call, "no rule matches %s", reader.Abbreviate(call, width))
	note := func(format string, args ...any) {
		err.Notes = append(err.Notes, source.Note{Message: fmt.Sprintf(format, args...)})
	}
	for i, rule := range r.rules[:min(listed, len(r.rules))] {
		note("rule %d is %s", i+1, rule.describe(call, width))
	}
	if more := len(r.rules) - listed; more > 0 {
		note("and %d more", more)
	}
	if closest == nil {
		return err
	}
	return err.WithNote(mismatch.Form, "the closest, %s, expects %s here", closest.describe(call, width), mismatch.Expected())
}

// describe shows the pattern under the name that the call uses.
func (r *rule) describe(call *reader.Form, width int) string {
	shown := *r.source
	if len(call.Items) > 0 {
		shown.Items = append([]*reader.Form{call.Items[0]}, shown.Items[1:]...)
	}
	return reader.Abbreviate(&shown, width)
}
