package macro

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// An Engine runs compile-time code. One serves one module, so that what its macros remember
// does not depend on the order in which files are compiled.
type Engine interface {
	// Call applies fn to forms and returns the form of its value. A nil argument is undefined.
	Call(fn core.Node, args []*reader.Form, site Site) (*reader.Form, error)
}

// A Site is the macro call that compile-time code is serving.
type Site interface {
	Pos() source.Pos
	// Spend charges work to the call's budget, and reports whether any is left.
	Spend(work int) bool
	// ReadsClock warns that the result may depend on the time of the build.
	ReadsClock()
	// Instantiate fills in a template of a module. A splice's hole is a list.
	Instantiate(module int64, template int, holes []*reader.Form) (*reader.Form, error)
	// Symbol returns a name that acts as if the caller had written it.
	Symbol(text string) *reader.Form
	Gensym(prefix string) *reader.Form
	// Mark returns the mark of a list that the macro builds, which tells in what file it was written.
	Mark() *reader.Mark
	// Compile expands a form as top-level compile-time code of the calling file.
	Compile(form *reader.Form) (core.Node, error)
	ExpandOnce(form *reader.Form) (*reader.Form, error)
	ExpandAll(form *reader.Form) (*reader.Form, error)
}

// ErrReported is the failure of compile-time code whose cause already has a diagnostic.
var ErrReported = errors.New("the code that the macro reaches has errors")

// An UnreachableError names a variable that compile-time code uses and that has no value then.
type UnreachableError struct{ Binding *core.Binding }

func (e *UnreachableError) Error() string {
	switch b := e.Binding.Resolved(); {
	case b.Definition != nil:
		return fmt.Sprintf("it needs %s, whose own definition uses the macro", b.Name)
	case b.Kind == core.Imported:
		return fmt.Sprintf("it uses %s, an import that has no value until the program runs", b.Name)
	}
	return fmt.Sprintf("it uses %s, which has no value until the program runs", e.Binding.Name)
}

// A procedure is the body of a macro. Its function takes one form for each parameter.
type procedure struct {
	body     *deferred
	implicit []string // &form and &env, in the order that they lead the parameters
	defaults []bool   // whether each of the other parameters has one
	variadic bool
}

func (x *expander) newProcedure(f *reader.Form) *procedure {
	p := &procedure{}
	p.body = x.deferExpansion(func() core.Node {
		fn := &core.Function{At: at(f)}
		outer := x.enterCompileTime(fn)
		x.signature(f, fn, f.Items[2], f.Items[3:])
		x.context = outer

		for _, param := range f.Items[2].Items {
			if !param.Is("&form") && !param.Is("&env") || len(p.implicit) == len(fn.Params) {
				break
			}
			p.implicit = append(p.implicit, param.Text)
		}
		for _, param := range fn.Params[len(p.implicit):] {
			p.defaults = append(p.defaults, param.Default != nil)
		}
		if p.variadic = fn.Rest != nil; p.variadic {
			fn.Params, fn.Rest = append(fn.Params, core.Element{Target: fn.Rest}), nil
		}
		return fn
	})
	return p
}

// enterCompileTime starts a function that sees no variables but its own and the top level's.
func (x *expander) enterCompileTime(fn *core.Function) context {
	outer := x.enterFunction(fn, nil)
	x.fn.macroBody, x.class, x.autos = x.fn, nil, nil
	return outer
}

