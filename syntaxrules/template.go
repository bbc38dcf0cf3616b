package syntaxrules

import (
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/reader"
)

// Macros share forms, so a short program can describe templates of any size.
const maxParts = 1_000_000

type templateKind uint8

const (
	copied   templateKind = iota // form, with parts as its items
	variable                     // the form in slot
	repeated                     // parts[0], once for each entry of the drivers
	spliced                      // the items of parts[0], which follows the dot that is form
)

type template struct {
	kind    templateKind
	slot    int
	form    *reader.Form
	parts   []template
	drivers []driver
}

// A driver puts each entry of one slot in another, in turn, as an ellipsis repeats.
type driver struct {
	name     string
	from, to int
}

type nameKey struct {
	text string
	mark *reader.Mark
}

// A compiler compiles the rules of one macro. It keeps its first error.
type compiler struct {
	notation *match.Notation
	symbols  []*reader.Form
	parts    int
	err      *source.Diagnostic

	// Of the current rule:
	pattern  *match.Program
	names    map[nameKey]int
	slots    int
	ellipses [][]driver // those around the current part, outermost first
	escaped  bool       // inside (... template)
}

func (c *compiler) fail(err *source.Diagnostic) template {
	if c.err == nil {
		c.err = err
	}
	return template{}
}

// rule compiles (pattern template), which $l or $r may lead.
func (c *compiler) rule(f *reader.Form) rule {
	parts, rightToLeft := f.Items, false
	if len(parts) == 3 && (parts[0].Is("$l") || parts[0].Is("$r")) {
		parts, rightToLeft = parts[1:], parts[0].Is("$r")
	}
	if !isGroup(f) || len(parts) != 2 {
		c.err = unexpected(f, "a rule (pattern template)")
		if isGroup(f) && len(parts) > 2 {
			c.err.Hint = "a template is one form: put several in (do ...)"
		}
		return rule{}
	}
	if c.pattern, c.err = match.CompileSyntax(parts[0], c.notation, rightToLeft); c.err != nil {
		return rule{}
	}
	names := c.pattern.Names()
	if c.names == nil {
		c.names = make(map[nameKey]int, len(names))
	}
	clear(c.names)
	for i, name := range names {
		c.names[nameKey{name.Text, name.Mark}] = i
	}
	c.slots = len(names)
	template := c.template(parts[1])
	return rule{source: parts[0], pattern: c.pattern, template: template, names: len(names), slots: c.slots}
}

func (c *compiler) isEllipsis(f *reader.Form) bool { return !c.escaped && c.notation.IsEllipsis(f) }

func (c *compiler) template(f *reader.Form) template {
	if c.parts++; c.parts > maxParts && c.err == nil {
		c.err = source.LimitExceeded.Errorf(f, "the templates are too large: they have more than %d parts", maxParts)
	}
	if c.err != nil {
		return template{}
	}
	if c.isEllipsis(f) {
		dots := reader.Abbreviate(f, 40)
		return c.fail(source.BadMacro.Errorf(f, "expected a template to repeat before %s", dots).
			WithHint("to produce the ellipsis itself, write (%[1]s %[1]s)", dots))
	}
	switch f.Kind {
	case reader.Symbol:
		if name, ok := c.names[nameKey{f.Text, f.Mark}]; ok {
			return c.variable(f, name)
		}
		c.symbols = append(c.symbols, f)
	case reader.Selector:
		c.symbols = append(c.symbols, f)
	case reader.List, reader.Vector, reader.Set, reader.Map:
		if f.Kind == reader.List && len(f.Items) == 2 && c.isEllipsis(f.Items[0]) {
			c.escaped = true
			defer func() { c.escaped = false }()
			return c.template(f.Items[1])
		}
		return template{form: f, parts: c.items(f.Items)}
	}
	t := template{form: f, parts: make([]template, len(f.Items))}
	for i, item := range f.Items {
		t.parts[i] = c.template(item)
	}
	return t
}

// variable makes the innermost ellipses, as many as the name is deep, take it apart in turn.
func (c *compiler) variable(symbol *reader.Form, name int) template {
	depth := c.pattern.Depth(name)
	if depth > len(c.ellipses) {
		return c.fail(source.BadMacro.Errorf(symbol, "%s is under too few ellipses: %d in the pattern, but %d here",
			symbol.Text, depth, len(c.ellipses)).
			WithHint("it stands for several forms: write %s ... to use them all", symbol.Text))
	}
	slot := name
	for level := len(c.ellipses) - depth; level < len(c.ellipses); level++ {
		c.ellipses[level] = append(c.ellipses[level], driver{name: symbol.Text, from: slot, to: c.slots})
		slot = c.slots
		c.slots++
	}
	return template{kind: variable, slot: slot, form: symbol}
}

// items compiles what stands between brackets.
func (c *compiler) items(forms []*reader.Form) []template {
	parts := make([]template, 0, len(forms))
	for i := 0; i < len(forms) && c.err == nil; {
		if i > 0 && i == len(forms)-2 && forms[i].Is(".") && !c.isEllipsis(forms[i+1]) {
			return append(parts, template{kind: spliced, form: forms[i], parts: []template{c.template(forms[i+1])}})
		}
		end := i + 1
		for end < len(forms) && c.isEllipsis(forms[end]) {
			end++
		}
		parts = append(parts, c.repeat(forms[i], forms[i+1:end]))
		i = end
	}
	return parts
}

// repeat compiles f under the ellipses that follow it, of which the last is the outermost.
func (c *compiler) repeat(f *reader.Form, ellipses []*reader.Form) template {
	for range ellipses {
		c.ellipses = append(c.ellipses, nil)
	}
	t := c.template(f)
	for _, ellipsis := range ellipses {
		last := len(c.ellipses) - 1
		t = template{kind: repeated, parts: []template{t}, drivers: c.ellipses[last]}
		c.ellipses = c.ellipses[:last]
		if t.drivers == nil && c.err == nil {
			dots := reader.Abbreviate(ellipsis, 40)
			c.err = source.BadMacro.Errorf(ellipsis, "no pattern variable drives this ellipsis: nothing in %s repeats this often", reader.Abbreviate(f, 40)).
				WithHint("to produce the ellipsis itself, write (%[1]s %[1]s)", dots)
		}
	}
	return t
}
