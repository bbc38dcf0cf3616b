package macro

import (
	"cmp"
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A use is one occurrence of a name. Uses are logged because some questions about them have
// no answer until the rest of the scope has been expanded.
type use struct {
	symbol *reader.Form
	scope  *scope
	fn     *function
	stack  *expansion
	ref    *core.Ref // nil if the name was taken as a macro or form
	site   core.Node // the Call, Chain, Assign or typeof of which the name is the subject

	order           order // see bodyOrder
	afterDefinition bool
	readsOuter      bool        // in a function of an initialiser, it means the outer variable of the name being initialised
	explained       bool        // another warning covers it, should it be unbound
	inPattern       bool        // it heads a pattern, where no variable counts
	choseLayout     bool        // a cond was read as grouped because the name was no function
	syntax          *denotation // set for an operand that names a macro or form
}

// How much room the log starts with. Most uses leave it with their top-level form.
const (
	bytesPerUse     = 32
	maxExpectedUses = 1 << 17
)

// name expands a symbol in operand position.
func (x *expander) name(symbol *reader.Form) core.Node {
	switch symbol.Text {
	case "null":
		return null(symbol)
	case "undefined":
		return undefined(symbol)
	case "this":
		return x.this(symbol)
	case "super":
		return x.errorf(source.SyntaxAsValue, symbol, "super is not a value: call it, or use a member of it")
	}
	d := x.lookup(symbol)
	switch {
	case d == nil && symbol.Text == "_":
		return undefined(symbol)
	case d != nil && d.namespace != nil:
		return x.namespaceValue(symbol, d)
	case x.session != nil:
		return x.session.live(x.reference(symbol, d))
	}
	return x.reference(symbol, d)
}

// reference returns a use of what symbol denotes, and logs it.
func (x *expander) reference(symbol *reader.Form, d *denotation) *core.Ref {
	ref := &core.Ref{At: at(symbol)}
	u := use{symbol: symbol, scope: x.scope, fn: x.fn, stack: x.stack, ref: ref, order: x.bodyOrder()}
	if d == nil || d.variable == nil {
		ref.Binding = x.globalBinding(symbol.Text)
		u.syntax = d
	} else {
		ref.Binding = x.reach(symbol, d)
		u.afterDefinition = d.function && d.scope.module == x.module && d.order < *d.scope.cursor
	}
	x.uses = append(x.uses, u)
	x.indexUse(symbol, d, ref)
	return ref
}

// bodyOrder returns the place of the current code in the innermost tentative scope.
func (x *expander) bodyOrder() order {
	if len(x.tentativeScopes) == 0 {
		return 0
	}
	return *x.tentativeScopes[len(x.tentativeScopes)-1].cursor
}

// logSyntax logs the head of a list that was not compiled as a call.
func (x *expander) logSyntax(head *reader.Form) {
	if head.Kind == reader.Symbol {
		x.uses = append(x.uses, use{symbol: head, scope: x.scope, fn: x.fn, stack: x.stack, inPattern: x.inPattern})
	}
}

// noteSite tells the log that the name just expanded to subject is the subject of site.
func (x *expander) noteSite(subject, site core.Node) {
	if last := len(x.uses) - 1; last >= 0 && core.Node(x.uses[last].ref) == subject {
		x.uses[last].site = site
	}
}

// reach returns the binding through which the current code gets at the variable d.
func (x *expander) reach(symbol *reader.Form, d *denotation) *core.Binding {
	b := d.variable
	switch {
	case b.IsLibrary():
		return b
	case d.scope.module != x.module:
		return x.importHidden(symbol, d)
	case x.isEarly(d):
		x.reportEarly(symbol, d)
	case d.fn.macroBody != x.fn.macroBody && !d.scope.top:
		x.fail(source.RunTimeValue.Errorf(symbol, "a macro cannot use %s, which has no value until the program runs", symbol.Text).
			WithHint("put the name in a template, or define it at the top level"))
	}
	if d.fn != x.fn {
		b.Captured = true
	}
	return b
}

func (x *expander) reportEarly(symbol *reader.Form, d *denotation) {
	x.report(source.UsedBeforeDeclaration.Errorf(symbol, "%s is used before its declaration", symbol.Text).
		WithNote(d.pos, "it is declared here, for the whole of its scope"))
}

func (x *expander) globalBinding(name string) *core.Binding {
	b := x.globals[name]
	if b == nil {
		b = &core.Binding{Name: core.Spelling(name), Kind: core.Global}
		x.globals[name] = b
	}
	return b
}

func (x *expander) global(f *reader.Form) core.Node {
	if f.Text == "eval" { // as a variable it would be respelled
		return core.NewGlobal(f.Pos, f.Text)
	}
	return core.NewRef(f.Pos, x.globalBinding(f.Text))
}

// checkUses makes the checks that need to know the whole file.
func (x *expander) checkUses() {
	for i := range x.uses {
		if u := &x.uses[i]; u.ref != nil {
			x.checkUse(u)
		}
	}
	x.stack = nil
	x.checkAmbiguousLets()
	x.checkLazyUses()
	x.checkDirectives()
	x.uses, x.equalSigns, x.discarded = nil, nil, nil
	x.unbound = newUnboundNames() // a REPL warns again in its next input
}

// checkUse needs the variable to be final, and leaves the expansion stack as that of the use.
func (x *expander) checkUse(u *use) {
	x.stack = u.stack
	x.checkDiscarded(u)
	b := u.ref.Binding
	switch site := u.site.(type) {
	case *core.Assign:
		x.checkAssignable(site.Position(), u.symbol.Text, b)
	case *core.Call:
		x.checkArgumentCount(site, b, u.afterDefinition)
		x.checkTruths(site, b)
		if u.syntax != nil && isYieldingForm(u.symbol.Text) { // see yieldsToLateName
			x.errorf(source.NoMatchingRule, site.Position(), "no rule matches this use of %s", u.symbol.Text)
			return
		}
	case *core.Chain:
		x.checkChainHead(u.symbol, b, site.Steps)
	case *core.Unary:
		if u.syntax == nil || u.syntax.macros == nil || u.syntax.macros[0].builtIn && isYieldingForm(u.symbol.Text) {
			return // typeof asks whether a global exists
		}
	}
	if u.syntax != nil {
		x.reportSyntaxAsValue(u.symbol)
	} else if !u.explained && x.mayBeUnbound(b) {
		x.checkBound(u)
	}
}

func (x *expander) reportSyntaxAsValue(symbol *reader.Form) {
	d := source.SyntaxAsValue.Errorf(symbol, "%s is syntax, not a value: it can stand only at the head of a list", symbol.Text)
	d.Hint = cmp.Or(x.unboundHints[symbol], "to pass it on, wrap it in a function: (fn [x] ("+symbol.Text+" x))")
	x.report(d)
}

// checkChainHead catches (map .trim lines), where a method was meant as an argument.
func (x *expander) checkChainHead(symbol *reader.Form, b *core.Binding, steps []core.Step) {
	if !b.IsLibrary() || b.Kind != core.Func || len(steps) == 0 {
		return
	}
	if member := steps[0].Name; !slices.Contains([]string{"call", "apply", "bind", "name", "length", "toString"}, member) {
		x.report(source.ChainOnFunction.Warnf(symbol, "this is a chain on the function %s, which has no member %s", symbol.Text, member).
			WithHint("to pass a method, wrap it in a function: (=> (.%s $0))", member))
	}
}

func (x *expander) checkAssignable(pos source.Pos, name string, b *core.Binding) {
	switch {
	case b.Kind == core.Imported || x.jsonNames[b]:
		x.errorf(source.NotAssignable, pos, "cannot assign to %s: imports are read-only", name)
	case b.Kind == core.Constant:
		x.report(source.NotAssignable.Errorf(pos, "cannot assign to the constant %s", name).
			WithNote(b.Pos, "declare it with let or var to make it mutable"))
	case b.IsLibrary():
		x.report(source.NotAssignable.Errorf(pos, "cannot assign to %s, which is a library function", name).
			WithHint("to declare a variable of your own, write (let %s value)", name))
	}
}

func (x *expander) checkArgumentCount(call *core.Call, b *core.Binding, afterDefinition bool) {
	if b.Owner != x.module.core || b.Kind != core.Func || b.Assigned {
		return
	}
	fn, ok := b.Init.(*core.Function)
	if !ok || hasSpread(call.Args) {
		return
	}
	least, most, got := len(fn.Params), len(fn.Params), len(call.Args)
	for least > 0 && fn.Params[least-1].Default != nil {
		least--
	}
	want := plural(least, "argument")
	switch {
	case got >= least && (got <= most || fn.Rest != nil):
		return
	case got > most && least != most:
		want = "at most " + plural(most, "argument")
	case least != most || fn.Rest != nil:
		want = "at least " + want
	}
	d := source.ArgumentCount.Errorf(call.Position(), "%s takes %s, but gets %d", b.Name, want, got).WithNote(b.Pos, "it is defined here")
	d.Warning = !afterDefinition
	x.report(d)
}

func hasSpread(nodes []core.Node) bool {
	for _, n := range nodes {
		if _, ok := n.(*core.Spread); ok {
			return true
		}
	}
	return false
}

func hasOnePlainArgument(call *core.Call) bool { return len(call.Args) == 1 && !hasSpread(call.Args) }
