package tests

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
)

// A modelPattern is a pattern as the manual describes it. It shares no code with package match,
// and lists its variants by brute force. Values are int, []any and map[string]any.
type modelPattern struct {
	kind  string // a literal "0", "_", a "name", "Integer", "odd", "==", "|", "and", "[]", "{}"; in arrays also "...", "&", "splice"
	name  string
	value any
	least int
	parts []*modelPattern
}

// A modelVariant gives a value to each name.
type modelVariant map[string]any

func (p *modelPattern) String() string {
	parts := make([]string, len(p.parts))
	for i, part := range p.parts {
		parts[i] = part.String()
	}
	joined := strings.Join(parts, " ")
	switch p.kind {
	case "0":
		return asJSON(p.value)
	case "name":
		return p.name
	case "Integer":
		return joined + ":Integer"
	case "odd":
		return "(? odd " + joined + ")"
	case "==", "splice":
		return "(" + p.kind + " " + asJSON(p.value) + ")"
	case "|", "and":
		return "(" + p.kind + " " + joined + ")"
	case "[]":
		return "[" + joined + "]"
	case "{}":
		return "{k: " + parts[0] + ", j: " + parts[1] + "}"
	case "&":
		return "& " + joined
	case "...":
		if p.least > 0 {
			return fmt.Sprintf("%s ..%d", joined, p.least)
		}
		return joined + " ..."
	}
	return "_"
}

func asJSON(v any) string {
	text, err := json.Marshal(v)
	if err != nil {
		panic(err)
	}
	return string(text)
}

