package macro

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/reader"
)

// Patterns and values have names apart. At the head of a pattern only a pattern macro counts, so
// a variable called str or run breaks nothing; and a pattern called cons leaves the function visible.

func (d *denotation) isPattern() bool { return d != nil && d.macros != nil && d.macros[0].isPattern }

// behindPattern returns what a name means outside patterns, given the nearest meaning d. With no
// other meaning it stays the pattern macro, for the sake of the error.
func (x *expander) behindPattern(symbol *reader.Form, d *denotation) *denotation {
	outer := d
	for outer.isPattern() {
		outer = x.find(outer.scope.parent, key{text: symbol.Text})
	}
	if outer == nil && d != nil && !isKnownGlobal(symbol.Text) {
		return d
	}
	return outer
}

// patternMacroOf returns the pattern macro that f calls, or nil.
func (x *expander) patternMacroOf(f *reader.Form) *denotation {
	if f.Kind != reader.List || len(f.Items) == 0 || x.halted {
		return nil
	}
	switch head := f.Items[0]; head.Kind {
	case reader.Path:
		if d := x.namespacedMacro(head); d.isPattern() {
			return d
		}
	case reader.Symbol:
		for d := x.resolve(head.Text, head.Mark, x.scope, true); d != nil && d.scope.module != x.library.module; {
			if d.isPattern() {
				return d
			}
			d = x.find(d.scope.parent, key{text: head.Text})
		}
		return x.library.patterns[head.Text]
	}
	return nil
}

// patternScope tells the pattern compiler what the names in a pattern mean.
type patternScope struct{ x *expander }

func (s patternScope) Expand(f *reader.Form) *reader.Form {
	x, outer := s.x, s.x.stack
	if d := x.patternMacroOf(f); d != nil {
		x.inPattern = true
		f = x.expandCalls(f, d, x.patternMacroOf)
		if x.inPattern = false; x.isForm(f, "syntax-error") {
			x.syntaxError(f)
			f = &reader.Form{Kind: reader.Nil, Pos: f.Pos}
		}
		x.stack = outer
	}
	return f
}

func (s patternScope) Case(f *reader.Form) (*match.Case, *source.Diagnostic) {
	switch f.Kind {
	case reader.Selector:
		enum, fault := s.x.enumWithCase(f)
		if fault != nil {
			return nil, fault
		}
		return enum.denotation.enum.Case(f.Text[1:]), nil
	case reader.Path:
		owner, name := cutLastStep(f)
		if enum := s.x.enumNamed(owner); enum != nil {
			if c := enum.Case(name); c != nil {
				return c, nil
			}
			return nil, source.UnknownCase.Errorf(f, "the enum %s has no case %s", show(owner), name)
		}
	}
	return nil, nil
}

// enumNamed returns the enum that a name or path means, or nil. One with fields is also followed through the
// variables that were declared with it, since its cases, taken as plain values, would match nothing.
func (x *expander) enumNamed(f *reader.Form) *match.Enum {
	d := x.denotationOfName(f)
	if d != nil && d.enum != nil {
		return d.enum
	}
	inner := x.scope
	defer func() { x.scope = inner }()
	for range maxAncestors {
		if d == nil || d.scope == nil || d.scope.module != x.module || d.variable == nil || d.variable.Assigned || d.alias == nil {
			break
		}
		x.scope = d.scope
		if d = x.denotationOfName(d.alias); d != nil && d.enum != nil && d.enum.HasFields {
			return d.enum
		}
	}
	return nil
}

// MayBeClass goes by the declaration where there is one, and else by the capital letter.
func (s patternScope) MayBeClass(f *reader.Form) bool {
	name := f.Text
	switch f.Kind {
	case reader.Path:
		_, name = cutLastStep(f)
	case reader.Symbol:
		if d := s.x.lookup(f); d != nil && (d.variable == nil || d.variable.IsLibrary()) {
			return false
		} else if d != nil && !d.function {
			return true
		}
	case reader.Global:
	default:
		return false
	}
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first)
}

