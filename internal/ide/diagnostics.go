package ide

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/vfs"
)

// Diagnostics returns the errors and warnings of a file, as "hqlc check" would give them.
func (s *Snapshot) Diagnostics(ctx context.Context, path string) ([]*source.Diagnostic, error) {
	f, err := s.exactFile(ctx, path)
	if err != nil {
		return nil, err
	}
	return slices.Concat(f.ownDiagnostics(), f.importDiagnostics()), nil
}

func (f *File) ownDiagnostics() []*source.Diagnostic {
	if f.crash != nil {
		return []*source.Diagnostic{f.crash}
	}
	list := slices.Concat(f.module.Diagnostics(), f.module.Unused())
	for i, d := range list {
		if d.File == nil || d.File.Path != f.Source.Path { // as about the settings in package.json
			list[i] = f.pointAt(d, source.Span{})
		}
	}
	return list
}

// pointAt returns a diagnostic in f for one that is in another file.
func (f *File) pointAt(d *source.Diagnostic, span source.Span) *source.Diagnostic {
	here := d.Code.Errorf(span, "%s", d.Message)
	here.File, here.Warning = f.Source, d.Warning
	if d.File != nil {
		here.Message = "in " + filepath.Base(d.File.Path) + ": " + d.Message
		here.Notes = []source.Note{{Message: d.Message, Placed: true, File: d.File, Pos: d.Pos, End: d.End}}
	}
	return here
}

// importDiagnostics shows, at each import, the first error behind it in a file that is not open to show its own.
func (f *File) importDiagnostics() (list []*source.Diagnostic) {
	if f.module == nil || !f.module.Failed() {
		return nil
	}
	for _, form := range f.forms {
		specifier := specifierOf(form)
		if specifier == nil || form.IsCall("import-dynamic") || !f.module.ImportsHQL(specifier.Text) || !f.exists(specifier.Text) {
			continue
		}
		for _, m := range f.snapshot.exact.build.Open(f.module.Resolve(specifier.Text)).Failures() {
			first := slices.IndexFunc(m.Diagnostics(), func(d *source.Diagnostic) bool { return !d.Warning })
			if _, open := f.snapshot.buffers[m.Path]; first >= 0 && !open {
				list = append(list, f.pointAt(m.Diagnostics()[first], specifier.Span()))
				break
			}
		}
	}
	return list
}

// exists reports whether a specifier leads to a file.
func (f *File) exists(specifier string) bool {
	path := f.module.Resolve(specifier)
	return path != "" && vfs.Follow(f.snapshot.files, path) == vfs.File
}

// A Fix is a way to mend a diagnostic.
type Fix struct {
	source.Fix
	Of      *source.Diagnostic
	Certain bool
}

// Fixes returns the ways to mend the diagnostics that touch span.
func (f *File) Fixes(ctx context.Context, span source.Span) (fixes []Fix, err error) {
	name, _ := f.nameAt(span.Pos)
	for _, d := range f.ownDiagnostics() {
		text, touched := f.slice(d.Span()), span.Pos <= d.End && d.Pos <= span.End
		offer := func(title string, edit source.Edit) {
			fixes = append(fixes, Fix{Fix: source.Fix{Title: title, Edits: []source.Edit{edit}}, Of: d})
		}
		if touched && d.Fix != nil {
			fixes = append(fixes, Fix{*d.Fix, d, true})
		}
		// Only the first use of an undefined name is reported, but an import mends them all.
		if d.Code == source.UndefinedName && (touched || name != nil && name.IsUndefined() && name.Text == text) {
			found, err := f.importables(ctx, func(export string) bool { return export == text })
			if err != nil {
				return nil, err
			}
			for _, i := range found {
				offer("Import "+text+" from "+quoted(i.specifier), f.importEdit(text, i.specifier))
			}
		}
		if touched && d.Suggestion != "" && f.isSymbol(d.Span()) {
			offer("Change to "+d.Suggestion, source.Replace(d.Span(), d.Suggestion))
		}
	}
	return fixes, nil
}

func (t *Text) isSymbol(span source.Span) bool {
	symbol, _, _ := t.symbolAt(span.Pos)
	return symbol != nil && symbol.Span() == span
}
