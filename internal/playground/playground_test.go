package playground

import (
	"slices"
	"strings"
	"testing"
)

func TestTheViewsOfAProgram(t *testing.T) {
	result := Compile(Request{Source: "(import [z] from \"zod\")\n(macro two [] (print \"expanding\") 2)\n(when z (print (first [(two)])))"})
	p := result.Program
	if p == nil {
		t.Fatalf("problems: %v", result.Problems)
	}
	if !strings.Contains(p.Expansion, "(if z") || !strings.Contains(p.Expansion, "(first [2])") {
		t.Errorf("the expansion is\n%s", p.Expansion)
	}
	if !strings.Contains(p.JavaScript, `from "./hql-library.js"`) || strings.Contains(p.Runnable, "hql-library") {
		t.Errorf("only the first should import the library:\n%s\n%s", p.JavaScript, p.Runnable)
	}
	if !slices.Equal(p.Imports, []string{"zod"}) || result.Printed != "expanding\n" {
		t.Errorf("imports %q, printed %q", p.Imports, result.Printed)
	}
}

func TestProblemsCountInUTF16(t *testing.T) {
	result := Compile(Request{Source: `(print "é😀" totl)`, Strict: true})
	if len(result.Problems) != 1 || result.Program != nil {
		t.Fatalf("got %+v", result)
	}
	if p := result.Problems[0]; p.From != 13 || p.To != 17 || p.Severity != "error" || !strings.HasPrefix(p.Report, "main.hql:1:13: error") {
		t.Errorf("got %+v", p)
	}
}

func TestWhatMacrosPrintIsCapped(t *testing.T) {
	printed := Compile(Request{Source: `(macro noisy [] (dotimes 9 (print (.repeat "x" 50000))) 1) (noisy)`}).Printed
	if len(printed) != maxPrinted+len("…\n") || !strings.HasSuffix(printed, "x…\n") {
		t.Errorf("%d bytes were kept", len(printed))
	}
}
