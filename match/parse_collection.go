package match

import (
	"slices"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// vector reads [p… & rest].
func (p *parser) vector(f *reader.Form) *node {
	forms, rest := p.cutRest(f.Items)
	parts := p.elements(forms)
	if rest != nil {
		parts = append(parts, p.compound(restNode, rest, p.restName(rest)))
	}
	return p.array(f, parts)
}

func (p *parser) restName(f *reader.Form) *node {
	if f.Kind != reader.Symbol || isConstant(f) {
		return p.expected(f, "a name after &")
	}
	return p.value(f)
}

// seq reads (seq p… & more). With no sequence among the patterns it takes one cell for each of them.
func (p *parser) seq(f *reader.Form) *node {
	forms, rest := p.cutRest(f.Items[1:])
	parts, more := p.elements(forms), &node{}
	if rest != nil {
		more = p.value(rest)
	}
	library := func(name string, pattern *node) *node {
		if pattern.kind == anyNode {
			return pattern
		}
		return p.through(f, view{name: name}, pattern)
	}
	if some(parts, (*node).isSequence) {
		if rest != nil {
			parts = append(parts, p.compound(restNode, rest, library("asSeq", more)))
		}
		return p.through(f, view{name: "allItems", shares: true}, p.array(f, parts))
	}
	none := p.test(opLiteral, &reader.Form{Kind: reader.Nil, Pos: f.Pos})
	present := &node{kind: notNode, form: f, parts: []*node{none}, negation: &negation{}}
	if rest == nil {
		more = library("seq", none)
	}
	for _, part := range slices.Backward(parts) {
		more = library("seq", p.compound(allNode, f, present, library("first", part), library("rest", more)))
	}
	return p.through(f, view{name: "lazyItems", shares: true}, p.compound(allNode, f, present, more))
}

// set reads #[p… & rest], where a last p ... may stand for the rest.
func (p *parser) set(f *reader.Form) *node {
	forms, rest := p.cutRest(f.Items)
	parts := p.elements(forms)
	switch at := slices.IndexFunc(parts, (*node).isSequence); {
	case at >= 0 && (at < len(parts)-1 || rest != nil):
		return p.fail(unexpected(parts[at].form, "a pattern for one element").
			WithHint("a sequence in #[…] takes all the other elements, so it stands last"))
	case at >= 0:
		parts[at] = p.compound(restNode, f, p.array(f, []*node{parts[at]}))
	case rest != nil:
		parts = append(parts, p.compound(restNode, rest, p.value(rest)))
	}
	n := p.compound(setNode, f, parts...)
	n.ambiguous = n.ambiguous || len(parts) > 1
	return p.through(f, view{name: "unorderedItems"}, n)
}

// object reads {k: p (= default) … & rest}.
func (p *parser) object(f *reader.Form) *node {
	items, rest := p.cutRest(f.Items)
	parts := make([]*node, 0, len(items))
	for i := 0; i < len(items); i++ {
		key, pattern := items[i], items[i]
		if key.Kind == reader.Entry {
			key, pattern = key.Items[0], key.Items[1]
		} else if _, repeats := p.ellipsis(key); repeats || key.Kind != reader.Symbol {
			return p.expected(key, "key: pattern or a name in an object pattern")
		}
		if !isTextKey(key) {
			return p.fail(unexpected(key, "a name, a string or a number as the key").
				WithHint("a computed key is written (has key pattern)"))
		}
		p.scope.CheckField(key, pattern)
		field := p.value(pattern)
		if fallback, length := p.fallback(items[i+1:]); fallback != nil {
			field, i = p.compound(viewNode, fallback, field), i+length
			field.op = opDefault
		}
		parts = append(parts, p.compound(fieldNode, key, field))
	}
	if rest != nil {
		parts = append(parts, p.otherProperties(rest, parts)...)
	}
	return p.compound(objectNode, f, parts...)
}

// fallback returns the d of the (= d) or = d with which items start, if they do, and how many of them that is.
func (p *parser) fallback(items []*reader.Form) (*reader.Form, int) {
	switch {
	case len(items) > 0 && items[0].IsCall("=") && len(items[0].Items) == 2:
		return items[0].Items[1], 1
	case len(items) > 1 && items[0].Is("=") && items[1].Kind != reader.Entry:
		return items[1], 2
	case len(items) > 0 && items[0].Is("="):
		p.fail(source.BadPattern.Errorf(items[0], "expected a default after ="))
	}
	return nil, 0
}

// otherProperties reads what follows & in an object pattern. A wildcard needs no node.
func (p *parser) otherProperties(rest *reader.Form, fields []*node) []*node {
	pattern := p.restName(rest)
	if pattern.kind == anyNode {
		return nil
	}
	keys := &reader.Form{Kind: reader.Vector, Pos: rest.Pos}
	for _, field := range fields {
		key := field.form
		if key.Kind == reader.Symbol {
			key = &reader.Form{Kind: reader.String, Pos: key.Pos, Text: key.Text}
		}
		keys.Items = append(keys.Items, key)
	}
	return []*node{p.through(rest, view{name: "otherProperties", args: []*reader.Form{keys}}, pattern)}
}

func isTextKey(f *reader.Form) bool {
	switch f.Kind {
	case reader.Symbol, reader.Keyword, reader.String, reader.Number, reader.BigInt:
		return true
	}
	return false
}

// named reads a dotted name, a global or a selector.
func (p *parser) named(f *reader.Form) *node {
	c, _ := p.scope.Case(f) // a faulty name is reported when it is evaluated
	if c != nil && c.Enum.HasFields {
		return &node{kind: caseNode, form: f, enumCase: c}
	}
	n := p.test(opNamed, f)
	n.enumCase = c
	return n
}

// constructor reads (Enum.case p…), (Class {…}) or (Class). It returns nil if f is none of them.
func (p *parser) constructor(f *reader.Form) *node {
	head := f.Items[0]
	switch c, fault := p.scope.Case(head); {
	case fault != nil:
		return p.fail(fault)
	case c != nil:
		return p.enumFields(f, c)
	case !p.scope.MayBeClass(head) || len(f.Items) > 2:
		return nil
	case len(f.Items) == 1:
		return p.test(opType, head)
	}
	if object := p.expand(f.Items[1]); object.Kind == reader.Map {
		return p.compound(allNode, f, p.test(opType, head), p.value(object))
	}
	return nil
}

func (p *parser) enumFields(f *reader.Form, c *Case) *node {
	head, list := f.Items[0], p.array(f, p.elements(f.Items[1:]))
	repeats := some(list.parts, (*node).isSequence)
	fields := c.Fields
	if c.Enum.Unknown {
		fields = placeholders(min(list.count, len(list.parts)))
	} else if list.count > len(fields) || list.count < len(fields) && !repeats {
		place := f
		if !repeats && list.count > len(fields) && len(f.Items) == list.count+1 {
			place = f.Items[1+len(fields)]
		}
		return p.fail(source.BadPattern.Errorf(place, "%s has %s, but this has %s for them",
			brief(head), plural(len(fields), "field"), plural(list.count, "pattern")).
			WithHint("write %s", c.withPatterns(brief(head), fields)))
	}
	if !c.Enum.HasFields && !c.Enum.Unknown {
		return p.named(head)
	}
	parts := list.parts
	if repeats {
		parts = []*node{p.through(f, view{name: "fieldValues"}, list)}
	} else {
		for i, part := range parts {
			parts[i] = p.compound(fieldNode, &reader.Form{Kind: reader.String, Pos: head.Pos, Text: fields[i]}, part)
		}
	}
	n := p.compound(caseNode, head, parts...)
	n.enumCase = c
	return n
}
