package reader

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestString(t *testing.T) {
	for text, want := range map[string]string{
		"( f  [1, 2] #{a} (quote x) )":        "(f [1 2] #[a] 'x)",
		"{a:1 :b 2 \"c\" 3 d [e]}":            `{a: 1 :b 2 "c": 3 d: [e]}`,
		"`(a ~b ~@c (unquote @d))":            "`(a ~b ~@c (unquote @d))",
		"`[{~k: 1 ~(f): 2 ~::3 ~ : 4}]":       "`[{~k: 1 ~(f): 2 (unquote :): 3 ~ : 4}]",
		"{(quote a:b): 1 (quote ...c): 2}":    "{(quote a:b): 1 (quote ...c): 2}",
		"((syntax-quote x) (unquote y))":      "((syntax-quote x) (unquote y))",
		"\"a\n\\\"\\0\\ud800é\"":              `"a\n\"\u0000\uD800é"`,
		"`\\(\"\\`\\${${ x }$`":               "`\\(\"\\`\\${${x}$`",
		"(js/a.b ...c .d e: f:T[] nil :k 1n)": "(js/a.b ...c .d e: f:T[] nil :k 1n)",
	} {
		if got := mustRead(t, text)[0].String(); got != want {
			t.Errorf("%q printed as %s, want %s", text, got, want)
		}
	}
}

// doubled returns a form that prints as 2^100 symbols.
func doubled() *Form {
	f := &Form{Kind: Symbol, Text: "é"}
	for range 100 {
		f = &Form{Kind: Vector, Items: []*Form{f, f}}
	}
	return f
}

func TestAbbreviate(t *testing.T) {
	f := mustRead(t, "(größe 1 2)")[0]
	for width, want := range map[int]string{11: "(größe 1 2)", 10: "(größe ...", 0: "..."} {
		if got := Abbreviate(f, width); got != want {
			t.Errorf("at width %d: got %s, want %s", width, got, want)
		}
	}
	if got, want := Abbreviate(doubled(), 108), strings.Repeat("[", 100)+"é é] ..."; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestEqual(t *testing.T) {
	for text, want := range map[string]bool{
		"(f 1 NaN 16n) (f 1.0 NaN 0x10n)": true, "(a) [a]": false, "(a) (a b)": false, `a "a"`: false, "a.b a.c": false,
	} {
		if pair := mustRead(t, text); Equal(pair[0], pair[1], nil) != want {
			t.Errorf("Equal(%s) is not %v", text, want)
		}
	}
	if Equal(&Form{Text: "a"}, &Form{Text: "a", Mark: &Mark{}}, nil) {
		t.Error("symbols with different marks are equal")
	}
	budget := 1000
	if Equal(doubled(), doubled(), func() bool { budget--; return budget > 0 }) || budget != 0 {
		t.Errorf("Equal did not stop with its budget: %d left", budget)
	}
}

func TestPretty(t *testing.T) {
	const want = `(let a 1)
(let b 2)

(fn total [items]
  (when (> items.length 0)
    (print "a long first line"
           {count: items.length
            sizes: [100 200 300
                    400 500]})))

(total [])
`
	if got := Pretty(mustRead(t, want), 34); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// hasOpenType reports whether f holds an atom whose type bracket printing could close.
func hasOpenType(f *Form) bool {
	return f.Kind != String && strings.Count(f.Text, "<") > strings.Count(f.Text, ">") || slices.ContainsFunc(f.Items, hasOpenType)
}

func FuzzRead(f *testing.F) {
	for _, c := range readCases {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		forms, err := Read(text)
		if err != nil {
			if err.Pos < 0 || int(err.Pos) >= len(text) {
				t.Fatalf("%v is at %d, outside the text", err, err.Pos)
			}
			return
		}
		if !utf8.ValidString(text) {
			return
		}
		for _, form := range forms {
			if hasOpenType(form) {
				continue
			}
			for _, printed := range []string{form.String(), Pretty([]*Form{form}, 20)} {
				again := mustRead(t, "\n"+printed) // past the line where #! is a comment
				if len(again) != 1 || !Equal(form, again[0], nil) {
					t.Fatalf("%s printed as %s, which reads as %s", shape(form), printed, shapes(again))
				}
			}
		}
	})
}
