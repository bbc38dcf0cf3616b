package engine

import (
	"math/bits"
	"reflect"
	"sync"

	"github.com/dop251/goja"
)

// Size returns how many bytes the engine and some more of its values keep alive. Go cannot say
// who owns memory, so this traces it as a collector would, within goja's own types. It sees
// nothing that only a Go closure or a running built-in holds. Only the engine's goroutine may call it.
func (e *Engine) Size(more []goja.Value) int64 {
	const bytesPerJob = 256 // a closure, and the reaction and promise that it holds
	t := tracer{pages: map[uintptr]*page{}, layouts: map[reflect.Type][]int{}, size: bytesPerJob * int64(len(*e.private.jobs))}
	t.pending = append(t.pending, reflect.ValueOf(e.VM), reflect.ValueOf(more))
	for last := len(t.pending) - 1; last >= 0; last = len(t.pending) - 1 {
		next := t.pending[last]
		t.pending = t.pending[:last]
		t.trace(next)
	}
	return t.size
}

// A tracer marks words of memory, so that strings and slices that overlap count once.
type tracer struct {
	size    int64
	pages   map[uintptr]*page
	layouts map[reflect.Type][]int // the fields to trace
	pending []reflect.Value
}

// A page has a bit for each word.
type page [64]uint64

const (
	wordSize     = 8
	wordsPerPage = 64 * uintptr(len(page{}))
)

// mark counts a range of memory, and reports whether any of it is new.
func (t *tracer) mark(address, length uintptr) bool {
	before := t.size
	for word, end := address/wordSize, (address+length+wordSize-1)/wordSize; word < end; {
		marks := t.pages[word/wordsPerPage]
		if marks == nil {
			marks = new(page)
			t.pages[word/wordsPerPage] = marks
		}
		count := min(end-word, 64-word%64)
		mask, cell := (uint64(1)<<count-1)<<(word%64), &marks[word%wordsPerPage/64]
		t.size += wordSize * int64(bits.OnesCount64(mask&^*cell))
		*cell |= mask
		word += count
	}
	return t.size > before
}

func (t *tracer) trace(v reflect.Value) {
	switch v.Kind() {
	case reflect.String:
		t.mark(v.Pointer(), uintptr(v.Len()))
	case reflect.Pointer:
		if !v.IsNil() && t.mark(v.Pointer(), v.Type().Elem().Size()) {
			t.pending = append(t.pending, v.Elem())
		}
	case reflect.Interface:
		if inner := v.Elem(); inner.IsValid() {
			if inner.Kind() != reflect.Pointer {
				t.size += int64(inner.Type().Size()) // its box
			}
			t.trace(inner)
		}
	case reflect.Slice:
		if item := v.Type().Elem(); t.mark(v.Pointer(), uintptr(v.Cap())*item.Size()) && mayPoint(item) {
			for i := range v.Len() {
				t.trace(v.Index(i))
			}
		}
	case reflect.Map:
		t.traceMap(v)
	case reflect.Struct:
		if lock := lockOf(v); lock != nil {
			lock.Lock()
			defer lock.Unlock()
		}
		for _, i := range t.layout(v.Type()) {
			t.trace(v.Field(i))
		}
	}
}

func (t *tracer) traceMap(m reflect.Value) {
	const header, fewestSlots = 48, 8
	if m.IsNil() || !t.mark(m.Pointer(), header) || m.Len() == 0 {
		return
	}
	t.size += int64(max(fewestSlots, m.Len()*3/2)) * int64(m.Type().Key().Size()+m.Type().Elem().Size())
	for entry := m.MapRange(); entry.Next(); {
		t.trace(entry.Key())
		t.trace(entry.Value())
	}
}

// lockOf returns the lock of the table of an object's WeakMap entries, which the collector edits.
func lockOf(v reflect.Value) *sync.Mutex {
	if v.Type().Name() != "weakMapRefs" {
		return nil
	}
	return (*sync.Mutex)(v.FieldByName("Mutex").Addr().UnsafePointer())
}

// layout leaves out what other goroutines may be changing: other packages' data, and compiled programs.
func (t *tracer) layout(structure reflect.Type) []int {
	fields, known := t.layouts[structure]
	if known {
		return fields
	}
	if program := reflect.TypeFor[goja.Program](); structure.PkgPath() == program.PkgPath() && structure != program {
		for i := range structure.NumField() {
			if mayPoint(structure.Field(i).Type) {
				fields = append(fields, i)
			}
		}
	}
	t.layouts[structure] = fields
	return fields
}

func mayPoint(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.String, reflect.Pointer, reflect.Slice, reflect.Map, reflect.Struct:
		return true
	}
	return t.Kind() == reflect.Interface && t.NumMethod() > 0 // an any holds a Go value
}
