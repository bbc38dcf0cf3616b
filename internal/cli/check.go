package cli

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc/internal/build/bundle"
	"github.com/hqlc/hqlc/internal/build/outdir"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "report errors and warnings, and write nothing",
		UsageText: "hqlc check [--json] PATH...",
		Flags:     []cli.Flag{switchFlag("json", "print them to standard output as a JSON array")},
		Action:    check,
	}
}

func check(ctx *cli.Context) error {
	if !ctx.Args().Present() {
		return usagef("check needs a file or a folder")
	}
	sources, err := outdir.Find(ctx.Args().Slice())
	if err != nil {
		return err
	}
	build := driver.New(driver.Options{Optimize: true, Stderr: ctx.App.ErrWriter}).Begin()
	if at := slices.Index(sources.Files, "-"); at >= 0 {
		if _, err := openFile(ctx, build, "-"); err != nil {
			return err
		}
		sources.Files[at] = stdinName
	}
	diagnostics := driver.Diagnostics(driver.Reach(build.OpenAll(sources.Files)))
	if ctx.Bool("json") {
		encoder := json.NewEncoder(ctx.App.Writer)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		if err := encoder.Encode(forEditors(diagnostics)); err != nil {
			return err
		}
	} else {
		report(ctx.App.ErrWriter, diagnostics)
	}
	if bundle.HasError(diagnostics) {
		return errReported
	}
	return nil
}

// A finding is a diagnostic, or one of its notes, as "check --json" prints it.
type finding struct {
	Path     string    `json:"path,omitempty"`
	Line     int       `json:"line,omitempty"`
	Column   int       `json:"column,omitempty"`
	Severity string    `json:"severity,omitempty"`
	Message  string    `json:"message"`
	Hint     string    `json:"hint,omitempty"`
	Notes    []finding `json:"notes,omitempty"`
}

func newFinding(file *source.File, pos source.Pos, message string) finding {
	f := finding{Message: message}
	if file != nil {
		f.Path = file.Path
		f.Line, f.Column = file.Position(pos)
	}
	return f
}

func forEditors(diagnostics []*source.Diagnostic) []finding {
	findings := []finding{}
	for _, d := range diagnostics {
		f := newFinding(d.File, d.Pos, d.Message)
		if f.Severity, f.Hint = "error", d.Hint; d.Warning {
			f.Severity = "warning"
		}
		for _, note := range d.Notes {
			var file *source.File
			if note.Placed {
				file = cmp.Or(note.File, d.File)
			}
			f.Notes = append(f.Notes, newFinding(file, note.Pos, note.Message))
		}
		findings = append(findings, f)
	}
	return findings
}