func (p *modelPattern) names() []string {
	var names []string
	if p.kind == "name" {
		names = []string{p.name}
	}
	for _, part := range p.parts {
		names = append(names, part.names()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// A modelWalk enumerates variants in the order of $l, or of $r.
type modelWalk struct {
	rightToLeft bool
	pairsLeft   *int // once it is negative, the walk has given up
}

func onlyIf(holds bool) []modelVariant {
	if holds {
		return []modelVariant{{}}
	}
	return nil
}

func (w modelWalk) variants(p *modelPattern, v any) []modelVariant {
	number, isNumber := v.(int)
	switch p.kind {
	case "0", "==":
		return onlyIf(reflect.DeepEqual(v, p.value))
	case "name":
		return []modelVariant{{p.name: v}}
	case "Integer":
		return w.both(onlyIf(isNumber), w.variants(p.parts[0], v))
	case "odd":
		return w.both(onlyIf(number%2 == 1), w.variants(p.parts[0], v))
	case "|":
		var all []modelVariant
		for _, alternative := range p.parts {
			all = append(all, w.variants(alternative, v)...)
		}
		return all
	case "and":
		return w.both(w.variants(p.parts[0], v), w.variants(p.parts[1], v))
	case "[]":
		if items, ok := v.([]any); ok {
			return w.items(p.parts, items)
		}
		return nil
	case "{}":
		if object, ok := v.(map[string]any); ok {
			return w.both(w.variants(p.parts[0], object["k"]), w.variants(p.parts[1], object["j"]))
		}
		return nil
	}
	return onlyIf(true)
}

// pairs calls visit for each pair. The side that the walk meets first changes slowest.
func (w modelWalk) pairs(left, right []modelVariant, visit func(l, r modelVariant)) {
	*w.pairsLeft -= len(left) * len(right)
	for i := 0; i < len(left)*len(right) && *w.pairsLeft >= 0; i++ {
		if w.rightToLeft {
			visit(left[i%len(left)], right[i/len(left)])
		} else {
			visit(left[i/len(right)], right[i%len(right)])
		}
	}
}

// both joins the variants of two neighbouring patterns where they agree.
func (w modelWalk) both(left, right []modelVariant) (joined []modelVariant) {
	w.pairs(left, right, func(l, r modelVariant) {
		for name, value := range l {
			if other, ok := r[name]; ok && !reflect.DeepEqual(value, other) {
				return
			}
		}
		union := maps.Clone(l)
		maps.Copy(union, r)
		joined = append(joined, union)
	})
	return joined
}

func (w modelWalk) items(parts []*modelPattern, items []any) (all []modelVariant) {
	if len(parts) == 0 {
		return onlyIf(len(items) == 0)
	}
	for n := 0; n <= len(items); n++ {
		if last, cut := len(parts)-1, len(items)-n; w.rightToLeft {
			if run := w.run(parts[last], items[cut:]); run != nil {
				all = append(all, w.both(w.items(parts[:last], items[:cut]), run)...)
			}
		} else if run := w.run(parts[0], items[:n]); run != nil {
			all = append(all, w.both(run, w.items(parts[1:], items[n:]))...)
		}
	}
	return all
}

// run lists the ways in which one part of an array pattern matches exactly these items.
func (w modelWalk) run(p *modelPattern, items []any) []modelVariant {
	switch {
	case p.kind == "splice":
		return onlyIf(reflect.DeepEqual(items, p.value))
	case p.kind == "&":
		return w.variants(p.parts[0], items)
	case p.kind != "..." && len(items) == 1:
		return w.variants(p, items[0])
	case p.kind != "..." || len(items) < p.least:
		return nil
	}
	all := []modelVariant{{}}
	for _, name := range p.names() {
		all[0][name] = []any{}
	}
	for _, item := range items {
		var longer []modelVariant
		w.pairs(all, w.variants(p.parts[0], item), func(before, entry modelVariant) {
			after := modelVariant{}
			for name, list := range before {
				after[name] = append(slices.Clone(list.([]any)), entry[name])
			}
			longer = append(longer, after)
		})
		all = longer
	}
	return all
}

// A patternSource makes random patterns, and values that often match them.
type patternSource struct {
	*rand.Rand
	forSyntax bool // use only what syntax-rules has too
}

func (s patternSource) value(size int) any {
	switch roll := s.IntN(10); {
	case size == 0 || roll < 6:
		return s.IntN(3)
	case roll == 6 && !s.forSyntax:
		return map[string]any{"k": s.value(size - 1), "j": s.value(size - 1)}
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

// name draws from a few names for each depth, so that some repeat.
func (s patternSource) name(depth int) *modelPattern {
	if s.IntN(5) == 0 {
		return &modelPattern{kind: "_"}
	}
	return &modelPattern{kind: "name", name: fmt.Sprintf("%c%d", 'a'+s.IntN(4), depth)}
}

func (s patternSource) pattern(size, depth int) *modelPattern {
	compound := func(kind string, parts ...*modelPattern) *modelPattern {
		return &modelPattern{kind: kind, parts: parts}
	}
	switch roll := s.IntN(20); {
	case roll < 2:
		return &modelPattern{kind: "0", value: s.IntN(3)}
	case roll < 4:
		return compound("Integer", s.name(depth))
	case roll < 10 || size == 0:
		return s.name(depth)
	case roll < 14 || s.forSyntax:
		return s.arrayPattern(size, depth)
	case roll == 14:
		return compound([]string{"and", "{}"}[s.IntN(2)], s.pattern(size-1, depth), s.pattern(size-1, depth))
	case roll == 15 && s.IntN(2) == 0:
		return &modelPattern{kind: "==", value: s.value(2)}
	case roll == 15:
		return compound("odd", s.name(depth))
	}
	either := compound("|", s.pattern(size-s.IntN(2), depth))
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

func (s patternSource) arrayPattern(size, depth int) *modelPattern {
	array := &modelPattern{kind: "[]"}
	for range s.IntN(size + 3) {
		part := &modelPattern{kind: "splice", value: s.array(1)}
		if roll := s.IntN(12); roll < 6 {
			part = &modelPattern{kind: "...", least: max(0, s.IntN(6)-3), parts: []*modelPattern{s.pattern(size-1, depth+1)}}
		} else if roll < 11 || s.forSyntax {
			part = s.pattern(size-1, depth)
		}
		array.parts = append(array.parts, part)
	}
	if !s.forSyntax && s.IntN(8) == 0 {
		array.parts = append(array.parts, &modelPattern{kind: "&", parts: []*modelPattern{s.name(depth)}})
	}
	return array
}

// instance returns a value in the shape of p, with the odd flaw.
func (s patternSource) instance(p *modelPattern) any {
	switch {
	case s.IntN(30) == 0:
		return s.value(2)
	case p.kind == "0", p.kind == "==":
		return p.value
	case p.kind == "odd":
		return 1
	case p.kind == "|", p.kind == "and":
		return s.instance(p.parts[s.IntN(len(p.parts))])
	case p.kind == "{}":
		return map[string]any{"k": s.instance(p.parts[0]), "j": s.instance(p.parts[1])}
	case p.kind != "[]":
		return s.value(s.IntN(2))
	}
	items := []any{}
	for _, part := range p.parts {
		switch part.kind {
		case "splice":
			items = append(items, part.value.([]any)...)
		case "&":
			items = append(items, s.array(0)...)
		case "...":
			for range part.least + s.IntN(3) {
				items = append(items, s.instance(part.parts[0]))
			}
		default:
			items = append(items, s.instance(part))
		}
	}
	return items
}
