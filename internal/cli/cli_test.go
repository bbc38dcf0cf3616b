package cli

import (
	"fmt"
	"strings"
	"sync"
	"testing"
)

// The commands themselves are tested by the scripts in tests/testdata/script.

func TestConcurrentCallsKeepTheirOwnFlags(t *testing.T) {
	var calls sync.WaitGroup
	for i := range 8 {
		calls.Go(func() {
			args, want := []string{"eval", fmt.Sprintf("[%d]", i)}, fmt.Sprintf("[ %d ]\n", i)
			if i%2 == 0 {
				args, want = append(args, "--json"), fmt.Sprintf("[%d]\n", i)
			}
			var out strings.Builder
			if status := Main(args, strings.NewReader(""), &out, &out); status != 0 || out.String() != want {
				t.Errorf("%v: status %d and %q, want %q", args, status, out.String(), want)
			}
		})
	}
	calls.Wait()
}
