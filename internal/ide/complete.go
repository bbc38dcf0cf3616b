package ide

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/vfs"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// Completions are what could be written at a cursor, the likeliest first.
type Completions struct {
	Span       source.Span // that each replaces
	Items      []Completion
	Incomplete bool // more typing may bring others
}

// A Completion is one of them.
type Completion struct {
	Text, Detail, Doc string
	Kind              Kind
	Import            []source.Edit // that it needs
}

func (c *Completions) add(e entry) {
	c.Items = append(c.Items, Completion{Text: e.text, Detail: e.detail, Doc: e.doc, Kind: e.kind})
}

// fits reports whether the characters of typed occur in text in order, whatever their case.
func fits(typed, text string) bool {
	text = strings.ToLower(text)
	for _, r := range strings.ToLower(typed) {
		_, rest, found := strings.Cut(text, string(r))
		if !found {
			return false
		}
		text = rest
	}
	return true
}

// distance ranks a text that fits typed: as it starts with it, holds it, or only has its characters.
func distance(typed, text string) int {
	return rank(!strings.HasPrefix(text, typed)) + rank(!strings.Contains(strings.ToLower(text), strings.ToLower(typed)))
}

func endsWord(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("()[]{}\"'`~@,;", r) }

// placeholder stands at a cursor where nothing is typed yet, so that the expander meets a symbol there.
const placeholder = "hqlc-cursor"

// Complete returns what could be written at pos.
func (f *File) Complete(ctx context.Context, pos source.Pos) (Completions, error) {
	if specifier := f.specifierAt(pos); specifier != nil && specifier.Pos < pos && f.isInString(pos) {
		return f.completeSpecifier(source.Span{Pos: specifier.Pos + 1, End: pos}), nil
	}
	if f.isInString(pos) || f.isInComment(pos) {
		return Completions{}, nil
	}
	word := source.Span{End: pos}
	if before := strings.LastIndexFunc(f.Source.Text[:pos], endsWord); before >= 0 {
		_, size := utf8.DecodeRuneInString(f.Source.Text[before:])
		word.Pos = source.Pos(before + size)
	}
	if strings.HasPrefix(f.slice(word), "...") {
		word.Pos += source.Pos(len("..."))
	}
	if colon := strings.LastIndexByte(f.slice(word), ':'); colon == 0 {
		return Completions{}, nil
	} else if colon > 0 { // after a map's key, or in a type
		word.Pos += source.Pos(colon + 1)
	}
	var err error
	scope := f
	if word.Pos == pos {
		filled := f.snapshot.after(Change{f.Source, []source.Edit{source.Replace(pos, placeholder+" ")}})
		defer filled.Release()
		if scope, err = filled.File(ctx, f.path); err != nil {
			return Completions{}, err
		}
	}
	c := Completions{Span: word}
	switch typed, nest := f.slice(word), scope.formsAt(word.Pos); {
	case len(nest) > 1 && nest[1].Kind == reader.Vector && specifierOf(nest[0]) != nil:
		err = scope.completeExports(ctx, &c, typed, nest[0])
	case strings.HasPrefix(typed, "js/") && !strings.Contains(typed, "."):
		c.Span.Pos += source.Pos(len("js/"))
		completeGlobals(&c, f.slice(c.Span))
	case strings.Contains(typed, "."):
		f.completeMembers(&c, typed)
	default:
		err = f.completeNames(ctx, &c, typed, scope)
	}
	typed := f.slice(c.Span)
	slices.SortStableFunc(c.Items, func(a, b Completion) int { return distance(typed, a.Text) - distance(typed, b.Text) })
	return c, err
}

func (t *Text) isInString(pos source.Pos) bool {
	nest := t.formsAt(pos)
	if len(nest) == 0 {
		return false
	}
	switch f := nest[len(nest)-1]; {
	case len(nest) > 1 && nest[len(nest)-2].Kind == reader.Template && f.Kind == reader.String || f.Kind == reader.Template:
		return !strings.HasSuffix(strings.TrimRight(t.Source.Text[:pos], " "), "${") && f.Pos <= pos && t.Source.Text[max(pos-1, 0)] != '`'
	case f.Kind == reader.String || f.Kind == reader.RegExp:
		isClosed := f.End()-f.Pos > 1 && t.Source.Text[f.End()-1] == '"'
		return f.Pos < pos && (pos < f.End() || !isClosed)
	}
	return false
}

