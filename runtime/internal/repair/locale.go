package repair

import (
	_ "embed"
	"strings"
	"sync"
	"time"

	"github.com/dop251/goja"
	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

//go:embed locale.cjs
var localeSource string

// installLocale replaces the methods that take a locale. goja has no Intl, ignores their
// arguments, and has formats of its own.
func installLocale(e *engine.Engine) {
	module := sync.OnceValue(func() *goja.Object {
		needs := e.VM.NewObject()
		engine.Check(needs.Set("refuse", e.Refuse))
		engine.Check(needs.Set("collator", collator))
		engine.Check(needs.Set("zoneOffset", zoneOffset))
		return e.RunCommonJS("locale.cjs", localeSource, e.VM.ToValue(func(string) *goja.Object { return needs }))
	})
	for _, group := range [...]struct{ class, methods string }{
		{"Date", "toLocaleString toLocaleDateString toLocaleTimeString"},
		{"Number", "toLocaleString"},
		{"BigInt", "toLocaleString"},
		{"Array", "toLocaleString"},
		{"String", "localeCompare toLocaleLowerCase toLocaleUpperCase"},
	} {
		for name := range strings.FieldsSeq(group.methods) {
			e.Wrap(e.Global(group.class, "prototype"), name, func(call goja.FunctionCall, original engine.Native) goja.Value {
				if name == "localeCompare" && len(call.Arguments) <= 1 {
					return original(call) // sorting needs the speed
				}
				return e.Call(engine.Get(module().Get(group.class), name), call.This, call.Arguments...)
			})
		}
	}
}

// zoneOffset returns how many milliseconds a zone is ahead of UTC at a moment, or nil if the machine does not know the zone.
func zoneOffset(name string, moment int64) any {
	zone, err := time.LoadLocation(name)
	if err != nil || name == "" || name == "Local" {
		return nil
	}
	_, seconds := time.UnixMilli(moment).In(zone).Zone()
	return seconds * 1000
}

// collator returns the comparison of strings in a language.
func collator(locale string, numeric bool, sensitivity string) func(a, b string) int {
	var rules []collate.Option
	if numeric {
		rules = append(rules, collate.Numeric)
	}
	if sensitivity == "base" || sensitivity == "accent" {
		rules = append(rules, collate.IgnoreCase)
	}
	if sensitivity == "base" {
		rules = append(rules, collate.IgnoreDiacritics)
	}
	return collate.New(language.Make(locale), rules...).CompareString
}
