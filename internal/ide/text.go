package ide

import (
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// A Place is a span of a file.
type Place = macro.Place

// A Change is edits to one file, in order and not overlapping.
type Change struct {
	File  *source.File
	Edits []source.Edit
}

// A Text is a file as read, with its brackets closed by guess if need be.
type Text struct {
	Source   *source.File
	forms    []*reader.Form
	snapshot *Snapshot

	commentsOnce sync.Once
	comments     []reader.Comment
}

// Text reads a file without expanding it.
func (s *Snapshot) Text(path string) *Text {
	t := &Text{Source: s.read(path), snapshot: s}
	t.commentsOnce.Do(func() {
		tree := reader.Parse(t.Source.Text, reader.Options{Comments: true})
		t.forms, t.comments = tree.Forms, tree.Comments
	})
	return t
}

// allComments reads the text again if it came from the driver, which keeps none.
func (t *Text) allComments() []reader.Comment {
	t.commentsOnce.Do(func() { t.comments = reader.Parse(t.Source.Text, reader.Options{Comments: true}).Comments })
	return t.comments
}

func (t *Text) slice(span source.Span) string { return t.Source.Text[span.Pos:span.End] }

func (t *Text) lineStart(pos source.Pos) source.Pos {
	return source.Pos(strings.LastIndexByte(t.Source.Text[:pos], '\n') + 1)
}

// touches reports whether a cursor at pos is in span or at one of its ends.
func touches(span source.Span, pos source.Pos) bool { return span.Pos <= pos && pos <= span.End }

func contains(outer, inner source.Span) bool { return outer.Pos <= inner.Pos && inner.End <= outer.End }

// formsAt returns the forms that pos touches, from the outermost. Between two, it takes the second.
func (t *Text) formsAt(pos source.Pos) (nest []*reader.Form) {
	for forms := t.forms; ; {
		after := sort.Search(len(forms), func(i int) bool { return forms[i].Pos > pos })
		if after == 0 || forms[after-1].End() < pos {
			return nest
		}
		nest, forms = append(nest, forms[after-1]), forms[after-1].Items
	}
}

// symbolAt returns the symbol that starts at pos, the form that holds it and its index there.
// The symbol is nil if there is none, and the holder is empty at the top level.
func (t *Text) symbolAt(pos source.Pos) (symbol, holder *reader.Form, index int) {
	nest := append([]*reader.Form{{}}, t.formsAt(pos)...)
	symbol = nest[len(nest)-1]
	if len(nest) == 1 || symbol.Kind != reader.Symbol || symbol.Pos != pos {
		return nil, nest[0], -1
	}
	holder = nest[len(nest)-2]
	index, _ = slices.BinarySearchFunc(holder.Items, pos, func(f *reader.Form, pos source.Pos) int { return int(f.Pos - pos) })
	return symbol, holder, index
}

// walk visits forms and their parts in order. It passes over the parts of those for which visit returns false.
func walk(forms []*reader.Form, visit func(*reader.Form) bool) {
	for _, f := range forms {
		if visit(f) {
			walk(f.Items, visit)
		}
	}
}

func isBracketed(f *reader.Form) bool {
	return f.Kind == reader.List || f.Kind == reader.Vector || f.Kind == reader.Map || f.Kind == reader.Set
}

// Selections returns ever smaller spans around pos, from the whole file down.
func (t *Text) Selections(pos source.Pos) []source.Span {
	spans := []source.Span{{End: source.Pos(len(t.Source.Text))}}
	add := func(span source.Span) {
		if last := spans[len(spans)-1]; span != last && contains(last, span) && touches(span, pos) {
			spans = append(spans, span)
		}
	}
	for _, f := range t.formsAt(pos) {
		add(f.Span())
	}
	for _, comment := range t.allComments() {
		add(comment.Span)
	}
	return spans
}

// A Fold is a span of several lines that an editor can hide.
type Fold struct {
	source.Span
	Kind FoldKind
}

// A FoldKind says what a Fold holds.
type FoldKind uint8

// The kinds of fold.
const (
	CodeFold FoldKind = iota
	CommentFold
	ImportsFold
)

// Folds returns the outermost form that starts on each line, the runs of comments and the runs of imports.
func (t *Text) Folds() (folds []Fold) {
	addRuns := func(kind FoldKind, spans []source.Span) {
		var runs []Fold
		for _, span := range spans {
			if last := len(runs) - 1; last >= 0 && span.Pos >= runs[last].End && t.isLineBreak(runs[last].End, span.Pos) {
				runs[last].End = span.End
			} else {
				runs = append(runs, Fold{span, kind})
			}
		}
		folds = append(folds, runs...)
	}
	var imports, comments []source.Span
	for _, f := range t.forms {
		if f.IsCall("import") {
			imports = append(imports, f.Span())
		}
	}
	for _, comment := range t.allComments() {
		if strings.TrimSpace(t.Source.Text[t.lineStart(comment.Pos):comment.Pos]) == "" {
			comments = append(comments, comment.Span)
		}
	}
	addRuns(ImportsFold, imports)
	addRuns(CommentFold, comments)
	isOneLine := func(span source.Span) bool { return !strings.Contains(t.slice(span), "\n") }
	walk(t.forms, func(f *reader.Form) bool {
		if isBracketed(f) || f.Kind == reader.String || f.Kind == reader.Template {
			folds = append(folds, Fold{Span: f.Span()})
		}
		return !isOneLine(f.Span()) && f.Kind != reader.Template
	})
	folds = slices.DeleteFunc(folds, func(f Fold) bool { return isOneLine(f.Span) })
	slices.SortStableFunc(folds, func(a, b Fold) int { return int(a.Pos - b.Pos) })
	return slices.CompactFunc(folds, func(a, b Fold) bool { return t.lineStart(a.Pos) == t.lineStart(b.Pos) })
}

// isLineBreak reports whether nothing but one line end and indentation lies between two positions.
func (t *Text) isLineBreak(from, to source.Pos) bool {
	return strings.Trim(t.Source.Text[from:to], " \t") == "\n"
}
