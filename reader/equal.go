package reader

import "math"

// Equal reports whether two forms are the same code, wherever they stand. Symbols are
// compared by SameName and numbers by value. Shared forms can make the work exponential, so
// Equal calls step, unless it is nil, for each pair of forms, and gives up with false when step does.
func Equal(a, b *Form, step func() bool) bool {
	if step != nil && !step() {
		return false
	}
	if a == b {
		return true
	}
	if a.Kind != b.Kind || len(a.Items) != len(b.Items) {
		return false
	}
	switch a.Kind {
	case Symbol:
		return SameName(a, b)
	case Nil:
		return true
	case Number:
		x, y := a.Float(), b.Float()
		return x == y || math.IsNaN(x) && math.IsNaN(y)
	case BigInt:
		return a.Big().Cmp(b.Big()) == 0
	}
	if a.Text != b.Text {
		return false
	}
	for i, item := range a.Items {
		if !Equal(item, b.Items[i], step) {
			return false
		}
	}
	return true
}
