package node

import (
	"fmt"
	"math"
	"strings"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
	"github.com/hqlc/hqlc/runtime/internal/inspect"
)

// This file checks arguments, with Node's codes and wording. A name with a dot in it is that of an option.

// codedError makes an error with one of Node's codes.
func (h *Host) codedError(class, code, message string) *goja.Object {
	err := h.engine.NewError(class, message)
	engine.Check(err.Set("code", code))
	return err
}

func (h *Host) show(v goja.Value) string {
	if v == nil {
		v = goja.Undefined()
	}
	return h.printer.Inspect(v, inspect.Defaults())
}

func role(name string) string {
	if strings.Contains(name, ".") {
		return "property"
	}
	return "argument"
}

func (h *Host) throwArgumentType(name, expected string, got goja.Value) {
	var received string
	switch _, isObject := got.(*goja.Object); {
	case engine.IsNil(got):
		received = h.show(got)
	case engine.IsFunction(got):
		received = "function " + engine.Get(got, "name").String()
	case isObject:
		received = "an instance of " + engine.Get(engine.Get(got, "constructor"), "name").String()
	default:
		received = "type " + inspect.TypeOf(got) + " (" + h.show(got) + ")"
	}
	panic(h.codedError("TypeError", "ERR_INVALID_ARG_TYPE", fmt.Sprintf("The %q %s must be %s. Received %s", name, role(name), expected, received)))
}

func (h *Host) throwArgumentValue(name, fault string, got goja.Value) {
	panic(h.codedError("TypeError", "ERR_INVALID_ARG_VALUE", fmt.Sprintf("The %s '%s' %s. Received %s", role(name), name, fault, h.show(got))))
}

func (h *Host) throwOutOfRange(name, expected string, got goja.Value) {
	panic(h.codedError("RangeError", "ERR_OUT_OF_RANGE", fmt.Sprintf("The value of %q is out of range. It must be %s. Received %s", name, expected, h.show(got))))
}

// expect is (name, type, value), and returns the value. The type is one of typeof's, or "array", which is no "object".
func (h *Host) expect(call goja.FunctionCall) goja.Value {
	name, wanted, v := call.Argument(0).String(), call.Argument(1).String(), call.Argument(2)
	var actual string
	switch _, isObject := v.(*goja.Object); {
	case !isObject:
		actual = inspect.TypeOf(v)
	case engine.IsFunction(v):
		actual = "function"
	case engine.Is(v, engine.Array):
		actual = "array"
	default:
		actual = "object"
	}
	if actual != wanted && wanted == "array" {
		h.throwArgumentType(name, "an instance of Array", v)
	} else if actual != wanted {
		h.throwArgumentType(name, "of type "+wanted, v)
	}
	return v
}

// integer is (name, value, least = 0, most = 2**53 - 1), and returns the value.
func (h *Host) integer(call goja.FunctionCall) goja.Value {
	name, v, least, most := call.Argument(0).String(), call.Argument(1), call.Argument(2).ToInteger(), int64(1<<53-1)
	if len(call.Arguments) > 3 {
		most = call.Arguments[3].ToInteger()
	}
	if !goja.IsNumber(v) {
		h.throwArgumentType(name, "of type number", v)
	} else if n := v.ToFloat(); n != math.Trunc(n) || math.IsInf(n, 0) {
		h.throwOutOfRange(name, "an integer", v)
	} else if n < float64(least) || n > float64(most) {
		h.throwOutOfRange(name, fmt.Sprintf(">= %d && <= %d", least, most), v)
	}
	return v
}

// lacks gives an object methods that refuse. They are not enumerable, so importing one by name fails at once.
func (h *Host) lacks(o *goja.Object, owner, names string) {
	for name := range strings.FieldsSeq(names) {
		engine.Hide(o, name, h.engine.VM.ToValue(func(goja.FunctionCall) goja.Value {
			h.engine.Refuse(owner + "." + name)
			return nil
		}))
	}
}
