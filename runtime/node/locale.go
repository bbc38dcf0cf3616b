package node

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/dop251/goja"
	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// installLocale makes numbers and dates print as they do in Node's default locale, en-US.
// goja has no Intl, and formats of its own.
func (h *Host) installLocale() {
	e := h.engine
	e.Wrap(e.Global("String", "prototype"), "localeCompare", h.localeCompare())
	const day, clock = "1/2/2006", "3:04:05 PM"
	for _, method := range [...]struct{ name, layout string }{
		{"toLocaleDateString", day}, {"toLocaleTimeString", clock}, {"toLocaleString", day + ", " + clock},
	} {
		e.Wrap(e.Global("Date", "prototype"), method.name, func(call goja.FunctionCall, original engine.Native) goja.Value {
			if engine.Is(call.This, engine.Date) {
				if moment, valid := call.This.Export().(time.Time); valid {
					return e.VM.ToValue(moment.Format(method.layout))
				}
			}
			return original(call)
		})
	}
	e.Wrap(e.Global("Number", "prototype"), "toLocaleString", func(call goja.FunctionCall, original engine.Native) goja.Value {
		plain := original(goja.FunctionCall{This: call.This})
		n := call.This.ToFloat()
		if math.IsNaN(n) || math.IsInf(n, 0) {
			return e.VM.ToValue(strings.Replace(plain.String(), "Infinity", "∞", 1))
		}
		digits := func(name string, usual int) int {
			if v := engine.Get(call.Argument(1), name); !goja.IsUndefined(v) {
				return int(min(max(v.ToInteger(), 0), 20))
			}
			return usual
		}
		least := digits("minimumFractionDigits", 0)
		return e.VM.ToValue(groupDigits(n, least, digits("maximumFractionDigits", max(least, 3))))
	})
}

// localeCompare adds the options numeric and sensitivity, which goja ignores.
func (h *Host) localeCompare() func(goja.FunctionCall, engine.Native) goja.Value {
	type settings struct {
		numeric     bool
		sensitivity string
	}
	var last settings
	var collator *collate.Collator
	return func(call goja.FunctionCall, original engine.Native) goja.Value {
		options := call.Argument(2)
		if engine.IsNil(options) {
			return original(call)
		}
		wanted := settings{engine.Get(options, "numeric").ToBoolean(), engine.Get(options, "sensitivity").String()}
		if collator == nil || wanted != last {
			var rules []collate.Option
			if wanted.numeric {
				rules = append(rules, collate.Numeric)
			}
			if wanted.sensitivity == "base" || wanted.sensitivity == "accent" {
				rules = append(rules, collate.IgnoreCase)
			}
			if wanted.sensitivity == "base" || wanted.sensitivity == "case" {
				rules = append(rules, collate.IgnoreDiacritics)
			}
			collator, last = collate.New(language.Und, rules...), wanted
		}
		return h.engine.VM.ToValue(collator.CompareString(call.This.String(), call.Argument(0).String()))
	}
}

func groupDigits(n float64, leastDecimals, mostDecimals int) string {
	// The next float up makes a half round away from zero, where strconv rounds it to even.
	size := math.Abs(n)
	if _, decimals, _ := strings.Cut(strconv.FormatFloat(size, 'f', -1, 64), "."); len(decimals) > mostDecimals {
		size, _ = strconv.ParseFloat(strconv.FormatFloat(math.Nextafter(size, math.Inf(1)), 'f', mostDecimals, 64), 64)
	}
	whole, decimals, _ := strings.Cut(strconv.FormatFloat(size, 'f', -1, 64), ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + "," + whole[i:]
	}
	if math.Signbit(n) {
		whole = "-" + whole
	}
	return strings.TrimSuffix(whole+"."+decimals+strings.Repeat("0", max(leastDecimals-len(decimals), 0)), ".")
}
