package ide

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/packages"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// isOwn reports whether name is declared where the user can change it.
func isOwn(name *macro.Name) bool {
	place := name.Declaration()
	return place.File != nil && !packages.IsInstalled(place.File.Path)
}

// Renamable returns the span of the name at pos, or why it cannot be renamed.
func (f *File) Renamable(pos source.Pos) (source.Span, error) {
	uses := f.usesAt(pos)
	if uses == nil {
		if c, ok := f.caseAt(pos); ok {
			if !isOwn(c.enum) {
				return source.Span{}, fmt.Errorf("%s is not defined in this project", c.enum.Text)
			}
			return c.span, nil
		}
		return source.Span{}, errors.New("there is no variable, function or macro here to rename")
	}
	switch name := uses[0].Name; {
	case !slices.ContainsFunc(uses, func(u macro.Use) bool { return isOwn(u.Name) }):
		return source.Span{}, fmt.Errorf("%s is not defined in this project", name.Text)
	case name.Place.File == nil:
		return source.Span{}, fmt.Errorf("a macro makes up the name %s", name.Text)
	case name.Text == "default" && name.TopLevel():
		return source.Span{}, errors.New("a default export has no name to change")
	}
	return uses[0].Place.Span, nil
}

// Rename returns the changes that give the name at pos a new spelling throughout the workspace.
func (f *File) Rename(ctx context.Context, pos source.Pos, text string) ([]Change, error) {
	f, err := f.snapshot.exactFile(ctx, f.path)
	if err != nil {
		return nil, err
	}
	span, err := f.Renamable(pos)
	if err != nil {
		return nil, err
	}
	r := renaming{from: f.slice(span), to: text, files: []*File{f}}
	if err := r.checkSpelling(); err != nil || r.from == r.to {
		return nil, err
	}
	if c, ok := f.caseAt(pos); ok && f.usesAt(pos) == nil {
		return r.renameCase(ctx, c)
	}
	start := Place{File: f.Source, Span: span}
	if r.family = gather(start, r.files, isOwn); !r.local {
		if r.files, err = f.relatives(ctx, f.snapshot.exactFile, r.from, r.to); err != nil {
			return nil, err
		}
		r.family = gather(start, r.files, isOwn)
	}
	if err := cmp.Or(r.checkFaultyForms(), r.checkModuleValues()); err != nil {
		return nil, err
	}
	changes, err := r.changes()
	if err == nil {
		err = r.verify(ctx, changes)
	}
	if err != nil {
		return nil, err
	}
	return changes, nil
}

// A renaming is a rename that is being worked out.
type renaming struct {
	from, to string
	files    []*File // all that it may affect
	family
}

func (r *renaming) checkSpelling() error {
	if forms, _ := reader.Read(r.to); len(forms) != 1 || forms[0].Kind != reader.Symbol || forms[0].Text != r.to {
		return fmt.Errorf("%q is not a name", r.to)
	}
	for _, text := range []string{r.from, r.to} {
		if text == "&form" || text == "&env" || len(text) > 1 && text[0] == '$' && strings.Trim(text[1:], "0123456789") == "" {
			return fmt.Errorf("%s has a meaning of its own", text)
		}
	}
	if strings.HasSuffix(r.from, "#") && !strings.HasSuffix(r.to, "#") {
		return fmt.Errorf("without its #, %s could capture a name of the macro's caller", r.to)
	}
	return nil
}

func where(p Place) string {
	line, _ := p.File.Position(p.Pos)
	return fmt.Sprintf("line %d of %s", line, filepath.Base(p.File.Path))
}

func (r *renaming) changes() (changes []Change, err error) {
	keys := map[spot]bool{}
	for _, f := range r.files {
		if f.index != nil {
			for _, key := range f.index.Keys {
				if key.File != nil {
					keys[spotOf(key)] = true
				}
			}
		}
	}
	var text *Text
	for _, ref := range r.references() {
		if packages.IsInstalled(ref.File.Path) {
			return nil, fmt.Errorf("an installed package needs the name %s, at %s", r.from, where(ref.Place))
		}
		if len(changes) == 0 || changes[len(changes)-1].File.Path != ref.File.Path {
			snapshot := r.files[0].snapshot
			changes, text = append(changes, Change{File: ref.File}), snapshot.Text(snapshot.pathOf(ref.File))
		}
		spelling, err := r.spellingAt(text, ref, keys[spotOf(ref.Place)])
		if err != nil {
			return nil, err
		}
		change := &changes[len(changes)-1]
		change.Edits = append(change.Edits, source.Replace(ref.Span, spelling))
	}
	return changes, nil
}

// spellingAt returns the text for one reference. Where that also names a property or another module's
// export, the old name stays for those.
func (r *renaming) spellingAt(t *Text, ref Reference, isKey bool) (string, error) {
	symbol, holder, index := t.symbolAt(ref.Pos)
	if symbol == nil {
		return r.to, nil
	}
	nest := t.formsAt(ref.Pos)
	after := func(words ...string) bool {
		return index > 0 && holder.Items[index-1].Kind == reader.Symbol && slices.Contains(words, holder.Items[index-1].Text)
	}
	uses := r.usesOf(ref)
	switch {
	case uses[0].Name.IsPatternVariable():
	case holder.Kind == reader.Map && !after("&", "...", ".", "=") && !isParameterMap(nest) && (isKey || uses[0].Guessed):
		return r.from + ": " + r.to, nil
	case isKey:
		return "", fmt.Errorf("%s is also the name of a property, at %s", r.from, where(ref.Place))
	case holder.Kind == reader.Vector && !after("as") && slices.ContainsFunc(uses, isForeignImport):
		return r.from + " as " + r.to, nil
	}
	return r.to, nil
}

func (r *renaming) usesOf(ref Reference) []macro.Use {
	compare := func(u macro.Use, at spot) int {
		if order := strings.Compare(u.Place.File.Path, at.path); order != 0 {
			return order
		}
		return int(u.Place.Pos - at.pos)
	}
	start, _ := slices.BinarySearchFunc(r.uses, spotOf(ref.Place), compare)
	end, _ := slices.BinarySearchFunc(r.uses, spot{ref.File.Path, ref.Pos + 1}, compare)
	return r.uses[start:end]
}

func isForeignImport(u macro.Use) bool {
	return u.Declares && u.Name.Specifier != "" && (u.Name.Origin == nil || !isOwn(u.Name.Origin))
}

// isParameterMap reports whether the symbol that ends nest is in the {k: default} of (fn name {k: default} body).
func isParameterMap(nest []*reader.Form) bool {
	if len(nest) < 3 {
		return false
	}
	fn, params := nest[len(nest)-3], nest[len(nest)-2]
	first := slices.IndexFunc(fn.Items, isBracketed)
	return isFunctionForm(fn) && fn.Items[first] == params && first < len(fn.Items)-1
}
