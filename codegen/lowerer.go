package codegen

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
	"github.com/hqlc/hqlc/internal/source"
)

// A lowerer builds the JavaScript tree of one output.
type lowerer struct {
	options     Options
	module      *core.Module // nil unless the output is a file's
	session     *Session     // nil unless the output is a script
	compileTime bool         // which side of a Phase to take
	optimize    bool
	mapped      bool // the code being lowered has positions in the source map's file
	shakable    bool // definitions must look free of effects to a bundler

	facts
	variables

	out  []js.Stmt // the statements of all open scopes, outermost first
	dead bool      // the last statement jumped, so that nothing emitted now could run
	context
	targets map[*core.Label]*target
	jumps   int // how many breaks and continues have been emitted

	helpers                []js.Stmt // functions for the top of the output
	trampoline, tailCaller *js.Symbol
	needs                  Features
}

// A context is what changes on entering a function.
type context struct {
	function *function
	this     *receiver // nil where this is undefined
	tries    int       // how many try statements are around this point
	cleanups int       // how many finally clauses and iterators a jump from here may pass
	byRules  bool      // in the IIFE of a match, where the compilation rules say what to print
	unrolled bool      // in a match that cannot be an IIFE
}

func newLowerer(o Options) *lowerer {
	return &lowerer{
		options:   o,
		optimize:  o.Optimize,
		facts:     facts{traits: map[any]traits{}, rebound: map[*core.Binding]bool{}, written: map[string]bool{}},
		variables: variables{foreign: map[*core.Binding]*variable{}, globals: map[string]*js.Symbol{}},
		context:   context{function: &function{topLevel: true}},
		targets:   map[*core.Label]*target{},
	}
}

// side returns n, or if that is a Phase the side of it that is being compiled.
func (c *lowerer) side(n core.Node) core.Node {
	for {
		phase, ok := n.(*core.Phase)
		if !ok {
			return n
		}
		if n = phase.RunTime; c.compileTime {
			n = phase.CompileTime
		}
	}
}

func (c *lowerer) at(pos source.Pos) js.Pos {
	if !c.mapped {
		return 0
	}
	return js.At(pos)
}

func (c *lowerer) pos(n core.Node) js.Pos {
	if !c.mapped || n == nil {
		return 0
	}
	return js.At(n.Position())
}

func (c *lowerer) emit(statements ...js.Stmt) {
	if !c.dead {
		c.out = append(c.out, statements...)
	}
}

// emitJump emits a statement that never completes.
func (c *lowerer) emitJump(s js.Stmt) {
	c.emit(s)
	c.dead = true
}

// A fragment is a run of statements that has not been given its place yet.
type fragment struct {
	body []js.Stmt
	dead bool // it never completes
}

// detach takes back what was emitted since len(c.out) was mark.
func (c *lowerer) detach(mark int) fragment {
	if mark == len(c.out) {
		return fragment{}
	}
	f := fragment{slices.Clone(c.out[mark:]), c.dead}
	c.out, c.dead = c.out[:mark], false
	return f
}

func (c *lowerer) attach(f fragment) {
	c.emit(f.body...)
	c.dead = c.dead || f.dead
}

// scoped returns what lower emits, as the body of a JavaScript scope.
func (c *lowerer) scoped(lower func()) fragment {
	if c.dead {
		return fragment{dead: true}
	}
	mark := len(c.out)
	lower()
	dead := c.dead
	return fragment{c.takeScope(mark), dead}
}

// takeScope is detach for a whole scope. A block that ends the scope needs no braces of its own,
// unless that might cost one of its functions its name.
func (c *lowerer) takeScope(mark int) []js.Stmt {
	c.dead = false
	if last := len(c.out) - 1; last >= mark {
		if block, ok := c.out[last].(*js.Block); ok && block.Label == nil {
			if last == mark {
				c.out = c.out[:mark]
				return block.Body
			}
			if !slices.ContainsFunc(block.Body, declaresNamedValue) {
				c.out = append(c.out[:last], block.Body...)
			}
		}
	}
	return c.detach(mark).body
}

