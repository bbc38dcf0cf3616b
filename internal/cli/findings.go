package cli

import (
	"cmp"

	"github.com/hqlc/hqlc/internal/source"
)

// A finding is a diagnostic, or one of its notes, as "check --json" prints it.
type finding struct {
	Path string `json:"path,omitempty"`
	start
	Severity string      `json:"severity,omitempty"`
	Message  string      `json:"message"`
	Code     source.Code `json:"code,omitempty"`
	end
	Hint  string    `json:"hint,omitempty"`
	Notes []finding `json:"notes,omitempty"`
	Fix   *fix      `json:"fix,omitempty"`
}

// The two ends of a span, in lines and columns.
type (
	start struct {
		Line   int `json:"line,omitempty"`
		Column int `json:"column,omitempty"`
	}
	end struct {
		EndLine   int `json:"endLine,omitempty"`
		EndColumn int `json:"endColumn,omitempty"`
	}
)

type fix struct {
	Title string `json:"title"`
	Edits []edit `json:"edits"`
}

type edit struct {
	start
	end
	Text string `json:"text"`
}

func extentOf(file *source.File, span source.Span) (s start, e end) {
	s.Line, s.Column = file.Position(span.Pos)
	e.EndLine, e.EndColumn = file.Position(span.End)
	return s, e
}

func newFinding(file *source.File, span source.Span, message string) finding {
	if file == nil {
		return finding{Message: message}
	}
	f := finding{Path: file.Path, Message: message}
	f.start, f.end = extentOf(file, span)
	return f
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
				from, to := extentOf(d.File, source.Span{Pos: e.Pos, End: e.End})
				f.Fix.Edits = append(f.Fix.Edits, edit{from, to, e.Text})
			}
		}
		findings = append(findings, f)
	}
	return findings
}
