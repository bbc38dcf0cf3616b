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
	copying     bool // the code being lowered is another file's, such as the library's
	shakable    bool // definitions must look free of effects to a bundler

	facts
	variables
	forking

	out  []js.Stmt // the statements of all open scopes, outermost first
	dead bool      // the last statement jumped, so that nothing emitted now could run
	context
	targets map[*core.Label]*jumpTarget
	jumps   int // how many breaks and continues have been emitted
	nesting int // how many values are being lowered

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
	byRules  bool      // in the IIFE of a match, where the IIFE rules say what to print
	unrolled bool      // in a match that cannot be an IIFE
}

func newLowerer(o Options) *lowerer {
	return &lowerer{
		options:  o,
		optimize: o.Optimize,
		facts:    facts{traits: map[any]traits{}, rebound: map[*core.Binding]bool{}, written: map[string]bool{}},
		variables: variables{
			foreign: map[*core.Binding]*variable{}, globals: map[string]*js.Symbol{},
			steps: map[*core.Binding]*js.Symbol{}, originals: map[*core.Binding]*js.Symbol{},
		},
		context: context{function: &function{topLevel: true}},
		forking: forking{horizon: noHorizon},
		targets: map[*core.Label]*jumpTarget{},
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

// doc returns a docstring, unless the code is only a copy that nobody reads.
func (c *lowerer) doc(text string) string {
	if c.copying {
		return ""
	}
	return text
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
