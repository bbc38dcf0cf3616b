// Package arena hands out short-lived values from chunks, and takes them all back at once.
//
// A build is over before the collector has paid for itself, so its cost is the memory that it
// touches. Work that is done form by form can instead use the same few pages again and again.
package arena

const (
	firstChunk   = 8
	largestChunk = 128
	longestSlice = 32 // longer ones come from the heap
)

// Of is an arena of one type. The zero value is ready.
type Of[T any] struct {
	chunks [][]T // those that hold nothing kept
	begun  int   // how many of them have been handed out from
	free   []T   // the rest of the last of those
	size   int   // of the latest chunk made
	audit  *Audit
	given  []probe // since the last Keep or Reuse, under an audit
}

// New returns a zero value. A nil arena takes it from the heap.
func (a *Of[T]) New() *T {
	if a == nil {
		return new(T)
	}
	return &a.Slice(1)[0]
}

// Put returns a copy of value.
func (a *Of[T]) Put(value T) *T {
	p := a.New()
	*p = value
	return p
}

// Slice returns n zero values, with no room to append in place. A nil arena takes them from the heap.
func (a *Of[T]) Slice(n int) []T {
	switch {
	case a == nil || n > longestSlice || n == 0:
		return make([]T, n)
	case n <= len(a.free):
	case a.audit != nil:
		return a.audited(n)
	default:
		a.advance(n)
	}
	values := a.free[:n:n]
	a.free = a.free[n:]
	return values
}

// Append is the built-in append, which grows a short slice within the arena.
func (a *Of[T]) Append(values []T, value T) []T {
	if n := len(values); a != nil && n == cap(values) && n <= longestSlice/2 {
		values = append(a.Slice(max(2*n, 4))[:0], values...)
	}
	return append(values, value)
}

func (a *Of[T]) advance(n int) {
	for a.free = nil; len(a.free) < n; a.begun++ {
		if a.begun == len(a.chunks) {
			a.size = min(max(2*a.size, firstChunk, n), largestChunk)
			a.chunks = append(a.chunks, make([]T, a.size))
		}
		a.free = a.chunks[a.begun]
	}
}

// Keep leaves all that has been handed out to the collector.
func (a *Of[T]) Keep() {
	if a.given = nil; a.begun > 0 {
		a.chunks[a.begun-1] = a.free
		clear(a.chunks[:a.begun-1])
		a.chunks, a.begun = a.chunks[a.begun-1:], 1
	}
}

// Reuse takes back all that was handed out since the last Keep. Nothing may point to it any more.
func (a *Of[T]) Reuse() {
	if a.audit != nil {
		a.audit.reused, a.given = append(a.audit.reused, a.given...), nil
	}
	for i, chunk := range a.chunks[:a.begun] {
		if i == a.begun-1 {
			chunk = chunk[:len(chunk)-len(a.free)]
		}
		clear(chunk)
	}
	a.begun, a.free = 0, nil
}

// An Arena is an Of, whatever its type.
type Arena interface {
	Keep()
	Reuse()
	Submit(*Audit)
}
