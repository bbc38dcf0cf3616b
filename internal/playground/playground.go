// Package playground compiles one file in memory to all that the playground's page shows.
package playground

import (
	"context"
	"strings"
	"unicode/utf16"

	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/unparse"
	"github.com/hqlc/hqlc/internal/vfs"
	"github.com/hqlc/hqlc/reader"
)

const (
	fileName         = "main.hql"
	librarySpecifier = "./hql-library.js" // as with --outdir
	expansionWidth   = 80
	maxPrinted       = 64 << 10
)

// A Request is a program, with the flags to compile it by.
type Request struct {
	Source   string `json:"source"`
	Optimize bool   `json:"optimize"`
	Strict   bool   `json:"strict"`
}

// A Result is what became of a Request.
type Result struct {
	Problems []Problem `json:"problems"`
	Printed  string    `json:"printed"` // by macros
	Program  *Program  `json:"program"` // nil after an error
}

// A Problem is an error or a warning. Its offsets count UTF-16 units, as the page's editor does.
type Problem struct {
	From     int    `json:"from"`
	To       int    `json:"to"`
	Severity string `json:"severity"`
	Message  string `json:"message"`
	Report   string `json:"report"` // as the command line shows it
}

// A Program is a file that compiled.
type Program struct {
	Expansion  string   `json:"expansion"`
	JavaScript string   `json:"javascript"` // imports the library, which would bury it
	Runnable   string   `json:"runnable"`   // carries the library
	SourceMap  string   `json:"sourceMap"`  // of Runnable
	Imports    []string `json:"imports"`    // what Runnable needs from outside
}

// Compile compiles a Request. Its macros run, but reach no file.
func Compile(request Request) Result {
	var printed cappedText
	files := vfs.Memory(map[string][]byte{fileName: []byte(request.Source)})
	compiler := driver.New(driver.Options{Optimize: request.Optimize, Strict: request.Strict, Stderr: &printed})
	m := compiler.BeginIn(context.Background(), files).Open(fileName)

	result := Result{Problems: []Problem{}, Printed: printed.String()}
	for _, d := range m.Diagnostics() {
		result.Problems = append(result.Problems, newProblem(m.File(), d))
	}
	if !m.Failed() {
		var crash *source.Diagnostic
		if result.Program, crash = newProgram(m); crash != nil {
			result.Problems = append(result.Problems, newProblem(m.File(), crash))
		}
	}
	return result
}

func newProgram(m *driver.Module) (*Program, *source.Diagnostic) {
	shown, crash := m.Generate(driver.Emit{Library: librarySpecifier})
	if crash != nil {
		return nil, crash
	}
	runnable, crash := m.Generate(driver.Emit{SourceName: fileName})
	if crash != nil {
		return nil, crash
	}
	return &Program{
		Expansion:  reader.Pretty(unparse.Module(m.Core()), expansionWidth),
		JavaScript: shown.Code,
		Runnable:   runnable.Code,
		SourceMap:  runnable.SourceMap,
		Imports:    append([]string{}, m.Specifiers()...),
	}, nil
}

func newProblem(file *source.File, d *source.Diagnostic) Problem {
	offset := func(pos source.Pos) int { return len(utf16.Encode([]rune(file.Text[:file.Offset(pos)]))) }
	p := Problem{From: offset(d.Pos), To: offset(max(d.Pos, d.End)), Severity: "error", Message: d.Headline(), Report: source.Render(d, false)}
	if d.Warning {
		p.Severity = "warning"
	}
	if d.Hint != "" {
		p.Message += "\nhint: " + d.Hint
	}
	return p
}

// A cappedText keeps the start of what is written to it, as a macro may print without end.
type cappedText struct{ strings.Builder }

func (t *cappedText) Write(p []byte) (int, error) {
	if room := maxPrinted - t.Len(); len(p) <= room {
		t.Builder.Write(p)
	} else if room >= 0 {
		t.WriteString(string(p[:room]) + "…\n")
	}
	return len(p), nil
}
