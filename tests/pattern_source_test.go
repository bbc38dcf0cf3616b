package tests

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// A patternSource makes random patterns, and values that often match them.
type patternSource struct {
	*rand.Rand
	forSyntax bool   // use only what syntax-rules has too
	prefix    string // of names; each negation has its own
}

func oneOf[T any](s patternSource, options ...T) T { return options[s.IntN(len(options))] }

func modelOf(kind string, parts ...*modelPattern) *modelPattern {
	return &modelPattern{kind: kind, parts: parts}
}

func (s patternSource) value(size int) any {
	switch roll := s.IntN(12); {
	case size == 0 || roll < 7:
		return s.IntN(3)
	case roll == 7 && !s.forSyntax:
		return map[string]any{"k": s.value(size - 1), "j": s.value(size - 1)}
	case roll == 8 && !s.forSyntax:
		return s.text(2)
	}
	return s.array(size - 1)
}

func (s patternSource) array(size int) []any {
	items := make([]any, s.IntN(3))
	for i := range items {
		items[i] = s.value(size)
	}
	return items
}

func (s patternSource) text(most int) (text string) {
	for range s.IntN(most + 1) {
		text += oneOf(s, "a", "a", "b", "😀")
	}
	return text
}

// name draws from a few names for each depth, so that some repeat.
func (s patternSource) name(depth int) *modelPattern {
	if s.IntN(5) == 0 {
		return modelOf("_")
	}
	return &modelPattern{kind: "name", name: fmt.Sprintf("%s%c%d", s.prefix, 'a'+s.IntN(4), depth)}
}

func (s patternSource) pattern(size, depth int) *modelPattern {
	switch roll := s.IntN(30); {
	case roll < 3:
		return &modelPattern{kind: "0", value: s.IntN(3)}
	case roll < 5:
		return modelOf("Integer", s.name(depth))
	case roll < 13 || size == 0:
		return s.name(depth)
	case roll < 17 || s.forSyntax:
		return s.arrayPattern(size, depth)
	case roll == 17:
		return oneOf(s, &modelPattern{kind: "==", value: s.value(2)}, modelOf("odd", s.name(depth)))
	case roll < 27:
		return s.compound(size, depth)
	}
	either := modelOf("|", s.pattern(size-s.IntN(2), depth))
	for tries := 0; tries < 40 && len(either.parts) < 3; tries++ {
		if other := s.pattern(size-1, depth); slices.Equal(other.names(), either.names()) {
			either.parts = append(either.parts, other)
		}
	}
	if len(either.parts) == 1 {
		either.parts = append(either.parts, either.parts[0])
	}
	return either
}

func (s patternSource) compound(size, depth int) *modelPattern {
	inner := func() *modelPattern { return s.pattern(size-1, depth) }
	switch kind := oneOf(s, "two", "two", "{&}", "one", "not", "seq", "seq", "#[]", "#[]", "str", "str", "str"); kind {
	case "two":
		return modelOf(oneOf(s, "and", "and", "{}", "has", ".two", "regexp"), inner(), inner())
	case "{&}":
		return modelOf(kind, inner(), s.name(depth))
	case "one":
		return modelOf(oneOf(s, "twice", "Box", ".one"), inner())
	case "not":
		s.prefix += "n"
		return modelOf(kind, s.pattern(size, depth))
	case "seq":
		p := modelOf(kind, s.parts(size, depth)...)
		if s.IntN(2) == 0 {
			p.parts = append(p.parts, modelOf("&", modelOf("vec", s.name(depth))))
		}
		return p
	case "#[]":
		p := modelOf(kind)
		for range s.IntN(4) {
			p.parts = append(p.parts, inner())
		}
		p.parts = append(p.parts, oneOf(s, nil, []*modelPattern{modelOf("&", inner())}, []*modelPattern{modelOf("...", s.pattern(0, depth+1))})...)
		return p
	}
	return s.stringPattern(size, depth)
}

func (s patternSource) stringPattern(size, depth int) *modelPattern {
	literal := func(most int) *modelPattern { return &modelPattern{kind: "0", value: s.text(most)} }
	p := modelOf("str")
	for range s.IntN(5) {
		part := s.name(depth)
		switch roll := s.IntN(12); {
		case roll < 3:
			part = literal(2)
		case roll < 4:
			part = modelOf("|", literal(2), literal(2), literal(1))
		case roll < 5 && size > 1:
			part = s.stringPattern(size-1, depth)
		case roll < 7:
			part = s.ellipsis(part)
		case roll < 9:
			part = s.ellipsis(modelOf("and", part, modelOf("not", literal(1))))
		}
		p.parts = append(p.parts, part)
	}
	return p
}

