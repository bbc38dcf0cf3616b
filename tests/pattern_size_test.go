package tests

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/testenv"
)

// Engines parse recursively, so large patterns must not become deeply nested code.
func TestLargePatternsRun(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	numbered := func(format string) string {
		var text strings.Builder
		for i := range 2000 {
			fmt.Fprintf(&text, format+" ", i)
		}
		return text.String()
	}
	nested := func(inner string) string { return strings.Repeat("[", 1900) + inner + strings.Repeat("]", 1900) }
	var programs []program
	for name, code := range map[string]string{
		"deep":         "(match (JSON.parse \"" + nested("1999") + "\") (case " + nested("x") + " x))",
		"wide":         "(match [" + numbered("[%d]") + "] (case [" + numbered("[x%d]") + "] x1999))",
		"seq":          "(match (range 2000) (case (seq " + numbered("x%d") + ") x1999))",
		"alternatives": "(match [1999 1999] (case (| " + numbered("[%d x]") + ") x))",
		"clauses":      "(match [1999 1999] " + numbered("(case [%d x] x)") + ")",
		"guards":       "(match {k: 1999} " + numbered("(case {k} (if (=== k %d)) k)") + ")",
	} {
		path := filepath.Join(t.TempDir(), name+".hql")
		writeFile(t, path, "(print "+code+")")
		programs = append(programs, program{name, path, "1999"})
	}
	checkPrograms(t, programs)
}
