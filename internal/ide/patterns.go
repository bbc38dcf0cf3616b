package ide

import (
	"slices"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// The words that head clauses and patterns are not names, so the index lacks them, and some are spelled like a
// macro or a function that has nothing to do with them.

// A word is one of those.
type word struct{ text, operands, doc string }

var (
	patternWords = []word{
		{"seq", "pattern…", "Matches a lazy sequence, or any iterable but a string, by its items. After `&` comes a pattern for the rest."},
		{"str", "part…", "Matches a string that is made of these parts."},
		{"|", "pattern…", "Matches what any of the patterns does. All must bind the same names."},
		{"and", "pattern…", "Matches what all of the patterns do."},
		{"not", "pattern", "Matches what the pattern does not."},
		{"?", "test pattern?", "Matches a value for which `(test value)` is truthy."},
		{"==", "expression", "Matches a value that is equal to the expression's."},
		{"run", "pattern…", "Before an ellipsis, matches repeats of several elements."},
		{"longest", "pattern", "Before an ellipsis, tries the longest run first."},
		{"splice", "array", "Matches elements equal to those of the array."},
	}
	matchWords = []word{
		{"case", "pattern result…", "Gives its result if the pattern matches, and so does a guard `(if test)` that may follow it."},
		{"default", "result…", "Accepts any value."},
	}
	switchWords = []word{{"case", "value body…", "Runs its body if the value is the one that is switched on."}}
	enumWords   = []word{{"case", "name field…", "Declares a case. It may have fields, or else one value."}}
)

func (w word) describe(category string) Description {
	return Description{Text: w.text, Signatures: []string{"(" + w.text + " " + w.operands + ")"}, Doc: w.doc, Category: category}
}

func hasMatchClauses(f *reader.Form) bool {
	return slices.ContainsFunc([]string{"match", "match-fn", "rewrite", "rewrite*"}, f.IsCall)
}

// patternOf returns the pattern among the items of the last form of nest, or nil.
func patternOf(nest []*reader.Form) *reader.Form {
	form, outer := nest[len(nest)-1], &reader.Form{}
	if len(nest) > 1 {
		outer = nest[len(nest)-2]
	}
	var at int
	switch {
	case form.IsCall("case") && hasMatchClauses(outer):
		at = 1
	case form.IsCall("match?") || form.IsCall("match-all"):
		at = 2
	case (outer.IsCall("if-match") || outer.IsCall("when-match")) && slices.Index(outer.Items, form) == 1:
	default:
		return nil
	}
	for _, item := range form.Items[min(at, len(form.Items)):] {
		if !item.Is("$l") && !item.Is("$r") {
			return item
		}
	}
	return nil
}

// isInPattern reports whether the last form of nest is in a pattern of match or one of its relatives.
func isInPattern(nest []*reader.Form) bool {
	for i := 1; i < len(nest); i++ {
		if patternOf(nest[:i]) == nest[i] {
			return true
		}
	}
	return false
}

// wordsFor returns the words that could stand where the last form of nest does, and what they head.
func wordsFor(nest []*reader.Form) (words []word, category string) {
	if len(nest) < 3 || nest[len(nest)-2].Kind != reader.List || nest[len(nest)-2].Items[0] != nest[len(nest)-1] {
		return nil, ""
	}
	switch outer := nest[len(nest)-3]; {
	case isInPattern(nest):
		return patternWords, "pattern"
	case hasMatchClauses(outer):
		return matchWords, "clause"
	case outer.IsCall("switch"):
		return switchWords, "clause"
	case outer.IsCall("enum"):
		return enumWords, "clause"
	}
	return nil, ""
}

// wordAt describes the word that pos touches.
func (f *File) wordAt(pos source.Pos) (Description, source.Span, bool) {
	nest := f.formsAt(pos)
	words, category := wordsFor(nest)
	for _, w := range words {
		if head := nest[len(nest)-1]; head.Is(w.text) && f.usesAt(pos) == nil {
			return w.describe(category), head.Span(), true
		}
	}
	return Description{}, source.Span{}, false
}

func (f *File) isPatternWord(head *reader.Form) bool {
	return slices.ContainsFunc(patternWords, func(w word) bool { return head.Is(w.text) }) && isInPattern(f.formsAt(head.Pos))
}

// wordEntries returns what only the place at pos allows: words, and the library's pattern macros.
func (t *Text) wordEntries(pos source.Pos) (entries []entry) {
	words, category := wordsFor(t.formsAt(pos))
	for _, w := range words {
		entries = append(entries, entry{text: w.text, detail: w.describe(category).Code(), doc: w.doc, kind: CoreForm})
	}
	if category == "pattern" {
		for _, name := range macro.BuiltInPatterns() {
			entries = append(entries, entryOf(name))
		}
	}
	return entries
}
