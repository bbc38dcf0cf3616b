package reader

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/hqlc/hqlc/internal/testenv"
)

func joined(forms []*Form) string {
	texts := make([]string, len(forms))
	for i, f := range forms {
		texts[i] = f.String()
	}
	return strings.Join(texts, " ")
}

func TestRecovery(t *testing.T) {
	for _, c := range []struct{ text, forms, errors string }{
		{"(a 1\n(b 2\n(c)", "(a 1) (b 2) (c)", "unclosed-bracket@0 unclosed-bracket@5"},
		{"(fn f [x]\n  (let y (g (h x\n  (print y))\n(z)", "(fn f [x] (let y (g (h x))) (print y)) (z)", "unclosed-bracket@19"},
		{"(a\nb)\n(c", "(a b) (c)", "unclosed-bracket@6"},
		{"(a [b c)\n(d)", "(a [b c]) (d)", "unexpected-closer@7"},
		{"(a [b c) d)", "(a [b c] d)", "unexpected-closer@7"},
		{"(a b] c)", "(a b c)", "unexpected-closer@4"},
		{"(a))\n(b)", "(a) (b)", "unexpected-closer@3"},
		{"(a {k:\n(b)", "(a {k: nil}) (b)", "unclosed-bracket@3"},
		{"(a `x${(f y}z`)", "(a `x${(f y)}z`)", "unexpected-closer@11"},
		{"(a \"b)\n(c \"d\")\n(e \" f\")", `(a "") (c "d") (e " f")`, "unterminated-string@21"},
		{"(a \"b\nc\")\n(d \"e)\n(f)", `(a "b\nc") (d "") (f)`, "unterminated-string@13"},
		{"(a “b c” d) {1 2} ')", `(a "" d) {} 'nil`, "stray-character@3 unexpected-closer@23"},
		{`(a #"(" #"b"x)`, `(a #"(?:)" #"(?:)")`, "bad-regexp@5 bad-regexp@12"},
		{"(a #_)", "(a)", "missing-form@3"},
		{strings.Repeat("\x01 ", 1e5), "", "stray-character@0"},
	} {
		tree := Parse(c.text, Options{})
		var errors []string
		for _, d := range tree.Errors {
			errors = append(errors, fmt.Sprint(d.Code, "@", d.Pos))
		}
		if forms := joined(tree.Forms); forms != c.forms || strings.Join(errors, " ") != c.errors {
			t.Errorf("%.60q gives %s with %v, want %s with %s", c.text, forms, errors, c.forms, c.errors)
		}
	}
}

func TestUnclosedListReachesTheNextToken(t *testing.T) {
	const text = "(a (b  \n\n(c)"
	if inner := Parse(text, Options{}).Forms[0].Items[1]; int(inner.End()) != strings.Index(text, "(c)") {
		t.Errorf("it ends at %d", inner.End())
	}
}

// Whichever closer is lost, there is one error, and all the other top-level forms read as before.
func TestOneSlipIsOneError(t *testing.T) {
	data, err := os.ReadFile("../examples/rewrite.hql")
	if err != nil {
		t.Fatal(err)
	}
	text := string(data)
	forms := mustRead(t, text)
	var visit func(top int, f *Form)
	visit = func(top int, f *Form) {
		if end := f.End(); f.Kind != Entry && len(f.Items) > 0 && strings.IndexByte("([{", text[f.Pos]) >= 0 {
			tree := Parse(text[:end-1]+" "+text[end:], Options{})
			if len(tree.Errors) != 1 || len(tree.Forms) < len(forms) || joined(tree.Forms[:top]) != joined(forms[:top]) ||
				!strings.HasSuffix(joined(tree.Forms), joined(forms[top+1:])) {
				t.Errorf("without the closer of %s: %v", Abbreviate(f, 40), tree.Errors)
			}
		}
		for _, item := range f.Items {
			visit(top, item)
		}
	}
	for i, f := range forms {
		visit(i, f)
	}
}

