package source

import "fmt"

// A Diagnostic is an error or a warning about a place in a file.
type Diagnostic struct {
	File    *File // nil until a stage that knows the file fills it in
	Pos     Pos
	Warning bool
	Message string
	Hint    string // how to put it right, if that is known
	Notes   []Note
}

// A Note adds a fact to a Diagnostic, and perhaps a second place to look.
type Note struct {
	Message string
	Placed  bool  // whether File and Pos mean anything
	File    *File // nil for the diagnostic's own file
	Pos     Pos
}

// Errorf returns an error at pos.
func Errorf(pos Pos, format string, args ...any) *Diagnostic {
	return &Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)}
}

// WithHint sets the hint and returns d.
func (d *Diagnostic) WithHint(format string, args ...any) *Diagnostic {
	d.Hint = fmt.Sprintf(format, args...)
	return d
}

// WithNote adds a note about another place in the same file and returns d.
func (d *Diagnostic) WithNote(pos Pos, format string, args ...any) *Diagnostic {
	d.Notes = append(d.Notes, Note{Message: fmt.Sprintf(format, args...), Placed: true, Pos: pos})
	return d
}

// Error returns the first line of the diagnostic: PATH:LINE:COL: error: MESSAGE.
func (d *Diagnostic) Error() string {
	severity := "error"
	if d.Warning {
		severity = "warning"
	}
	if d.File == nil {
		return severity + ": " + d.Message
	}
	line, column := d.File.Position(d.Pos)
	return fmt.Sprintf("%s:%d:%d: %s: %s", d.File.Path, line, column, severity, d.Message)
}
