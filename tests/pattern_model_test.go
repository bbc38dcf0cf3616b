package tests

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A modelPattern is a pattern as the manual describes it. It shares no code with package match,
// and lists its variants by brute force. Values are int, string, []any, map[string]any,
// *modelObject, and nil for undefined.
type modelPattern struct {
	kind  string // "0" for a literal, "name", "..." for any ellipsis, or else much as it is written
	name  string
	value any
	parts []*modelPattern

	least, most       int // most is 0 if there is no limit
	longest, optional bool
}

// A modelObject is equal only to itself. Its kind is Set, Map, lazy, generator, Box, or a case of the enum Tuple.
type modelObject struct {
	Kind  string `json:"kind"`
	Items []any  `json:"items"`
}

// A modelVariant gives a value to each name.
type modelVariant map[string]any

var modelExpression = regexp.MustCompile(`(a+)(b.*)?`)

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
	case "_":
		return "_"
	case "Integer":
		return joined + ":Integer"
	case "odd":
		return "(? odd " + joined + ")"
	case "==", "splice":
		return "(" + p.kind + " " + asJSON(p.value) + ")"
	case "[]":
		return "[" + joined + "]"
	case "#[]":
		return "#[" + joined + "]"
	case "{}":
		return "{k: " + parts[0] + ", j: " + parts[1] + "}"
	case "{&}":
		return "(? plain {j: " + parts[0] + " (= 1) & " + parts[1] + "})"
	case "has":
		return `(has "k" ` + parts[0] + ` "j" ` + parts[1] + ")"
	case "Box":
		return "(Box {k: " + joined + "})"
	case "twice", "vec":
		return "(-> " + p.kind + " " + joined + ")"
	case "regexp":
		return `(#"` + modelExpression.String() + `" ` + joined + ")"
	case "&":
		return "& " + joined
	case "...":
		return p.withEllipsis(joined)
	}
	return "(" + p.kind + " " + joined + ")"
}

