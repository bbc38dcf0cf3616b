package inspect

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// A shape says how to show one object.
type shape struct {
	object *goja.Object
	kind   engine.Kind
	class  string // the name of its constructor
	orphan bool   // it has no prototype
	tag    string // its Symbol.toStringTag, if that is not shown as a property

	base        string
	style       style // of base, when it stands alone
	open, close string
	list        bool                     // its entries may be set in columns
	contents    func(level int) []string // what comes before the properties
	keys        []goja.Value
}

// prefix names the object, with a trailing space. fallback stands in for a missing class.
func (s *shape) prefix(fallback, size string) string {
	name, text := s.class, s.class+size+" "
	if s.orphan {
		name, text = fallback, "["+fallback+size+": null prototype] "
	}
	if s.tag != "" && s.tag != name {
		text += "[" + s.tag + "] "
	}
	return text
}

func (s *shape) fallback() string {
	switch {
	case s.kind == engine.Array:
		return "Array"
	case isNamespace(s.object):
		return "Module"
	}
	return "Object"
}

// className finds the nearest constructor with a name of which o is an instance.
func (w *walk) className(o *goja.Object) (name string, orphan bool) {
	key := w.VM.ToValue("constructor")
	for holder := o; holder != nil; holder = holder.Prototype() {
		descriptor := w.descriptor(holder, key)
		if descriptor == nil {
			continue
		}
		class := descriptor.Get("value")
		if name := stringOf(engine.Get(class, "name")); name != "" && engine.IsFunction(class) && inherits(o, engine.Get(class, "prototype")) {
			return name, false
		}
	}
	if o.Prototype() == nil {
		return "", true
	}
	outline := w.Options
	outline.Depth, outline.CustomInspect = -1, false
	return "Object <" + w.Inspect(o.Prototype(), outline) + ">", false
}

func inherits(o *goja.Object, prototype goja.Value) bool {
	for o = o.Prototype(); o != nil; o = o.Prototype() {
		if o == prototype {
			return true
		}
	}
	return false
}

func (w *walk) shapeOf(o *goja.Object) *shape {
	s := &shape{object: o, kind: engine.KindOf(o), open: "{", close: "}"}
	s.class, s.orphan = w.className(o)
	if s.tag = stringOf(o.GetSymbol(goja.SymToStringTag)); s.tag != "" && slices.Contains(o.Symbols(), goja.SymToStringTag) {
		s.tag = ""
	}
	s.list = s.kind == engine.Array || s.kind == engine.TypedArray
	s.keys = w.ownKeys(o, s.list || s.kind == engine.Boxed && goja.IsString(engine.Unbox(o)))
	if s.kind == engine.Ordinary && s.class != "Object" && inherits(o, w.Global("Error", "prototype")) {
		s.kind = engine.Error
	}
	switch s.kind {
	case engine.Arguments:
		s.open = "[Arguments] {"
	case engine.Array, engine.TypedArray:
		w.shapeList(s)
	case engine.Map, engine.Set, engine.MapIterator, engine.SetIterator:
		w.shapeCollection(s)
	case engine.Function, engine.AsyncFunction, engine.GeneratorFunction, engine.Class:
		s.base, s.style = functionBase(s), special
	case engine.Error:
		w.shapeError(s)
	case engine.RegExp:
		s.base, s.style = s.qualified("RegExp", w.Call(w.Global("RegExp", "prototype", "toString"), o).String()), pattern
	case engine.Date:
		shown := "Invalid Date"
		if !math.IsNaN(w.Call(w.Global("Date", "prototype", "getTime"), o).ToFloat()) {
			shown = w.Call(w.Global("Date", "prototype", "toISOString"), o).String()
		}
		s.base, s.style = s.qualified("Date", shown), date
	case engine.Boxed:
		w.shapeBoxed(s)
	case engine.Promise:
		s.open = s.prefix("Promise", "") + "{"
		s.contents = func(level int) []string { return []string{w.settlement(o.Export().(*goja.Promise), level)} }
	case engine.WeakCollection:
		s.open = s.prefix(s.tag, "") + "{"
		s.contents = func(int) []string { return []string{w.paint("<items unknown>", special)} }
	case engine.ArrayBuffer:
		s.open = s.prefix("ArrayBuffer", "") + "{"
		s.keys = slices.Insert(s.keys, 0, w.VM.ToValue("byteLength"))
		s.contents = func(int) []string { return []string{w.bytes(o.Export().(goja.ArrayBuffer).Bytes())} }
	case engine.DataView:
		s.open = s.prefix("DataView", "") + "{"
		s.keys = slices.Insert(s.keys, 0, w.VM.ToValue("byteLength"), w.VM.ToValue("byteOffset"), w.VM.ToValue("buffer"))
	default:
		if prefix := s.prefix(s.fallback(), ""); prefix != "Object " {
			s.open = prefix + "{"
		}
		if isNamespace(o) {
			slices.SortFunc(s.keys, func(a, b goja.Value) int { return strings.Compare(a.String(), b.String()) })
			s.contents = func(int) []string { return nil }
		}
	}
	return s
}

