package parallel

import (
	"slices"
	"testing"
)

func TestSharesCoverTheItemsInOrder(t *testing.T) {
	for size, count := range map[int]int{0: 1, 127: 1, 128: 2, 333: 5, 10_001: mostShares} {
		items := make([]int, size)
		for i := range items {
			items[i] = i
		}
		shares := Shares(items, func(share []int) []int { return share })
		if len(shares) != count || !slices.Equal(slices.Concat(shares...), items) {
			t.Errorf("%d items make %d shares: %v", size, len(shares), shares)
		}
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "lost" {
			t.Errorf("recovered %v", cause)
		}
	}()
	Shares(make([]int, 1000), func([]int) int { panic("lost") })
}
