package match

import (
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

// clausesOf reads patterns between semicolons. One that ends in " if" has a guard.
func clausesOf(t *testing.T, text string) (clauses []Clause) {
	for pattern := range strings.SplitSeq(text, ";") {
		pattern, guarded := strings.CutSuffix(pattern, " if")
		clause := Clause{Pattern: mustCompile(t, pattern)}
		if guarded {
			clause.Guard = core.NewGlobal(0, "guard")
		}
		clauses = append(clauses, clause)
	}
	return clauses
}

func bySelector(c *Case, _ *reader.Form) string { return "." + c.Name }

func TestMissingCases(t *testing.T) {
	for clauses, want := range map[string]string{
		".north; .south":                       ".east",
		".north; (| .south .east)":             "",
		".north; x":                            "",
		".north if; .south; .east":             ".north",
		"x if; true":                           "false",
		"(and w .north); (? f .south)":         ".east",
		"(.ok true); .failed":                  "(.ok false), .pending",
		"(.ok 1); (.failed _ 2)":               ".pending",
		"(.ok ___); .failed; .pending":         "",
		"(.ok (.ok _)); .failed; .pending":     "(.ok .failed), (.ok .pending)",
		"[true _]; [_ .north]":                 "[false .south], [false .east]",
		"[true true]; [false false]":           "[true false], [false true]",
		"[[true] 1]; [_ 2] if":                 "[[false] _]",
		"(| [true _] [_ true]); [false false]": "",

		// These test something else as well, or instead.
		"1; 2":             "",
		"[a b] if":         "",
		".north; nil":      "",
		".north; true":     "",
		".north; .ok":      "",
		"[true]; [true _]": "",
		"[true ___]":       "",
		"{k: true}":        "",
		"(not .north)":     "",
	} {
		if got := strings.Join(MissingCases(clausesOf(t, clauses), bySelector), ", "); got != want {
			t.Errorf("%s: got %q, want %q", clauses, got, want)
		}
	}
}

// Each clause ties two of sixty booleans together, so a full search would take 2^30 steps.
func TestMissingCasesIsBounded(t *testing.T) {
	var rows []string
	for i := range 30 {
		for _, truth := range []string{"true ", "false "} {
			rows = append(rows, "["+strings.Repeat("_ ", i)+truth+strings.Repeat("_ ", 29)+truth+strings.Repeat("_ ", 29-i)+"]")
		}
	}
	if got := len(MissingCases(clausesOf(t, strings.Join(rows, ";")), bySelector)); got > maxMissingCases {
		t.Errorf("%d cases", got)
	}
}

func TestDeadAlternatives(t *testing.T) {
	for text, want := range map[string]string{
		"(| 1 2 1)":          "1",
		"[(| _ 1)]":          "1",
		"(| [x 1] [x 1])":    "[x 1]",
		"(| [x _] [_ x])":    "",
		"(| (? f) (? f))":    "",
		"(| 1 NaN)":          "NaN",
		"(| .ok (.ok 1))":    ".ok",
		"1; (| 1 2)":         "1",
		"1 if; (| 1 2)":      "",
		"[x x]; (| [1 2] 3)": "",
		"(| {a: x} {b: x})":  "",
	} {
		clauses := clausesOf(t, text)
		var got []string
		for _, dead := range clauses[len(clauses)-1].Pattern.DeadAlternatives(clauses[:len(clauses)-1]) {
			got = append(got, dead.Form.String())
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestImpossible(t *testing.T) {
	for pattern, want := range map[string]bool{
		"NaN": true, "[1 {k: NaN}]": true, "(not _)": true, "[NaN ..1]": true, "(== NaN)": true,
		"[NaN ...]": false, "(| NaN 1)": false, "(not NaN)": false, "[x (not x)]": false,
	} {
		if got := mustCompile(t, pattern).Impossible(); got != want {
			t.Errorf("%s: got %v", pattern, got)
		}
	}
}
