package comptime

import (
	"errors"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/reader"
)

// regExpValue returns a RegExp for a literal, or nil if this engine cannot make that one.
func (e *engine) regExpValue(f *reader.Form) *goja.Object {
	pattern, flags := f.Pattern()
	e.spend(len(pattern))
	object, err := e.vm.New(e.regExp.Get("constructor"), e.stringValue(pattern), e.stringValue(flags))
	if err != nil {
		return nil
	}
	e.collections[object] = &collection{form: f}
	return object
}

// regExpForm returns the literal for a RegExp. A macro can fake its source, so that is checked like any other.
func (e *engine) regExpForm(object *goja.Object) *reader.Form {
	if was := e.collections[object]; was != nil {
		return was.form
	}
	pattern, flags := text(object.Get("source").ToString()), text(object.Get("flags").ToString())
	e.spend(len(pattern))
	form, fault := reader.NewRegExp(e.site.Pos(), pattern, flags)
	if fault != nil {
		e.throw(errors.New("it gave an " + fault.Message))
	}
	return form
}
