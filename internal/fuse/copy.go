package fuse

import (
	"reflect"

	"github.com/hqlc/hqlc/internal/core"
)

// Forms are copied by reflection, so that a new kind of form, or a new field, needs nothing here.

// A change puts one form in the place of another.
type change struct{ from, to core.Node }

// withChanges returns a copy of n in which some children are replaced.
func withChanges(n core.Node, changes []change) core.Node {
	replacement := make(map[any]any, len(changes))
	for _, c := range changes {
		replacement[c.from] = c.to
	}
	var swap func(any) any
	swap = func(part any) any {
		switch part.(type) {
		case *core.ArrayPattern, *core.ObjectPattern, *core.Place:
			return copyOf(part, nil, swap)
		}
		if to, ok := replacement[part]; ok {
			return to
		}
		return part
	}
	return copyOf(n, nil, swap).(core.Node)
}

// clone returns a deep copy of n, which declares variables and labels of its own.
func (p *pass) clone(n core.Node) core.Node {
	copies := map[any]any{}
	var refs []*core.Ref
	var declared []*core.Binding
	var swap func(any) any
	swap = func(part any) any {
		if copies[part] != nil {
			return copies[part]
		}
		switch part := part.(type) {
		case *core.Ref:
			refs = append(refs, core.NewRef(part.Position(), part.Binding))
			return refs[len(refs)-1]
		case *core.Binding: // anywhere but in a Ref, it is being declared
			b := new(*part)
			b.Index, b.Marked = unlisted, true
			copies[part], p.originals[b], declared = b, p.original(part), append(declared, b)
			return b
		}
		return copyOf(part, copies, swap)
	}
	result := swap(n).(core.Node)
	for _, ref := range refs {
		if b, ok := copies[ref.Binding].(*core.Binding); ok {
			ref.Binding = b
		}
	}
	for _, b := range declared {
		b.Init, _ = copies[b.Init].(core.Node)
	}
	return result
}

func (p *pass) original(b *core.Binding) *core.Binding {
	if original := p.originals[b]; original != nil {
		return original
	}
	return b
}

// copyOf copies the struct that from points to, with its slices, and has swap replace each pointer
// in it. The copy is entered in copies, if there are any, before its parts can ask for it.
func copyOf(from any, copies map[any]any, swap func(any) any) any {
	to := reflect.New(reflect.TypeOf(from).Elem())
	to.Elem().Set(reflect.ValueOf(from).Elem())
	if copies != nil {
		copies[from] = to.Interface()
	}
	swapParts(to.Elem(), swap)
	return to.Interface()
}

func swapParts(v reflect.Value, swap func(any) any) {
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			swapParts(v.Field(i), swap)
		}
	case reflect.Slice:
		if v.Len() > 0 {
			v.Set(reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v))
		}
		for i := range v.Len() {
			swapParts(v.Index(i), swap)
		}
	case reflect.Interface, reflect.Pointer:
		if !v.IsNil() {
			v.Set(reflect.ValueOf(swap(v.Interface())))
		}
	}
}
