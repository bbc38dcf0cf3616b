// Package format lays HQL out in the one way that "hqlc fmt" and the language server use.
//
// It changes only the gaps between tokens, and keeps the author's line breaks, so it never has
// to choose where a line ends. The reader's forms and its table of comments are flattened into
// tokens, each of which knows the brackets around it. One pass from left to right then gives each
// token its column: the first on a line is indented by the style of its brackets, and the others
// follow their neighbour. A gap of several spaces stays only if it lines its token up with one in
// the next row, so the pass is repeated until all that are left do. Formatted text is thus a
// fixed point by construction.
//
// In a few places the reader looks at white space. So the result is read again, and is refused
// unless it gives the same forms.
package format

import (
	"slices"
	"sort"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// Imports finds the forms of an HQL file that another imports, and that file's own Imports. The
// formatter looks there for macros with a body. It gives the same forms each time for one file, and
// nil where there is none. It may itself be nil.
type Imports func(specifier string) ([]*reader.Form, Imports)

// ImportsOf returns the Imports of a module of the driver.
func ImportsOf[M interface {
	PeekImport(specifier string) (M, []*reader.Form)
}](module M) Imports {
	return func(specifier string) ([]*reader.Form, Imports) {
		imported, forms := module.PeekImport(specifier)
		return forms, ImportsOf(imported)
	}
}

// Edits returns the changes that format a decoded text, in order. If there are errors there are
// no edits. The File of each error is nil.
func Edits(text string, imports Imports) ([]source.Edit, []*source.Diagnostic) {
	if len(text) > reader.MaxLength {
		return nil, []*source.Diagnostic{source.LimitExceeded.Errorf(source.Pos(0), "a file of 16 MiB or more cannot be formatted")}
	}
	tree := reader.Parse(text, reader.Options{Comments: true})
	if len(tree.Errors) > 0 {
		return nil, tree.Errors
	}
	d := scan(text, tree, imports)
	d.layOut()
	edits := d.edits()
	if len(edits) > 0 {
		if changed := firstChange(tree.Forms, Apply(text, edits)); changed != nil {
			return nil, []*source.Diagnostic{source.FragileLayout.Errorf(changed, "formatting would change what this form means").
				WithHint("put the line ; %s above it", offSwitch)}
		}
	}
	return edits, nil
}

// firstChange returns the first of forms that text does not give again, or nil.
func firstChange(forms []*reader.Form, text string) source.Place {
	same, read := 0, 0
	ok := reader.Each(text, func(again *reader.Form) {
		if same == read && same < len(forms) && reader.Equal(forms[same], again, nil) {
			same++
		}
		read++
	})
	switch {
	case same < len(forms):
		return forms[same]
	case read > same || !ok:
		return source.Pos(0)
	}
	return nil
}

// Apply returns text with edits made, which are in order.
func Apply(text string, edits []source.Edit) string {
	var out strings.Builder
	out.Grow(len(text))
	var at source.Pos
	for _, e := range edits {
		out.WriteString(text[at:e.Pos])
		out.WriteString(e.Text)
		at = e.End
	}
	out.WriteString(text[at:])
	return out.String()
}

// Indent returns the number of spaces that belong before the line around an offset, given the
// lines above it as they stand. Brackets may be open. It returns false for a line that is not
// to be touched, such as one inside a string.
func Indent(text string, offset int, imports Imports) (int, bool) {
	start := strings.LastIndexByte(text[:offset], '\n') + 1
	d := scan(text, reader.Parse(text, reader.Options{Comments: true}), imports)
	next := sort.Search(len(d.tokens), func(i int) bool { return d.tokens[i].end > start })
	next = min(next, len(d.tokens)-1)
	t := d.tokens[next]
	onLine := t.kind != endOfText && !strings.Contains(text[start:max(start, t.start)], "\n")
	if t.start < start || onLine && t.verbatim {
		return 0, false
	}
	if !onLine {
		t = token{kind: atom, start: start, end: start, in: d.openAfter(next - 1)}
	}
	t.verbatim, t.breaks = false, max(t.breaks, 1)
	d.tokens = slices.Replace(d.tokens, next, len(d.tokens), t)
	for i := range next {
		d.tokens[i].verbatim = true
	}
	d.place()
	return d.tokens[next].column, true
}
