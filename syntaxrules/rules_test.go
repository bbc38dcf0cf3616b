package syntaxrules

import (
	"slices"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/reader"
)

func read(t testing.TB, text string) *reader.Form {
	t.Helper()
	forms, err := reader.Read(text)
	if err != nil {
		t.Fatal(err)
	}
	return forms[0]
}

func mustCompile(t testing.TB, rules string) *Rules {
	t.Helper()
	r, err := Compile(read(t, "(syntax-rules "+rules+")"))
	if err != nil {
		t.Fatalf("%s: %v", rules, err)
	}
	return r
}

func useOf(call *reader.Form) Use {
	mark := &reader.Mark{}
	return Use{Call: call, Budget: &match.Budget{Left: 100_000}, MatchesLiteral: reader.SameName,
		Mark: func(*reader.Mark) *reader.Mark { return mark }}
}

func TestExpansions(t *testing.T) {
	for _, c := range [][3]string{
		// Ellipses.
		{"() ((_ e) e) ((_ e e* ...) (let (t e) (if t t (or e* ...))))", "(or a b c)", "(let (t a) (if t t (or b c)))"},
		{"() ((_ e e* ...) ((e e*) ...))", "(m (+ 1 2) a b c)", "(((+ 1 2) a) ((+ 1 2) b) ((+ 1 2) c))"},
		{"() ((_ ((x e) ...) b) (let ((x e) ...) b))", "(m ((x 5) (y 6)) (+ x y))", "(let ((x 5) (y 6)) (+ x y))"},
		{"() ((_ ((x e) ...) b) ((fn (x ...) b) e ...))", "(m ((x 5) (y 6)) (+ x y))", "((fn (x y) (+ x y)) 5 6)"},
		{"() ((_ (a ...) (b ...)) ((a b ...) ...))", "(m (1 2 3) (x y))", "((1 x y) (2 x y) (3 x y))"},
		{"() ((_ a ...) ((a a ...) ...))", "(m 1 2 3)", "((1 1 2 3) (2 1 2 3) (3 1 2 3))"},
		{"() ((_ a ... b) (b a ...))", "(m 1 2 3)", "(3 1 2)"},
		{"() ((_ ((a ...) ...) ...) (a ... ... ... [a ...] ... ...))", "(m ((1 2) ()) () ((3)))", "(1 2 3 [1 2] [] [3])"},
		{"() ((_ ...xs) (f xs ...))", "(m 1 2)", "(f 1 2)"},
		{"() ((_ x) (x (... ...) (... (x ...)) ..1))", "(m 1)", "(1 ... (1 ...) ..1)"},
		{"etc () ((_ x etc) (x etc ... (etc etc)))", "(m 1 2)", "(1 2 ... etc)"},
		{"(...) ((_ x ...) (x ...))", "(m 1 ...)", "(1 ...)"},
		{"() ((_ x (... ...)) x)", "(m 1 ...)", "1"},
		// Tails.
		{"() ((_ f . r) (f r . r))", "(m g 1 2)", "(g (1 2) 1 2)"},
		{"() ((_ [h & t]) [t & . t])", "(m [1 2])", "[(2) & 2]"},
		{"() ((_ a ... . r) ((a ...) r))", "(m 1 2)", "((1 2) ())"},
		{"() ((_ (a . b)) (b a . b))", "(m (1 . 2))", "(2 1 . 2)"},
		{"() ((_ . (a b)) (b . (a)))", "(m 1 2)", "(2 1)"},
		{"(&) ((_ a & b) b)", "(m 1 & 2)", "2"},
		{"() ((_ (. o p)) (. p o))", "(m (. a b))", "(. b a)"},
		// Literals and types.
		{`() ((_ "k") 1) ((_ :j) 2) ((_ :k) 3)`, "(m :k)", "3"},
		{"() ((_ 1n) a) ((_ 1) b)", "(m 1.0)", "b"},
		{"() ((_ undefined) a) ((_ false) b) ((_ null) c)", "(m nil)", "c"},
		{"(_) ((m _) a) ((m x) b)", "(m 1)", "b"},
		{"() ((_ by: n .m a.b) n)", "(m by: 2 .m a.b)", "2"},
		{"() ((_ [x]) a) ((_ (x)) b) ((_ #[x]) x)", "(m #[1])", "1"},
		{"() ((_ i:Integer ... r:Real s:String b:Boolean a:Atom ..1 l:List v:Vector o:Map) (a ...))", `(m 1 2.5 "" true x :y () [] {})`, "(x :y)"},
		// Several sequences.
		{"(+) ((_ a ... + b ...) ((a ...) (b ...)))", "(m 1 + 2 + 3)", "((1) (2 + 3))"},
		{"(+) ($r (_ a ... + b ...) ((a ...) (b ...)))", "(m 1 + 2 + 3)", "((1 + 2) (3))"},
		{"() ((_ ___ x ___ x ___) x)", "(m a (f 1) b (f 1))", "(f 1)"},
		{"() ((_ (___ x ___) ... [x ...]) (x ...))", "(m (1 2) (3 4) [2 3])", "(2 3)"},
		// Maps, and variables inside tokens.
		{"() ((_ {k: v ...}) {v: k ...})", "(m {a: b, c})", "{b: a, c: c}"},
		{"(name) ((_ {___ name: n ___}) n)", `(m {id: 1, "name": 2})`, "2"},
		{"() ((_ {e ...}) {z: 0, e ...})", "(m {a: 1, ...o})", "{z: 0, a: 1, ...o}"},
		{"() ((_ x) (x.x ...x `${x}x` .x))", "(m a.b)", "(a.b.x ...a.b `${a.b}x` .x)"},
		{"() ((_ x T) (x:T x:Integer))", "(m n Point)", "(n:Point n:Integer)"},
	} {
		got, err := new(Transcriber).Expand(mustCompile(t, c[0]), useOf(read(t, c[1])))
		if want := read(t, c[2]).String(); err != nil || got.String() != want {
			t.Errorf("%s on %s: got %v, %v; want %s", c[0], c[1], got, err, want)
		}
	}
}

