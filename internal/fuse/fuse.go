// Package fuse turns a pipeline of library calls that is consumed on the spot into one loop.
//
//	(reduce f 0 (filter p (map g xs)))
//
// No code can get hold of the sequences in between, and they are read once, one item at a time. So
// pulling items through them does the same as pushing each item of xs through g, p and f in turn.
// The loop is built from the consumer inwards: each stage wraps the code that takes its items, a
// sink, in a sink for the stage before it, and the source puts a loop around the last.
//
// Behaviour does not change. The collection is the last operand of every call, so the library would
// evaluate all operands from the outside in, then check them from the inside out, and only then
// read; the fused code does so too, with the library's own checks. A stage that is done leaves the
// loop before another item is read.
package fuse

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
)

// An Env supplies the bindings that fused code needs.
type Env interface {
	// Temporary returns a new variable.
	Temporary(name string, pos source.Pos) *core.Binding
	// Library returns a use of one of the library's definitions, which may be private.
	Library(name string, pos source.Pos) core.Node
}

// Pipeline returns code that means the same as a call of a library function: a loop, an operator,
// or the call itself. The result shares the call's operands, and leaves them as they were.
func Pipeline(call *core.Call, env Env) core.Node {
	name := libraryCall(call)
	if operation := inlineOperation(name, call.At, call.Args); operation != nil {
		return operation
	}
	consume := consumerOf(name, call.Args)
	if consume == nil || !isWorthALoop(name, call.Args) {
		return call
	}
	f := &fuser{env: env, at: call.At, loop: &core.Label{}}
	return consume(f, call.Args)
}

// isWorthALoop reports whether a loop would spare the named consumer a sequence, or a call for each item.
func isWorthALoop(name string, args []core.Node) bool {
	switch coll := args[len(args)-1]; {
	case isStage(coll):
		return true
	case isRange(coll):
		return name != "count" && name != "first" // these take constant time
	}
	_, isLiteral := args[0].(*core.Function)
	return name == "reduce" && len(args) == 3 && (isLiteral || binaryOperator(libraryName(args[0])) != "")
}

// libraryName returns the name of the library definition that node refers to, or "".
func libraryName(node core.Node) string {
	if ref, ok := node.(*core.Ref); ok {
		if b := ref.Binding; b.Owner != nil && b.Owner.Library && b.Definition != nil {
			return b.Name
		}
	}
	return ""
}

// libraryCall returns the name of the library function that node calls without a spread, or "".
func libraryCall(node core.Node) string {
	call, ok := node.(*core.Call)
	if !ok || slices.ContainsFunc(call.Args, isSpread) {
		return ""
	}
	return libraryName(call.Callee)
}

func isSpread(node core.Node) bool {
	_, ok := node.(*core.Spread)
	return ok
}

// A variable gets its binding when it is first used. That lets an item live in the parameter
// of the first callback that takes it.
type variable struct{ binding *core.Binding }

// A sink gives the statements that take one item. It is used once.
type sink func(item *variable) []core.Node

// A fuser builds the code of one pipeline.
type fuser struct {
	env    Env
	at     core.At
	loop   *core.Label
	whole  *core.Label // of the whole pipeline, if it is a search
	setup  []core.Node // evaluates the operands, outermost first
	checks []core.Node // outermost first, and so run in reverse
	guard  core.Node   // false if no item may be read; nil if one always may
}

// run returns a block that feeds the items of coll to take, and then has the value of result.
func (f *fuser) run(coll core.Node, take sink, result core.Node) core.Node {
	loop := f.feed(coll, take)
	if f.guard != nil {
		loop = f.when(f.guard, loop)
	}
	slices.Reverse(f.checks)
	return f.block(slices.Concat(f.setup, f.checks, []core.Node{loop, result})...)
}

// bind evaluates an operand now, and returns the variable that holds it.
func (f *fuser) bind(name string, value core.Node) *variable {
	v := f.temporary(name)
	f.setup = append(f.setup, core.NewLet(v.binding, f.nameless(value)))
	return v
}

// nameless keeps an anonymous function or class, which the library would have been passed or
// returned, from taking the name of the variable that holds it instead.
func (f *fuser) nameless(value core.Node) core.Node {
	if isAnonymous(value) {
		return core.NewBinary(f.number(0), ",", value)
	}
	return value
}

func isAnonymous(node core.Node) bool {
	switch n := node.(type) {
	case *core.Function:
		return n.Name == nil
	case *core.Class:
		return n.Name == nil
	case *core.Block:
		return len(n.Body) > 0 && isAnonymous(n.Body[len(n.Body)-1])
	}
	return false
}

func (f *fuser) check(checker string, args ...core.Node) {
	f.checks = append(f.checks, f.library(checker, args...))
}

func (f *fuser) pos() source.Pos { return source.Pos(f.at) }

func (f *fuser) temporary(name string) *variable { return &variable{f.env.Temporary(name, f.pos())} }

func (f *fuser) binding(v *variable) *core.Binding {
	if v.binding == nil {
		v.binding = f.env.Temporary("item", f.pos())
	}
	return v.binding
}

func (f *fuser) ref(v *variable) core.Node { return core.NewRef(f.pos(), f.binding(v)) }

func (f *fuser) number(n float64) core.Node { return core.NewNumber(f.pos(), n) }

func (f *fuser) constant(kind core.LiteralKind) core.Node { return core.NewConstant(f.pos(), kind) }

func (f *fuser) library(name string, args ...core.Node) core.Node {
	return core.NewCall(f.env.Library(name, f.pos()), args...)
}

func (f *fuser) assign(v *variable, op string, value core.Node) core.Node {
	f.binding(v).Assigned = true
	return &core.Assign{At: f.at, Op: op, Target: f.ref(v), Value: value}
}

func (f *fuser) not(test core.Node) core.Node { return &core.Unary{At: f.at, Op: "!", Operand: test} }

func (f *fuser) block(body ...core.Node) core.Node { return core.NewBlock(f.pos(), body...) }

func (f *fuser) when(test core.Node, body ...core.Node) *core.If {
	return &core.If{At: f.at, Test: test, Then: f.block(body...)}
}

func (f *fuser) stop() core.Node { return &core.Exit{At: f.at, Label: f.loop} }
