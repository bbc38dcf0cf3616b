package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// These warnings are about text that compiles, and probably not to what its author meant.

// warnOfGuessedCond is for a cond whose layout hangs on whether its first head is a function.
func (x *expander) warnOfGuessedCond(f *reader.Form, grouped bool) {
	if !f.Written() {
		return
	}
	first := f.Items[1]
	reading := "a test, which calls " + show(first.Items[0])
	if grouped {
		reading = "a clause, which tests " + show(first.Items[0])
	}
	x.report(source.AmbiguousCond.Warnf(f, "the layout of this cond is a guess: %s is read as %s", show(first), reading).
		WithHint("end it with (else value) if its operands are clauses, and with else value if they are tests and values in turn"))
}

// checkClauseTests catches a flat cond that an (else ...) at its end has turned into clauses.
func (x *expander) checkClauseTests(clauses []*reader.Form) {
	for _, clause := range clauses {
		if len(clause.Items) == 0 || clause.Items[0].Kind != reader.Symbol || !clause.Written() || isElse(clause.Items[0]) {
			continue
		}
		if d := x.lookup(clause.Items[0]); d != nil && d.function && d.variable != nil && !d.variable.Assigned {
			x.report(source.AmbiguousCond.Warnf(clause, "%s is read as a clause, whose test is a function and so always true", show(clause)).
				WithHint("put each test and its value in brackets, or end the cond with else value"))
			return
		}
	}
}

// An ambiguousLet is (let [x a] form), taken as destructuring though it could bind x to a for form.
type ambiguousLet struct {
	form     *reader.Form
	names    []*denotation
	mendable bool // the would-be values mean something outside
	stack    *expansion
}

// couldBindPairs reports whether the declaration f has the shape of a let with a body too.
func couldBindPairs(f *reader.Form) bool {
	if len(f.Items) != 3 || !f.Written() {
		return false
	}
	vector := f.Items[1]
	return vector.Kind == reader.Vector && len(vector.Items) > 0 && len(vector.Items)%2 == 0 &&
		!slices.ContainsFunc(vector.Items, isPatternSyntax)
}

// checkDestructuring looks at a declaration whose value has just been expanded, with these uses.
func (x *expander) checkDestructuring(f *reader.Form, t *bindingPattern, names []*denotation, inValue []use) {
	if !couldBindPairs(f) || len(names) == 0 {
		return
	}
	let := ambiguousLet{form: f, names: names, mendable: true, stack: x.stack}
	var used *reader.Form
	for i := range t.parts {
		if i%2 == 1 {
			let.mendable = let.mendable && !t.parts[i].discards()
			t.parts[i].eachName(func(symbol *reader.Form) { let.mendable = let.mendable && x.lookup(symbol) != nil })
			continue
		}
		t.parts[i].eachName(func(symbol *reader.Form) {
			for j := range inValue {
				if u := &inValue[j]; u.ref != nil && reader.SameName(u.symbol, symbol) && !x.isDeclaredWithin(u.ref.Binding, f.Items[2]) {
					used, u.explained = symbol, true
				}
			}
		})
	}
	if used != nil {
		x.warnOfAmbiguousLet(let, "though that form uses "+used.Text)
	} else if x.session == nil {
		x.retain()
		x.ambiguousLets = append(x.ambiguousLets, let)
	}
}

func (x *expander) isDeclaredWithin(b *core.Binding, f *reader.Form) bool {
	return b.Owner == x.module.core && f.Pos <= b.Pos && b.Pos < f.End()
}

// checkAmbiguousLets warns of those whose names nothing has used.
func (x *expander) checkAmbiguousLets() {
	if x.ambiguousLets == nil {
		return
	}
	used := make([]bool, x.module.core.Bindings)
	note := func(b *core.Binding) {
		if b.Owner == x.module.core {
			used[b.Index] = true
		}
	}
	for i := range x.uses {
		if ref := x.uses[i].ref; ref != nil {
			note(ref.Binding)
		}
	}
	for _, e := range x.module.core.Exports {
		note(e.Local)
	}
	for _, let := range x.ambiguousLets {
		if !slices.ContainsFunc(let.names, func(d *denotation) bool { return used[d.variable.Index] || d.variable.Name[0] == '_' }) {
			x.stack = let.stack
			x.warnOfAmbiguousLet(let, "and nothing uses the names")
		}
	}
	x.stack, x.ambiguousLets = nil, nil
}

