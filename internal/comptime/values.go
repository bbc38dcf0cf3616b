package comptime

import (
	"slices"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/reader"
)

// prototypes give forms their kind and their text in JavaScript.
type prototypes struct {
	list, vector, symbol, opaque *goja.Object
	plain, set, regExp           *goja.Object // JavaScript's own
}

const maxCodeText = 1 << 20

func (e *engine) makePrototypes() {
	kindKey, inspectKey := e.registeredSymbol("hql.form"), e.registeredSymbol("nodejs.util.inspect.custom")
	code := e.vm.ToValue(func(call goja.FunctionCall) goja.Value {
		form := e.toForm(call.This, 0)
		if form.Kind == reader.Symbol {
			return e.stringValue(form.Text)
		}
		return e.stringValue(reader.Abbreviate(form, maxCodeText))
	})
	standard := func(class string) *goja.Object { return e.vm.Get(class).ToObject(e.vm).Get("prototype").ToObject(e.vm) }
	prototype := func(kind, parent string) *goja.Object {
		object := e.vm.CreateObject(standard(parent))
		define(object, "toString", code)
		for key, value := range map[*goja.Symbol]goja.Value{kindKey: e.vm.ToValue(kind), inspectKey: code} {
			_ = object.DefineDataPropertySymbol(key, value, goja.FLAG_FALSE, goja.FLAG_FALSE, goja.FLAG_FALSE) // as in define
		}
		return object
	}
	e.prototypes = prototypes{
		list: prototype("list", "Array"), vector: prototype("vector", "Array"),
		symbol: prototype("symbol", "Object"), opaque: prototype("opaque", "Object"),
		plain: standard("Object"), set: standard("Set"), regExp: standard("RegExp"),
	}
}

// toValue returns what a form is in JavaScript. No form at all is undefined.
func (e *engine) toValue(f *reader.Form) goja.Value {
	if f == nil {
		return goja.Undefined()
	}
	e.spend(1)
	switch f.Kind {
	case reader.Nil:
		return goja.Null()
	case reader.Bool:
		return e.vm.ToValue(f.Text == "true")
	case reader.Number:
		return e.vm.ToValue(f.Float())
	case reader.BigInt:
		return e.vm.ToValue(f.Big())
	case reader.String:
		return e.stringValue(f.Text)
	case reader.List, reader.Vector:
		return e.newView(&view{engine: e, kind: f.Kind, form: f})
	case reader.Map, reader.Set:
		return e.newCollection(f)
	case reader.RegExp:
		if object := e.regExpValue(f); object != nil {
			return object
		}
	}
	object, prototype := e.vm.NewDynamicObject(&atom{e, f}), e.opaque
	if isSymbolic(f) {
		prototype = e.symbol
	}
	_ = object.SetPrototype(prototype) // it is new
	return object
}

// isSymbolic reports whether macros see f as a symbol.
func isSymbolic(f *reader.Form) bool {
	switch f.Kind {
	case reader.Symbol, reader.Keyword, reader.Tag, reader.Selector, reader.Global:
		return true
	case reader.Path, reader.Spread, reader.Typed:
		return isSymbolic(f.Items[0])
	}
	return false
}

// An atom is a symbol or an opaque form, as a read-only object.
type atom struct {
	engine *engine
	form   *reader.Form
}

func (a *atom) Get(key string) goja.Value {
	switch {
	case !a.Has(key):
		return nil
	case key == "type":
		return a.engine.vm.ToValue("symbol")
	case a.form.Kind == reader.Symbol:
		return a.engine.stringValue(a.form.Text)
	}
	return a.engine.stringValue(a.form.String())
}

func (a *atom) Has(key string) bool { return (key == "type" || key == "name") && isSymbolic(a.form) }

func (a *atom) Keys() []string {
	return slices.DeleteFunc([]string{"type", "name"}, func(key string) bool { return !a.Has(key) })
}

func (*atom) Set(string, goja.Value) bool { return false }

func (*atom) Delete(string) bool { return false }

// A view is a list or vector form as an array.
type view struct {
	engine *engine
	kind   reader.Kind
	form   *reader.Form // nil once JavaScript has changed the array, or if it made it
	values []goja.Value // nil where not yet converted
}

