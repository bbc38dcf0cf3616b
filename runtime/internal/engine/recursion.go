package engine

import (
	"strings"

	"github.com/dop251/goja"
)

const (
	maxDataDepth = 10_000  // for built-ins that walk data, some in quadratic time
	maxJSONDepth = 200_000 // for JSON.parse, which only needs stack
)

// boundRecursion wraps the built-ins that recurse on data without pushing a
// JavaScript frame: a Go stack overflow would end the process.
func (e *Engine) boundRecursion() {
	array, json := e.Global("Array", "prototype"), e.Global("JSON")
	e.Wrap(array, "join", e.nested)
	e.Wrap(array, "toLocaleString", e.nested)
	e.Wrap(e.Global("Error", "prototype"), "toString", e.nested)
	e.Wrap(array, "flat", e.flat)
	e.Wrap(json, "stringify", e.stringify)
	e.Wrap(json, "parse", e.parse)
}

// boundDelegation bounds a chain of yield*, which leaves no frame but a handler
// for each link, and asks each generator for its iterator.
func (e *Engine) boundDelegation(generators *goja.Object) {
	iterator := e.Func("[Symbol.iterator]", func(call goja.FunctionCall) goja.Value {
		if e.private.tryStack.Len() > 2*maxCallDepth {
			e.Overflow()
		}
		return call.This
	})
	Check(generators.DefineDataPropertySymbol(goja.SymIterator, iterator, goja.FLAG_TRUE, goja.FLAG_TRUE, goja.FLAG_FALSE))
}

func (e *Engine) nested(call goja.FunctionCall, original Native) goja.Value {
	e.Poll()
	if e.nesting >= maxDataDepth {
		e.Overflow()
	}
	e.nesting++
	defer func() { e.nesting-- }()
	return original(call)
}

func (e *Engine) flat(call goja.FunctionCall, original Native) goja.Value {
	levels := max(call.Argument(0).ToInteger(), 1)
	var items int64
	var measure func(array *goja.Object, depth int64)
	measure = func(array *goja.Object, depth int64) {
		e.Poll()
		length := Length(array)
		if items += length; e.MaxItems > 0 && items > e.MaxItems {
			e.Throw("RangeError", "Invalid array length")
		}
		if depth > maxDataDepth {
			e.Overflow()
		}
		for i := int64(0); i < length && depth < levels; i++ {
			if item, ok := array.GetIdx(i).(*goja.Object); ok && (KindOf(item) == Array || KindOf(item) == Proxy) {
				measure(item, depth+1)
			}
		}
	}
	if levels > maxDataDepth || e.MaxItems > 0 {
		measure(call.This.ToObject(e.VM), 0)
	}
	return original(call)
}

// stringify follows the depth from a replacer, which sees each value with its holder.
func (e *Engine) stringify(call goja.FunctionCall, original Native) goja.Value {
	value, replacer := call.Argument(0), call.Argument(1)
	if _, isObject := value.(*goja.Object); !isObject {
		return original(call)
	}
	replace, _ := goja.AssertFunction(replacer)
	if Is(replacer, Array) {
		// A list of keys leaves no place for a replacer, so measure in a pass of its own.
		replace = e.keepingKeys(replacer.(*goja.Object))
	}
	var path []goja.Value
	watch := e.VM.ToValue(func(visit goja.FunctionCall) goja.Value {
		v := visit.Argument(1)
		if replace != nil {
			v = Must(replace(visit.This, visit.Arguments...))
		}
		if _, isObject := v.(*goja.Object); isObject {
			e.Poll()
			for len(path) > 0 && path[len(path)-1] != visit.This {
				path = path[:len(path)-1]
			}
			if path = append(path, v); len(path) > maxDataDepth {
				e.Overflow()
			}
		}
		return v
	})
	text := e.nested(goja.FunctionCall{This: call.This, Arguments: []goja.Value{value, watch, call.Argument(2)}}, original)
	if Is(replacer, Array) {
		return original(call)
	}
	return text
}

// keepingKeys returns a replacer that visits what a list of keys would.
func (e *Engine) keepingKeys(list *goja.Object) goja.Callable {
	keep := map[string]bool{"": true}
	for i := range Length(list) {
		if key := list.GetIdx(i); key != nil {
			keep[key.String()] = true
		}
	}
	return func(holder goja.Value, args ...goja.Value) (goja.Value, error) {
		if keep[args[0].String()] || Is(holder, Array) {
			return args[1], nil
		}
		return goja.Undefined(), nil
	}
}

func (e *Engine) parse(call goja.FunctionCall, original Native) goja.Value {
	if s, ok := call.Argument(0).(goja.String); ok && s.Length() > maxJSONDepth && nestsTooDeeply(s.String()) {
		e.Overflow()
	}
	return original(call)
}

func nestsTooDeeply(json string) bool {
	if strings.Count(json, "[")+strings.Count(json, "{") <= maxJSONDepth {
		return false
	}
	depth, quoted := 0, false
	for i := 0; i < len(json) && depth <= maxJSONDepth; i++ {
		switch c := json[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '[' || c == '{':
			depth++
		case c == ']' || c == '}':
			depth--
		}
	}
	return depth > maxJSONDepth
}
