package hqlc

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
)

// A Location is a place in a file. It is the zero value where there is no place to show.
type Location struct {
	Path     string // as it was given, or for an imported file relative to that
	Line     int    // from 1
	Column   int    // from 1, in code points
	LineText string // without its line end

	EndLine, EndColumn int // just past the last character
}

// A Diagnostic is an error or a warning.
type Diagnostic struct {
	Location
	Code    string // names the kind of diagnostic, such as "undefined-name", in every release
	Warning bool
	Message string
	Hint    string // how to put it right, if that is known
	Notes   []Note
	Fix     *Fix // nil unless the mend is certain
}

// A Fix is a change to the file that puts a [Diagnostic] right.
type Fix struct {
	Title string
	Edits []Edit // in order, and not overlapping
}

// An Edit replaces the text at its Location, which is empty for an insertion.
type Edit struct {
	Location
	Text string
}

// A Note adds a fact to a [Diagnostic], such as a macro that the code came through.
type Note struct {
	Location
	Message string
}

// String returns "PATH:LINE:COL: error: MESSAGE", or the same with "warning" and " [CODE]" after it.
func (d Diagnostic) String() string {
	severity := "error"
	if d.Warning {
		severity = "warning"
		if d.Code != "" {
			d.Message += " [" + d.Code + "]"
		}
	}
	if d.Line == 0 {
		return severity + ": " + d.Message
	}
	return fmt.Sprintf("%s:%d:%d: %s: %s", d.Path, d.Line, d.Column, severity, d.Message)
}

// An ErrorList holds all the errors of a file, and then those of the files that it imports.
type ErrorList []Diagnostic

// Error returns one line for each error.
func (list ErrorList) Error() string {
	lines := make([]string, len(list))
	for i, d := range list {
		lines[i] = d.String()
	}
	return strings.Join(lines, "\n")
}

func newDiagnostic(d *source.Diagnostic) Diagnostic {
	public := Diagnostic{Location: newLocation(d.File, d.Span()), Code: string(d.Code), Warning: d.Warning, Message: d.Message, Hint: d.Hint}
	for _, note := range d.Notes {
		var place Location
		if note.Placed {
			place = newLocation(cmp.Or(note.File, d.File), note.Span())
		}
		public.Notes = append(public.Notes, Note{place, note.Message})
	}
	if d.Fix != nil {
		public.Fix = &Fix{Title: d.Fix.Title}
		for _, edit := range d.Fix.Edits {
			public.Fix.Edits = append(public.Fix.Edits, Edit{newLocation(d.File, source.Span{Pos: edit.Pos, End: edit.End}), edit.Text})
		}
	}
	return public
}

func newLocation(file *source.File, span source.Span) Location {
	if file == nil {
		return Location{}
	}
	line, column := file.Position(span.Pos)
	endLine, endColumn := file.Position(span.End)
	return Location{file.Path, line, column, file.Line(line), endLine, endColumn}
}
