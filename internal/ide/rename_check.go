package ide

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// A rename is not checked by reasoning about scopes, which macros would defeat. It is tried: the
// edited files are expanded, and every symbol must come to mean what it did before.

// checkFaultyForms refuses if an error may have kept the expander from a use.
func (r *renaming) checkFaultyForms() (err error) {
	for _, f := range r.files {
		if f.index != nil && f.errors() == 0 {
			continue
		}
		walk(f.forms, func(form *reader.Form) bool {
			if err == nil && form.Is(r.from) && f.usesAt(form.Pos) == nil {
				if name, _ := f.nameAt(form.Pos); f.index == nil || name != nil && r.names[identityOf(name)] != nil {
					err = fmt.Errorf("because of an error, it is not known what %s means at %s", r.from, where(Place{File: f.Source, Span: form.Span()}))
				}
			}
			return true
		})
	}
	return err
}

// checkModuleValues refuses if a file that has the exporting module as a value names a property like the export.
func (r *renaming) checkModuleValues() (err error) {
	for _, f := range r.files {
		if r.local || !r.hasModuleAsValue(f) {
			continue
		}
		walk(f.forms, func(form *reader.Form) bool {
			isRenamed := func(u macro.Use) bool { return u.Place.File == f.Source && contains(form.Span(), u.Place.Span) }
			if err == nil && f.namesProperty(form, r.from) && !slices.ContainsFunc(r.uses, isRenamed) {
				err = fmt.Errorf("%s may be read as a property of its module, at %s", r.from, where(Place{File: f.Source, Span: form.Span()}))
			}
			return true
		})
	}
	return err
}

// hasModuleAsValue reports whether f passes on, or imports dynamically, a module that exports the name.
func (r *renaming) hasModuleAsValue(f *File) (found bool) {
	isRenamed := func(export *macro.Name) bool { return r.names[identityOf(export)] != nil }
	for _, u := range f.written() {
		if !u.Declares && slices.ContainsFunc(u.Name.Members(), isRenamed) && !strings.HasPrefix(f.Source.Text[u.Place.End:], ".") {
			return true
		}
	}
	walk(f.forms, func(form *reader.Form) bool {
		if specifier := specifierOf(form); specifier != nil && form.IsCall("import-dynamic") && f.module != nil {
			found = found || slices.ContainsFunc(r.files, func(other *File) bool {
				return other.path == f.module.Resolve(specifier.Text) && slices.ContainsFunc(other.exports(), isRenamed)
			})
		}
		return true
	})
	return found
}

func (t *Text) namesProperty(form *reader.Form, name string) bool {
	switch form.Kind {
	case reader.Path, reader.Selector:
		return slices.ContainsFunc(reader.Steps(form.Text), func(step reader.Step) bool { return step.Name == name })
	case reader.Keyword, reader.String:
		return form.Text == name
	case reader.Symbol:
		if form.Text == name {
			_, holder, index := t.symbolAt(form.Pos)
			return holder.Kind == reader.Map || holder.Kind == reader.Entry && index == 0 || holder.IsCall(".") && index == 2
		}
	}
	return false
}

// verify expands the changed files, and compares what their symbols mean.
func (r *renaming) verify(ctx context.Context, changes []Change) error {
	renamed := r.files[0].snapshot.after(changes...)
	defer renamed.Release()
	paths := make([]string, len(r.files))
	for i, f := range r.files {
		paths[i] = f.path
	}
	after, err := renamed.expandAll(ctx, paths, renamed.exactFile)
	if err != nil {
		return err
	}
	expanded := expandedSpots(r.files)
	pairs := pairing{map[*macro.Name]*macro.Name{}, map[*macro.Name]*macro.Name{}}
	for i, old := range r.files {
		if d := after[i].newError(old); d != nil {
			return fmt.Errorf("that would be an error at %s: %s", where(Place{File: d.File, Span: d.Span()}), d.Message)
		}
		if old.index == nil || after[i].index == nil {
			continue
		}
		before, now := comparableUses(old), comparableUses(after[i])
		for n, u := range before {
			if n >= len(now) || u.Declares != now[n].Declares || !expanded.overrules(u) && !pairs.match(u.Name, now[n].Name) {
				return fmt.Errorf("renaming %s to %s would capture a name: %s at %s would mean something else",
					r.from, r.to, u.Name.Text, where(Place{File: old.Source, Span: u.Pos.Span()}))
			}
		}
		if len(now) > len(before) {
			return fmt.Errorf("renaming %s to %s would change how %s is read", r.from, r.to, filepath.Base(old.path))
		}
	}
	return nil
}

// comparableUses returns f's uses in an order that a harmless rename keeps. A name that a
// scope declares twice is declared later the second time, so the declarations go by position.
func comparableUses(f *File) []macro.Use {
	uses := slices.Clone(f.index.Uses)
	slices.SortStableFunc(uses, func(a, b macro.Use) int {
		if a.Declares && b.Declares {
			return cmp.Or(cmp.Compare(a.Pos, b.Pos), strings.Compare(pathOf(a.Place), pathOf(b.Place)), cmp.Compare(a.Place.Pos, b.Place.Pos))
		}
		return rank(b.Declares) - rank(a.Declares)
	})
	return uses
}

// A pairing is a one-to-one match of the names before a rename with those after it.
type pairing struct{ forward, back map[*macro.Name]*macro.Name }

func (p pairing) match(old, fresh *macro.Name) bool {
	if old.Declaration().File == nil || fresh.Declaration().File == nil {
		return identityOf(old) == identityOf(fresh)
	}
	if p.forward[old] == nil && p.back[fresh] == nil {
		p.forward[old], p.back[fresh] = fresh, old
	}
	return p.forward[old] == fresh
}

func (f *File) errors() (n int) {
	for _, d := range f.ownDiagnostics() {
		n += rank(!d.Warning)
	}
	return n
}

// newError returns an error of f if it has more than old had.
func (f *File) newError(old *File) *source.Diagnostic {
	if f.errors() <= old.errors() {
		return nil
	}
	faults := slices.DeleteFunc(slices.Clone(f.ownDiagnostics()), func(d *source.Diagnostic) bool { return d.Warning })
	isNew := func(d *source.Diagnostic) bool {
		return !slices.ContainsFunc(old.ownDiagnostics(), func(other *source.Diagnostic) bool { return other.Message == d.Message })
	}
	return faults[max(0, slices.IndexFunc(faults, isNew))]
}