func (s patternSource) ellipsis(unit *modelPattern) *modelPattern {
	p := &modelPattern{kind: "...", least: max(0, s.IntN(6)-3), longest: !s.forSyntax && s.IntN(4) == 0, parts: []*modelPattern{unit}}
	if roll := s.IntN(10); roll < 2 {
		p.most = p.least + s.IntN(3)
	} else if roll < 4 && !s.forSyntax {
		p.least, p.most, p.longest, p.optional = 0, 1, true, true
	}
	return p
}

// parts returns patterns for the elements of an array.
func (s patternSource) parts(size, depth int) (parts []*modelPattern) {
	for range s.IntN(size + 3) {
		part := &modelPattern{kind: "splice", value: s.array(1)}
		if roll := s.IntN(12); roll < 6 {
			part = s.sequence(size, depth)
		} else if roll < 11 || s.forSyntax {
			part = s.pattern(size-1, depth)
		}
		parts = append(parts, part)
	}
	return parts
}

func (s patternSource) sequence(size, depth int) *modelPattern {
	p := s.ellipsis(nil)
	if !p.optional {
		depth++
	}
	p.parts[0] = s.pattern(size-1, depth)
	if !s.forSyntax && s.IntN(4) == 0 {
		more := []*modelPattern{s.pattern(0, depth)}
		if size > 1 {
			more = s.parts(size-1, depth)
		}
		p.parts[0] = modelOf("run", slices.Insert(more, s.IntN(len(more)+1), p.parts[0])...)
	}
	return p
}

func (s patternSource) arrayPattern(size, depth int) *modelPattern {
	array := modelOf("[]", s.parts(size, depth)...)
	if !s.forSyntax && s.IntN(8) == 0 {
		array.parts = append(array.parts, modelOf("&", s.name(depth)))
	}
	return array
}

// instance returns a value in the shape of p, with the odd flaw.
func (s patternSource) instance(p *modelPattern) any {
	if s.IntN(30) == 0 {
		return s.value(2)
	}
	switch p.kind {
	case "0", "==":
		return p.value
	case "odd":
		return 1
	case "|", "and", "not":
		return s.instance(oneOf(s, p.parts...))
	case "[]":
		return s.instances(p.parts)
	case "str", "regexp":
		return s.textInstance(p)
	case "Box", ".one", ".two":
		return &modelObject{p.kind, s.instances(p.parts)}
	case "{}", "{&}", "has":
		items := s.instances(p.parts)
		return oneOf[any](s, map[string]any{"k": items[0], "j": items[1]}, map[string]any{"k": items[1], "j": items[0]},
			map[string]any{"k": items[0]}, &modelObject{"Map", items})
	case "seq":
		items := s.instances(p.parts)
		return oneOf[any](s, items, &modelObject{"lazy", items}, &modelObject{"generator", items})
	case "#[]":
		items := s.instances(p.parts)
		s.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
		if texts := distinct(items); len(texts) == len(items) && s.IntN(2) == 0 {
			return &modelObject{"Set", items}
		}
		return items
	}
	return s.value(s.IntN(2))
}

func (s patternSource) instances(parts []*modelPattern) []any {
	items := []any{}
	for _, part := range parts {
		switch part.kind {
		case "splice":
			items = append(items, part.value.([]any)...)
		case "&":
			items = append(items, s.array(0)...)
		case "run":
			items = append(items, s.instances(part.parts)...)
		case "...":
			for range s.repeats(part) {
				items = append(items, s.instances(part.parts)...)
			}
		default:
			items = append(items, s.instance(part))
		}
	}
	return items
}

func (s patternSource) repeats(p *modelPattern) int {
	if n := p.least + s.IntN(3); p.allows(n) || s.IntN(4) == 0 {
		return n
	}
	return p.most
}

func (s patternSource) textInstance(p *modelPattern) (text string) {
	switch literal, isText := p.value.(string); {
	case isText:
		return literal
	case p.kind == "|":
		return s.textInstance(oneOf(s, p.parts...))
	case p.kind == "regexp":
		return "a" + s.text(3)
	case p.kind != "str":
		return s.text(p.least + 2)
	}
	for _, part := range p.parts {
		text += s.textInstance(part)
	}
	return text
}
