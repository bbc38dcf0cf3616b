package arena

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

func TestValuesAreZeroAndStayUntilReused(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var a Of[int]
	var live [][]int // each is filled with its place here, counted from 1
	kept := 0
	for range 20_000 {
		switch random.IntN(40) {
		case 0:
			a.Keep()
			kept = len(live)
		case 1:
			a.Reuse()
			live = live[:kept]
		default:
			values := a.Slice(random.IntN(longestSlice + 4))
			if len(values) != cap(values) || slices.ContainsFunc(values, func(n int) bool { return n != 0 }) {
				t.Fatalf("got %v, with room for %d", values, cap(values))
			}
			live = append(live, values)
			for i := range values {
				values[i] = len(live)
			}
		}
	}
	for i, values := range live {
		if slices.ContainsFunc(values, func(n int) bool { return n != i+1 }) {
			t.Fatalf("slice %d was overwritten: %v", i+1, values)
		}
	}
}

func TestReuseAllocatesNothing(t *testing.T) {
	var a Of[string]
	round := func() {
		var words []string
		for range 20 {
			words = a.Append(words, *a.Put("word"))
		}
		a.Reuse()
	}
	if allocations := testing.AllocsPerRun(10, round); allocations > 0 {
		t.Errorf("a round makes %v allocations", allocations)
	}
}

func TestAuditFindsWhatIsStillInReach(t *testing.T) {
	var a Of[string]
	audit := &Audit{}
	a.Submit(audit)
	kept := a.New()
	a.Keep()
	a.New()
	stale := a.New()
	a.Reuse()
	if reused, reachable := audit.Finish(); reused != 2 || !slices.Equal(reachable, []string{"*string"}) {
		t.Errorf("got %d and %v", reused, reachable)
	}
	runtime.KeepAlive(kept)
	runtime.KeepAlive(stale)
}
