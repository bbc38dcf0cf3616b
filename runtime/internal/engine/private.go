package engine

import (
	"reflect"

	"github.com/dlclark/regexp2/v2"
	"github.com/dop251/goja"
)

// private is the part of a runtime's state that goja does not export.
type private struct {
	jobs      *[]func()
	callStack reflect.Value
	tryStack  reflect.Value
	registers []reflect.Value // what an aborted run can leave in disorder
	idle      []reflect.Value // their values when nothing runs
}

// field returns a field of the struct that v points to, exported or not.
func field(v reflect.Value, name string) reflect.Value {
	f := v.Elem().FieldByName(name)
	return reflect.NewAt(f.Type(), f.Addr().UnsafePointer()).Elem()
}

func openPrivate(r *goja.Runtime) private {
	vm := field(reflect.ValueOf(r), "vm")
	p := private{
		jobs:      field(reflect.ValueOf(r), "jobQueue").Addr().Interface().(*[]func()),
		callStack: field(vm, "callStack"),
		tryStack:  field(vm, "tryStack"),
	}
	for _, name := range [...]string{
		"prg", "pc", "sp", "sb", "args", "stash", "privEnv", "newTarget",
		"callStack", "iterStack", "refStack", "tryStack", "curAsyncRunner",
	} {
		p.registers = append(p.registers, field(vm, name))
	}
	return p
}

func (p *private) rememberIdleState() {
	for _, register := range p.registers {
		saved := reflect.New(register.Type()).Elem()
		saved.Set(register)
		p.idle = append(p.idle, saved)
	}
}

func (p *private) restoreIdleState() {
	for i, register := range p.registers {
		register.Set(p.idle[i])
	}
	*p.jobs = nil
}

// implementation returns the pointer to the struct behind an object.
func implementation(o *goja.Object) reflect.Value {
	return reflect.ValueOf(o).Elem().Field(0).Elem()
}

// slot returns a field of the struct behind an object.
func slot(o *goja.Object, name string) reflect.Value {
	self := implementation(o)
	return field(reflect.NewAt(self.Type().Elem(), self.UnsafePointer()), name)
}

// A Kind says which internal slots an object has, whatever its prototype claims.
type Kind int

// The kinds of object.
const (
	Ordinary Kind = iota
	Array
	Arguments
	TypedArray
	ArrayBuffer
	DataView
	Map
	Set
	MapIterator
	SetIterator
	WeakCollection
	Promise
	Proxy
	Error
	Date
	RegExp
	Boxed
	Function
	AsyncFunction
	GeneratorFunction
	Class
)

// KindOf classifies an object without running any JavaScript.
func KindOf(o *goja.Object) Kind {
	switch implementation(o).Type().Elem().Name() {
	case "baseObject":
		if o.ClassName() == "Arguments" {
			return Arguments
		}
		return Ordinary
	case "arrayObject", "sparseArrayObject", "templatedArrayObject", "taggedTemplateArray", "dynamicArray":
		return Array
	case "argumentsObject":
		return Arguments
	case "typedArrayObject":
		return TypedArray
	case "arrayBufferObject":
		return ArrayBuffer
	case "dataViewObject":
		return DataView
	case "mapObject":
		return Map
	case "setObject":
		return Set
	case "mapIterObject":
		return MapIterator
	case "setIterObject":
		return SetIterator
	case "weakMapObject", "weakSetObject":
		return WeakCollection
	case "Promise":
		return Promise
	case "proxyObject":
		return Proxy
	case "errorObject":
		return Error
	case "dateObject":
		return Date
	case "regexpObject":
		return RegExp
	case "primitiveValueObject", "stringObject":
		return Boxed
	case "asyncFuncObject", "asyncMethodFuncObject", "asyncArrowFuncObject":
		return AsyncFunction
	case "generatorFuncObject", "generatorMethodFuncObject":
		return GeneratorFunction
	case "classFuncObject":
		return Class
	}
	if IsFunction(o) {
		return Function
	}
	return Ordinary
}

// Is reports whether v is an object of the given kind.
func Is(v goja.Value, kind Kind) bool {
	o, ok := v.(*goja.Object)
	return ok && KindOf(o) == kind
}

