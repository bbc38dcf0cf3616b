// Package comptime runs procedural macros: it has codegen compile them, runs the JavaScript
// on a sealed engine, and carries forms across in both directions.
//
// Lists and vectors cross as views whose items are converted only when JavaScript reads them.
// One that comes back untouched is the very form that went in, so passing an argument on costs
// the same whatever its size, and it keeps its positions and marks.
package comptime

import (
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/codegen"
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
	"github.com/hqlc/hqlc/runtime"
)

type engine struct {
	start     func() // returns once there is a VM
	sealed    *runtime.Sealed
	vm        *goja.Runtime
	session   *codegen.Session
	functions map[core.Node]goja.Callable
	site      macro.Site // of the innermost running call
	calls     int        // how many are running
	failure   error      // what the compiler last threw into JavaScript
	thrown    goja.Value // and what that looked like there

	prototypes
	collections map[*goja.Object]*collection
	nesting     int // of the maps and sets being converted
	sequenceKey *goja.Symbol
}

const maxNestedCalls = 200

// New returns an engine whose macros print to stderr. It starts up while its first macro is compiled.
func New(stderr io.Writer) macro.Engine {
	e := newEngine(func() *runtime.Sealed { return runtime.NewSealed(stderr) })
	go e.start()
	return e
}

// On returns an engine that takes over an unused sealed one, which the caller may interrupt.
func On(sealed *runtime.Sealed) macro.Engine {
	return newEngine(func() *runtime.Sealed { return sealed })
}

func newEngine(sealed func() *runtime.Sealed) *engine {
	e := &engine{
		session:     codegen.NewSession(macro.Library(), true),
		functions:   map[core.Node]goja.Callable{},
		collections: map[*goja.Object]*collection{},
	}
	e.start = sync.OnceFunc(func() { e.takeOver(sealed()) })
	return e
}

func (e *engine) takeOver(sealed *runtime.Sealed) {
	e.sealed, e.vm = sealed, sealed.VM()
	sealed.OnRealClock = func() { e.site.ReadsClock() }
	e.sequenceKey = e.registeredSymbol("hql.seq")
	e.makePrototypes()
	e.offerCompiler()
}

func (e *engine) Call(fn core.Node, args []*reader.Form, site macro.Site) (result *reader.Form, err error) {
	if e.calls == maxNestedCalls {
		return nil, fmt.Errorf("macros that run macros, as through %%eval, are nested more than %d deep", maxNestedCalls)
	}
	outer := e.site
	e.site, e.calls = site, e.calls+1
	defer func() { e.site, e.calls = outer, e.calls-1 }()

	function, err := e.function(fn)
	if err == nil {
		err = e.sealed.Guard(func() error {
			values := make([]goja.Value, len(args))
			for i, arg := range args {
				values[i] = e.toValue(arg)
			}
			value, err := function(goja.Undefined(), values...)
			if err == nil {
				result = e.toForm(value, 0)
			}
			return err
		})
	}
	var exception *goja.Exception
	if errors.As(err, &exception) && e.thrown != nil && exception.Value().SameAs(e.thrown) {
		err = e.failure
	}
	return result, err
}

func (e *engine) function(fn core.Node) (goja.Callable, error) {
	if function := e.functions[fn]; function != nil {
		return function, nil
	}
	value, err := e.evaluate(fn)
	if err != nil {
		return nil, err
	}
	e.functions[fn], _ = goja.AssertFunction(value)
	return e.functions[fn], nil
}

// evaluate runs n, after the definitions that it reaches.
func (e *engine) evaluate(n core.Node) (goja.Value, error) {
	output, unreachable := e.session.Value(n)
	if len(unreachable) > 0 {
		return nil, &macro.UnreachableError{Binding: unreachable[0].Binding}
	}
	e.start()
	return e.sealed.Eval(output.Code)
}

// throw raises err in JavaScript, in a way that Call can turn back into err.
func (e *engine) throw(err error) {
	var exception *goja.Exception
	if errors.As(err, &exception) {
		panic(exception)
	}
	e.failure, e.thrown = err, e.vm.NewTypeError("%s", err.Error())
	panic(e.thrown)
}

func (e *engine) check(err error) {
	if err != nil {
		e.throw(err)
	}
}

func (e *engine) spend(work int) {
	if !e.site.Spend(work) {
		e.throw(macro.ErrReported)
	}
}

// offerCompiler defines the global through which the library's forms.hql reaches the compiler.
func (e *engine) offerCompiler() {
	expanding := func(expand func(macro.Site, *reader.Form) (*reader.Form, error)) func(goja.FunctionCall) goja.Value {
		return func(call goja.FunctionCall) goja.Value {
			form, err := expand(e.site, e.toForm(call.Argument(0), 0))
			e.check(err)
			return e.toValue(form)
		}
	}
	compiler := e.vm.NewObject()
	for name, function := range map[string]func(goja.FunctionCall) goja.Value{
		"instantiate": e.instantiate,
		"list":        func(call goja.FunctionCall) goja.Value { return e.listOf(call.Argument(0), 0) },
		"rest":        func(call goja.FunctionCall) goja.Value { return e.listOf(call.Argument(0), 1) },
		"symbol":      func(call goja.FunctionCall) goja.Value { return e.toValue(e.site.Symbol(text(call.Argument(0)))) },
		"gensym":      func(call goja.FunctionCall) goja.Value { return e.toValue(e.site.Gensym(text(call.Argument(0)))) },
		"evaluate":    e.evaluateForm,
		"expandOnce":  expanding(macro.Site.ExpandOnce),
		"expandAll":   expanding(macro.Site.ExpandAll),
	} {
		define(compiler, name, e.vm.ToValue(function))
	}
	define(e.vm.GlobalObject(), "$compiler", compiler)
}

func (e *engine) instantiate(call goja.FunctionCall) goja.Value {
	holes := e.itemForms(call.Argument(2).ToObject(e.vm), 0)
	form, err := e.site.Instantiate(call.Argument(0).ToInteger(), int(call.Argument(1).ToInteger()), holes)
	e.check(err)
	return e.toValue(form)
}

func (e *engine) evaluateForm(call goja.FunctionCall) goja.Value {
	node, err := e.site.Compile(e.toForm(call.Argument(0), 0))
	e.check(err)
	value, err := e.evaluate(node)
	e.check(err)
	return value
}

// define adds a property that is not enumerable to an object of the engine's own making, which cannot fail.
func define(object *goja.Object, name string, value goja.Value) {
	_ = object.DefineDataProperty(name, value, goja.FLAG_TRUE, goja.FLAG_TRUE, goja.FLAG_FALSE)
}

func (e *engine) registeredSymbol(name string) *goja.Symbol {
	return e.invoke(e.vm.Get("Symbol").ToObject(e.vm), "for", e.vm.ToValue(name)).(*goja.Symbol)
}

// invoke calls a method, and lets its exception go on.
func (e *engine) invoke(object *goja.Object, name string, args ...goja.Value) goja.Value {
	method, ok := goja.AssertFunction(object.Get(name))
	if !ok {
		e.throw(errors.New("a sequence has no method " + name))
	}
	result, err := method(object, args...)
	if err != nil {
		panic(err)
	}
	return result
}
