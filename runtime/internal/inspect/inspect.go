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
	"cmp"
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

// A Printer shows the values of one engine. Its methods throw what the value's own code throws.
type Printer struct {
	*engine.Engine
	prepareError func(*goja.Object)

	describe goja.Value // Object.getOwnPropertyDescriptor
	custom   *goja.Symbol
	function *goja.Object // util.inspect
	defaults *goja.Object // util.inspect.defaultOptions, once it has been asked for
}

// New returns a printer. prepareError, if not nil, sees each error before its stack is read.
func New(e *engine.Engine, prepareError func(*goja.Object)) *Printer {
	return &Printer{Engine: e, prepareError: prepareError}
}

// Defaults returns the options of console.log, as the program may have changed them.
func (p *Printer) Defaults() Options {
	if p.defaults == nil {
		return Defaults()
	}
	return Defaults().With(p.defaults)
}

// Function returns util.inspect.
func (p *Printer) Function() *goja.Object {
	if p.function == nil {
		p.describe = p.Global("Object", "getOwnPropertyDescriptor")
		p.custom = p.Call(p.Global("Symbol", "for"), nil, p.VM.ToValue("nodejs.util.inspect.custom")).(*goja.Symbol)
		p.function = p.Func("inspect", func(call goja.FunctionCall) goja.Value {
			positional := p.VM.NewObject() // the older inspect(value, showHidden, depth, colors)
			engine.Check(positional.Set("depth", call.Argument(2)))
			engine.Check(positional.Set("colors", call.Argument(3)))
			if _, isObject := call.Argument(1).(*goja.Object); !isObject {
				engine.Check(positional.Set("showHidden", call.Argument(1)))
			}
			options := p.Defaults().With(positional).With(call.Argument(1))
			return p.VM.ToValue(p.Inspect(call.Argument(0), options))
		})
		engine.Check(p.function.Set("custom", p.custom))
		defaults := p.VM.ToValue(func(call goja.FunctionCall) goja.Value {
			if p.defaults == nil {
				p.defaults = p.exportOptions(Defaults())
			}
			return p.Call(p.Global("Object", "assign"), nil, p.defaults, call.Argument(0))
		})
		engine.Check(p.function.DefineAccessorProperty("defaultOptions", defaults, defaults, goja.FLAG_TRUE, goja.FLAG_FALSE))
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
		if w.ShowProxy {
			w.Refuse("the option showProxy of inspect")
		}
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
	result := w.Call(method, receiver, depth, w.export(depth), w.function)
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

// export makes the options that an object's own inspect method receives.
func (w *walk) export(depth goja.Value) *goja.Object {
	o := w.exportOptions(w.Options)
	engine.Check(o.Set("depth", depth))
	w.Method(o, "stylize", func(call goja.FunctionCall) goja.Value {
		return w.VM.ToValue(w.paint(call.Argument(0).String(), styleNamed(call.Argument(1).String())))
	})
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
	if w.Sorted != nil && s.list {
		slices.SortStableFunc(entries[items:], w.compare)
	} else if w.Sorted != nil {
		slices.SortStableFunc(entries, w.compare)
	}

	if s.kind == engine.Boxed {
		s.base = w.paint(s.base, s.style)
	}
	if i := slices.Index(w.cycles, o); i >= 0 {
		s.base = strings.TrimSuffix(w.paint(fmt.Sprintf("<ref *%d>", i+1), special)+" "+s.base, " ")
	}
	return w.layout(s, entries, level)
}

func (w *walk) compare(a, b string) int {
	if !engine.IsFunction(w.Sorted) {
		return strings.Compare(a, b)
	}
	return cmp.Compare(w.Call(w.Sorted, nil, w.VM.ToValue(a), w.VM.ToValue(b)).ToFloat(), 0)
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
	name, gap, value := "", " ", ""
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
	case w.runsGetter(descriptor):
		value = w.got(o, descriptor, level)
	case w.Compact == Unlimited && !engine.Is(o, engine.Array): // the older layout indents by three, and may break after the name
		w.indent++
		value = w.described(descriptor, level)
		if w.indent--; Width(value) > w.BreakLength {
			gap = "\n" + strings.Repeat(" ", w.indent+3)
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
	return name + ":" + gap + value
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

func (w *walk) runsGetter(descriptor *goja.Object) bool {
	if w.Getters == "" || engine.IsNil(descriptor.Get("get")) {
		return false
	}
	sets := !engine.IsNil(descriptor.Get("set"))
	return w.Getters == "true" || w.Getters == "set" && sets || w.Getters == "get" && !sets
}

// got shows an accessor with the value that it gives.
func (w *walk) got(o, descriptor *goja.Object, level int) string {
	label, closing := "[Getter", w.paint("]", special)
	if !engine.IsNil(descriptor.Get("set")) {
		label += "/Setter"
	}
	var v goja.Value
	if thrown := w.VM.Try(func() { v = w.Call(descriptor.Get("get"), o) }); thrown != nil {
		return w.paint(label+":", special) + " <Inspection threw (" + engine.Get(thrown.Value(), "message").String() + ")>" + closing
	} else if _, isObject := v.(*goja.Object); isObject {
		return w.paint(label+"]", special) + " " + w.nested(v, level)
	}
	return w.paint(label+":", special) + " " + w.primitive(v) + closing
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