func (p *modelPattern) withEllipsis(unit string) string {
	if p.optional {
		return unit + " ..?"
	}
	if p.longest {
		unit = "(longest " + unit + ")"
	}
	switch {
	case p.most > 0:
		return fmt.Sprintf("%s ..%d..%d", unit, p.least, p.most)
	case p.least > 0:
		return fmt.Sprintf("%s ..%d", unit, p.least)
	}
	return unit + " ..."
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
	switch p.kind {
	case "name":
		return []string{p.name}
	case "not":
		return nil
	}
	for _, part := range p.parts {
		names = append(names, part.names()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (p *modelPattern) allows(repeats int) bool {
	return repeats >= p.least && (p.most == 0 || repeats <= p.most)
}

func modelEqual(a, b any) bool {
	switch a := a.(type) {
	case []any:
		b, ok := b.([]any)
		return ok && slices.EqualFunc(a, b, modelEqual)
	case map[string]any:
		b, ok := b.(map[string]any)
		return ok && maps.EqualFunc(a, b, modelEqual)
	}
	return a == b
}

// itemsOf returns the items of an array, or of an object of one of these kinds.
func itemsOf(v any, kinds ...string) ([]any, bool) {
	if object, ok := v.(*modelObject); ok {
		return object.Items, slices.Contains(kinds, object.Kind)
	}
	items, ok := v.([]any)
	return items, ok && slices.Contains(kinds, "array")
}

// iterated returns what an iterable other than a string yields.
func iterated(v any) ([]any, bool) {
	if items, ok := itemsOf(v, "Map"); ok {
		return []any{[]any{"k", items[0]}, []any{"j", items[1]}}, true
	}
	return itemsOf(v, "array", "Set", "lazy", "generator")
}

// propertiesOf returns those of a value that {} matches, as far as the patterns here ask for them.
func propertiesOf(v any) (map[string]any, bool) {
	if items, ok := itemsOf(v, "Box"); ok {
		return map[string]any{"k": items[0]}, true
	}
	_, isObject := v.(*modelObject)
	properties, isPlain := v.(map[string]any)
	return properties, isObject || isPlain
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
		return onlyIf(modelEqual(v, p.value))
	case "_":
		return onlyIf(true)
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
	case "not":
		return onlyIf(len(w.variants(p.parts[0], v)) == 0)
	case "vec":
		return w.variants(p.parts[0], v)
	case "twice":
		return w.variants(p.parts[0], []any{v, v})
	case "#[]":
		if items, ok := itemsOf(v, "array", "Set"); ok {
			return w.unordered(p.parts, items)
		}
	case "str":
		if text, ok := v.(string); ok {
			return w.pieces(p.parts, []rune(text))
		}
	}
	if items, ok := operandsOf(p, v); ok {
		return w.items(p.parts, items)
	}
	return nil
}

// operandsOf returns what the parts of p stand for, if v has the shape that p asks for.
func operandsOf(p *modelPattern, v any) ([]any, bool) {
	properties, isObject := propertiesOf(v)
	_, hasK := properties["k"]
	j, hasJ := properties["j"]
	switch p.kind {
	case "[]":
		return itemsOf(v, "array")
	case "seq":
		return iterated(v)
	case "Box", ".one", ".two":
		return itemsOf(v, p.kind)
	case "{}":
		return []any{properties["k"], j}, isObject
	case "has":
		if items, ok := itemsOf(v, "Map"); ok {
			return items, true
		}
		return []any{properties["k"], j}, hasK && hasJ
	case "{&}":
		others, isPlain := v.(map[string]any)
		others = maps.Clone(others)
		if delete(others, "j"); !hasJ {
			j = 1
		}
		return []any{j, others}, isPlain
	case "regexp":
		text, _ := v.(string)
		if groups := modelExpression.FindStringSubmatch(text); groups != nil {
			return []any{groups[1], textOrUndefined(groups[2])}, true
		}
	}
	return nil, false
}

func textOrUndefined(text string) any {
	if text == "" {
		return nil
	}
	return text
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
			if other, ok := r[name]; ok && !modelEqual(value, other) {
				return
			}
		}
		union := maps.Clone(l)
		maps.Copy(union, r)
		joined = append(joined, union)
	})
	return joined
}

// then is both for a pattern that the walk meets, and those that it meets after it.
func (w modelWalk) then(first, later []modelVariant) []modelVariant {
	if w.rightToLeft {
		return w.both(later, first)
	}
	return w.both(first, later)
}

// nearEnd cuts off the n items that the walk meets first.
func nearEnd[T any](w modelWalk, items []T, n int) (near, others []T) {
	if w.rightToLeft {
		return items[len(items)-n:], items[:len(items)-n]
	}
	return items[:n], items[n:]
}

// lengths lists those from 0 to most, in the order in which p tries them.
func (p *modelPattern) lengths(most int) (lengths []int) {
	for n := range most + 1 {
		lengths = append(lengths, n)
	}
	if p.longest {
		slices.Reverse(lengths)
	}
	return lengths
}

func (w modelWalk) items(parts []*modelPattern, items []any) (all []modelVariant) {
	if len(parts) == 0 {
		return onlyIf(len(items) == 0)
	}
	first, later := nearEnd(w, parts, 1)
	for _, n := range first[0].lengths(len(items)) {
		near, others := nearEnd(w, items, n)
		if run := w.run(first[0], near); run != nil {
			all = append(all, w.then(run, w.items(later, others))...)
		}
	}
	return all
}

// run lists the ways in which one part of an array pattern matches exactly these items.
func (w modelWalk) run(p *modelPattern, items []any) []modelVariant {
	switch {
	case p.kind == "splice":
		return onlyIf(modelEqual(items, p.value))
	case p.kind == "&":
		return w.variants(p.parts[0], items)
	case p.kind != "..." && len(items) == 1:
		return w.variants(p, items[0])
	case p.kind != "...":
		return nil
	}
	all := w.repeats(p, items, 0)
	for i := 0; i < len(all) && p.optional; i++ {
		for name, entries := range all[i] {
			all[i][name] = append(entries.([]any), nil)[0]
		}
	}
	return all
}

