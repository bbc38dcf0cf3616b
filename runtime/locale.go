package runtime

import (
	"math"
	"strconv"
	"strings"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// installLocale makes numbers print as they do in Node's default locale, en-US.
// goja has no Intl, and its toLocaleString is toString.
func (h *Host) installLocale() {
	e := h.engine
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
