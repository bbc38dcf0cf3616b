package ide

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// renameCase returns the changes that rename a case of an enum. Its name is also a string and a
// property at run time, so it refuses if the program may spell it as one of those.
func (r *renaming) renameCase(ctx context.Context, c enumCase) (changes []Change, err error) {
	first := r.files[0]
	if r.files, err = first.relatives(ctx, first.snapshot.exactFile, r.from, r.to, c.enum.Text); err != nil {
		return nil, err
	}
	isPassedOn := slices.ContainsFunc(r.files, func(f *File) bool { return f.passesOn(c.enum) })
	isDeclared := false
	for _, f := range r.files {
		change, certain := Change{File: f.Source}, map[source.Pos]bool{} // by the form that names any case
		for _, ref := range f.usesOfCase(c) {
			change.Edits, isDeclared = append(change.Edits, source.Replace(ref.Span, r.to)), isDeclared || ref.Defines
		}
		f.eachCase(func(other enumCase) {
			nest := f.formsAt(other.span.Pos)
			certain[nest[len(nest)-1].Pos] = !other.guessed
		})
		walk(f.forms, func(form *reader.Form) bool {
			if settled, isCase := certain[form.Pos]; err == nil && !settled && f.namesProperty(form, r.from) {
				isText := form.Kind == reader.String || form.Kind == reader.Keyword
				if isCase || isText || isPassedOn || hasWord(f.slice(form.Span()), c.enum.Text) {
					err = fmt.Errorf("%s at %s may stand for the case, as a string or a property", r.from, where(Place{File: f.Source, Span: form.Span()}))
				}
			}
			return true
		})
		if change.Edits != nil {
			changes = append(changes, change)
		}
	}
	if err == nil && !isDeclared {
		err = fmt.Errorf("a macro makes the case %s", r.from)
	}
	if err == nil {
		err = r.verify(ctx, changes)
	}
	if err != nil {
		return nil, err
	}
	return changes, nil
}

// passesOn reports whether f uses an enum as a value, so that its cases may be read under another name.
func (f *File) passesOn(enum *macro.Name) bool {
	return slices.ContainsFunc(f.written(), func(u macro.Use) bool {
		if u.Declares || identityOf(u.Name.Resolved()) != identityOf(enum) || strings.HasPrefix(f.Source.Text[u.Place.End:], ".") {
			return false
		}
		nest := f.formsAt(u.Place.Pos)
		isListed := len(nest) == 3 && nest[1].Kind == reader.Vector && (nest[0].IsCall("import") || nest[0].IsCall("export"))
		isType := func(form *reader.Form) bool { return form.Kind == reader.Typed || form.Kind == reader.Keyword }
		return !isListed && !slices.ContainsFunc(nest, isType)
	})
}