func (x *expander) warnOfAmbiguousLet(let ambiguousLet, evidence string) {
	vector := let.form.Items[1]
	d := source.AmbiguousLet.Warnf(let.form, "%s is read as a pattern for the form after it, %s", show(vector), evidence).
		WithHint("this let destructures its last form; to bind names for a body, write (let (name value ...) body...)")
	if let.mendable && vector.Written() {
		d = d.WithFix("Bind the names for the body, with round brackets",
			source.Edit{Pos: vector.Pos, End: vector.Pos + 1, Text: "("}, source.Edit{Pos: vector.End() - 1, End: vector.End(), Text: ")"})
	}
	x.report(d)
}

// checkKeysPattern catches Clojure's {:keys [a b]}, which here takes apart the property called keys.
func (x *expander) checkKeysPattern(key, names *reader.Form) {
	if key.Kind == reader.Keyword && (key.Text == "keys" || key.Text == "strs") && names.Kind == reader.Vector && key.Written() {
		x.report(source.KeysPattern.Warnf(key, "this pattern takes apart the property %s, as an array", key.Text).
			WithHint("to bind properties by their names, write %s; for the property, %s: %s",
				show(&reader.Form{Kind: reader.Map, Items: names.Items}), key.Text, show(names)))
	}
}

// checkCallee warns if what is called or constructed is a namespace, which JavaScript's habit takes for the default export.
func (x *expander) checkCallee(callee *reader.Form, d *denotation) {
	if d == nil || d.namespace == nil || callee.Kind != reader.Symbol || !callee.Written() {
		return
	}
	warning := source.CallOfNamespace.Warnf(callee, "%s is the namespace of a module, not its default export", callee.Text).
		WithHint("for the default export, import [default as %s]; for a named one, write %[1]s.name", callee.Text)
	if clause, ok := x.defaultImportClause(callee.Text, d.namespace); ok {
		warning = warning.WithFix("Import the default export", source.Replace(clause, "[default as "+callee.Text+"]"))
	}
	x.report(warning)
}

// checkNamedCallee is checkCallee for a class or a tag, which has yet to be looked up.
func (x *expander) checkNamedCallee(f *reader.Form) {
	if f.Kind == reader.Symbol {
		x.checkCallee(f, x.lookup(f))
	}
}

// defaultImportClause returns the text that imports a namespace, if its default export could take its place.
func (x *expander) defaultImportClause(name string, ns *namespace) (clause source.Span, ok bool) {
	if ns.pack != nil || ns.module != nil && ns.member("default") == nil || x.session != nil {
		return clause, false
	}
	// A JavaScript module's default export mostly has the other exports as its members.
	hindered := func(path *reader.Form) bool {
		return path.Items[0].Is(name) && (ns.module != nil || reader.Steps(path.Text)[0].Name == "default")
	}
	if anyPath(x.module.forms, hindered) {
		return clause, false
	}
	for _, f := range x.module.forms {
		if from := slices.IndexFunc(f.Items, func(f *reader.Form) bool { return f.Is("from") }); f.IsCall("import") && from > 1 && f.Items[from-1].Is(name) {
			return source.Span{Pos: f.Items[1].Pos, End: f.Items[from-1].End()}, true
		}
	}
	return clause, false
}

func anyPath(forms []*reader.Form, test func(*reader.Form) bool) bool {
	return slices.ContainsFunc(forms, func(f *reader.Form) bool {
		return f.Kind == reader.Path && test(f) || anyPath(f.Items, test)
	})
}

// checkOuterName warns if the functions in an initialiser hide a variable of the user's by the name being initialised.
func (x *expander) checkOuterName(symbol *reader.Form, own *denotation, uses []use) {
	outer := x.lookup(symbol)
	if outer == nil || outer.variable == nil || outer.variable.IsLibrary() || outer.variable == own.variable || !symbol.Written() {
		return
	}
	for _, u := range uses {
		if u.ref != nil && u.ref.Binding == own.variable && u.symbol.Written() {
			x.report(source.OuterName.Warnf(u.symbol, "inside this function, %s is the new variable and not the outer one", symbol.Text).
				WithHint("give the new variable another name").
				WithNote(outer.pos, "the outer one is declared here"))
			return
		}
	}
}

// checkDirectives catches a "use client" that would be dropped, as it is not at the top of the file.
func (x *expander) checkDirectives() {
	opening := true
	for _, f := range x.module.forms {
		opening = opening && f.Kind == reader.String
		if !opening && f.Kind == reader.String && (f.Text == "use client" || f.Text == "use server") && x.session == nil {
			x.report(source.LateDirective.Warnf(f, "%s has no effect here", show(f)).WithHint("move it above every other form of the file"))
		}
	}
}