// qualified puts the object's class before text, unless it is the usual one.
func (s *shape) qualified(usual, text string) string {
	if prefix := s.prefix(usual, ""); prefix != usual+" " {
		return prefix + text
	}
	return text
}

func plural(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.FormatInt(n, 10) + " " + noun
}

func (w *walk) shapeList(s *shape) {
	length := engine.Length(s.object)
	s.open, s.close = "[", "]"
	if s.class != "Array" || s.tag != "" {
		s.open = s.prefix("Array", fmt.Sprintf("(%d)", length)) + "["
	}
	if len(s.keys) >= 2 && stringOf(s.keys[0]) == "input" && stringOf(s.keys[1]) == "index" {
		s.keys[0], s.keys[1] = s.keys[1], s.keys[0] // goja builds a regular expression's match in another order
	}
	if length > 0 {
		s.contents = func(level int) []string { return w.items(s.object, length, level) }
	}
}

// items shows the elements of an array, with each run of holes as one entry.
func (w *walk) items(array *goja.Object, length int64, level int) []string {
	var entries []string
	var present []int64 // the indices in use, listed at the first hole
	i := int64(0)
	for i < length && len(entries) < w.MaxArrayLength {
		if descriptor := w.descriptor(array, w.VM.ToValue(i)); descriptor != nil {
			entries = append(entries, w.described(descriptor, level))
			i++
			continue
		}
		if present == nil {
			for _, key := range array.GetOwnPropertyNames() {
				if index, err := strconv.ParseInt(key, 10, 64); err == nil && isIndex(key) && index < length {
					present = append(present, index)
				}
			}
			present = append(present, length)
		}
		next, _ := slices.BinarySearch(present, i+1)
		entries = append(entries, w.paint("<"+plural(present[next]-i, "empty item")+">", faint))
		i = present[next]
	}
	if i < length {
		entries = append(entries, "... "+plural(length-i, "more item"))
	}
	return entries
}

func (w *walk) shapeCollection(s *shape) {
	all, pairs := engine.Entries(s.object)
	switch size := fmt.Sprintf("(%d)", len(all)); s.kind {
	case engine.Map:
		s.open = s.prefix("Map", size) + "{"
	case engine.Set:
		s.open = s.prefix("Set", size) + "{"
	default:
		if s.open = "[" + s.tag + "] {"; pairs {
			s.open = strings.Replace(s.open, " Iterator]", " Entries]", 1)
		}
	}
	if len(all) == 0 && (s.kind == engine.Map || s.kind == engine.Set) {
		return
	}
	s.contents = func(level int) (entries []string) {
		for _, entry := range all[:min(len(all), w.MaxArrayLength)] {
			shown := w.nested(entry.Key, level)
			if s.kind == engine.Map {
				shown += " => " + w.nested(entry.Value, level)
			} else if pairs {
				halves := []string{shown, w.nested(entry.Value, level)}
				w.indent += 2
				shown = w.layout(&shape{open: "[", close: "]"}, halves, level)
				w.indent -= 2
			}
			entries = append(entries, shown)
		}
		if rest := len(all) - len(entries); rest > 0 {
			entries = append(entries, "... "+plural(int64(rest), "more item"))
		}
		return entries
	}
}