func TestErrorsAtTheDefinition(t *testing.T) {
	// ‸ marks where the error points.
	for marked, want := range map[string]string{
		"‸(syntax-rules)":                                "needs a list of literals",
		"(syntax-rules (‸(_ a) a))":                      "expected a symbol as a literal",
		"(syntax-rules () ‸((_ a) a a))":                 "expected a rule",
		"(syntax-rules () (‸a a))":                       "a pattern for the whole call",
		"(syntax-rules () ((_ ‸...) 1))":                 "expected a pattern for one element",
		"(syntax-rules () ((_ a . b ‸c) 1))":             "expected the pattern to end",
		"(syntax-rules () ((_ ‸a:Point) 1))":             "expected one of the types",
		"(syntax-rules () ((_ a (‸a ...)) 1))":           "expected a under no ellipsis",
		"(syntax-rules () ((_ (a ...) ...) (‸a ...)))":   "too few ellipses",
		"(syntax-rules () ((_ a) (a ‸...)))":             "no pattern variable drives",
		"(syntax-rules () ((_ a ...) ((a ...) ‸...)))":   "no pattern variable drives",
		"(syntax-rules () ((_ a ...) (a ... ‸...)))":     "no pattern variable drives",
		"(syntax-rules () ((_ a ...) [‸... a ... 1 2]))": "expected a template to repeat",
	} {
		_, err := Compile(read(t, strings.Replace(marked, "‸", "", 1)))
		if err == nil || int(err.Pos) != strings.Index(marked, "‸") || !strings.Contains(err.Message, want) {
			t.Errorf("%s: got %#v, want %q", marked, err, want)
		}
	}
}

func TestErrorsAtTheUse(t *testing.T) {
	for _, c := range [][3]string{
		{"() ((_ (a ...) (b ...)) ((a b) ...))", "(m (1 2) (3))", "a matched 2 forms and b matched 1"},
		{"() ((_ x) x:T)", "(m [a])", "expected a name for x:T"},
		{"()", "(m)", "no rule matches (m)"},
		{"() ((_ a ... b ... c ... d ... 0 e ...) 1)", "(m" + strings.Repeat(" 1", 500) + ")", "too much work"},
		{"() ((_ a ...) ((a a ...) ...))", "(m" + strings.Repeat(" 1", 500) + ")", "too much work"},
	} {
		use := useOf(read(t, " "+c[1]))
		_, err := new(Transcriber).Expand(mustCompile(t, c[0]), use)
		if err == nil || err.Pos != 1 || !strings.Contains(err.Message, c[2]) || (use.Budget.Left < 0) != (c[2] == "too much work") {
			t.Errorf("%s: got %#v with %d of the budget left, want %q", c[0], err, use.Budget.Left, c[2])
		}
	}
}

func TestNoRuleMatches(t *testing.T) {
	const call = "(bind ((a 1) (b)) a)"
	_, err := new(Transcriber).Expand(mustCompile(t, "() ((_ x) x) ((_ ((n v) ...) body) body)"), useOf(read(t, call)))
	at := source.Pos(strings.Index(call, "(b)"))
	want := []source.Note{
		{Message: "rule 1 is (bind x)"},
		{Message: "rule 2 is (bind ((n v) ...) body)"},
		{Message: "the closest, (bind ((n v) ...) body), expects a list of 2 forms here", Placed: true, Pos: at, End: at + 3},
	}
	if err == nil || !slices.Equal(err.Notes, want) {
		t.Errorf("got %#v", err)
	}
}

func TestOnlyTheTemplateIsRenamed(t *testing.T) {
	rules := mustCompile(t, "() ((_ x) (f x o.p ...s `${t}` {k: v} n:T 1))")
	call := read(t, "  (m (g y))")
	result, err := new(Transcriber).Expand(rules, useOf(call))
	if err != nil || result.Items[1] != call.Items[1] {
		t.Fatalf("the argument is not shared: %v, %v", result, err)
	}
	var marked, listed []string
	var walk func(f *reader.Form)
	walk = func(f *reader.Form) {
		if f.Mark != nil && f.Kind != reader.List {
			marked = append(marked, f.Text)
		}
		if f != call.Items[1] && f.Pos != call.Pos {
			t.Errorf("%v is at %d", f, f.Pos)
		}
		for i := 0; i < len(f.Items) && f != call.Items[1]; i++ {
			walk(f.Items[i])
		}
	}
	walk(result)
	for _, symbol := range rules.Symbols() {
		listed = append(listed, symbol.Text)
	}
	if want := strings.Fields("f o s t k v n T"); !slices.Equal(marked, want) || !slices.Equal(listed, want) {
		t.Errorf("marked %v and listed %v, want %v", marked, listed, want)
	}
}

func BenchmarkExpand(b *testing.B) {
	rules := mustCompile(b, "() ((_ x) x) ((_ x (f a ...) more ...) (-> (f x a ...) more ...))")
	use := useOf(read(b, "(-> xs (map inc) (filter odd?) (reduce + 0))"))
	b.ReportAllocs()
	var transcriber Transcriber
	for b.Loop() {
		use.Budget.Left = 1000
		if _, err := transcriber.Expand(rules, use); err != nil {
			b.Fatal(err)
		}
	}
}
