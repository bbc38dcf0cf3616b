package inspect

import (
	"strings"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// Format joins the arguments of console.log, of which the first may hold % specifiers.
func (p *Printer) Format(args []goja.Value, options Options) string {
	if len(args) == 1 && goja.IsString(args[0]) {
		return args[0].String()
	}
	var b strings.Builder
	separator := ""
	if len(args) > 0 && goja.IsString(args[0]) {
		args, separator = p.interpolate(&b, args[0].String(), args[1:], options), " "
	}
	for _, arg := range args {
		b.WriteString(separator)
		if separator = " "; goja.IsString(arg) {
			b.WriteString(arg.String())
		} else {
			b.WriteString(p.Inspect(arg, options))
		}
	}
	return b.String()
}

// interpolate writes the template, and returns the arguments that it did not use.
func (p *Printer) interpolate(b *strings.Builder, template string, args []goja.Value, options Options) []goja.Value {
	for {
		before, after, _ := strings.Cut(template, "%")
		if after == "" {
			b.WriteString(template)
			return args
		}
		b.WriteString(before)
		switch verb := after[0]; {
		case verb == '%':
			b.WriteByte('%')
		case len(args) > 0 && strings.IndexByte("sdifjoOc", verb) >= 0:
			b.WriteString(p.convert(verb, args[0], options))
			args = args[1:]
		default:
			b.WriteByte('%')
			b.WriteByte(verb)
		}
		template = after[1:]
	}
}

func (p *Printer) convert(verb byte, v goja.Value, options Options) string {
	switch verb {
	case 'c':
		return ""
	case 'j':
		return p.json(v)
	case 'o':
		options.ShowHidden, options.Depth = true, 4
	case 's':
		if o, isObject := v.(*goja.Object); goja.IsString(v) || isObject && (engine.IsFunction(o) || hasOwnText(o)) {
			return v.String()
		}
		options.Depth, options.Colors = 0, false
	case 'd', 'i', 'f':
		switch _, isSymbol := v.(*goja.Symbol); {
		case isSymbol:
			v = goja.NaN()
		case verb == 'f':
			v = p.Call(p.Global("parseFloat"), nil, v)
		case goja.IsBigInt(v):
		case verb == 'i':
			v = p.Call(p.Global("parseInt"), nil, v)
		default:
			v = v.ToNumber()
		}
		options.Colors = false
	}
	return p.Inspect(v, options)
}

// hasOwnText reports whether the program, not the language, defined how o becomes a string.
func hasOwnText(o *goja.Object) bool {
	for _, method := range [...]goja.Value{o.Get("toString"), o.GetSymbol(goja.SymToPrimitive)} {
		if engine.IsFunction(method) && !strings.HasSuffix(method.String(), "[native code] }") {
			return true
		}
	}
	return false
}

func (p *Printer) json(v goja.Value) (text string) {
	thrown := p.VM.Try(func() { text = p.Call(p.Global("JSON", "stringify"), nil, v).String() })
	if thrown == nil {
		return text
	}
	if !strings.Contains(engine.Get(thrown.Value(), "message").String(), "circular") {
		panic(thrown)
	}
	return "[Circular]"
}
