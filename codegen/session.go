package codegen

import (
	"slices"
	"strconv"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// A Session compiles scripts that run one after another in one engine and share their top-level
// variables. Each of those becomes a global under a name of its own, so that modules do not
// clash; all else stays inside the script's function. A Session is for one goroutine.
type Session struct {
	library     core.Library
	compileTime bool
	names       map[*core.Binding]string
	defined     map[*core.Definition]bool
}

// NewSession returns a session with nothing declared. compileTime says which side of a Phase it takes.
func NewSession(library core.Library, compileTime bool) *Session {
	return &Session{library, compileTime, map[*core.Binding]string{}, map[*core.Definition]bool{}}
}

// Value returns a script whose completion value is that of n. The script first declares the
// definitions that n reaches and that no earlier script has. If n reaches variables that have no
// definition, Value returns their uses instead, and the session is unchanged.
func (s *Session) Value(n core.Node) (Output, []*core.Ref) {
	c := s.newLowerer(Options{Optimize: true})
	r := c.newReach()
	r.search(n)
	if missing := r.missing(); len(missing) > 0 {
		return Output{}, missing
	}
	program := strictScript()
	body := s.define(r, program)
	c.analyse(n)
	body = append(body, c.scoped(func() { c.into(n, returned) }).body...)
	program.Body = append(program.Body, evaluate(iife(0, append(c.helpers, body...))))
	return c.print(program, nil, byName(c.libraryUses)), nil
}

// Input returns a script whose completion value is a promise of an array that holds the value of
// body. The names that body declares stay alive for later inputs, which may declare them again.
func (s *Session) Input(body *core.Block, o Options) Output {
	c := s.newLowerer(o)
	c.mapped, c.function.topLevel = o.SourceMap && o.File != nil, false
	program := strictScript()
	s.share(c, body, program, js.Var)
	r := c.newReach()
	r.search(body)
	statements := s.define(r, program)
	c.analyse(body)
	own := c.scoped(func() { c.deliver(0, &js.Array{Items: []js.Expr{c.blockValue(body)}}, returned) })
	run := &js.Function{Arrow: true, Async: true, Body: slices.Concat(c.helpers, statements, own.body)}
	program.Body = append(program.Body, evaluate(&js.Call{Callee: run}))
	return c.print(program, o.File, byName(c.libraryUses))
}

func strictScript() *js.Program { return &js.Program{Directives: []string{"use strict"}} }

func (s *Session) newLowerer(o Options) *lowerer {
	o.Library = s.library
	c := newLowerer(o)
	c.session, c.compileTime = s, s.compileTime
	return c
}

// define returns the statements that give the definitions that r found their values.
func (s *Session) define(r *reach, program *js.Program) []js.Stmt {
	// Expanding one definition may have run a macro, and so a script, that declared others.
	r.order = slices.DeleteFunc(r.order, func(d *core.Definition) bool { return s.defined[d] })
	for _, d := range r.order {
		s.defined[d] = true
	}
	all := r.block()
	s.share(r.lowerer, all, program, js.Let)
	return r.foreignBlock(all)
}

// share declares the names of b as globals. Only those declared with var can be declared again.
func (s *Session) share(c *lowerer, b *core.Block, program *js.Program, kind js.DeclareKind) {
	declare := func(name *core.Binding) {
		if s.names[name] == "" {
			s.names[name] = core.Spelling(name.Name) + "$hql" + strconv.Itoa(len(s.names))
		} else if kind != js.Var {
			return
		}
		program.Body = append(program.Body, &js.Declare{Kind: kind, Target: ident(c.variable(name).symbol)})
	}
	for _, name := range b.Hoisted {
		declare(name)
	}
	for _, n := range b.Body {
		if let, ok := c.side(n).(*core.Let); ok {
			core.PatternBindings(let.Target, declare)
		} else if f := c.declaredFunction(n); f != nil {
			declare(f.Name)
		}
	}
}

// Name returns the global that holds a top-level variable, or "" if no script has declared it.
func (s *Session) Name(b *core.Binding) string { return s.names[b] }
