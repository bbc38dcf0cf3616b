package bundle

import (
	"cmp"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/go-sourcemap/sourcemap"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// messages turns diagnostics into esbuild's errors and warnings. Each keeps its original as its Detail.
func messages(diagnostics []*source.Diagnostic) (errors, warnings []api.Message) {
	for _, d := range diagnostics {
		message := api.Message{ID: string(d.Code), Text: d.Headline(), Location: location(d.File, d.Span()), Detail: d}
		if d.Hint != "" {
			message.Notes = append(message.Notes, api.Note{Text: "hint: " + d.Hint})
		}
		for _, note := range d.Notes {
			var at *api.Location
			if note.Placed {
				at = location(cmp.Or(note.File, d.File), note.Span())
			}
			message.Notes = append(message.Notes, api.Note{Text: note.Message, Location: at})
		}
		if d.Warning {
			warnings = append(warnings, message)
		} else {
			errors = append(errors, message)
		}
	}
	return errors, warnings
}

// location counts the column as esbuild does: in bytes, from 0.
func location(file *source.File, span source.Span) *api.Location {
	if file == nil {
		return nil
	}
	pos := min(max(span.Pos, 0), source.Pos(len(file.Text)))
	line, _ := file.Position(pos)
	column, text := int(pos-file.LineStarts()[line-1]), file.Line(line)
	return &api.Location{
		File: absolute("", file.Path), Namespace: "file",
		Line: line, Column: column, Length: min(int(span.End-span.Pos), len(text)-column), LineText: text,
	}
}

// absolute resolves a path from folder, or from the working folder if that is empty.
func absolute(folder, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	path = filepath.Join(folder, path)
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

// originalSpan returns the form of file that a place in generated code comes from.
func originalSpan(file *source.File, sourceMap string, at *api.Location) source.Span {
	return reader.SpanIn(file, originalPos(file, sourceMap, at))
}

// originalPos follows a source map from a place in generated code back to file.
func originalPos(file *source.File, sourceMap string, at *api.Location) source.Pos {
	consumer, err := sourcemap.Parse("", []byte(sourceMap))
	if err != nil {
		return 0
	}
	units := len(utf16.Encode([]rune(at.LineText[:min(at.Column, len(at.LineText))])))
	_, _, line, column, found := consumer.Source(at.Line, units)
	if !found || line < 1 || line > len(file.LineStarts()) {
		return 0
	}
	start := file.LineStarts()[line-1]
	for offset, r := range file.Line(line) {
		if column <= 0 {
			return start + source.Pos(offset)
		}
		column -= utf16.RuneLen(r)
	}
	return start
}

// A locator finds the place that a message means. The file is nil if there is none to show.
type locator func(at *api.Location) (*source.File, source.Span)

// diagnostics turns esbuild's errors and warnings into hqlc's.
func (locate locator) diagnostics(errors, warnings []api.Message) (all []*source.Diagnostic) {
	for _, message := range errors {
		all = append(all, locate.diagnostic(message, false))
	}
	for _, message := range warnings {
		all = append(all, locate.diagnostic(message, true))
	}
	return all
}

func (locate locator) diagnostic(message api.Message, warning bool) *source.Diagnostic {
	if d, ours := message.Detail.(*source.Diagnostic); ours {
		return d
	}
	d := &source.Diagnostic{Code: source.Bundler, Message: message.Text, Warning: warning}
	if message.Location != nil {
		file, span := locate(message.Location)
		d.File, d.Pos, d.End = file, span.Pos, span.End
	}
	for _, note := range message.Notes {
		// esbuild words its advice for callers of its Go API.
		if strings.HasPrefix(note.Text, "You can mark the path") {
			d.Hint = "install the package; hqlc build can also leave it out, with --external"
			if specifier := unresolved(message); isBeside(d.File, specifier) {
				d.Hint = "a path starts with a dot: write " + strconv.Quote("./"+specifier)
			}
			continue
		}
		converted := source.Note{Message: strings.Replace(note.Text, "Platform: api.PlatformNode", "--platform node", 1)}
		if note.Location != nil {
			file, span := locate(note.Location)
			converted.File, converted.Pos, converted.End, converted.Placed = file, span.Pos, span.End, file != nil
		}
		if note.Text != "" {
			d.Notes = append(d.Notes, converted)
		}
	}
	return d
}

// Diagnostics converts the messages of a build that ran in folder. name says what to call each file.
func Diagnostics(result *api.BuildResult, folder string, name func(path string) string) []*source.Diagnostic {
	return locator(func(at *api.Location) (*source.File, source.Span) {
		if at.Namespace != "" && at.Namespace != "file" {
			return nil, source.Span{}
		}
		// A frame shows one line, so the lines above it need only be counted.
		above := strings.Repeat("\n", max(at.Line-1, 0))
		start := source.Pos(len(above) + at.Column)
		return &source.File{Path: name(absolute(folder, at.File)), Text: above + at.LineText}, source.Span{Pos: start, End: start + source.Pos(at.Length)}
	}).diagnostics(result.Errors, result.Warnings)
}

// HasError reports whether any of the diagnostics is more than a warning.
func HasError(diagnostics []*source.Diagnostic) bool {
	for _, d := range diagnostics {
		if !d.Warning {
			return true
		}
	}
	return false
}

// unresolved returns the specifier that a "Could not resolve" message is about.
func unresolved(message api.Message) string {
	specifier, _ := strconv.Unquote(strings.TrimPrefix(message.Text, "Could not resolve "))
	return specifier
}

func isBeside(file *source.File, name string) bool {
	if file == nil {
		return false
	}
	info, err := os.Stat(filepath.Join(filepath.Dir(file.Path), name))
	return err == nil && info.Mode().IsRegular()
}