func (t *Text) isInComment(pos source.Pos) bool {
	line := t.Source.Text[t.lineStart(pos):pos]
	if !strings.Contains(line, ";") && !strings.Contains(line, "//") && !strings.Contains(t.Source.Text[:pos], "/*") {
		return false // and the text need not be read again
	}
	return slices.ContainsFunc(t.allComments(), func(c reader.Comment) bool {
		return c.Form == nil && c.Pos < pos && (pos < c.End || pos == c.End && !strings.HasSuffix(t.slice(c.Span), "*/"))
	})
}

// completeNames offers what is in scope, then the globals, then what could be imported. scope is f, or f with a placeholder.
func (f *File) completeNames(ctx context.Context, c *Completions, typed string, scope *File) error {
	pos, offered := c.Span.Pos, map[string]bool{placeholder: true}
	for _, e := range scope.wordEntries(pos) {
		if fits(typed, e.text) && !isInternal(e.text) {
			c.add(e)
			offered[e.text] = true
		}
	}
	for _, name := range slices.Concat(scope.templateNames(pos), scope.visible(pos)) {
		if isInternal(name.Text) && name.BuiltIn() {
			continue
		}
		if !offered[name.Text] && fits(typed, name.Text) && (name.Place.File != scope.Source || name.Place.Pos != pos) {
			c.add(entryFor(name, scope.describe(name)))
			offered[name.Text] = true
		}
	}
	if c.Incomplete = typed == ""; c.Incomplete {
		return nil
	}
	for _, word := range []string{"true", "false", "nil", "undefined", "this"} {
		if startsAlike(typed, word) {
			c.add(entry{text: word, kind: CoreForm})
		}
	}
	for _, global := range macro.KnownGlobals() {
		if startsAlike(typed, global) && !offered[global] {
			c.add(globalEntry(global))
		}
	}
	found, err := f.importables(ctx, func(text string) bool { return startsAlike(typed, text) && !offered[text] && !isInternal(text) })
	for _, i := range found {
		i.detail += " from " + quoted(i.specifier)
		c.add(i.entry)
		c.Items[len(c.Items)-1].Import = []source.Edit{f.importEdit(i.text, i.specifier)}
	}
	return err
}

// isInternal reports whether a built-in name is there for the library's macros or for old output, and not for people.
func isInternal(text string) bool {
	return strings.HasPrefix(text, "__") || len(text) > 1 && text[0] == '%' && unicode.IsLetter(rune(text[1]))
}

// startsAlike is fits for the long lists, where the first character must be the same too.
func startsAlike(typed, text string) bool {
	return typed == "" || strings.EqualFold(typed[:1], text[:1]) && fits(typed, text)
}

// templateNames returns the pattern variables and the names that are bound in a template around pos.
func (f *File) templateNames(pos source.Pos) (names []*macro.Name) {
	nest := f.formsAt(pos)
	for i, form := range nest {
		if form.IsCall("syntax-quote") || i > 0 && nest[i-1].IsCall("syntax-rules") {
			for _, u := range f.written() {
				if u.Declares && u.Name.Binding() == nil && form.Pos <= u.Place.Pos && u.Place.End < pos {
					names = append(names, u.Name)
				}
			}
		}
	}
	return names
}

func globalEntry(text string) entry { return entry{text: text, detail: "global of JavaScript"} }

func completeGlobals(c *Completions, typed string) {
	for _, global := range macro.KnownGlobals() {
		if startsAlike(typed, global) {
			c.add(globalEntry(global))
		}
	}
}

