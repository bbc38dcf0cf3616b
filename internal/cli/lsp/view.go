package lsp

import (
	"path/filepath"
	"sort"
	"strings"

	"github.com/hqlc/hqlc/internal/ide"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/vfs"
)

// A document is a file that the editor has open.
type document struct {
	uri     string
	opening int // tells it from an earlier one that was closed
	version int
	text    string
}

// A view is the editor's state at one moment. It translates between the protocol's URIs and
// positions and the compiler's, and never changes.
type view struct {
	encoding  encoding
	client    capabilities
	documents map[string]document // by real path
	roots     map[string]string   // real paths, by the editor's own for them
}

// path returns the real path of a URI. A buffer that has no file yet is given one in the working folder.
func (v view) path(uri string) string {
	if path := pathOf(uri); path != "" {
		return vfs.Disk.RealPath(path)
	}
	return vfs.Disk.RealPath("." + strings.NewReplacer("/", "_", `\`, "_", ":", "_").Replace(uri) + ".hql")
}

// uri spells a file as the editor does, which may be through a link.
func (v view) uri(file *source.File) string {
	if doc, ok := v.documents[file.Path]; ok {
		return doc.uri
	}
	path := vfs.Disk.RealPath(file.Path)
	if doc, ok := v.documents[path]; ok {
		return doc.uri
	}
	for written, real := range v.roots {
		if rest, ok := strings.CutPrefix(path, real+string(filepath.Separator)); ok {
			return uriOf(filepath.Join(written, rest))
		}
	}
	return uriOf(path)
}

const byteOrderMark = "\uFEFF"

// margin returns how many units the editor has before a line that the compiler has not.
func (v view) margin(file *source.File, line int) int {
	if line == 0 && strings.HasPrefix(v.documents[file.Path].text, byteOrderMark) {
		return v.encoding.width(byteOrderMark)
	}
	return 0
}

func (v view) pos(file *source.File, p position) source.Pos {
	starts := file.LineStarts()
	if p.Line >= len(starts) {
		return source.Pos(len(file.Text))
	}
	start := starts[max(p.Line, 0)]
	return start + source.Pos(v.encoding.advance(file.Text[start:], p.Character-v.margin(file, p.Line)))
}

func (v view) span(file *source.File, r textRange) source.Span {
	start, end := v.pos(file, r.Start), v.pos(file, r.End)
	return source.Span{Pos: min(start, end), End: max(start, end)}
}

func (v view) position(file *source.File, pos source.Pos) position {
	starts, pos := file.LineStarts(), file.Offset(pos)
	line := sort.Search(len(starts), func(i int) bool { return starts[i] > pos }) - 1
	return position{line, v.margin(file, line) + v.encoding.width(file.Text[starts[line]:pos])}
}

func (v view) textRange(file *source.File, span source.Span) textRange {
	return textRange{v.position(file, span.Pos), v.position(file, span.End)}
}

func (v view) location(p ide.Place) location {
	return location{v.uri(p.File), v.textRange(p.File, p.Span)}
}

func (v view) textEdits(file *source.File, edits []source.Edit) []textEdit {
	lineEnd := "\n"
	if text := v.documents[file.Path].text; strings.Contains(text, "\r\n") {
		lineEnd = "\r\n"
	}
	return convert(edits, func(e source.Edit) textEdit {
		return textEdit{v.textRange(file, source.Span{Pos: e.Pos, End: e.End}), strings.ReplaceAll(e.Text, "\n", lineEnd)}
	})
}

func (v view) workspaceEdit(changes ...ide.Change) *workspaceEdit {
	edit := &workspaceEdit{Changes: map[string][]textEdit{}}
	for _, change := range changes {
		edit.Changes[v.uri(change.File)] = v.textEdits(change.File, change.Edits)
	}
	return edit
}

func (v view) diagnostic(d *source.Diagnostic) diagnostic {
	out := diagnostic{Range: v.textRange(d.File, d.Span()), Severity: severityError, Code: string(d.Code), Source: "hqlc", Message: d.Message}
	if d.Warning {
		out.Severity = severityWarning
	}
	if d.Code == source.Unused {
		out.Tags = []int{tagUnnecessary}
	}
	if d.Hint != "" {
		out.Message += "\nhint: " + d.Hint
	}
	for _, note := range d.Notes {
		place := ide.Place{File: note.File, Span: note.Span()}
		if place.File == nil {
			place.File = d.File
		}
		if note.Placed {
			out.Related = append(out.Related, related{v.location(place), note.Message})
		} else {
			out.Message += "\nnote: " + note.Message
		}
	}
	return out
}

// convert maps a slice. The result is never nil, which JSON would write as null.
func convert[From, To any](items []From, to func(From) To) []To {
	out := make([]To, len(items))
	for i, item := range items {
		out[i] = to(item)
	}
	return out
}