// repeats lists the ways to divide items among repeats of p, of which some are done already.
func (w modelWalk) repeats(p *modelPattern, items []any, done int) (all []modelVariant) {
	if len(items) == 0 {
		all = onlyIf(p.allows(done))
		for _, name := range p.names() {
			for _, variant := range all {
				variant[name] = []any{}
			}
		}
		return all
	}
	unit, remainder := p.parts, []*modelPattern{{kind: "&", parts: []*modelPattern{{kind: "name", name: "&"}}}}
	if unit[0].kind == "run" {
		unit = unit[0].parts
	}
	prefix := slices.Concat(unit, remainder)
	if w.rightToLeft {
		prefix = slices.Concat(remainder, unit)
	}
	for _, entry := range w.items(prefix, items) {
		others := entry["&"].([]any)
		if len(others) == len(items) || *w.pairsLeft < 0 {
			continue
		}
		for _, later := range w.repeats(p, others, done+1) {
			for name, entries := range later {
				at := 0
				if w.rightToLeft {
					at = len(entries.([]any))
				}
				later[name] = slices.Insert(slices.Clone(entries.([]any)), at, entry[name])
			}
			all = append(all, later)
		}
	}
	return all
}

func (w modelWalk) unordered(parts []*modelPattern, items []any) (all []modelVariant) {
	picks := slices.DeleteFunc(slices.Clone(parts), func(p *modelPattern) bool { return p.kind == "&" || p.kind == "..." })
	if len(picks) == 0 {
		return w.items(parts, items)
	}
	first, later := nearEnd(w, picks, 1)
	for i := range items {
		if w.rightToLeft {
			i = len(items) - 1 - i
		}
		others := append(slices.Clone(items[:i]), items[i+1:]...)
		all = append(all, w.then(w.variants(first[0], items[i]), w.unordered(slices.Concat(later, parts[len(picks):]), others))...)
	}
	return all
}

func (w modelWalk) pieces(parts []*modelPattern, text []rune) (all []modelVariant) {
	if len(parts) == 0 {
		return onlyIf(len(text) == 0)
	}
	first, later := nearEnd(w, parts, 1)
	for _, n := range w.pieceLengths(first[0], text) {
		near, others := nearEnd(w, text, n)
		if piece := w.piece(first[0], near); piece != nil {
			all = append(all, w.then(piece, w.pieces(later, others))...)
		}
	}
	return all
}

// pieceLengths puts alternatives that are all literals in their written order.
func (w modelWalk) pieceLengths(p *modelPattern, text []rune) (lengths []int) {
	if p.kind != "|" || slices.ContainsFunc(p.parts, func(part *modelPattern) bool { return part.kind != "0" }) {
		return p.lengths(len(text))
	}
	for _, alternative := range p.parts {
		n := min(len([]rune(alternative.value.(string))), len(text))
		if near, _ := nearEnd(w, text, n); string(near) == alternative.value && !slices.Contains(lengths, n) {
			lengths = append(lengths, n)
		}
	}
	return lengths
}

func (w modelWalk) piece(p *modelPattern, text []rune) []modelVariant {
	if p.kind != "..." {
		return w.variants(p, string(text))
	}
	if !p.allows(len(text)) || slices.ContainsFunc(text, func(r rune) bool { return len(w.variants(p.parts[0], string(r))) == 0 }) {
		return nil
	}
	variant := modelVariant{}
	for _, name := range p.names() {
		if variant[name] = string(text); p.optional {
			variant[name] = textOrUndefined(string(text))
		}
	}
	return []modelVariant{variant}
}