// Unbox returns the primitive inside a Boxed object.
func Unbox(o *goja.Object) goja.Value {
	if implementation(o).Type().Elem().Name() == "stringObject" {
		return slot(o, "value").Interface().(goja.Value)
	}
	return slot(o, "pValue").Interface().(goja.Value)
}

// ErrorFrames returns the stack at which an Error was made.
func ErrorFrames(o *goja.Object) []goja.StackFrame {
	return slot(o, "stack").Interface().([]goja.StackFrame)
}

// An Entry is an item of a Map, or of a Set, which has the item in both fields.
type Entry struct{ Key, Value goja.Value }

// Entries returns the items of a Map or Set, or those that an iterator over one
// has yet to give, without advancing it. pairs says that an iterator gives both
// halves of an entry; if it gives one, that half is Key.
func Entries(o *goja.Object) (entries []Entry, pairs bool) {
	const keys, values, both = 0, 1, 2
	var next reflect.Value
	kind, gives := KindOf(o), int64(keys)
	if kind == Map || kind == Set {
		next = field(slot(o, "m"), "iterFirst")
	} else {
		gives = slot(o, "kind").Int()
		iterator := slot(o, "iter")
		if iterator.IsNil() || field(iterator, "m").IsNil() {
			return nil, gives == both
		}
		last := field(iterator, "cur")
		for !last.IsNil() && field(last, "key").IsNil() { // deleted since
			last = field(last, "iterPrev")
		}
		if next = field(field(iterator, "m"), "iterFirst"); !last.IsNil() {
			next = field(last, "iterNext")
		}
	}
	for ; !next.IsNil(); next = field(next, "iterNext") {
		key := field(next, "key").Interface().(goja.Value)
		entry := Entry{key, key}
		if kind == Map || kind == MapIterator {
			entry.Value = field(next, "value").Interface().(goja.Value)
		}
		if gives == values {
			entry.Key = entry.Value
		}
		entries = append(entries, entry)
	}
	return entries, gives == both
}

// SetErrorFrames changes the stack at which an Error claims to have been made.
func SetErrorFrames(o *goja.Object, frames []goja.StackFrame) {
	slot(o, "stack").Set(reflect.ValueOf(frames))
}

// PatternOf returns the text that a RegExp was made of.
func PatternOf(o *goja.Object) goja.String { return slot(o, "source").Interface().(goja.String) }

// Matcher returns what a RegExp gave to regexp2, and the place where it keeps the result.
func Matcher(o *goja.Object) (pattern string, options regexp2.RegexOptions, matcher **regexp2.Regexp) {
	compiled := slot(o, "pattern")
	options = regexp2.ECMAScript
	for _, flag := range [...]struct {
		name   string
		option regexp2.RegexOptions
	}{{"multiline", regexp2.Multiline}, {"dotAll", regexp2.Singleline}, {"ignoreCase", regexp2.IgnoreCase}, {"unicode", regexp2.Unicode}} {
		if field(compiled, flag.name).Bool() {
			options |= flag.option
		}
	}
	return field(compiled, "src").String(), options, field(field(compiled, "regexp2Wrapper"), "rx").Addr().Interface().(**regexp2.Regexp)
}

// AfterConstruction passes what a built-in class makes, with or without new, through finish.
// The class keeps its identity, on which goja's fast paths depend.
func AfterConstruction(class *goja.Object, finish func(*goja.Object) *goja.Object) {
	call := slot(class, "f").Addr().Interface().(*Native)
	construct := slot(class, "construct").Addr().Interface().(*func([]goja.Value, *goja.Object) *goja.Object)
	usualCall, usualConstruct := *call, *construct
	*call = func(c goja.FunctionCall) goja.Value { return finish(usualCall(c).(*goja.Object)) }
	*construct = func(args []goja.Value, target *goja.Object) *goja.Object { return finish(usualConstruct(args, target)) }
}

// Wrap changes the built-in method o[name] into one that has the original to call.
// It does so in place, as start-up would pay for each new function.
func (e *Engine) Wrap(o *goja.Object, name string, wrapper func(goja.FunctionCall, Native) goja.Value) {
	body := slot(o.Get(name).(*goja.Object), "f").Addr().Interface().(*Native)
	original := *body
	*body = func(call goja.FunctionCall) goja.Value { return wrapper(call, original) }
}
