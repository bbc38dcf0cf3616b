// Package unused finds the variables, imports and private functions that nothing reads.
//
// It sets a file's text against its core forms. A name is unused if no core form reads it and
// every mention of its spelling is accounted for: as a declaration, a store, or a use of some
// other variable. A mention that left no trace, as in a template, a macro's body or a type,
// could mean the name, and so keeps it. That way no macro can cause a false warning.
package unused

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// Find returns the warnings for a module that expanded from forms without errors.
func Find(forms []*reader.Form, module *core.Module) []*source.Diagnostic {
	c := checker{usage: usageOf(module), module: module, forms: forms}
	unread := slices.DeleteFunc(c.declared, func(b *core.Binding) bool { return c.readAt[b.Pos] })
	c.survey(unread)
	for _, b := range unread {
		symbol := c.symbolAt(b.Pos, b.Name)
		if symbol != nil && !c.mayBeMeant(symbol, c.reach(b)) {
			verb := "read"
			if b.Kind == core.Func {
				verb = "used"
			}
			c.warn(source.Unused.Warnf(symbol, "%s is never %s", b.Name, verb).
				WithHint("remove it, or start its name with _"))
		}
	}
	for _, f := range forms {
		c.checkImport(f)
	}
	slices.SortStableFunc(c.warnings, func(a, b *source.Diagnostic) int { return cmp.Compare(a.Pos, b.Pos) })
	return slices.CompactFunc(c.warnings, func(a, b *source.Diagnostic) bool { return a.Pos == b.Pos })
}

type checker struct {
	*usage
	module   *core.Module
	forms    []*reader.Form
	mentions map[string][]*reader.Form
	traced   map[trace]bool
	warnings []*source.Diagnostic
}

// survey finds the mentions and the traces of the only spellings that matter: those of unread and of
// the imports. Editors ask after every edit.
func (c *checker) survey(unread []*core.Binding) {
	c.mentions, c.traced = map[string][]*reader.Form{}, map[trace]bool{}
	for _, b := range unread {
		c.mentions[b.Name] = nil
	}
	for _, f := range c.forms {
		for _, name := range importedNames(f) {
			c.mentions[name.local.Text] = nil
		}
	}
	c.findMentions(c.forms, false)
	for _, t := range c.traces {
		if _, matters := c.mentions[t.name]; matters {
			c.traced[t] = true
		}
	}
}

func (c *checker) warn(d *source.Diagnostic) {
	if d.File = c.module.File; !d.File.Silences(d) {
		c.warnings = append(c.warnings, d)
	}
}

// symbolAt returns the symbol that declares a name, or nil if a macro wrote it or it is marked as unused.
func (c *checker) symbolAt(pos source.Pos, name string) *reader.Form {
	mentions := c.mentionsFrom(name, pos)
	if len(mentions) == 0 || mentions[0].Pos != pos || !mentions[0].Is(name) || strings.HasPrefix(name, "_") {
		return nil
	}
	return mentions[0]
}

func (c *checker) mentionsFrom(name string, pos source.Pos) []*reader.Form {
	i, _ := slices.BinarySearchFunc(c.mentions[name], pos, byPos)
	return c.mentions[name][i:]
}

func byPos(f *reader.Form, pos source.Pos) int { return cmp.Compare(f.Pos, pos) }

// reach returns the text that could mention b.
func (c *checker) reach(b *core.Binding) source.Span {
	i, found := slices.BinarySearchFunc(c.forms, b.Pos, byPos)
	if b.Definition != nil || found || i == 0 {
		return c.wholeFile()
	}
	return c.forms[i-1].Span()
}

func (c *checker) wholeFile() source.Span {
	return source.Span{End: source.Pos(len(c.module.File.Text))}
}

// mayBeMeant reports whether the name that symbol declares has a mention that is not accounted for.
func (c *checker) mayBeMeant(symbol *reader.Form, within source.Span) bool {
	for _, mention := range c.mentionsFrom(symbol.Text, within.Pos) {
		if mention.Pos >= within.End {
			break
		}
		if mention != symbol && !c.traced[trace{mention.Pos, symbol.Text}] {
			return true
		}
	}
	return false
}

// findMentions lists, in order, the forms that could use a spelling as a name.
func (c *checker) findMentions(forms []*reader.Form, inType bool) {
	add := func(text string, f *reader.Form) {
		if others, matters := c.mentions[text]; matters {
			c.mentions[text] = append(others, f)
		}
	}
	for _, f := range forms {
		items := f.Items
		switch {
		case f.Kind == reader.Symbol:
			add(f.Text, f)
		case f.Kind == reader.Entry && (items[0].Kind == reader.Symbol || items[0].Kind == reader.Keyword):
			items = items[1:]
		case f.Kind == reader.Typed, f.Kind == reader.Keyword, inType && f.Kind == reader.String:
			for word := range strings.FieldsFuncSeq(f.Text, separatesTypes) {
				add(word, f)
			}
		}
		if len(items) > 0 {
			c.findMentions(items, inType || isTypeDeclaration(f))
		}
	}
}

func separatesTypes(r rune) bool { return strings.ContainsRune(" \t\n:;,.<>()[]{}|&=?", r) }

func isTypeDeclaration(f *reader.Form) bool {
	return f.Kind == reader.List && len(f.Items) > 0 && f.Items[0].Kind == reader.Symbol && reader.DeclaresType(f.Items[0].Text)
}
