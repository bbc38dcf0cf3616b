package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A bindingPattern is a parsed destructuring pattern. It is parsed before it is expanded because its
// names are declared first, and because whether a vector is a pattern can decide a let's shape.
type bindingPattern struct {
	form     *reader.Form // a Symbol, a Vector or List, or a Map
	key      *reader.Form // within a map
	fallback *reader.Form // the default
	typed    *reader.Form // name:Type, or the :Type after a pattern
	parts    []bindingPattern
	rest     *bindingPattern
	isPlace  bool // form is whatever an assignment has in place of a name
}

func (t *bindingPattern) isName() bool { return t.form.Kind == reader.Symbol }

func isDestructuring(f *reader.Form) bool { return f.Kind == reader.Vector || f.Kind == reader.Map }

func (t *bindingPattern) discards() bool { return t.form.Is("_") }

// hasDefault reports whether taking a value apart may run code that names other variables.
func (t *bindingPattern) hasDefault() bool {
	return t.fallback != nil || t.key != nil && writtenKey(t.key) == nil || t.rest != nil && t.rest.hasDefault() ||
		slices.ContainsFunc(t.parts, func(part bindingPattern) bool { return part.hasDefault() })
}

func (t *bindingPattern) eachName(visit func(*reader.Form)) {
	if t.isName() && !t.discards() {
		visit(t.form)
	}
	for i := range t.parts {
		t.parts[i].eachName(visit)
	}
	if t.rest != nil {
		t.rest.eachName(visit)
	}
}

// plainName returns the symbol of a name with or without an annotation, and nil for any other form.
func plainName(f *reader.Form) *reader.Form {
	if f.Kind == reader.Typed {
		f = f.Items[0]
	}
	if f.Kind != reader.Symbol {
		return nil
	}
	return f
}

func (x *expander) unbindable(symbol *reader.Form) *source.Diagnostic {
	switch symbol.Text {
	case "null", "undefined", "this", "super", "&", "...":
	default:
		if !x.library.operators[symbol.Text] {
			return nil
		}
	}
	return source.ReservedName.Errorf(symbol, "%s cannot be used as a name", symbol.Text)
}

func (x *expander) checkBindable(symbol *reader.Form) {
	if d := x.unbindable(symbol); d != nil {
		x.report(d)
	}
}

// bindingPattern parses a name or a pattern. After an error it gives one that binds what it can.
func (x *expander) bindingPattern(f *reader.Form) bindingPattern {
	t, d := x.parseBindingPattern(f)
	return x.checked(f, t, d)
}

// parameters parses a parameter list as one pattern.
func (x *expander) parameters(f *reader.Form) bindingPattern {
	t, d := x.parseParts(f, (*expander).parseBindingPattern)
	return x.checked(f, t, d)
}

func (x *expander) checked(f *reader.Form, t bindingPattern, d *source.Diagnostic) bindingPattern {
	if d == nil {
		d = repeatedName(&t)
	}
	if d != nil {
		x.report(d)
	}
	if t.form == nil {
		t.form = &reader.Form{Kind: reader.Symbol, Pos: f.Pos, Text: "_"}
	}
	return t
}

func repeatedName(t *bindingPattern) (repeat *source.Diagnostic) {
	if t.isName() {
		return nil
	}
	seen := map[key]bool{}
	t.eachName(func(symbol *reader.Form) {
		if name := boundName(symbol); !seen[name] {
			seen[name] = true
		} else if repeat == nil {
			repeat = source.DuplicateName.Errorf(symbol, "%s is bound twice here", symbol.Text)
		}
	})
	return repeat
}

func (x *expander) parseBindingPattern(f *reader.Form) (bindingPattern, *source.Diagnostic) {
	if symbol := plainName(f); symbol != nil {
		t := bindingPattern{form: symbol}
		if symbol != f {
			t.typed = f
		}
		return t, x.unbindable(symbol)
	}
	if isDestructuring(f) {
		return x.parseParts(f, (*expander).parseBindingPattern)
	}
	d := source.BadPattern.Errorf(f, "expected a name or a pattern, not %s", show(f))
	switch f.Kind {
	case reader.Path:
		d = d.WithHint("to set a property, write (= %s value)", show(f))
	case reader.Tag:
		d = d.WithHint("a type touches its colon, as in %s:Type", f.Text)
	}
	return bindingPattern{}, d
}

// A partParser parses what stands in one place of a pattern.
type partParser func(*expander, *reader.Form) (bindingPattern, *source.Diagnostic)

func (x *expander) parseParts(f *reader.Form, parse partParser) (bindingPattern, *source.Diagnostic) {
	t := bindingPattern{form: f, parts: x.scratch.patterns.Slice(len(f.Items))[:0]}
	if !x.descend(f) {
		return t, nil
	}
	defer func() { x.depth-- }()
	for rest := f.Items; len(rest) > 0; {
		if isRestMarker(rest[0]) || isSpread(rest[0]) {
			return t, x.parseRest(&t, rest, parse)
		}
		part, d := x.parsePart(f, rest[0], parse)
		if d != nil {
			return t, d
		}
		if len(rest) > 1 && isDestructuring(rest[0]) && rest[1].Kind == reader.Keyword {
			part.typed, rest = rest[1], rest[1:]
		}
		part.fallback, rest = cutDefault(rest[1:])
		t.parts = append(t.parts, part)
	}
	return t, nil
}

