package repl

import (
	"context"
	"io"
	"slices"
	"strings"
	"testing"
)

func TestCompletion(t *testing.T) {
	r := start(Config{Stdout: io.Discard, Stderr: io.Discard})
	defer r.host.Close()
	if r.handle(context.Background(), `(let my-point {x: 1, xy: 2, z: 3}) (macro my-macro [] 1)`) != nil {
		t.Fatal("the input ended the REPL")
	}
	for line, want := range map[string][]string{
		"(é my-":        {"my-macro", "my-point"},
		"(takeWh":       {"takeWhile", "takeWhileT"},
		"[my-point.x":   {"my-point.x", "my-point.xy"},
		"(Math.fl":      {"Math.floor"},
		"(js/parseI":    {"js/parseInt"},
		"(js/JSON.stri": {"js/JSON.stringify"},
		"(let width":    {"width "},
		`(print "x`:     {`\t`},
		":ex":           {":expand"},
	} {
		before, got, after := r.complete(line+")", len([]rune(line)))
		if !slices.Equal(got, want) || after != ")" || !strings.HasPrefix(line, before) {
			t.Errorf("completing %q: got %q, %q, %q; want %q", line, before, got, after, want)
		}
	}
}

func TestHistoryEntriesKeepTheirMeaning(t *testing.T) {
	got := oneLine("(print ; a comment\n  \"two\nlines\")\n")
	if want := `(print "two\nlines")`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