// attachScope attaches f, in braces if it declares anything.
func (c *lowerer) attachScope(f fragment) {
	if slices.ContainsFunc(f.body, declares) {
		f.body = []js.Stmt{&js.Block{Body: f.body}}
	}
	c.attach(f)
}

func declaresNamedValue(s js.Stmt) bool {
	switch s.(type) {
	case *js.Function, *js.Class:
		return true
	}
	return false
}

func declares(s js.Stmt) bool {
	_, ok := s.(*js.Declare)
	return ok || declaresNamedValue(s)
}

// A pending is an expression with the statements that must run before it.
type pending struct {
	fragment
	value js.Expr
}

// aside lowers a value without giving its statements a place.
func (c *lowerer) aside(lower func() js.Expr) pending {
	mark := len(c.out)
	value := lower()
	return pending{c.detach(mark), value}
}

// A destination says what becomes of a value. The zero destination drops it.
type destination struct {
	returns  bool
	variable *js.Symbol // is assigned it
	visible  bool       // other code can see variable, so nothing may run between the store and the end of the form
	leave    *target    // is left once the value is delivered
}

var (
	effect   = destination{}
	returned = destination{returns: true}
)

func (d destination) wantsValue() bool { return d.returns || d.variable != nil }

// jumps reports whether delivering to d ends in a jump.
func (d destination) jumps() bool { return d.returns || d.leave != nil }

// leaving returns a destination that delivers to d from anywhere inside t.
func (d destination) leaving(t *target) destination {
	if !d.jumps() {
		d.leave = t
	}
	return d
}

func (c *lowerer) deliver(pos js.Pos, value js.Expr, d destination) {
	switch {
	case d.returns:
		if value == js.Undefined {
			value = nil
		}
		c.emitJump(&js.Return{Pos: pos, Value: value})
	case d.variable != nil:
		c.emit(assignment(pos, d.variable, value))
	default:
		c.discard(pos, value)
	}
	if d.leave != nil {
		c.jump(pos, d.leave, false)
	}
}

// discard evaluates value for its effects, if it may have any.
func (c *lowerer) discard(pos js.Pos, value js.Expr) {
	if !isStable(value) {
		c.emit(&js.Evaluate{Pos: pos, Value: value})
	}
}

// into lowers n, which is null if it is absent, for a destination.
func (c *lowerer) into(n core.Node, d destination) {
	if c.dead {
		return
	}
	switch n := c.side(n).(type) {
	case *core.Block:
		c.block(n, d)
	case *core.If:
		c.conditional(n, d)
	case *core.Binary:
		c.binaryInto(n, d)
	case *core.Assign:
		c.assignInto(n, d)
	case *core.Let:
		c.deliver(c.pos(n), c.let(n, d.wantsValue()), d)
	case *core.MatchScope:
		c.matchScope(n, d)
	case *core.Labeled:
		c.labeled(n, d)
	case *core.Loop:
		c.loop(n, d)
	case *core.Try:
		c.try(n, d)
	default:
		c.deliver(c.pos(n), c.value(n), d)
	}
}