func (e *engine) newView(v *view) goja.Value {
	object, prototype := e.vm.NewDynamicArray(v), e.list
	if v.kind == reader.Vector {
		prototype = e.vector
	}
	_ = object.SetPrototype(prototype) // it is new
	return object
}

// listOf returns a list form of the items of an array, from start on.
func (e *engine) listOf(array goja.Value, start int) goja.Value {
	object := array.ToObject(e.vm)
	if v := viewOf(object); v != nil && v.form != nil {
		items := e.viewForm(v, 0).Items
		return e.toValue(&reader.Form{Kind: reader.List, Pos: e.site.Pos(), Mark: e.site.Mark(), Items: items[min(start, len(items)):]})
	}
	list := &view{engine: e, kind: reader.List}
	e.eachItem(object, func(item goja.Value) { list.values = append(list.values, item) })
	list.values = list.values[min(start, len(list.values)):]
	return e.newView(list)
}

func (v *view) Len() int {
	if v.form != nil {
		return len(v.form.Items)
	}
	return len(v.values)
}

func (v *view) Get(i int) goja.Value {
	if i < 0 || i >= v.Len() {
		return nil
	}
	if i >= len(v.values) {
		v.values = append(v.values, make([]goja.Value, i+1-len(v.values))...)
	}
	if v.values[i] == nil && v.form != nil {
		v.values[i] = v.engine.toValue(v.form.Items[i])
	}
	return v.values[i]
}

func (v *view) Set(i int, value goja.Value) bool {
	if i < 0 {
		return false
	}
	v.SetLen(max(v.Len(), i+1))
	v.values[i] = value
	return true
}

func (v *view) SetLen(n int) bool {
	for i := 0; v.form != nil && i < v.Len(); i++ {
		v.Get(i)
	}
	v.form = nil
	v.engine.spend(max(0, n-len(v.values)))
	for len(v.values) < n {
		v.values = append(v.values, goja.Undefined())
	}
	v.values = v.values[:n]
	return true
}

// A collection remembers the map, set or regular expression that an object was made from.
type collection struct {
	form   *reader.Form
	keys   []string
	values []goja.Value
	forms  []*reader.Form // that the values were made from
}

// newCollection converts a map or a set. A map's spreads and computed keys have no place in
// the object, and survive only if it comes back unchanged.
func (e *engine) newCollection(f *reader.Form) goja.Value {
	e.nesting++
	defer func() { e.nesting-- }()
	if e.nesting > maxNesting {
		e.throw(errTooDeep)
	}

	c, object := &collection{form: f}, e.vm.NewObject()
	formOf := map[*goja.Object]*reader.Form{}
	if f.Kind == reader.Set {
		var err error
		object, err = e.vm.New(e.vm.Get("Set"))
		e.check(err)
	}
	for _, item := range f.Items {
		key, form := item, item
		if item.Kind == reader.Entry {
			key, form = item.Items[0], item.Items[1]
		}
		switch name, written := e.keyText(key); {
		case f.Kind == reader.Set:
			value := e.toValue(item)
			rememberForm(formOf, value, item)
			e.invoke(object, "add", value)
		case written:
			value := e.toValue(form)
			rememberForm(formOf, value, form)
			e.check(object.DefineDataProperty(name, value, goja.FLAG_TRUE, goja.FLAG_TRUE, goja.FLAG_TRUE))
		}
	}
	c.keys, c.values = e.contents(object)
	for _, value := range c.values {
		member, _ := value.(*goja.Object)
		c.forms = append(c.forms, formOf[member])
	}
	e.collections[object] = c
	return object
}

func rememberForm(formOf map[*goja.Object]*reader.Form, value goja.Value, form *reader.Form) {
	if object, ok := value.(*goja.Object); ok {
		formOf[object] = form
	}
}

func (e *engine) keyText(key *reader.Form) (string, bool) {
	switch key.Kind {
	case reader.Symbol, reader.Keyword, reader.String:
		return key.Text, true
	case reader.Number, reader.BigInt:
		return e.toValue(key).String(), true
	}
	return "", false
}