func isRestMarker(f *reader.Form) bool { return f.Is("&") || f.Is(".") }

// cutDefault takes "= d" or "(= d)" off the front of forms, and returns d or nil.
func cutDefault(forms []*reader.Form) (fallback *reader.Form, rest []*reader.Form) {
	switch {
	case len(forms) > 1 && forms[0].Is("="):
		return forms[1], forms[2:]
	case len(forms) > 0 && forms[0].IsCall("=") && len(forms[0].Items) == 2:
		return forms[0].Items[1], forms[1:]
	}
	return nil, forms
}

func (x *expander) parsePart(whole, f *reader.Form, parse partParser) (bindingPattern, *source.Diagnostic) {
	switch {
	case f.Is("=") || f.IsCall("="):
		return bindingPattern{}, source.BadPattern.Errorf(f, "a default follows its name, as in [a = 1] or [a (= 1)]")
	case whole.Kind != reader.Map:
		return parse(x, f)
	case f.Kind == reader.Entry:
		part, d := parse(x, f.Items[1])
		part.key = f.Items[0]
		return part, d
	case f.Kind == reader.Symbol:
		return bindingPattern{form: f, key: f}, x.unbindable(f)
	}
	return bindingPattern{}, source.BadPattern.Errorf(f, "expected a name or key: pattern, not %s", show(f))
}

// parseRest parses "& r" or "...r", which must end the pattern.
func (x *expander) parseRest(t *bindingPattern, forms []*reader.Form, parse partParser) *source.Diagnostic {
	f, after := spreadOperand(forms[0]), forms[1:]
	if f == nil {
		if len(after) == 0 {
			return source.BadPattern.Errorf(forms[0], "%s needs a name after it", forms[0].Text)
		}
		f, after = after[0], after[1:]
	}
	rest, d := parse(x, f)
	switch {
	case d != nil:
		return d
	case t.form.Kind == reader.Map && isDestructuring(rest.form):
		return source.BadPattern.Errorf(f, "the rest of a map goes to a name, not to a pattern")
	}
	t.rest = &rest
	if len(after) > 0 {
		return source.BadPattern.Errorf(after[0], "nothing may follow %s, which takes all the rest", show(f))
	}
	return nil
}

// predeclare makes the names of t visible to the functions that are written before they are bound.
func (x *expander) predeclare(t *bindingPattern, kind core.BindingKind) {
	t.eachName(func(symbol *reader.Form) {
		if x.scope.get(boundName(symbol)) == nil {
			x.enter(x.scope, symbol, x.newVariable(symbol, kind))
		}
	})
}

// bindPredeclared binds a name in the current scope, afresh if it is bound there already.
func (x *expander) bindPredeclared(symbol *reader.Form, kind core.BindingKind) *denotation {
	d := x.scope.get(boundName(symbol))
	if d == nil || d.bound {
		return x.bindNow(symbol, kind)
	}
	d.bound = true
	return d
}

// bindLocal expands t, binding its names in the current scope.
func (x *expander) bindLocal(t *bindingPattern, kind core.BindingKind) core.Pattern {
	return x.pattern(t, func(symbol *reader.Form) core.Pattern { return x.bindPredeclared(symbol, kind).variable })
}

// pattern expands t from left to right, so that each default sees the names before it.
func (x *expander) pattern(t *bindingPattern, bind func(*reader.Form) core.Pattern) core.Pattern {
	pattern := x.untypedPattern(t, bind)
	if t.typed != nil && pattern != nil {
		x.annotate(pattern, t.typed)
	}
	return pattern
}

func (x *expander) untypedPattern(t *bindingPattern, bind func(*reader.Form) core.Pattern) core.Pattern {
	switch {
	case t.discards():
		return nil
	case t.isName() || t.isPlace:
		return bind(t.form)
	}
	elements := make([]core.Element, len(t.parts))
	for i := range t.parts {
		part, element := &t.parts[i], &elements[i]
		if part.key != nil {
			x.checkKeysPattern(part.key, part.form)
			element.Key = x.propertyKey(part.key)
		}
		if part.fallback != nil {
			element.Default = x.enclosed(part.fallback)
		}
		element.Target = x.pattern(part, bind)
	}
	var rest core.Pattern
	if t.rest != nil {
		if rest = x.pattern(t.rest, bind); rest == nil {
			rest = x.discardedRest(t.rest)
		}
	}
	if t.form.Kind != reader.Map {
		return &core.ArrayPattern{Elements: elements, Rest: rest}
	}
	return &core.ObjectPattern{Elements: elements, Rest: rest}
}

// discardedRest returns what stands for "& _", which still reads all that is left.
func (x *expander) discardedRest(t *bindingPattern) core.Pattern {
	if t.isPlace {
		return &core.Place{Target: core.NewMember(&core.Object{At: at(t.form)}, "_")}
	}
	return x.temporary("_", t.form.Pos)
}
