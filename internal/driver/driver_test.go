package driver

import (
	"strings"
	"testing"
)

// The package is tested mostly through the API at the module's root.

func TestPanicBecomesADiagnostic(t *testing.T) {
	m := New(Options{}).Begin().OpenText("main.hql", []byte(`(import "package")`))
	_, crash := m.Generate(Emit{Rewrite: func(string) string { panic("on purpose") }})
	if crash == nil || crash.Error() != "main.hql:1:1: error: internal compiler error: on purpose" {
		t.Fatalf("got %v", crash)
	}
	if len(crash.Notes) == 0 || !strings.Contains(crash.Notes[0].Message, "driver_test.go") {
		t.Errorf("the notes do not say where: %v", crash.Notes)
	}
}

func TestCodeFollowsTheRewriting(t *testing.T) {
	compiler := New(Options{})
	for _, want := range []string{"first", "second"} {
		m := compiler.Begin().OpenText("main.hql", []byte(`(import "package")`))
		if output, _ := m.Generate(Emit{Rewrite: func(string) string { return want }}); !strings.Contains(output.Code, want) {
			t.Errorf("no %q in:\n%s", want, output.Code)
		}
	}
}
