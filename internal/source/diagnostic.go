package source

import "fmt"

// A Diagnostic is an error or a warning about a span of a file.
type Diagnostic struct {
	File     *File // nil until a stage that knows the file fills it in
	Pos, End Pos
	Code     Code
	Warning  bool
	Message  string
	Hint     string // how to put it right, if that is known
	Notes    []Note
	Fix      *Fix
	// Suggestion is a name that may have been meant in the span. Unlike a Fix, it is only a guess.
	Suggestion string
}

// A Note adds a fact to a Diagnostic, and perhaps a second place to look.
type Note struct {
	Message  string
	Placed   bool  // whether File, Pos and End mean anything
	File     *File // nil for the diagnostic's own file
	Pos, End Pos
}

// Errorf returns an error with this code.
func (c Code) Errorf(at Place, format string, args ...any) *Diagnostic {
	span := at.Span()
	return &Diagnostic{Pos: span.Pos, End: span.End, Code: c, Message: fmt.Sprintf(format, args...)}
}

// Warnf returns a warning with this code.
func (c Code) Warnf(at Place, format string, args ...any) *Diagnostic {
	d := c.Errorf(at, format, args...)
	d.Warning = true
	return d
}

// Span returns the text that d is about.
func (d *Diagnostic) Span() Span { return Span{d.Pos, max(d.Pos, d.End)} }

// Span returns the text that a placed note is about.
func (n Note) Span() Span { return Span{n.Pos, max(n.Pos, n.End)} }

// WithHint sets the hint and returns d.
func (d *Diagnostic) WithHint(format string, args ...any) *Diagnostic {
	d.Hint = fmt.Sprintf(format, args...)
	return d
}

// WithNote adds a note about another place in the same file and returns d.
func (d *Diagnostic) WithNote(at Place, format string, args ...any) *Diagnostic {
	span := at.Span()
	d.Notes = append(d.Notes, Note{Message: fmt.Sprintf(format, args...), Placed: true, Pos: span.Pos, End: span.End})
	return d
}

// WithFix sets the fix and returns d.
func (d *Diagnostic) WithFix(title string, edits ...Edit) *Diagnostic {
	d.Fix = &Fix{title, edits}
	return d
}

// Headline returns the message, and after that of a warning, even one that strict mode has made
// an error, the code by which it can be silenced.
func (d *Diagnostic) Headline() string {
	if d.Warning && d.Code != "" || d.Code.FailsStrictMode() {
		return d.Message + " [" + string(d.Code) + "]"
	}
	return d.Message
}

// Error returns the first line of the diagnostic: PATH:LINE:COL: error: MESSAGE.
func (d *Diagnostic) Error() string {
	severity := "error"
	if d.Warning {
		severity = "warning"
	}
	if d.File == nil {
		return severity + ": " + d.Headline()
	}
	line, column := d.File.Position(d.Pos)
	return fmt.Sprintf("%s:%d:%d: %s: %s", d.File.Path, line, column, severity, d.Headline())
}
