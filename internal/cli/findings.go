package cli

import (
	"cmp"

	"github.com/hqlc/hqlc/internal/source"
)

// A finding is a diagnostic, or one of its notes, as "check --json" prints it.
type finding struct {
	Path string `json:"path,omitempty"`
	extent
	Severity string      `json:"severity,omitempty"`
	Code     source.Code `json:"code,omitempty"`
	Message  string      `json:"message"`
	Hint     string      `json:"hint,omitempty"`
	Notes    []finding   `json:"notes,omitempty"`
	Fix      *fix        `json:"fix,omitempty"`
}

// An extent is a span in lines and columns.
type extent struct {
	Line      int `json:"line,omitempty"`
	Column    int `json:"column,omitempty"`
	EndLine   int `json:"endLine,omitempty"`
	EndColumn int `json:"endColumn,omitempty"`
}

type fix struct {
	Title string `json:"title"`
	Edits []edit `json:"edits"`
}

type edit struct {
	extent
	Text string `json:"text"`
}

func extentOf(file *source.File, span source.Span) (e extent) {
	e.Line, e.Column = file.Position(span.Pos)
	e.EndLine, e.EndColumn = file.Position(span.End)
	return e
}

func newFinding(file *source.File, span source.Span, message string) finding {
	if file == nil {
		return finding{Message: message}
	}
	return finding{Path: file.Path, extent: extentOf(file, span), Message: message}
}

func forEditors(diagnostics []*source.Diagnostic) []finding {
	findings := []finding{}
	for _, d := range diagnostics {
		f := newFinding(d.File, d.Span(), d.Message)
		if f.Severity, f.Code, f.Hint = "error", d.Code, d.Hint; d.Warning {
			f.Severity = "warning"
		}
		for _, note := range d.Notes {
			var file *source.File
			if note.Placed {
				file = cmp.Or(note.File, d.File)
			}
			f.Notes = append(f.Notes, newFinding(file, note.Span(), note.Message))
		}
		if d.Fix != nil {
			f.Fix = &fix{Title: d.Fix.Title}
			for _, e := range d.Fix.Edits {
				f.Fix.Edits = append(f.Fix.Edits, edit{extentOf(d.File, source.Span{Pos: e.Pos, End: e.End}), e.Text})
			}
		}
		findings = append(findings, f)
	}
	return findings
}
