package inspect

import (
	"cmp"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// Options are those of Node's util.inspect.
type Options struct {
	Depth            int
	BreakLength      int
	Compact          int // how many inner levels may share a line; Unlimited is Node's older layout
	MaxArrayLength   int
	MaxStringLength  int
	Colors           bool
	CustomInspect    bool
	ShowHidden       bool
	ShowProxy        bool
	NumericSeparator bool
	Getters          string     // the accessors to run: "", "true" for all, "get" or "set"
	Sorted           goja.Value // nil, true, or a function that compares entries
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
	} else if goja.IsNumber(engine.Get(overrides, "compact")) {
		o.Compact = min(o.Compact, Unlimited-1)
	}
	limit("maxArrayLength", &o.MaxArrayLength)
	limit("maxStringLength", &o.MaxStringLength)
	o.MaxArrayLength, o.MaxStringLength = max(o.MaxArrayLength, 0), max(o.MaxStringLength, 0)
	flag("colors", &o.Colors)
	flag("customInspect", &o.CustomInspect)
	flag("showHidden", &o.ShowHidden)
	flag("showProxy", &o.ShowProxy)
	flag("numericSeparator", &o.NumericSeparator)
	if v := engine.Get(overrides, "sorted"); v.ToBoolean() {
		o.Sorted = v
	} else if !goja.IsUndefined(v) {
		o.Sorted = nil
	}
	if v := engine.Get(overrides, "getters"); v.ToBoolean() {
		o.Getters = v.String()
	} else if !goja.IsUndefined(v) {
		o.Getters = ""
	}
	return o
}

// exportOptions is the inverse of With.
func (p *Printer) exportOptions(options Options) *goja.Object {
	o := p.VM.NewObject()
	set := func(name string, v any) { engine.Check(o.Set(name, v)) }
	set("showHidden", options.ShowHidden)
	set("depth", options.Depth)
	set("colors", options.Colors)
	set("customInspect", options.CustomInspect)
	set("showProxy", options.ShowProxy)
	set("maxArrayLength", options.MaxArrayLength)
	set("maxStringLength", options.MaxStringLength)
	set("breakLength", options.BreakLength)
	if set("compact", options.Compact); options.Compact == Unlimited {
		set("compact", true)
	}
	set("sorted", cmp.Or(options.Sorted, p.VM.ToValue(false)))
	if set("getters", options.Getters == "true"); options.Getters == "get" || options.Getters == "set" {
		set("getters", options.Getters)
	}
	set("numericSeparator", options.NumericSeparator)
	return o
}