func functionBase(s *shape) string {
	name, kind := stringOf(s.object.Get("name")), "Function"
	switch s.kind {
	case engine.Class:
		if name == "" {
			name = "(anonymous)"
		}
		if parent := s.object.Prototype(); parent != nil && stringOf(parent.Get("name")) != "" {
			name += " extends " + parent.Get("name").String()
		}
		return "[class " + name + "]"
	case engine.AsyncFunction:
		kind = "AsyncFunction"
	case engine.GeneratorFunction:
		if kind = "GeneratorFunction"; s.tag == "AsyncGeneratorFunction" { // which is a plain one underneath
			kind = s.tag
		}
	}
	base := "[" + kind
	if s.orphan {
		base += " (null prototype)"
	}
	if name == "" {
		base += " (anonymous)]"
	} else {
		base += ": " + name + "]"
	}
	if !s.orphan && s.class != kind {
		base += " " + s.class
	}
	if s.tag != "" && s.tag != s.class {
		base += " [" + s.tag + "]"
	}
	return base
}

func (w *walk) shapeBoxed(s *shape) {
	value := engine.Unbox(s.object)
	kind := TypeOf(value)
	s.style = styleNamed(kind)
	kind = strings.Replace(strings.ToUpper(kind[:1])+kind[1:], "int", "Int", 1)
	s.base = "[" + kind
	if s.orphan {
		s.base += " (null prototype)"
	} else if s.class != kind {
		s.base += " (" + s.class + ")"
	}
	plain := w.Options
	plain.Colors, plain.BreakLength = false, Unlimited
	s.base += ": " + w.Inspect(value, plain) + "]"
	if s.tag != "" && s.tag != s.class {
		s.base += " [" + s.tag + "]"
	}
}

func (w *walk) settlement(p *goja.Promise, level int) string {
	switch p.State() {
	case goja.PromiseStatePending:
		return w.paint("<pending>", special)
	case goja.PromiseStateRejected:
		return w.paint("<rejected>", special) + " " + w.nested(p.Result(), level)
	}
	return w.nested(p.Result(), level)
}

func (w *walk) bytes(data []byte) string {
	shown := fmt.Sprintf("% x", data[:min(len(data), w.MaxArrayLength)])
	if rest := len(data) - w.MaxArrayLength; rest > 0 {
		shown += " ... " + plural(int64(rest), "more byte")
	}
	return w.paint("[Uint8Contents]", special) + ": <" + shown + ">"
}

// Stack returns an error's stack text, or failing that its name and message.
func (p *Printer) Stack(o *goja.Object) string {
	if p.prepareError != nil {
		p.prepareError(o)
	}
	if stack := engine.Get(o, "stack"); stack.ToBoolean() {
		// Frames in goja's own notation describe generated code, which helps nobody.
		text, _, _ := strings.Cut(stack.String(), "\n\tat ")
		return text
	}
	return p.Call(p.Global("Error", "prototype", "toString"), o).String()
}

func (w *walk) shapeError(s *shape) {
	o := s.object
	stack := w.Stack(o)
	s.keys = slices.DeleteFunc(s.keys, func(key goja.Value) bool {
		name := stringOf(key)
		return (name == "name" || name == "message" || name == "stack") && !w.ShowHidden && strings.Contains(stack, engine.Get(o, name).String())
	})
	for _, name := range [...]string{"cause", "errors"} {
		key, value := w.VM.ToValue(name), o.Get(name)
		if value != nil && (name == "cause" || engine.Is(value, engine.Array)) && !slices.ContainsFunc(s.keys, key.StrictEquals) {
			s.keys = append(s.keys, key)
		}
	}
	// A subclass that inherits its name is still shown by its own.
	name := stringOf(o.Get("name"))
	if rest, ok := strings.CutPrefix(stack, name); ok && strings.HasSuffix(name, "Error") && (rest == "" || rest[0] == ':' || rest[0] == '\n') {
		if own := strings.TrimSuffix(s.prefix("Error", ""), " "); strings.Contains(own, name) {
			stack = own + rest
		} else {
			stack = own + " [" + name + "]" + rest
		}
	}
	if !strings.Contains(stack, "\n    at ") {
		stack = "[" + stack + "]"
	}
	s.base = w.indented(stack)
}
