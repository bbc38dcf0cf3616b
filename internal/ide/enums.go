package ide

import (
	"context"
	"slices"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// The cases of an enum are properties, not names, so the index has only the enum.

// An enumCase is a mention of one case.
type enumCase struct {
	span        source.Span // of its name, where it is mentioned
	enum        *macro.Name
	form        *reader.Form // (case name …)
	declaration Place
	guessed     bool // it is a selector that may as well name a method
}

func casesOf(enum *macro.Name) (cases []*reader.Form) {
	if enum == nil || enum.Kind() != macro.EnumName {
		return nil
	}
	for _, f := range enum.Definition().Items {
		if f.IsCall("case") && len(f.Items) > 1 && f.Items[1].Kind == reader.Symbol {
			cases = append(cases, f)
		}
	}
	return cases
}

// caseNamed returns the case of enum that the text at span names.
func (f *File) caseNamed(enum *macro.Name, span source.Span) (enumCase, bool) {
	for _, form := range casesOf(enum) {
		if symbol := form.Items[1]; symbol.Text == f.slice(span) {
			enum = enum.Resolved()
			return enumCase{span: span, enum: enum, form: form, declaration: Place{File: enum.File, Span: symbol.Span()}}, true
		}
	}
	return enumCase{}, false
}

// caseAt returns the case whose name pos touches, in Enum.name, .name or (case name).
func (f *File) caseAt(pos source.Pos) (enumCase, bool) {
	nest := f.formsAt(pos)
	if len(nest) == 0 {
		return enumCase{}, false
	}
	switch form := nest[len(nest)-1]; {
	case form.Kind == reader.Path:
		if span := f.stepSpan(pos); span.Pos > form.Pos {
			owner, _ := f.nameAt(span.Pos - 1)
			return f.caseNamed(owner, span)
		}
	case form.Kind == reader.Selector:
		return f.selectedCase(nest)
	case len(nest) > 2 && nest[len(nest)-3].IsCall("enum") && slices.Index(nest[len(nest)-2].Items, form) == 1:
		enum, _ := f.nameAt(nest[len(nest)-3].Items[1].Pos)
		return f.caseNamed(enum, form.Span())
	}
	return enumCase{}, false
}

// selectedCase returns the case that the selector at the end of nest means. It guesses where the expander has not said.
func (f *File) selectedCase(nest []*reader.Form) (enumCase, bool) {
	selector, enums := nest[len(nest)-1], f.enums()
	span := source.Span{Pos: selector.Pos + 1, End: selector.End()}
	if enum := f.implied[selector.Pos]; enum != nil {
		return f.caseNamed(enum, span)
	}
	for _, enum := range enums {
		if c, ok := f.caseNamed(enum, span); ok && !isMethod(nest) {
			c.guessed = !isInPattern(nest)
			return c, !c.guessed || slices.ContainsFunc(nest, isMacroDefinition) || f.errorIn(nest[0].Span()) != nil
		}
	}
	return enumCase{}, false
}

func isMacroDefinition(f *reader.Form) bool { return f.IsCall("syntax-rules") || f.IsCall("macro") }

// isMethod reports whether the selector that ends nest heads a call, and not a pattern.
func isMethod(nest []*reader.Form) bool {
	last := len(nest) - 1
	if last == 0 || nest[last-1].Kind != reader.List || nest[last-1].Items[0] != nest[last] {
		return false
	}
	for i, form := range nest[:last] {
		inPattern := form.IsCall("case") && nest[i+1] == form.Items[min(1, len(form.Items)-1)]
		if inPattern || form.IsCall("match?") || form.IsCall("if-match") || form.IsCall("when-match") {
			return false
		}
	}
	return true
}

// enums returns those that f declares or imports.
func (f *File) enums() []*macro.Name {
	f.enumsOnce.Do(func() {
		for _, u := range f.written() {
			if u.Declares && u.Name.Kind() == macro.EnumName {
				f.enumNames = append(f.enumNames, u.Name)
			}
		}
		f.implied = map[source.Pos]*macro.Name{}
		for _, u := range f.allUses() {
			if u.Place.File == nil && u.Name.Kind() == macro.EnumName {
				f.implied[u.Pos] = u.Name
			}
		}
	})
	return f.enumNames
}

// eachCase visits the mentions of cases in f.
func (f *File) eachCase(visit func(enumCase)) {
	try := func(pos source.Pos) {
		if c, ok := f.caseAt(pos); ok {
			visit(c)
		}
	}
	walk(f.forms, func(form *reader.Form) bool {
		switch {
		case form.Kind == reader.Selector || form.Kind == reader.Path:
			for i, c := range []byte(f.slice(form.Span())) {
				if c == '.' {
					try(form.Pos + source.Pos(i+1))
				}
			}
		case form.IsCall("case") && len(form.Items) > 1 && form.Items[1].Kind == reader.Symbol:
			try(form.Items[1].Pos)
		}
		return true
	})
}

func (c enumCase) is(other enumCase) bool {
	return identityOf(c.enum) == identityOf(other.enum) && c.form.Items[1].Text == other.form.Items[1].Text
}

func (f *File) usesOfCase(wanted enumCase) (list []Reference) {
	f.eachCase(func(c enumCase) {
		if c.is(wanted) {
			place := Place{File: f.Source, Span: c.span}
			defines := spotOf(place) == spotOf(c.declaration)
			list = append(list, Reference{place, defines, defines})
		}
	})
	return list
}

func (f *File) caseReferences(ctx context.Context, pos source.Pos) (list []Reference, err error) {
	c, ok := f.caseAt(pos)
	if !ok {
		return nil, nil
	}
	files, err := f.relatives(ctx, f.snapshot.File, f.slice(c.span))
	for _, other := range files {
		list = append(list, other.usesOfCase(c)...)
	}
	return list, err
}
