package repair

import (
	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// repairSource spells a slash in a pattern as \/, and in a class as it is. goja has \u002f for both.
func repairSource(e *engine.Engine) {
	prototype := e.Global("RegExp", "prototype")
	source := func(call goja.FunctionCall) goja.Value {
		if !engine.Is(call.This, engine.RegExp) {
			return e.VM.ToValue("(?:)")
		}
		return escapeSource(engine.PatternOf(call.This.(*goja.Object)))
	}
	engine.Check(prototype.DefineAccessorProperty("source", e.VM.ToValue(source), nil, goja.FLAG_TRUE, goja.FLAG_FALSE))
	e.Wrap(prototype, "toString", func(call goja.FunctionCall, _ engine.Native) goja.Value {
		slash, o := e.VM.ToValue("/").(goja.String), call.This.ToObject(e.VM)
		text := func(name string) goja.String {
			return e.Call(e.Global("String"), nil, engine.Get(o, name)).(goja.String)
		}
		return slash.Concat(text("source")).Concat(slash).Concat(text("flags"))
	})
}

func escapeSource(pattern goja.String) goja.Value {
	var out goja.StringBuilder
	if pattern.Length() == 0 {
		out.WriteUTF8String("(?:)")
	}
	lineBreaks := map[uint16]string{'\n': "n", '\r': "r", 0x2028: "u2028", 0x2029: "u2029"}
	escaped, inClass := false, false
	for i := range pattern.Length() {
		unit := pattern.CharAt(i)
		spelling := lineBreaks[unit]
		if !escaped && (spelling != "" || unit == '/' && !inClass) {
			out.WriteRune('\\')
		}
		if spelling != "" {
			out.WriteUTF8String(spelling)
		} else {
			out.WriteSubstring(pattern, i, i+1)
		}
		if !escaped && (unit == '[' || unit == ']') {
			inClass = unit == '['
		}
		escaped = !escaped && unit == '\\'
	}
	return out.String()
}
