// Package inspect shows JavaScript values the way Node's console does.
//
// An object is first classified into a shape: a base such as "[Function: f]",
// a pair of brackets, and a way to list its contents. Its contents and its own
// properties are then shown recursively, and the resulting entries are laid out
// on one line if they are few, shallow and short, in columns if they are the
// many short items of an array, and otherwise one to a line. Getters and proxy
// traps are not run. The tests compare the output with Node's.
package inspect

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// Unlimited is a value for any limit in Options.
const Unlimited = math.MaxInt32

// maxNesting ends the descent when Depth does not, before the Go stack would.
const maxNesting = 1000

// Options are those of Node's util.inspect.
type Options struct {
	Depth           int
	BreakLength     int
	Compact         int // how many inner levels may share a line
	MaxArrayLength  int
	MaxStringLength int
	Colors          bool
	CustomInspect   bool
	ShowHidden      bool
	Sorted          bool
}

// Defaults returns the options of console.log.
func Defaults() Options {
	return Options{Depth: 2, BreakLength: 80, Compact: 3, MaxArrayLength: 100, MaxStringLength: 10_000, CustomInspect: true}
}

// With returns the options as overridden by a JavaScript object.
func (o Options) With(overrides goja.Value) Options {
	limit := func(name string, field *int) {
		if v := engine.Get(overrides, name); goja.IsNull(v) {
			*field = Unlimited
		} else if !goja.IsUndefined(v) {
			*field = int(max(min(v.ToInteger(), Unlimited), -1))
		}
	}
	flag := func(name string, field *bool) {
		if v := engine.Get(overrides, name); !goja.IsUndefined(v) {
			*field = v.ToBoolean()
		}
	}
	limit("depth", &o.Depth)
	limit("breakLength", &o.BreakLength)
	limit("compact", &o.Compact)
	if engine.Get(overrides, "compact").Export() == true {
		o.Compact = Unlimited
	}
	limit("maxArrayLength", &o.MaxArrayLength)
	limit("maxStringLength", &o.MaxStringLength)
	o.MaxArrayLength, o.MaxStringLength = max(o.MaxArrayLength, 0), max(o.MaxStringLength, 0)
	flag("colors", &o.Colors)
	flag("customInspect", &o.CustomInspect)
	flag("showHidden", &o.ShowHidden)
	flag("sorted", &o.Sorted)
	return o
}

// A Printer shows the values of one engine. Its methods throw what the value's own code throws.
type Printer struct {
	*engine.Engine
	prepareError func(*goja.Object)

	describe goja.Value // Object.getOwnPropertyDescriptor
	custom   *goja.Symbol
	function *goja.Object // util.inspect
}

// New returns a printer. prepareError, if not nil, sees each error before its stack is read.
func New(e *engine.Engine, prepareError func(*goja.Object)) *Printer {
	return &Printer{Engine: e, prepareError: prepareError}
}

// Function returns util.inspect.
func (p *Printer) Function() *goja.Object {
	if p.function == nil {
		p.describe = p.Global("Object", "getOwnPropertyDescriptor")
		p.custom = p.Call(p.Global("Symbol", "for"), nil, p.VM.ToValue("nodejs.util.inspect.custom")).(*goja.Symbol)
		p.function = p.Func("inspect", func(call goja.FunctionCall) goja.Value {
			options := Defaults().With(call.Argument(1))
			if depth := call.Argument(2); goja.IsNull(depth) {
				options.Depth = Unlimited
			} else if goja.IsNumber(depth) {
				options.Depth = int(min(depth.ToInteger(), Unlimited))
			}
			return p.VM.ToValue(p.Inspect(call.Argument(0), options))
		})
		engine.Check(p.function.Set("custom", p.custom))
	}
	return p.function
}

// Inspect shows one value.
func (p *Printer) Inspect(v goja.Value, options Options) string {
	w := walk{Printer: p, Options: options}
	return w.value(v, 0)
}

// A walk is the state of one call of Inspect.
type walk struct {
	*Printer
	Options
	path      []*goja.Object // the objects being shown, outermost first
	cycles    []*goja.Object // those that turned out to contain themselves
	indent    int
	lastLevel int // of the object that was opened most recently
}

func (w *walk) value(v goja.Value, level int) string {
	receiver, ok := v.(*goja.Object)
	if !ok {
		return w.primitive(v)
	}
	w.Poll()
	w.Function()
	o := receiver
	for engine.KindOf(o) == engine.Proxy {
		if o = o.Export().(goja.Proxy).Target(); o == nil {
			return w.paint("<Revoked Proxy>", special)
		}
	}
	if w.CustomInspect {
		if text, ok := w.customized(o, receiver, level); ok {
			return text
		}
	}
	if slices.Contains(w.path, o) {
		if !slices.Contains(w.cycles, o) {
			w.cycles = append(w.cycles, o)
		}
		return w.paint(fmt.Sprintf("[Circular *%d]", slices.Index(w.cycles, o)+1), special)
	}
	return w.object(o, level)
}

// nested shows a value that is indented inside another.
func (w *walk) nested(v goja.Value, level int) string {
	w.indent += 2
	text := w.value(v, level)
	w.indent -= 2
	return text
}

// customized asks an object to show itself.
func (w *walk) customized(o, receiver *goja.Object, level int) (string, bool) {
	method := o.GetSymbol(w.custom)
	if !engine.IsFunction(method) || method == w.function || engine.Get(engine.Get(o, "constructor"), "prototype") == o {
		return "", false
	}
	depth := w.VM.ToValue(w.Depth - level)
	if w.Depth == Unlimited {
		depth = goja.Null()
	}
	result := w.Call(method, receiver, depth, w.exportOptions(depth), w.function)
	switch {
	case result == receiver:
		return "", false
	case goja.IsString(result):
		return w.indented(result.String()), true
	}
	if len(w.path) > maxNesting {
		w.Overflow()
	}
	w.path = append(w.path, nil) // counts the step: the result may be customized in turn, without end
	defer func() { w.path = w.path[:len(w.path)-1] }()
	return w.value(result, level), true
}

