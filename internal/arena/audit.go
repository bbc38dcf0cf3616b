package arena

import (
	"fmt"
	"runtime"
	"weak"
)

// An Audit has the collector prove that arenas took back only what nothing points to. It is for tests.
type Audit struct{ reused []probe }

// A probe names the type of a value for as long as that is reachable, and then gives "".
type probe func() string

// Submit puts a, which must be unused, under an audit. It then allocates each value apart.
func (a *Of[T]) Submit(audit *Audit) { a.audit = audit }

func (a *Of[T]) audited(n int) []T {
	values := make([]T, n)
	first := weak.Make(&values[0])
	a.given = append(a.given, func() string {
		if value := first.Value(); value != nil {
			return fmt.Sprintf("%T", value)
		}
		return ""
	})
	return values
}

// Finish returns how many values were taken back, and the types of those that are still reachable.
func (a *Audit) Finish() (reused int, reachable []string) {
	runtime.GC()
	for _, probe := range a.reused {
		if name := probe(); name != "" {
			reachable = append(reachable, name)
		}
	}
	return len(a.reused), reachable
}
