package unused

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// An imported is one name of an import, with all the text that binds it.
type imported struct {
	local *reader.Form
	text  source.Span
}

func specifierIndex(f *reader.Form) int {
	return slices.IndexFunc(f.Items, func(item *reader.Form) bool { return item.Kind == reader.String })
}

// importedNames returns those that f binds, if it is an import.
func importedNames(f *reader.Form) []imported {
	if !f.IsCall("import") || specifierIndex(f) < 3 {
		return nil
	}
	return importedBy(f.Items[specifierIndex(f)-2])
}

func (c *checker) checkImport(f *reader.Form) {
	names := importedNames(f)
	unused := make([]bool, len(names))
	for i, name := range names {
		unused[i] = !strings.HasPrefix(name.local.Text, "_") && !c.readAt[name.local.Pos] && !c.mayBeMeant(name.local, c.wholeFile())
	}
	for i, name := range names {
		if !unused[i] {
			continue
		}
		d := source.Unused.Warnf(name.local, "%s is imported and never used", name.local.Text)
		if slices.Contains(unused, false) || slices.ContainsFunc(names, c.isSilenced) {
			d = d.WithFix("Remove "+name.local.Text+" from the import", c.removeName(names, i))
		} else {
			d = d.WithFix("Remove the import", c.removeImport(f, f.Items[specifierIndex(f)]))
		}
		c.warn(d)
	}
}

func (c *checker) isSilenced(name imported) bool {
	return c.module.File.Silences(source.Unused.Warnf(name.local, ""))
}

func importedBy(clause *reader.Form) (names []imported) {
	if clause.Kind != reader.Vector {
		return []imported{{clause, clause.Span()}}
	}
	for rest := clause.Items; len(rest) > 0; {
		n := 1
		if len(rest) > 2 && rest[1].Is("as") {
			n = 3
		}
		names, rest = append(names, imported{rest[n-1], source.Span{Pos: rest[0].Pos, End: rest[n-1].End()}}), rest[n:]
	}
	return names
}

// removeName takes out names[i] with the gap on one side of it, unless a comment stands there.
func (c *checker) removeName(names []imported, i int) source.Edit {
	span := names[i].text
	isGap := func(from, to source.Pos) bool { return strings.Trim(c.module.File.Text[from:to], " \t\n,") == "" }
	if i+1 < len(names) && isGap(span.End, names[i+1].text.Pos) {
		span.End = names[i+1].text.Pos
	} else if i > 0 && isGap(names[i-1].text.End, span.Pos) {
		span.Pos = names[i-1].text.End
	}
	return source.Replace(span, "")
}

// removeImport takes out f, and its line if nothing else is on it. A file of the program that
// could have effects is still loaded.
func (c *checker) removeImport(f, specifier *reader.Form) source.Edit {
	if strings.HasPrefix(specifier.Text, ".") && !strings.HasSuffix(specifier.Text, ".json") && !c.onlyDefines(specifier) {
		return source.Edit{Pos: f.Items[1].Pos, End: specifier.Pos}
	}
	text, span := c.module.File.Text, f.Span()
	if (span.Pos == 0 || text[span.Pos-1] == '\n') && strings.HasPrefix(text[span.End:], "\n") {
		span.End++
	}
	return source.Replace(span, "")
}

// onlyDefines reports whether specifier is known to name a module whose loading does nothing.
func (c *checker) onlyDefines(specifier *reader.Form) bool {
	for _, statement := range c.module.Imports {
		if statement.Pos == specifier.Pos && len(statement.Names) > 0 && statement.Names[0].Local.Origin != nil {
			module := statement.Names[0].Local.Origin.Owner
			return len(module.Imports) == 0 && module.Body != nil && isInert(module.Body)
		}
	}
	return false
}

func isInert(n core.Node) bool {
	switch n.(type) {
	case *core.Literal, *core.Function:
		return true
	case *core.Block, *core.Let, *core.Array, *core.Object:
		inert := true
		core.Children(n, func(child core.Node) { inert = inert && isInert(child) })
		return inert
	}
	return false
}
