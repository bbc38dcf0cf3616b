package engine

import "github.com/dop251/goja"

// Check throws err into the calling JavaScript, if there is one.
func Check(err error) {
	if err != nil {
		panic(err)
	}
}

// Must returns v, or throws err into the calling JavaScript.
func Must[T any](v T, err error) T {
	Check(err)
	return v
}

// IsNil reports whether v is absent, undefined or null.
func IsNil(v goja.Value) bool { return v == nil || goja.IsUndefined(v) || goja.IsNull(v) }

// Get reads a property. Unlike goja's, it gives undefined for an absent one.
func Get(v goja.Value, name string) goja.Value {
	if o, ok := v.(*goja.Object); ok {
		if property := o.Get(name); property != nil {
			return property
		}
	}
	return goja.Undefined()
}

// Length returns the length of a string or of an array-like object.
func Length(v goja.Value) int64 {
	if s, ok := v.(goja.String); ok {
		return int64(s.Length())
	}
	return Get(v, "length").ToInteger()
}

// IsFunction reports whether v can be called.
func IsFunction(v goja.Value) bool {
	_, ok := goja.AssertFunction(v)
	return ok
}

// Call calls f and throws what it throws.
func (e *Engine) Call(f, this goja.Value, args ...goja.Value) goja.Value {
	call, ok := goja.AssertFunction(f)
	if !ok {
		e.Throw("TypeError", "value is not a function")
	}
	return Must(call(this, args...))
}

// Func makes a function with the given name.
func (e *Engine) Func(name string, f Native) *goja.Object {
	o := e.VM.ToValue(f).(*goja.Object)
	Check(o.DefineDataProperty("name", e.VM.ToValue(name), goja.FLAG_FALSE, goja.FLAG_TRUE, goja.FLAG_FALSE))
	return o
}

// Method gives o an enumerable method.
func (e *Engine) Method(o *goja.Object, name string, f Native) {
	Check(o.Set(name, e.Func(name, f)))
}

// Hide gives o a property that is not enumerable.
func Hide(o *goja.Object, name string, v goja.Value) {
	Check(o.DefineDataProperty(name, v, goja.FLAG_TRUE, goja.FLAG_TRUE, goja.FLAG_FALSE))
}

// Lazy gives o a property, not enumerable, whose value is made at the first read.
func (e *Engine) Lazy(o *goja.Object, name string, build func() goja.Value) {
	// One function is both getter and setter: start-up pays for each that is made.
	access := e.VM.ToValue(func(call goja.FunctionCall) goja.Value {
		v := call.Argument(0)
		if len(call.Arguments) == 0 {
			v = build()
		}
		_ = o.DefineDataProperty(name, v, goja.FLAG_TRUE, goja.FLAG_TRUE, goja.FLAG_FALSE) // o may be frozen
		return v
	})
	Check(o.DefineAccessorProperty(name, access, access, goja.FLAG_TRUE, goja.FLAG_FALSE))
}

// Global returns the object at a path from the global object.
func (e *Engine) Global(path ...string) *goja.Object {
	o := e.VM.GlobalObject()
	for _, name := range path {
		o = Get(o, name).ToObject(e.VM)
	}
	return o
}

// NewError makes an error of a global class such as "TypeError".
func (e *Engine) NewError(class, message string) *goja.Object {
	return Must(e.VM.New(e.Global(class), e.VM.ToValue(message)))
}

// Throw throws a new error of a global class.
func (e *Engine) Throw(class, message string) { panic(e.NewError(class, message)) }

// Overflow throws the error of endless recursion.
func (e *Engine) Overflow() { e.Throw("RangeError", "Maximum call stack size exceeded") }

// Refuse throws the error for something that Node does and this engine does not.
func (e *Engine) Refuse(what string) {
	err := e.NewError("Error", "the built-in engine does not support "+what+"; "+e.Remedy)
	Check(err.Set("code", "ERR_FEATURE_UNAVAILABLE_ON_PLATFORM"))
	panic(err)
}
