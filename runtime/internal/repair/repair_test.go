package repair

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestWholePowersAreCorrectlyRounded(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		x, n := random.Float64()*8-4, random.IntN(81)-40
		exact := big.NewFloat(1).SetPrec(4000)
		for range max(n, -n) {
			if n > 0 {
				exact.Mul(exact, big.NewFloat(x))
			} else {
				exact.Quo(exact, big.NewFloat(x))
			}
		}
		want, _ := exact.Float64()
		if got, ok := wholePower(x, float64(n)); !ok || got != want {
			t.Fatalf("%v ** %d = %v (%t), want %v", x, n, got, ok, want)
		}
	}
}