func (s patternScope) CheckField(key, pattern *reader.Form) { s.x.checkKeysPattern(key, pattern) }

// cutLastStep splits a.b.c into the form a.b and the name c.
func cutLastStep(path *reader.Form) (owner *reader.Form, name string) {
	dot := strings.LastIndexByte(path.Text, '.')
	if steps := strings.TrimSuffix(path.Text[:dot], "?"); steps != "" {
		return &reader.Form{Kind: reader.Path, Pos: path.Pos, Text: steps, Items: path.Items}, path.Text[dot+1:]
	}
	return path.Items[0], path.Text[dot+1:]
}

// denotationOfName returns what a symbol, or a path through namespaces, means. It is nil for any other form.
func (x *expander) denotationOfName(f *reader.Form) *denotation {
	switch f.Kind {
	case reader.Symbol:
		return x.lookup(f)
	case reader.Path:
		ns, name := x.namespaceOf(f)
		if ns != nil && ns.module != nil { // which may be unfinished, in a cycle of imports
			e, _ := ns.module.findExport(name)
			return e.knownDenotation()
		}
	}
	return nil
}

// explainScope is that of a pattern on its own, whose enums are not at hand.
type explainScope struct{ patternScope }

func (s explainScope) Case(f *reader.Form) (*match.Case, *source.Diagnostic) {
	if f.Kind == reader.Selector || f.Kind == reader.Path && !s.MayBeClass(f) && s.MayBeClass(f.Items[0]) && !isKnownGlobal(f.Items[0].Text) {
		return &match.Case{Enum: &match.Enum{Unknown: true}}, nil
	}
	return nil, nil
}

// CompilePattern compiles a pattern that stands alone in file, and so knows only the built-in pattern macros.
func CompilePattern(file *source.File, pattern *reader.Form, rightToLeft bool) (*match.Program, *source.Diagnostic) {
	x := newExpander(NewModule(file, nil, Options{}))
	program, fault := match.Compile(pattern, explainScope{patternScope{x}}, rightToLeft)
	if x.module.errors > 0 {
		return nil, x.module.diagnostics[0]
	}
	return program, fault
}

// patternEnv offers the expander to the lowering of patterns.
type patternEnv struct{ x *expander }

func (e patternEnv) Expr(f *reader.Form) core.Node { return e.x.expr(f) }

func (e patternEnv) Temporary(name string, pos source.Pos) *core.Binding {
	return e.x.temporary(name, pos)
}

func (e patternEnv) Library(name string, pos source.Pos) core.Node { return e.x.libraryRef(name, pos) }

func (e patternEnv) Bound(symbol *reader.Form) bool {
	d := e.x.lookup(symbol)
	return d != nil && d.variable != nil && !d.variable.IsLibrary()
}

func (e patternEnv) Enum(enumCase *reader.Form) core.Node {
	if enumCase.Kind == reader.Selector {
		enum, _ := e.x.enumWithCase(enumCase)
		return e.x.enumReference(enum, enumCase)
	}
	owner, _ := cutLastStep(enumCase)
	return e.x.expr(owner)
}

// Call also takes what can head a call and is no function: a macro, a method's selector, a keyword or a collection.
func (e patternEnv) Call(function *reader.Form, args ...core.Node) core.Node {
	x, call := e.x, &reader.Form{Kind: reader.List, Pos: function.Pos, Items: []*reader.Form{function}}
	d := x.headOf(call)
	if function.Kind != reader.Keyword && function.Kind != reader.Selector && !isCollection(function) && (d == nil || d.variable != nil && !d.collection) {
		return &core.Call{At: at(function), Callee: x.expr(function), Args: args}
	}
	x.openScope()
	defer x.closeScope()
	setup := make([]core.Node, len(args))
	for i, arg := range args {
		name := x.gensym("value", function.Pos)
		setup[i], call.Items = core.NewLet(x.bindNow(name, core.Temporary).variable, arg), append(call.Items, name)
	}
	return sequence(function, setup, x.enclosed(call))
}