func (x *expander) runProcedure(e *expansion, call *reader.Form) (*reader.Form, *source.Diagnostic) {
	x.retain() // JavaScript may keep any form
	p := e.macro.procedure
	fn := p.body.sound()
	switch {
	case p.body.failed:
		x.module.errors++ // its definition has the message
		return nil, nil
	case fn == nil:
		return nil, source.BadMacro.Errorf(call, "the macro %s is used by its own body", e.macro.name).
			WithHint("to recurse, return a call of it in a template")
	case x.engine == nil:
		x.engine = x.module.options.Engine()
	}
	site := &callSite{x: x, expansion: e}
	if head := call.Items[0]; head.Kind == reader.Symbol && !isGenerated(head) {
		site.caller = boundName(head).mark
	}
	spent, start := e.budget.engineTime, time.Now()
	result, err := x.engine.Call(fn, x.macroArguments(e, call), site)
	e.budget.engineTime = spent + time.Since(start)
	x.noteReach(fn)

	var unreachable *UnreachableError
	switch {
	case err == nil && e.budget.engineTime > maxEngineTime:
		e.budget.Left = -1
	case err == nil:
	case errors.Is(err, ErrReported), errors.As(err, &unreachable) && x.hasFaultyDefinition(unreachable.Binding):
		x.module.errors++
	case e.budget.Left >= 0:
		x.errorf(source.MacroFailed, call, "the macro %s failed: %v", e.macro.name, err)
		if time.Since(start) > time.Second { // every other call could take as long
			x.haltFor(e.macro)
		}
	}
	return result, nil
}

// hasFaultyDefinition reports whether b could be out of reach only because of a reported error.
func (x *expander) hasFaultyDefinition(b *core.Binding) bool {
	b = b.Resolved()
	owner := x.module.owners()[b.Owner]
	return owner != nil && slices.ContainsFunc(append(slices.Clip(owner.imported), owner), (*Module).Failed)
}

// noteReach records the modules whose definitions the compile-time code root reaches.
func (x *expander) noteReach(root core.Node) {
	if x.reached[root] {
		return
	}
	if x.reached == nil {
		x.reached = map[core.Node]bool{}
	}
	x.reached[root] = true
	var visit func(core.Node)
	visit = func(n core.Node) {
		switch n := n.(type) {
		case *core.Phase:
			visit(n.CompileTime)
		case *core.Ref:
			b := n.Binding.Resolved()
			if b.Definition == nil || b.Owner.Library {
				return
			}
			if b.Owner != x.module.core && !slices.ContainsFunc(x.module.used, func(m *Module) bool { return m.core == b.Owner }) {
				x.module.use(x.module.owners()[b.Owner])
			}
			if definition := b.Definition.Node(); definition != nil {
				x.noteReach(definition)
			}
		default:
			core.Children(n, visit)
		}
	}
	visit(root)
}

func (x *expander) macroArguments(e *expansion, call *reader.Form) []*reader.Form {
	p, given := e.macro.procedure, call.Items[1:]
	args := make([]*reader.Form, 0, len(p.implicit)+len(p.defaults)+1)
	for _, name := range p.implicit {
		if name == "&form" {
			args = append(args, call)
		} else {
			args = append(args, x.environment(call.Pos))
		}
	}
	for i, hasDefault := range p.defaults {
		switch {
		case i < len(given):
			args = append(args, given[i])
		case hasDefault:
			args = append(args, nil)
		default:
			args = append(args, &reader.Form{Kind: reader.Nil, Pos: call.Pos})
		}
	}
	extra := given[min(len(given), len(p.defaults)):]
	if p.variadic {
		return append(args, &reader.Form{Kind: reader.List, Pos: call.Pos, Items: extra})
	}
	if len(extra) > 0 {
		x.report(source.ArgumentCount.Warnf(call, "the macro %s takes %s, and ignores the other %d", e.macro.name, plural(len(p.defaults), "argument"), len(extra)))
	}
	return args
}

func (x *expander) environment(pos source.Pos) *reader.Form {
	file := x.module.core.File.Path
	if name := x.module.options.CurrentFile; name != nil {
		file = name()
	}
	entry := &reader.Form{Kind: reader.Entry, Pos: pos, Items: []*reader.Form{
		{Kind: reader.Symbol, Pos: pos, Text: "currentFile"},
		{Kind: reader.String, Pos: pos, Text: file},
	}}
	return &reader.Form{Kind: reader.Map, Pos: pos, Items: []*reader.Form{entry}}
}
