package ide

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// specifierOf returns the string that names the module of an import, a re-export or a dynamic import, or nil.
func specifierOf(f *reader.Form) *reader.Form {
	if !f.IsCall("import") && !f.IsCall("export") && !f.IsCall("import-dynamic") {
		return nil
	}
	for i, item := range f.Items {
		if item.Kind == reader.String && (i == 1 && !f.IsCall("export") || f.Items[i-1].Is("from")) {
			return item
		}
	}
	return nil
}

func (t *Text) specifierAt(pos source.Pos) *reader.Form {
	if nest := t.formsAt(pos); len(nest) > 1 && specifierOf(nest[len(nest)-2]) == nest[len(nest)-1] {
		return nest[len(nest)-1]
	}
	return nil
}

// Move returns the changes that keep relative imports right when files and folders move from each key to its value.
func (s *Snapshot) Move(ctx context.Context, moves map[string]string) (changes []Change, err error) {
	moved := func(path string) string {
		for from, to := range moves {
			if path == from || holds(from, path) {
				return to + path[len(from):]
			}
		}
		return path
	}
	paths, err := s.paths(ctx)
	for _, path := range paths {
		t := s.Text(path)
		change := Change{File: t.Source}
		walk(t.forms, func(f *reader.Form) bool {
			if specifier := specifierOf(f); specifier != nil && strings.HasPrefix(specifier.Text, ".") && driver.IsPath(specifier.Text) {
				written, query := cutQuery(specifier.Text)
				target := filepath.Join(filepath.Dir(path), written)
				if filepath.Join(filepath.Dir(moved(path)), written) != moved(target) {
					fresh := driver.RelativeSpecifier(filepath.Dir(moved(path)), moved(target)) + query
					change.Edits = append(change.Edits, source.Replace(specifier, quoted(fresh)))
				}
			}
			return true
		})
		if change.Edits != nil {
			changes = append(changes, change)
		}
	}
	return changes, err
}

// cutQuery takes a bundler's suffix, such as ?worker, off a specifier.
func cutQuery(specifier string) (path, query string) {
	path, _, _ = strings.Cut(specifier, "?")
	return path, specifier[len(path):]
}

func quoted(text string) string { return (&reader.Form{Kind: reader.String, Text: text}).String() }

// An importable is an export that a file could import.
type importable struct {
	entry
	specifier string
}

// importables returns the exports of the workspace and of the built-in packages for which wanted is true.
func (f *File) importables(ctx context.Context, wanted func(text string) bool) (found []importable, err error) {
	outlines, err := f.snapshot.outlines(ctx, f.path)
	for _, o := range outlines {
		specifier := driver.RelativeSpecifier(filepath.Dir(f.path), o.path)
		for _, e := range o.exports {
			if e.text != "default" && wanted(e.text) && !strings.HasPrefix(filepath.Base(o.path), ".") {
				found = append(found, importable{e, specifier})
			}
		}
	}
	packages := macro.Packages()
	for _, specifier := range slices.Sorted(maps.Keys(packages)) {
		for _, name := range packages[specifier] {
			if wanted(name.Text) && macro.BuiltInName(name.Text) == nil {
				found = append(found, importable{entryOf(name), specifier})
			}
		}
	}
	return found, err
}

// importEdit adds a name to the import of a module, or writes a new import after the others.
func (t *Text) importEdit(name, specifier string) source.Edit {
	line := "(import [" + name + "] from " + quoted(specifier) + ")"
	var last *reader.Form
	for _, f := range t.forms {
		if !f.IsCall("import") {
			continue
		}
		last = f
		if from := specifierOf(f); from != nil && from.Text == specifier && f.Items[1].Kind == reader.Vector {
			if names := f.Items[1].Items; len(names) > 0 {
				return source.Replace(names[len(names)-1].End(), t.separator(names)+name)
			}
			return source.Replace(f.Items[1].Pos+1, name)
		}
	}
	if last != nil {
		return source.Replace(t.endOfLine(last), "\n"+line)
	}
	return source.Replace(t.firstCode(), line+"\n\n")
}

// separator returns what stands between names: a comma and a space if the author writes commas.
func (t *Text) separator(names []*reader.Form) string {
	if strings.Contains(t.Source.Text[names[0].Pos:names[len(names)-1].End()], ",") {
		return ", "
	}
	return " "
}

// endOfLine returns the end of f, or of a comment that follows it on its line.
func (t *Text) endOfLine(f *reader.Form) source.Pos {
	rest, _, _ := strings.Cut(t.Source.Text[f.End():], "\n")
	if strings.HasPrefix(strings.TrimSpace(rest), ";") {
		return f.End() + source.Pos(len(rest))
	}
	return f.End()
}

// firstCode returns where the first form that is no directive starts, with the comments directly above it.
func (t *Text) firstCode() source.Pos {
	first := slices.IndexFunc(t.forms, func(f *reader.Form) bool { return f.Kind != reader.String })
	if first < 0 {
		return source.Pos(len(t.Source.Text))
	}
	pos := t.forms[first].Pos
	for _, comment := range slices.Backward(t.allComments()) {
		ownLine := comment.Pos == t.lineStart(comment.Pos) && !strings.HasPrefix(t.slice(comment.Span), "#!")
		if comment.End < pos && ownLine && t.isLineBreak(comment.End, pos) {
			pos = comment.Pos
		}
	}
	return pos
}
