package macro

import (
	"fmt"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// An expander expands one module.
type expander struct {
	context
	module   *Module
	library  *library
	engine   Engine
	scratch  scratch
	reached  map[core.Node]bool // compile-time code that has been searched for other modules' definitions
	bySerial map[int64]*Module  // the modules whose templates the engine may ask for

	depth     int             // that the core forms may have reached; see maxDepth
	halted    bool            // a limit was passed
	session   *Session        // if set, top-level names may be declared again
	runaways  map[*macro]bool // that passed a limit, and are not run again; see resume
	resumable bool
	gensyms   int
	reported  map[report]bool
	ownThis   *reader.Form // a form that, if it is a fn, gets this from its caller

	uses             []use
	globals          map[string]*core.Binding
	unbound          unboundNames
	touching         []*reader.Form // vectors that may have been meant as an index
	unboundHints     map[*reader.Form]string
	keywords         map[core.Node]core.Node  // by the callbacks that were made of them
	partials         map[core.Node]*core.Call // that have such callbacks, by their functions
	namedGlobals     map[string]bool          // see yieldsToGlobal
	leadsToProcedure map[*macro]bool
	tentativeScopes  []*scope                     // that are open, from the outermost
	constants        []*core.Let                  // that wait for freezeConstants
	vectors          map[*core.Array]*reader.Form // of the jsx form being expanded
	assertion        *assertion                   // whose test is being expanded
	discarded        map[core.Node]bool           // see discard
	lazyUses         []lazyUse
	equalSigns       []equalSign
	ambiguousLets    []ambiguousLet
	topMacros        []*macro
	enums            map[string][]enumName // by the selector of a case

	lazySubjects map[*core.Binding]lazyUse // of matches
	inPattern    bool                      // the macros being run are those of a pattern

	importState
	hiddenImports
}

// A context is where in the program the expander stands.
type context struct {
	scope   *scope
	fn      *function
	targets *jumpTarget
	class   *classContext
	stack   *expansion
	autos   *autoGensyms
}

// A function is a stretch of code that no jump leaves: a function, a field's initialiser or the file.
type function struct {
	parent    *function
	node      *core.Function // nil for the file and for a field
	member    *core.ClassMember
	macroBody *function // the outermost function of the compile-time code that this is part of
}

func newExpander(m *Module) *expander {
	x := &expander{
		context: context{scope: m.top, fn: &function{}},
		module:  m,
		library: loadLibrary(),
		globals: map[string]*core.Binding{},
		unbound: newUnboundNames(),
	}
	x.scratch.start()
	return x
}

// expr expands a form in operand position.
func (x *expander) expr(f *reader.Form) core.Node {
	if !x.descend(f) {
		return undefined(f)
	}
	node := x.dispatch(f)
	x.depth--
	if x.assertion != nil && x.assertion.operands[f] {
		return x.logged(x.assertion, f, node)
	}
	return node
}

func (x *expander) dispatch(f *reader.Form) core.Node {
	switch f.Kind {
	case reader.Symbol:
		return x.name(f)
	case reader.List:
		return x.list(f)
	case reader.Vector:
		return x.vector(f)
	case reader.Set:
		return newSet(f, x.arguments(f.Items))
	case reader.Map:
		return x.object(f)
	case reader.Global:
		return x.global(f)
	case reader.Path:
		return x.flat(f, (*expander).path)
	case reader.Selector:
		return x.enumCase(f)
	case reader.Template:
		return x.templateLiteral(f)
	case reader.Tagged:
		return x.flat(f, (*expander).taggedTemplate)
	case reader.RegExp:
		return regExp(f)
	case reader.Keyword:
		return core.NewString(f.Pos, f.Text)
	case reader.Spread:
		return x.misplacedSpread(f)
	case reader.Tag:
		return x.fail(source.MisplacedForm.Errorf(f, "%s: cannot stand here: there are no named arguments", f.Text).
			WithHint("pass a map, as in {%s: value}", f.Text))
	case reader.Typed:
		if strings.HasPrefix(f.Text, "<") {
			return x.instantiated(f)
		}
		return x.errorf(source.MisplacedForm, f, "%s has a type annotation, which belongs where the name is declared", show(f))
	case reader.Entry:
		return x.errorf(source.MisplacedForm, f, "the entry %s can stand only in a map", show(f))
	}
	return literal(f)
}

func (x *expander) list(f *reader.Form) core.Node {
	if len(f.Items) == 0 {
		return &core.Array{At: at(f)}
	}
	x.indexSite(f)
	d := x.headOf(f)
	switch {
	case d == nil:
	case d.macros != nil:
		outer := x.stack
		node := x.expr(x.expandCalls(f, d, x.macroOf))
		x.stack = outer
		return node
	case d.form != nil:
		if d.variable == nil && x.library.fixed[f.Items[0].Text] == nil {
			x.logSyntax(f.Items[0])
		}
		x.indexHead(f, d)
		return x.flat(f, d.form)
	}
	return x.flat(f, func(x *expander, f *reader.Form) core.Node { return x.call(f, d) })
}

// headOf returns what the head of a list names, or nil if it is no name or a global.
func (x *expander) headOf(f *reader.Form) *denotation {
	if f.Kind != reader.List || len(f.Items) == 0 {
		return nil
	}
	switch head := f.Items[0]; head.Kind {
	case reader.Symbol:
		if d := x.lookupHead(head); d != nil && !x.yieldsToLateName(f, d) {
			return d
		}
	case reader.Path:
		return x.namespacedMacro(head)
	}
	return nil
}

// isForm reports whether f is a use of the built-in form or function with this name.
func (x *expander) isForm(f *reader.Form, name string) bool {
	if !f.IsCall(name) {
		return false
	}
	d, builtIn := x.headOf(f), x.library.public.get(key{text: name})
	return d == builtIn || d != nil && d.variable != nil && d.variable == builtIn.variable
}

func (x *expander) exprs(forms []*reader.Form) []core.Node {
	nodes := make([]core.Node, len(forms))
	for i, f := range forms {
		nodes[i] = x.expr(f)
	}
	return nodes
}

// optional expands the operand of f at index i, or returns nil if there is none.
func (x *expander) optional(f *reader.Form, i int) core.Node {
	if i >= len(f.Items) {
		return nil
	}
	return x.expr(f.Items[i])
}

const unlimited = int(^uint(0) >> 1)

// operands checks that f has between least and most operands, and otherwise shows how it is written.
func (x *expander) operands(f *reader.Form, least, most int, shape string) bool {
	if n := len(f.Items) - 1; least <= n && n <= most {
		return true
	}
	x.malformed(f, shape)
	return false
}

// malformed reports that f fits none of its shapes. The shape follows the head.
func (x *expander) malformed(f *reader.Form, shape string) core.Node {
	head := show(f.Items[0])
	if shape != "" {
		shape = " " + shape
	}
	return x.fail(source.MalformedForm.Errorf(f, "malformed %s: expected (%s%s)", head, head, shape).WithHint("%s", indexHintIn(f)))
}

func (x *expander) errorf(code source.Code, at source.Place, format string, args ...any) core.Node {
	return x.fail(code.Errorf(at, format, args...))
}

// fail reports d and returns a stand-in for the faulty form.
func (x *expander) fail(d *source.Diagnostic) core.Node {
	x.report(d)
	return core.NewConstant(d.Pos, core.Undefined)
}

type report struct {
	pos     source.Pos
	message string
}

const maxErrors = 200

func (x *expander) report(d *source.Diagnostic) { x.reportIn(x.module.options.Strict, d) }

// reportIn reports d about code that follows the given mode.
func (x *expander) reportIn(strict bool, d *source.Diagnostic) {
	if d.Warning && !x.judgeWarning(d, strict) {
		return
	}
	if !d.Warning {
		x.module.errors++
	}
	// A macro may repeat its arguments, and with them their faults.
	if x.halted || x.reported[report{d.Pos, d.Message}] {
		return
	}
	if x.reported == nil {
		x.reported = map[report]bool{}
	}
	x.reported[report{d.Pos, d.Message}] = true
	d.File = x.module.core.File
	if reader.Widen(d, x.module.forms); x.module.isGuess(d) {
		return
	}
	if note := x.stack.describe(); note != "" {
		d.Notes = append(d.Notes, source.Note{Message: note})
	}
	if x.module.errors >= maxErrors {
		d.Notes = append(d.Notes, source.Note{Message: fmt.Sprintf("stopping after %d errors", maxErrors)})
		x.halted = true
	}
	x.module.diagnostics = append(x.module.diagnostics, d)
}

func at(f *reader.Form) core.At { return core.At(f.Pos) }

func show(f *reader.Form) string { return reader.Abbreviate(f, 60) }

func undefined(f *reader.Form) core.Node { return core.NewConstant(f.Pos, core.Undefined) }

func null(f *reader.Form) core.Node { return core.NewConstant(f.Pos, core.Null) }

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
