package ide

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// An identity tells a name from others by where it is declared. So the variables that one
// template's symbol becomes, one for each call, are one name here. So is a built-in one everywhere.
type identity struct {
	spot
	text   string
	global bool
}

// A spot is a position that means the same in any expansion of the same text.
type spot struct {
	path string
	pos  source.Pos
}

func spotOf(p Place) spot { return spot{pathOf(p), p.Pos} }

func pathOf(p Place) string {
	if p.File == nil {
		return ""
	}
	return p.File.Path
}

func identityOf(name *macro.Name) identity {
	id := identity{text: name.Text, global: name.Kind() == macro.GlobalName}
	if place := name.Declaration(); place.File != nil {
		id.spot = spotOf(place)
	}
	return id
}

// A family is the names that are spelled by the same symbols, with all their uses. The a of
// (import [a] from "m") is both the export and the import, and a macro may use one argument for several names.
type family struct {
	names map[identity]*macro.Name
	uses  []macro.Use
	local bool // no file but the first has a say in it
}

// gather finds the family of the symbol at start in some files. It leaves out the names that admit refuses.
func gather(start Place, files []*File, admit func(*macro.Name) bool) family {
	bySpot, byName := map[spot][]macro.Use{}, map[identity][]spot{}
	text, expanded := start.File.Text[start.Pos:start.End], expandedSpots(files)
	for _, f := range files {
		for _, u := range f.allUses() {
			if u.Place.File != nil && u.Name.Text == text && !expanded.overrules(u) && admit(u.Name) {
				at, id := spotOf(u.Place), identityOf(u.Name)
				bySpot[at], byName[id] = append(bySpot[at], u), append(byName[id], at)
			}
		}
	}
	fam := family{names: map[identity]*macro.Name{}, local: true}
	for queue := []spot{spotOf(start)}; len(queue) > 0; queue = queue[1:] {
		for _, u := range bySpot[queue[0]] {
			fam.uses = append(fam.uses, u)
			fam.local = fam.local && u.Pos == u.Place.Pos && !u.Guessed && u.Name.IsLocal()
			if id := identityOf(u.Name); fam.names[id] == nil {
				fam.names[id], queue = u.Name, append(queue, byName[id]...)
			}
		}
		delete(bySpot, queue[0])
	}
	slices.SortStableFunc(fam.uses, func(a, b macro.Use) int {
		return cmp.Or(strings.Compare(a.Place.File.Path, b.Place.File.Path), cmp.Compare(a.Place.Pos, b.Place.Pos))
	})
	return fam
}

func anyName(*macro.Name) bool { return true }

// A Reference is one place where a name is written.
type Reference struct {
	Place
	Defines bool // it is the declaration, and not that of an import
	Writes  bool // it declares or assigns
}

func (fam family) references() (list []Reference) {
	for _, u := range fam.uses {
		if len(list) == 0 || spotOf(list[len(list)-1].Place) != spotOf(u.Place) {
			list = append(list, Reference{Place: u.Place})
		}
		ref := &list[len(list)-1]
		ref.Defines, ref.Writes = ref.Defines || u.Declares && u.Name.Origin == nil, ref.Writes || u.Declares
	}
	return list
}

// References returns every place in the workspace that names what the symbol at pos does, under any alias.
func (f *File) References(ctx context.Context, pos source.Pos) ([]Reference, error) {
	uses := f.usesAt(pos)
	if uses == nil {
		return f.caseReferences(ctx, pos)
	}
	if fam := gather(uses[0].Place, []*File{f}, anyName); fam.local {
		return fam.references(), nil
	}
	var all []Reference
	starts := []Place{uses[0].Place}
	for i := 0; i < len(starts); i++ {
		start := starts[i]
		if slices.ContainsFunc(all, func(ref Reference) bool { return spotOf(ref.Place) == spotOf(start) }) {
			continue
		}
		files, err := f.relatives(ctx, f.snapshot.File, start.File.Text[start.Pos:start.End])
		if err != nil {
			return nil, err
		}
		fam := gather(start, files, anyName)
		all, starts = append(all, fam.references()...), append(starts, fam.aliases(files)...)
	}
	return all, nil
}

// aliases returns the declarations of the names that stand for one of fam's, and of those that fam's stand for.
func (fam family) aliases(files []*File) (places []Place) {
	for _, f := range files {
		for _, u := range f.allUses() {
			if name, origin := u.Name, u.Name.Origin; u.Declares && origin != nil && name.Place.File != nil {
				if fam.names[identityOf(origin)] != nil {
					places = append(places, name.Place)
				} else if fam.names[identityOf(name)] != nil && origin.Place.File != nil {
					places = append(places, origin.Place)
				}
			}
		}
	}
	return places
}

// relatives returns f, and the other files of the workspace that hold any of words.
func (f *File) relatives(ctx context.Context, open func(context.Context, string) (*File, error), words ...string) ([]*File, error) {
	paths, err := f.snapshot.mentioning(ctx, words...)
	if err != nil {
		return nil, err
	}
	others, err := f.snapshot.expandAll(ctx, slices.DeleteFunc(paths, func(path string) bool { return path == f.path }), open)
	return append([]*File{f}, others...), err
}

// Highlights returns the places in f that name what the symbol at pos does.
func (f *File) Highlights(pos source.Pos) []Reference {
	uses := f.usesAt(pos)
	if uses == nil {
		if c, ok := f.caseAt(pos); ok {
			return f.usesOfCase(c)
		}
		return nil
	}
	list := gather(uses[0].Place, []*File{f}, anyName).references()
	list = slices.DeleteFunc(list, func(ref Reference) bool { return ref.File != f.Source })
	for i, ref := range list {
		if _, holder, index := f.symbolAt(ref.Pos); index == 1 && holder.Kind == reader.List && isAssignment(holder) {
			list[i].Writes = true
		}
	}
	return list
}

func isAssignment(list *reader.Form) bool {
	head := list.Items[0].Text
	isComparison := slices.Contains([]string{"==", "===", "!=", "!==", "<=", ">="}, head)
	return len(list.Items) == 3 && (head == "set" || strings.HasSuffix(head, "=") && !isComparison)
}

// Definitions returns where what is at pos is defined: a name, a member of a class or an enum, or a file that is imported.
func (f *File) Definitions(pos source.Pos) (places []Place) {
	if c, ok := f.caseAt(pos); ok {
		return []Place{c.declaration}
	}
	if member, ok := f.memberAt(pos); ok {
		return []Place{member.Place}
	}
	names := []*macro.Name{}
	for _, u := range f.usesAt(pos) {
		names = append(names, u.Name)
	}
	if name, _ := f.nameAt(pos); name != nil {
		names = append(names, name)
	}
	for _, name := range names {
		place := cmp.Or(name.LibraryDeclaration(), name.Resolved().Declaration(), name.Declaration())
		if place.File != nil && !slices.ContainsFunc(places, func(other Place) bool { return spotOf(other) == spotOf(place) }) {
			places = append(places, place)
		}
	}
	if specifier := f.specifierAt(pos); specifier != nil && f.module != nil && f.exists(specifier.Text) {
		return []Place{{File: &source.File{Path: f.module.Resolve(specifier.Text)}}}
	}
	return places
}
