// Package console is the console object, of scripts and of macros.
package console

import (
	"fmt"
	"strings"
	"time"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
	"github.com/hqlc/hqlc/runtime/internal/inspect"
)

// A Stream is where a console writes.
type Stream struct {
	Write func(string)
	Color bool
}

// Options says how values are shown on the stream.
func (s Stream) Options() inspect.Options {
	options := inspect.Defaults()
	options.Colors = s.Color
	return options
}

type console struct {
	*engine.Engine
	printer  *inspect.Printer
	out, err Stream
	indent   string
	counts   map[string]int
	timers   map[string]time.Time
}

// New returns a console that logs to out, and warns to err.
func New(e *engine.Engine, printer *inspect.Printer, out, err Stream) *goja.Object {
	c := &console{Engine: e, printer: printer, out: out, err: err, counts: map[string]int{}, timers: map[string]time.Time{}}
	o := e.VM.NewObject()
	define := func(names string, f func(goja.FunctionCall)) {
		for name := range strings.FieldsSeq(names) {
			e.Method(o, name, func(call goja.FunctionCall) goja.Value {
				f(call)
				return goja.Undefined()
			})
		}
	}
	define("log info debug dirxml", func(call goja.FunctionCall) { c.log(c.out, call.Arguments) })
	define("error warn", func(call goja.FunctionCall) { c.log(c.err, call.Arguments) })
	define("dir", c.dir)
	define("table", c.table)
	define("trace", c.trace)
	define("assert", c.assert)
	define("group groupCollapsed", c.group)
	define("groupEnd", func(goja.FunctionCall) { c.indent = strings.TrimSuffix(c.indent, "  ") })
	define("count", c.count)
	define("countReset", func(call goja.FunctionCall) { delete(c.counts, label(call)) })
	define("time", c.time)
	define("timeLog", c.timeLog)
	define("timeEnd", c.timeEnd)
	define("clear", c.clear)
	engine.Check(o.DefineDataPropertySymbol(goja.SymToStringTag, e.VM.ToValue("console"), goja.FLAG_FALSE, goja.FLAG_TRUE, goja.FLAG_FALSE))
	return o
}

func (c *console) options(to Stream) inspect.Options {
	options := c.printer.Defaults()
	options.Colors = options.Colors || to.Color
	return options
}

func (c *console) line(to Stream, text string) {
	if c.indent != "" {
		text = c.indent + strings.ReplaceAll(text, "\n", "\n"+c.indent)
	}
	to.Write(text + "\n")
}

func (c *console) log(to Stream, args []goja.Value) {
	c.line(to, c.printer.Format(args, c.options(to)))
}

func (c *console) dir(call goja.FunctionCall) {
	options := c.options(c.out)
	options.CustomInspect = false
	c.line(c.out, c.printer.Inspect(call.Argument(0), options.With(call.Argument(1))))
}

func (c *console) table(call goja.FunctionCall) {
	if only := call.Argument(1); !goja.IsUndefined(only) && !engine.Is(only, engine.Array) {
		err := c.NewError("TypeError", `The "properties" argument must be an instance of Array`)
		engine.Check(err.Set("code", "ERR_INVALID_ARG_TYPE"))
		panic(err)
	}
	if data, ok := call.Argument(0).(*goja.Object); ok {
		c.line(c.out, c.printer.Table(data, call.Argument(1), c.options(c.out)))
	} else {
		c.log(c.out, []goja.Value{call.Argument(0)})
	}
}

func (c *console) trace(call goja.FunctionCall) {
	trace := c.NewError("Error", c.printer.Format(call.Arguments, c.options(c.err)))
	engine.Hide(trace, "name", c.VM.ToValue("Trace"))
	c.line(c.err, c.printer.Stack(trace))
}

func (c *console) assert(call goja.FunctionCall) {
	if call.Argument(0).ToBoolean() {
		return
	}
	args := []goja.Value{c.VM.ToValue("Assertion failed")}
	if len(call.Arguments) > 1 {
		args[0] = c.VM.ToValue("Assertion failed: " + call.Arguments[1].String())
		args = append(args, call.Arguments[2:]...)
	}
	c.log(c.err, args)
}

func (c *console) group(call goja.FunctionCall) {
	if len(call.Arguments) > 0 {
		c.log(c.out, call.Arguments)
	}
	c.indent += "  "
}

func (c *console) clear(goja.FunctionCall) {
	if c.out.Color {
		c.out.Write("\x1b[1;1H\x1b[0J")
	}
}

func label(call goja.FunctionCall) string {
	if goja.IsUndefined(call.Argument(0)) {
		return "default"
	}
	return call.Argument(0).String()
}

func (c *console) count(call goja.FunctionCall) {
	name := label(call)
	c.counts[name]++
	c.line(c.out, fmt.Sprintf("%s: %d", name, c.counts[name]))
}

func (c *console) time(call goja.FunctionCall) {
	if name := label(call); c.timers[name].IsZero() {
		c.timers[name] = time.Now()
	} else {
		c.line(c.err, "Warning: Label '"+name+"' already exists for console.time()")
	}
}

func (c *console) timeLog(call goja.FunctionCall) {
	name := label(call)
	start, ok := c.timers[name]
	if !ok {
		c.line(c.err, "Warning: No such label '"+name+"'")
		return
	}
	elapsed := time.Since(start)
	text := fmt.Sprintf("%s: %.3fs", name, elapsed.Seconds())
	if elapsed < time.Second {
		text = fmt.Sprintf("%s: %gms", name, float64(elapsed.Microseconds())/1000)
	}
	args := []goja.Value{c.VM.ToValue("%s"), c.VM.ToValue(text)}
	c.log(c.out, append(args, call.Arguments[min(1, len(call.Arguments)):]...))
}

func (c *console) timeEnd(call goja.FunctionCall) {
	c.timeLog(goja.FunctionCall{Arguments: []goja.Value{call.Argument(0)}})
	delete(c.timers, label(call))
}