// completeMembers offers what may follow the last dot of typed: a member of a class, an export of a namespace, or a case of an enum.
func (f *File) completeMembers(c *Completions, typed string) {
	steps, pos := strings.Split(typed, "."), c.Span.Pos
	typed, steps = steps[len(steps)-1], steps[:len(steps)-1]
	c.Span.Pos = c.Span.End - source.Pos(len(typed))
	if len(steps) == 1 {
		for _, member := range f.reachedThrough(steps[0], pos) {
			if fits(typed, member.Text) {
				c.add(entry{text: member.Text, detail: "member of " + member.Container, kind: member.Kind})
			}
		}
	}
	owners := f.visible(pos)
	for i, step := range steps {
		if step == "" && len(steps) == 1 { // a selector, which may be a case of any enum
			owners = slices.DeleteFunc(owners, func(name *macro.Name) bool { return name.Kind() != macro.EnumName })
			break
		}
		owners = slices.DeleteFunc(owners, func(name *macro.Name) bool { return name.Text != strings.TrimSuffix(step, "?") })
		if len(owners) > 0 && i < len(steps)-1 {
			owners = owners[0].Members()
		}
	}
	for _, owner := range owners {
		for _, member := range owner.Members() {
			if fits(typed, member.Text) {
				c.add(entryOf(member))
			}
		}
		for _, form := range casesOf(owner) {
			if text := form.Items[1].Text; fits(typed, text) {
				c.add(entry{text: text, detail: describeCase(owner, form).Code(), kind: EnumCase})
			}
		}
	}
}

// completeExports offers the names that an import does not have yet.
func (f *File) completeExports(ctx context.Context, c *Completions, typed string, statement *reader.Form) error {
	specifier := specifierOf(statement).Text
	exports := macro.Packages()[specifier]
	if f.module != nil && f.module.ImportsHQL(specifier) {
		other, err := f.snapshot.File(ctx, f.module.Resolve(specifier))
		if err != nil {
			return err
		}
		exports = other.exports()
	}
	for _, name := range exports {
		isThere := func(item *reader.Form) bool { return item.Is(name.Text) && item.Pos != c.Span.Pos }
		if fits(typed, name.Text) && !slices.ContainsFunc(statement.Items[1].Items, isThere) {
			c.add(entryOf(name))
		}
	}
	return nil
}

// completeSpecifier offers the files and folders that continue a relative path, and otherwise packages.
func (f *File) completeSpecifier(span source.Span) Completions {
	c, typed, here := Completions{Span: span}, f.slice(span), filepath.Dir(f.path)
	if driver.IsPath(typed) {
		folder := typed[:strings.LastIndexByte(typed, '/')+1]
		c.Span.Pos += source.Pos(len(folder))
		if !filepath.IsAbs(folder) {
			folder = filepath.Join(here, folder)
		}
		f.completeFolder(&c, folder, "")
		return c
	}
	c.Incomplete = true
	f.completeFolder(&c, here, "./")
	c.add(entry{text: "../", kind: FolderName})
	for _, specifier := range slices.Concat(slices.Sorted(maps.Keys(macro.Packages())), f.installedPackages()) {
		c.add(entry{text: specifier, kind: Namespace})
	}
	return c
}

func (f *File) completeFolder(c *Completions, folder, prefix string) {
	entries, _ := f.snapshot.files.ReadDir(folder) // one that is not there has nothing to offer
	for _, e := range entries {
		switch path := filepath.Join(folder, e.Name); {
		case isPassedOver(e.Name) || path == f.path:
		case vfs.Follow(f.snapshot.files, path) == vfs.Folder:
			c.add(entry{text: prefix + e.Name + "/", kind: FolderName})
		case slices.Contains([]string{".hql", ".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".tsx", ".json", ".css"}, filepath.Ext(path)):
			c.add(entry{text: prefix + e.Name, kind: FileName})
		}
	}
}

// installedPackages lists those in the node_modules of f's package.
func (f *File) installedPackages() (names []string) {
	root, _ := f.snapshot.packageFolder(f.path)
	var list func(scope string)
	list = func(scope string) {
		entries, _ := f.snapshot.files.ReadDir(filepath.Join(root, "node_modules", scope)) // there may be none
		for _, e := range entries {
			if strings.HasPrefix(e.Name, "@") && scope == "" {
				list(e.Name + "/")
			} else if !isPassedOver(e.Name) {
				names = append(names, scope+e.Name)
			}
		}
	}
	list("")
	return names
}
