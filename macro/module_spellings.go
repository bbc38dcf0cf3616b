package macro

import (
	"slices"
	"strings"
	"unicode"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

// kebabCase returns get-in for getIn, and "" for a name that is not in camel case.
func kebabCase(name string) string {
	if !unicode.IsLower(rune(name[0])) || !strings.ContainsFunc(name, unicode.IsUpper) {
		return ""
	}
	var spelled strings.Builder
	for _, r := range name {
		if unicode.IsUpper(r) {
			spelled.WriteByte('-')
		}
		spelled.WriteRune(unicode.ToLower(r))
	}
	return spelled.String()
}

// withKebabCase returns names and their kebab-case spellings. define makes a spelling mean the same
// as its name, unless it has a meaning already.
func withKebabCase(names []string, define func(spelling, name string) bool) []string {
	for _, name := range names {
		if spelling := kebabCase(name); spelling != "" && define(spelling, name) {
			names = append(names, spelling)
		}
	}
	return names
}

// isYieldingForm reports whether name is a built-in form that is younger than some programs which
// use the name. It gives way to a global of theirs, and in a backquote to the caller's own meaning.
func isYieldingForm(name string) bool {
	switch name {
	case "define-pattern", "if-match", "when-match", "match-fn", "rewrite", "rewrite*":
		return true
	}
	return false
}

// yieldsToGlobal reports whether name is such a form or a kebab-case spelling, that this file means as a global. A
// file shows that by declaring it, or by naming get_in as a member of the global object.
func (x *expander) yieldsToGlobal(name string) bool {
	if !x.library.spellings[name] && !isYieldingForm(name) || x.module.options.Strict {
		return false
	}
	if x.namedGlobals == nil {
		x.namedGlobals = map[string]bool{}
		for _, f := range x.module.forms {
			noteGlobals(f, x.namedGlobals)
		}
	}
	return x.namedGlobals[core.Spelling(name)]
}

// yieldsToStarred reports whether name is a kebab-case spelling that export * also brings from an HQL file.
func (x *expander) yieldsToStarred(name string) bool {
	e, _ := x.module.findExport(name)
	return e != nil && x.library.spellings[name]
}

// yieldsToLateName reports whether f, whose head means the built-in d, is rather a call of a function that a
// macro call further down may define. It must then lack the clause or the pair that the built-in needs.
func (x *expander) yieldsToLateName(f *reader.Form, d *denotation) bool {
	name, operands := f.Items[0].Text, f.Items[1:]
	if d.macros == nil || !d.macros[0].builtIn || !isYieldingForm(name) {
		return false
	}
	if name == "if-match" || name == "when-match" {
		if len(operands) > 0 && isBracketed(operands[0]) && len(operands[0].Items) > 1 {
			return false
		}
	} else if slices.ContainsFunc(operands, func(f *reader.Form) bool { return f.IsCall("case") || f.IsCall("default") }) {
		return false
	}
	for s := x.scope; s != nil; s = s.parent {
		if s.awaitedCalls > 0 {
			return true
		}
	}
	return false
}

func noteGlobals(f *reader.Form, named map[string]bool) {
	switch object := slices.IndexFunc(f.Items, isGlobalObject); {
	case f.Kind == reader.Global:
		named[core.Spelling(f.Text)] = true
	case f.IsCall("declare") && len(f.Items) > 1:
		named[core.Spelling(f.Items[1].Text)] = true
	case f.Kind == reader.Path && object == 0:
		for _, step := range reader.Steps(f.Text) {
			named[step.Name] = true
		}
	case f.Kind == reader.List && object >= 0 && object+1 < len(f.Items):
		key := f.Items[object+1] // as in js-set, or else the map of an Object.assign
		named[key.Text] = true
		for _, entry := range key.Items {
			if entry.Kind == reader.Entry {
				entry = entry.Items[0]
			}
			named[entry.Text] = true
		}
	}
	for _, item := range f.Items {
		noteGlobals(item, named)
	}
}

func isGlobalObject(f *reader.Form) bool {
	return (f.Kind == reader.Symbol || f.Kind == reader.Global) &&
		(f.Text == "globalThis" || f.Text == "window" || f.Text == "global" || f.Text == "self")
}
