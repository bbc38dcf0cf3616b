package source

// A Span is the text from Pos up to, and not including, End.
type Span struct{ Pos, End Pos }

// A Place is what a diagnostic can be about: a Span, a Pos or a form.
type Place interface{ Span() Span }

// Span returns s, which makes it a Place.
func (s Span) Span() Span { return s }

// Span returns the empty span at pos.
func (pos Pos) Span() Span { return Span{pos, pos} }

// An Edit puts Text in the place of the text from Pos to End.
type Edit struct {
	Pos, End Pos
	Text     string
}

// Replace returns the edit that puts text in a place. At a Pos, it inserts the text.
func Replace(at Place, text string) Edit {
	span := at.Span()
	return Edit{span.Pos, span.End, text}
}

// A Fix is a mend that is certain enough to be made without asking.
type Fix struct {
	Title string // an imperative, as an editor's menu shows it
	Edits []Edit // in the diagnostic's own file, in order, and not overlapping
}
