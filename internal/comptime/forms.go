package comptime

import (
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strconv"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/reader"
)

const (
	maxNesting  = 10_000
	maxSequence = 250_000 // a sequence keeps all that it has computed, and may be endless
	workPerForm = 10
)

var errTooDeep = errors.New("its data is cyclic, or nested more than 10000 deep")

// toForm returns the code that a value stands for, and throws if there is none.
func (e *engine) toForm(value goja.Value, depth int) *reader.Form {
	if object, ok := value.(*goja.Object); ok {
		if depth >= maxNesting {
			e.throw(errTooDeep)
		}
		return e.objectForm(object, depth+1)
	}
	e.spend(workPerForm)
	pos := e.site.Pos()
	switch {
	case value == nil || goja.IsUndefined(value) || goja.IsNull(value):
		return &reader.Form{Kind: reader.Nil, Pos: pos}
	case goja.IsString(value):
		form := &reader.Form{Kind: reader.String, Pos: pos, Text: text(value)}
		e.spend(len(form.Text) / 8)
		return form
	case goja.IsNumber(value):
		return reader.NewNumber(pos, value.ToFloat())
	}
	switch exported := value.Export().(type) {
	case bool:
		return &reader.Form{Kind: reader.Bool, Pos: pos, Text: strconv.FormatBool(exported)}
	case *big.Int:
		return &reader.Form{Kind: reader.BigInt, Pos: pos, Text: exported.String() + "n"}
	}
	e.throw(errNoForm("a JavaScript symbol"))
	return nil
}

func errNoForm(what string) error {
	return fmt.Errorf("it gave %s, which cannot be written as code", what)
}

func (e *engine) objectForm(object *goja.Object, depth int) *reader.Form {
	if object.ExportType() == reflect.TypeFor[*atom]() {
		return object.Export().(*atom).form
	}
	e.spend(2 * workPerForm)
	if v := viewOf(object); v != nil {
		return e.viewForm(v, depth)
	}
	form, prototype := &reader.Form{Pos: e.site.Pos()}, object.Prototype()
	switch _, isFunction := goja.AssertFunction(object); {
	case isFunction:
		e.throw(errNoForm("a function"))
	case object.ClassName() == "Array":
		form.Kind, form.Items = reader.Vector, e.itemForms(object, depth)
	case e.isSequence(object):
		form.Kind, form.Mark, form.Items = reader.List, e.site.Mark(), e.sequenceForms(object, depth)
	case prototype == e.regExp && object.ClassName() == "RegExp":
		return e.regExpForm(object)
	case e.isSet(object) || prototype == nil || prototype == e.plain:
		return e.collectionForm(object, depth)
	default:
		e.throw(errNoForm("an instance of " + e.className(object)))
	}
	return form
}

func (e *engine) className(object *goja.Object) string {
	if class, ok := object.Get("constructor").(*goja.Object); ok {
		if name := class.Get("name"); name != nil && name.String() != "" {
			return name.String()
		}
	}
	return "a class"
}

func viewOf(object *goja.Object) *view {
	if object.ExportType() != reflect.TypeFor[*view]() {
		return nil
	}
	return object.Export().(*view)
}

func (e *engine) viewForm(v *view, depth int) *reader.Form {
	if v.form == nil {
		e.spend(len(v.values))
		form := &reader.Form{Kind: v.kind, Pos: e.site.Pos(), Mark: e.site.Mark(), Items: make([]*reader.Form, len(v.values))}
		for i, value := range v.values {
			form.Items[i] = e.toForm(value, depth)
		}
		return form
	}
	// The array is as it was, but an object in it may have been changed.
	e.spend(len(v.values))
	form := v.form
	for i, value := range v.values {
		if _, isObject := value.(*goja.Object); !isObject {
			continue
		}
		if item := e.toForm(value, depth); item != form.Items[i] {
			if form == v.form {
				form = &reader.Form{Kind: v.kind, Pos: form.Pos, Mark: form.Mark, Items: slices.Clone(form.Items)}
			}
			form.Items[i] = item
		}
	}
	return form
}

func (e *engine) eachItem(array *goja.Object, visit func(goja.Value)) {
	length := array.Get("length").ToInteger()
	e.spend(int(min(length, 1<<30)))
	for i := range int(length) {
		item := array.Get(strconv.Itoa(i))
		if item == nil {
			item = goja.Undefined()
		}
		visit(item)
	}
}

func (e *engine) itemForms(array *goja.Object, depth int) (forms []*reader.Form) {
	e.eachItem(array, func(item goja.Value) { forms = append(forms, e.toForm(item, depth)) })
	return forms
}

func (e *engine) isSequence(object *goja.Object) bool {
	marker := object.GetSymbol(e.sequenceKey)
	return marker != nil && marker.ToBoolean()
}

func (e *engine) sequenceForms(sequence *goja.Object, depth int) (forms []*reader.Form) {
	for {
		if list, ok := sequence.Get("listForm").(*goja.Object); ok {
			items := e.toForm(list, depth).Items
			e.spend(len(items))
			return append(forms, items...)
		}
		if len(forms) == maxSequence {
			e.throw(fmt.Errorf("it gave a sequence that is endless, or has more than %d items", maxSequence))
		}
		cell, ok := e.invoke(sequence, "seq").(*goja.Object)
		if !ok {
			return forms
		}
		e.spend(1)
		forms = append(forms, e.toForm(e.invoke(cell, "first"), depth))
		sequence = e.invoke(cell, "rest").ToObject(e.vm)
	}
}

func (e *engine) isSet(object *goja.Object) bool { return object.Prototype() == e.set }

// contents returns the members of a Set, or the keys and values of a plain object.
func (e *engine) contents(object *goja.Object) (keys []string, values []goja.Value) {
	if e.isSet(object) {
		e.vm.ForOf(object, func(member goja.Value) bool {
			e.spend(1)
			values = append(values, member)
			return true
		})
		return nil, values
	}
	keys = object.Keys()
	e.spend(2 * workPerForm * len(keys))
	for _, key := range keys {
		values = append(values, object.Get(key))
	}
	return keys, values
}

func (e *engine) collectionForm(object *goja.Object, depth int) *reader.Form {
	keys, values := e.contents(object)
	form := &reader.Form{Kind: reader.Map, Pos: e.site.Pos(), Items: make([]*reader.Form, len(values))}
	was := e.collections[object]
	unchanged := was != nil && slices.Equal(keys, was.keys) && slices.EqualFunc(values, was.values, goja.Value.SameAs)
	for i, value := range values {
		form.Items[i] = e.toForm(value, depth)
		unchanged = unchanged && (was.forms[i] == nil || was.forms[i] == form.Items[i])
	}
	switch {
	case unchanged:
		return was.form
	case e.isSet(object):
		form.Kind = reader.Set
	}
	for i, key := range keys {
		name := &reader.Form{Kind: reader.String, Pos: form.Pos, Text: key}
		form.Items[i] = &reader.Form{Kind: reader.Entry, Pos: form.Pos, Items: []*reader.Form{name, form.Items[i]}}
	}
	return form
}
