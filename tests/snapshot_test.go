package tests

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"github.com/hqlc/hqlc"
)

var update = flag.Bool("update", false, "rewrite the snapshots of generated JavaScript")

func generate(t *testing.T, text string, optimize bool) string {
	t.Helper()
	compiled, err := hqlc.Compile("program.hql", []byte(text), hqlc.Options{Optimize: optimize})
	if err != nil {
		t.Fatal(err)
	}
	return compiled.Code
}

func TestSnapshots(t *testing.T) {
	for _, path := range glob(t, "testdata/snapshots/*.hql") {
		for extension, optimize := range map[string]bool{".js": false, ".O.js": true} {
			t.Run(stem(path)+extension, func(t *testing.T) {
				snapshot := strings.TrimSuffix(path, ".hql") + extension
				got := generate(t, readFile(t, path), optimize)
				if *update {
					writeFile(t, snapshot, got)
				}
				if diff := udiff.Unified(snapshot, "generated", readFile(t, snapshot), got); diff != "" {
					t.Errorf("if this change is meant, run go test ./tests -update\n%s", diff)
				}
			})
		}
	}
}

// A failed guard goes on to the later clauses. Were they copied for it, the code would double with each guard.
func TestGuardedClausesStaySmall(t *testing.T) {
	const clauses, bytesPerClause = 60, 300
	text := "(export (fn classify [v] (match v\n"
	for i := range clauses {
		text += fmt.Sprintf("(case [a b] (if (=== a %d)) (+ b %[1]d))\n", i)
	}
	text += `(default (console.log "none")))))`
	for _, optimize := range []bool{false, true} {
		code := generate(t, text, optimize)
		if copies := strings.Count(code, `"none"`); copies != 1 || len(code) > clauses*bytesPerClause {
			t.Errorf("optimize %v: %d bytes, with %d copies of the last clause", optimize, len(code), copies)
		}
	}
}
