package reader

import (
	"sort"

	"github.com/hqlc/hqlc/internal/source"
)

// A length is the size in bytes of a form's text. Its three bytes fit in the padding after Kind,
// where a second position would make every Form a seventh larger.
type length [3]byte

// MaxLength is what a form of 16 MiB or more gives as its length.
const MaxLength = 1<<24 - 1

func (f *Form) setEnd(end int) {
	n := min(end-int(f.Pos), MaxLength)
	f.length = length{byte(n), byte(n >> 8), byte(n >> 16)}
}

// End returns the position just past the last character of f, or Pos if f is not Written.
func (f *Form) End() source.Pos {
	return f.Pos + (source.Pos(f.length[0]) | source.Pos(f.length[1])<<8 | source.Pos(f.length[2])<<16)
}

// Span returns the text from Pos to End.
func (f *Form) Span() source.Span { return source.Span{Pos: f.Pos, End: f.End()} }

// Written reports whether f was read from the text at its position, and not made by a macro.
func (f *Form) Written() bool { return f.length != length{} }

// SpanAt returns the span of the outermost of forms, or of their parts, that starts at pos.
// For a form that a macro made, that is the call. The span is empty if nothing starts there.
func SpanAt(forms []*Form, pos source.Pos) source.Span {
	for {
		after := sort.Search(len(forms), func(i int) bool { return forms[i].Pos > pos })
		if after == 0 {
			return pos.Span()
		}
		f := forms[after-1]
		if f.Pos == pos && f.Kind != Entry {
			return f.Span()
		}
		forms = f.Items
	}
}

// SpanIn is SpanAt for a late stage that has only the file, which it reads again.
func SpanIn(file *source.File, pos source.Pos) source.Span {
	found := SpanAt(Parse(file.Text, Options{}).Forms, pos-file.Base)
	return source.Span{Pos: pos, End: found.End + file.Base}
}

// Widen gives each empty span of d in its own file the end of the form that starts there.
func Widen(d *source.Diagnostic, forms []*Form) {
	if d.End <= d.Pos {
		d.End = SpanAt(forms, d.Pos).End
	}
	for i, note := range d.Notes {
		if note.Placed && note.File == nil && note.End <= note.Pos {
			d.Notes[i].End = SpanAt(forms, note.Pos).End
		}
	}
}

// Parent returns the form that holds f among its items, or else a vector of forms itself.
func Parent(forms []*Form, f *Form) *Form {
	parent := &Form{Kind: Vector, Items: forms}
	for next := formAround(forms, f.Pos); next != nil && next != f; next = formAround(next.Items, f.Pos) {
		parent = next
	}
	return parent
}

// FollowsAtom reports whether an atom ends at an offset in text.
func FollowsAtom(text string, at int) bool { return at > 0 && classes[text[at-1]]&isDelimiter == 0 }