func (w *walk) exportOptions(depth goja.Value) *goja.Object {
	o := w.VM.NewObject()
	w.Method(o, "stylize", func(call goja.FunctionCall) goja.Value {
		return w.VM.ToValue(w.paint(call.Argument(0).String(), styleNamed(call.Argument(1).String())))
	})
	engine.Check(o.Set("depth", depth))
	engine.Check(o.Set("colors", w.Colors))
	engine.Check(o.Set("breakLength", w.BreakLength))
	engine.Check(o.Set("compact", w.Compact))
	return o
}

func (w *walk) indented(text string) string {
	return strings.ReplaceAll(text, "\n", "\n"+strings.Repeat(" ", w.indent))
}

func (w *walk) object(o *goja.Object, level int) string {
	s := w.shapeOf(o)
	if s.contents == nil && len(s.keys) == 0 {
		if s.base != "" {
			return w.paint(s.base, s.style)
		}
		return s.open + s.close
	}
	if level > w.Depth || level > maxNesting {
		if s.kind == engine.RegExp {
			return w.paint(s.base, s.style)
		}
		name := strings.TrimSuffix(s.prefix(s.fallback(), ""), " ")
		if !s.orphan {
			name = "[" + name + "]"
		}
		return w.paint(name, special)
	}

	w.path, w.lastLevel = append(w.path, o), level
	var entries []string
	if s.contents != nil {
		entries = s.contents(level + 1)
	}
	items := len(entries)
	for _, key := range s.keys {
		entries = append(entries, w.property(o, key, level+1))
	}
	w.path = w.path[:len(w.path)-1]
	if w.Sorted && s.list {
		slices.Sort(entries[items:])
	} else if w.Sorted {
		slices.Sort(entries)
	}

	if s.kind == engine.Boxed {
		s.base = w.paint(s.base, s.style)
	}
	if i := slices.Index(w.cycles, o); i >= 0 {
		s.base = strings.TrimSuffix(w.paint(fmt.Sprintf("<ref *%d>", i+1), special)+" "+s.base, " ")
	}
	return w.layout(s, entries, level)
}

// ownKeys returns the keys to show, leaving out the first indexed ones.
func (w *walk) ownKeys(o *goja.Object, skipIndices bool) []goja.Value {
	var names []string
	if w.ShowHidden {
		names = o.GetOwnPropertyNames()
	} else {
		names = o.Keys()
	}
	var keys []goja.Value
	for _, name := range names {
		if !skipIndices || !isIndex(name) {
			keys = append(keys, w.VM.ToValue(name))
		}
	}
	for _, symbol := range o.Symbols() {
		keys = append(keys, symbol)
	}
	return keys
}

func isIndex(name string) bool {
	return name != "" && len(name) <= 10 && strings.Trim(name, "0123456789") == "" && (name[0] != '0' || name == "0")
}

// descriptor returns the descriptor of an own property, or nil.
func (w *walk) descriptor(o *goja.Object, key goja.Value) *goja.Object {
	descriptor, _ := w.Call(w.describe, nil, o, key).(*goja.Object)
	return descriptor
}

func (w *walk) property(o *goja.Object, key goja.Value, level int) string {
	descriptor := w.descriptor(o, key)
	var name, value string
	switch {
	case descriptor == nil: // inherited
		value = w.nested(engine.Get(o, key.String()), level)
	case isNamespace(o):
		var export goja.Value
		if w.VM.Try(func() { export = engine.Get(o, key.String()) }) != nil {
			value = w.paint("<uninitialized>", special)
		} else {
			value = w.nested(export, level)
		}
	default:
		value = w.described(descriptor, level)
	}
	switch symbol, isSymbol := key.(*goja.Symbol); {
	case isSymbol:
		name = "[" + w.primitive(symbol) + "]"
	case key.String() == "__proto__":
		name = "['__proto__']"
	case descriptor != nil && !descriptor.Get("enumerable").ToBoolean():
		name = "[" + key.String() + "]"
	case isIdentifier(key.String()):
		name = key.String()
	default:
		name = w.paint(quote(units(key.(goja.String))), text)
	}
	return name + ": " + value
}

// described shows the value of a property, or says that it is an accessor.
func (w *walk) described(descriptor *goja.Object, level int) string {
	switch gets, sets := !engine.IsNil(descriptor.Get("get")), !engine.IsNil(descriptor.Get("set")); {
	case gets && sets:
		return w.paint("[Getter/Setter]", special)
	case gets:
		return w.paint("[Getter]", special)
	case sets:
		return w.paint("[Setter]", special)
	}
	return w.nested(engine.Get(descriptor, "value"), level)
}

func isIdentifier(name string) bool {
	for i, c := range []byte(name) {
		if letter := c|0x20 >= 'a' && c|0x20 <= 'z'; !letter && c != '_' && (i == 0 || c < '0' || c > '9') {
			return false
		}
	}
	return name != ""
}

func isNamespace(o *goja.Object) bool {
	return o.Prototype() == nil && stringOf(o.GetSymbol(goja.SymToStringTag)) == "Module"
}

// stringOf returns "" for anything but a string.
func stringOf(v goja.Value) string {
	if s, ok := v.(goja.String); ok {
		return s.String()
	}
	return ""
}