// Any text gives forms that nest within it, and has errors unless it reads back the same.
func TestRandomText(t *testing.T) {
	pieces := append(strings.Fields("( ( ) ) [ ] { } #[ \" ` ${ ' ~ ~@ ... #_ #_a #\" \\ : a: b b.c 1 ; /* */ “ class"), " ", " ", "\n", "\n  ")
	random := rand.New(rand.NewPCG(5, 6))
	for range 20_000 {
		var text string
		for range random.IntN(14) {
			text += pieces[random.IntN(len(pieces))]
		}
		tree := Parse(text, Options{Comments: true})
		var check func(forms []*Form, from, to int)
		check = func(forms []*Form, from, to int) {
			for _, f := range forms {
				if int(f.Pos) < from || int(f.End()) > to {
					t.Fatalf("%q: %s lies outside %d to %d", text, f, from, to)
				}
				check(f.Items, int(f.Pos), int(f.End()))
				from = int(f.End())
			}
		}
		check(tree.Forms, 0, len(text))
		for _, d := range tree.Errors {
			if d.Code == "" || d.End < d.Pos || int(d.End) > len(text) {
				t.Fatalf("%q: %#v", text, d)
			}
		}
	}
}

func TestSpans(t *testing.T) {
	const text = "(é a.b n:T {k: 'v} ...r t`x${y}` #\"r\"g)"
	var got []string
	var visit func(f *Form)
	visit = func(f *Form) {
		got = append(got, text[f.Pos:f.End()])
		for _, item := range f.Items {
			visit(item)
		}
	}
	visit(mustRead(t, text)[0])
	want := []string{text, "é", "a.b", "a", "n:T", "n", "T", "{k: 'v}", "k: 'v", "k", "'v", "'", "v", "...r", "r", "t`x${y}`", "t", "x", "y", "", "#\"r\"g"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if size := unsafe.Sizeof(Form{}); size > 56 {
		t.Errorf("a form has grown to %d bytes", size)
	}
}

func TestComments(t *testing.T) {
	const text = "#!x\n{a ; one\n /* two */ b #_ (c // three\n) \";\": 1}"
	var got []string
	for _, c := range Parse(text, Options{Comments: true}).Comments {
		got = append(got, text[c.Pos:c.End])
	}
	if want := []string{"#!x", "; one", "/* two */", "#_ (c // three\n)", "// three"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if comments := Parse(text, Options{}).Comments; len(comments) > 0 {
		t.Errorf("unasked, it kept %v", comments)
	}
}

func TestNewSyntaxReadsBack(t *testing.T) {
	for text, want := range map[string]string{
		`#"a/\"[/]\\"gi`: `#"a\/\"[/]\\"gi`, "#\"a\nb\"": `#"a\nb"`, "a.b`(\\n\n${c`d`}`": "a.b`(\\n\n${c`d`}`", "`(f ~t`a${~x}`)": "`(f ~t`a${~x}`)",
	} {
		forms := mustRead(t, text)
		if got := joined(forms); got != want || !Equal(mustRead(t, got)[0], forms[0], nil) {
			t.Errorf("%s prints as %s, want %s", text, got, want)
		}
	}
}

// Each of these would take hours if recovery were quadratic.
func TestRecoveryIsLinear(t *testing.T) {
	testenv.Slow(t)
	for _, text := range []string{
		strings.Repeat("(a))\n", 100_000), strings.Repeat("(a]\n", 100_000), "(" + strings.Repeat("(a) ", 100_000),
		strings.Repeat("{a #_", 500) + "b" + strings.Repeat("}", 499), strings.Repeat("(", 1900) + strings.Repeat("] ", 100_000),
	} {
		if tree := Parse(text, Options{}); len(tree.Errors) == 0 || len(tree.Errors) > maxErrors {
			t.Errorf("%.20q has %d errors", text, len(tree.Errors))
		}
	}
}
