package tests

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"testing"
)

// A finding is a diagnostic as check --json gives it.
type finding struct {
	Line           int
	Severity, Code string
}

func findings(t *testing.T, args ...string) []finding {
	t.Helper()
	r := runHqlc(append([]string{"check", "--json"}, args...)...)
	var all []finding
	if err := json.Unmarshal([]byte(r.stdout), &all); err != nil {
		t.Fatalf("%v in:\n%s%s", err, r.stdout, r.stderr)
	}
	return all
}

// checkWarned checks that a program has just the diagnostics of its .warn file: a line and a
// code for each, followed by "error" unless it is a warning.
func checkWarned(t *testing.T, path, expected string) {
	var got strings.Builder
	for _, f := range findings(t, path) {
		fmt.Fprintln(&got, strings.TrimSuffix(fmt.Sprint(f.Line, " ", f.Code, " ", f.Severity), " warning"))
	}
	if strings.TrimSpace(got.String()) != strings.TrimSpace(expected) {
		t.Errorf("got:\n%swant:\n%s", &got, expected)
	}
}

func TestEveryWarningIsInTheManual(t *testing.T) {
	_, block, _ := strings.Cut(readFile(t, "../internal/source/code.go"), "// The codes of warnings.")
	block, _, _ = strings.Cut(block, "\n)")
	codes, manual := regexp.MustCompile(`Code = "(.+?)"`).FindAllStringSubmatch(block, -1), readFile(t, "../docs/warnings.md")
	if len(codes) == 0 {
		t.Fatal("found no codes")
	}
	for _, code := range codes {
		if !strings.Contains(manual, "\n### "+code[1]+"\n") {
			t.Errorf("docs/warnings.md has no entry for %s", code[1])
		}
	}
}