// value lowers n, which is null if it is absent, to an expression. The caller must evaluate that
// before any statement that it emits afterwards.
func (c *lowerer) value(n core.Node) js.Expr {
	if c.dead {
		return js.Undefined
	}
	switch n := c.side(n).(type) {
	case *core.Ref:
		return c.ref(n.Binding, c.at(n.Position()))
	case *core.Literal:
		return literal(n)
	case *core.Call:
		return c.call(n)
	case *core.Binary:
		return c.binary(n)
	case *core.Member:
		return c.member(n)
	case *core.Unary:
		return c.unary(n)
	case *core.Assign:
		return c.assign(n)
	case *core.New:
		return c.construct(n)
	case *core.Chain:
		return c.chain(n)
	case *core.Template:
		return &js.Template{Strings: n.Strings, Values: c.operands(n.Values, c.savedText)}
	case *core.Array:
		return &js.Array{Items: c.operands(n.Items, c.savedOperand)}
	case *core.Object:
		return c.object(n)
	case *core.Spread:
		return &js.Spread{Value: c.value(n.Value)}
	case *core.This:
		return c.thisValue()
	case *core.Super:
		return c.superObject()
	case *core.ImportMeta:
		c.needs |= ImportMeta
		return js.ImportMeta
	case *core.DynamicImport:
		return c.dynamicImport(n)
	case *core.Await:
		c.awaits()
		return &js.Unary{Pos: c.pos(n), Op: "await", Operand: c.value(n.Value)}
	case *core.Yield:
		return &js.Yield{Value: c.optionalValue(n.Value), Delegate: n.Delegate}
	case *core.Function:
		return c.functionValue(n)
	case *core.Class:
		return c.classValue(n)
	case *core.Let:
		return c.let(n, true)
	case *core.Block:
		if c.declaresFunction(n) {
			return c.result(n)
		}
		return c.blockValue(n)
	case *core.If:
		return c.conditionalValue(n)
	case *core.MatchScope:
		return c.matchValue(n)
	case *core.Labeled, *core.Loop, *core.Try:
		return c.result(n)
	case *core.While:
		c.while(n)
	case *core.Count:
		c.count(n)
	case *core.ForOf:
		c.forOf(n)
	case *core.Recur:
		c.restart(c.pos(n), c.targets[n.Loop.Label], n.Args)
	case *core.Continue:
		c.nextPass(c.pos(n), c.targets[n.Label])
	case *core.Exit:
		c.exit(n)
	case *core.Return:
		if n.Value == nil {
			c.deliver(c.pos(n), js.Undefined, returned)
		}
		c.into(n.Value, returned)
	case *core.Throw:
		c.emitJump(&js.Throw{Pos: c.pos(n), Value: c.value(n.Value)})
	}
	return js.Null
}

func (c *lowerer) optionalValue(n core.Node) js.Expr {
	if n == nil {
		return nil
	}
	return c.value(n)
}

// result lowers n into a new temporary, and returns that.
func (c *lowerer) result(n core.Node) js.Expr {
	result := c.emptyTemporary("result")
	c.into(n, destination{variable: result})
	return fixed(result)
}

// prefersDestination reports whether the value of n would be left in a temporary.
func (c *lowerer) prefersDestination(n core.Node) bool {
	switch n := c.side(n).(type) {
	case *core.Block:
		return len(n.Body) > 0 && c.prefersDestination(n.Body[len(n.Body)-1])
	case *core.If:
		return c.isStatement(n)
	case *core.MatchScope:
		return !c.isIIFE(n) && c.prefersDestination(n.Body)
	case *core.Labeled, *core.Loop, *core.Try:
		return true
	}
	return false
}

// expression lowers n where JavaScript has no room for statements. No jump or suspension may cross n.
func (c *lowerer) expression(n core.Node) js.Expr {
	if n == nil {
		return nil
	}
	if c.prefersDestination(n) {
		return iife(c.pos(n), c.scoped(func() { c.into(n, returned) }).body)
	}
	p := c.aside(func() js.Expr { return c.value(n) })
	if len(p.body) == 0 {
		return p.value
	}
	return iife(c.pos(n), c.completed(p, returned))
}

// completed returns the statements that evaluate p for d.
func (c *lowerer) completed(p pending, d destination) []js.Stmt {
	return c.scoped(func() {
		c.attach(p.fragment)
		c.deliver(0, p.value, d)
	}).body
}

func (c *lowerer) awaits() {
	if c.function.topLevel {
		c.needs |= TopLevelAwait
	}
}
