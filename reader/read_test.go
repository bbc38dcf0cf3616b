package reader

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/testenv"
)

// shape spells out the kinds in a form, which String hides.
func shape(f *Form) string {
	names := strings.Fields("sym list vec set map entry nil bool num big str key tag sel global path spread typed template")
	switch {
	case f.Kind == Symbol:
		return f.Text
	case len(f.Items) == 0:
		return names[f.Kind] + "«" + f.Text + "»"
	case f.Text != "":
		return names[f.Kind] + "«" + f.Text + "»(" + shapes(f.Items) + ")"
	}
	return names[f.Kind] + "(" + shapes(f.Items) + ")"
}

func shapes(forms []*Form) string {
	parts := make([]string, len(forms))
	for i, f := range forms {
		parts[i] = shape(f)
	}
	return strings.Join(parts, " ")
}

func mustRead(t testing.TB, text string) []*Form {
	t.Helper()
	forms, err := Read(text)
	if err != nil {
		t.Fatalf("Read(%q): %v", text, err)
	}
	return forms
}

const plainSymbols = "... ..2 . ::: : __ & || ? ?? ??= -> <= $0 x# #p %first a//b 2nd größe null undefined " +
	"a<b x<->y string<? <div> a<b>c 1e 0x 0b2 1__0 1_ _1 0x_1 + - js/ x..."

var readCases = []struct{ text, want string }{
	{"", ""},
	{"\uFEFF#!/usr/bin/env hqlc\na", "a"},
	{"a;x\nb // y\n/* /* z */c,d\u00A0e\u2003f", "a b c d e f"},
	{plainSymbols, plainSymbols},
	{"12 -3.5 +7 .5 2. 1e-3 0xFF -Infinity NaN -5n 0xFFn",
		"num«12» num«-3.5» num«+7» num«.5» num«2.» num«1e-3» num«0xFF» num«-Infinity» num«NaN» big«-5n» big«0xFFn»"},
	{"true nil :a.b k: .m .?m .-m .a.b js/x", "bool«true» nil«» key«a.b» tag«k» sel«.m» sel«.?m» sel«.-m» sel«.a.b» global«x»"},
	{"x#.p $0.length this.#p a?.b a..b a. js/import.meta.url",
		"path«.p»(x#) path«.length»($0) path«.#p»(this) path«?.b»(a) path«..b»(a) a path«.meta.url»(global«import»)"},
	{"...x ...a.b ...r:T ...[y] ...#[y] (... z) (x ...)",
		"spread(x) spread(path«.b»(a)) spread(typed«:T»(r T)) spread(vec(y)) spread(set(y)) list(... z) list(x ...)"},
	{"#[a] #{a} (f (g).h)", "set(a) set(a) list(f list(g) sel«.h»)"},
	{`"a\tb\x41\u0042\u{43}\d\user\u{110000}\ud83d\ude00"`, "str«a\tbABCduseru{110000}😀»"},
	{`"\ud800"`, "str«\xED\xA0\x80»"},

	{"'a (~n)", "list(quote a) list(~ n)"},
	{"`(~ ~x.y ~@z ...~w ~(~v))", "list(syntax-quote list(~ list(unquote path«.y»(x)) list(unquote-splicing z) " +
		"spread(list(unquote w)) list(unquote list(~ v))))"},
	{"(f `x)\n`y`", "list(f list(syntax-quote x)) template(str«y»)"},
	{"(f `\"s\")\n`y`", "list(f list(syntax-quote str«s»)) template(str«y»)"},
	{"`~x\n`y`", "list(syntax-quote list(unquote x)) template(str«y»)"},
	{"`{a}\n`y`", "list(syntax-quote map(a)) template(str«y»)"},
	{"`{\n}` `~/x` `a) b` `\\(`", "template(str«{\n}») template(str«~/x») template(str«a) b») template(str«(»)"},
	{"`x \"\\`\"", "list(syntax-quote x) str«`»"},
	{"`$a${{k: \"}\"}}\\${${`b`}`", "template(str«$a» map(entry(k str«}»)) str«${» template(str«b») str«»)"},

	{`{a:1 b : 2 "c" :null "d" 4 :e 5}`, "map(entry(a num«1») entry(b num«2») entry(str«c» null) entry(str«d» num«4») entry(key«e» num«5»))"},
	{"{7: a a.b: c true: d nil: e &: f}", "map(entry(7 a) entry(a.b c) entry(true d) entry(nil e) entry(& f))"},
	{"{w k [x] j {y} v [e]: z (f): u `t`: s}",
		"map(w entry(k vec(x)) entry(j map(y)) v entry(vec(e) z) entry(list(f) u) entry(template(str«t») s))"},
	{"{a (= d) k: p (= d) & r ...m (... n)}", "map(a list(= d) entry(k p) list(= d) & r spread(m) list(... n))"},
	{"{k: v ... [e]: x ..1 :j y ___ :::}", "map(entry(k v) ... entry(vec(e) x) ..1 entry(key«j» y) ___ :::)"},
	{"`[{~e: v ~@x ~y}]", "list(syntax-quote vec(map(entry(list(unquote e) v) list(unquote-splicing x) list(unquote y))))"},
	{"{xs: number[] k: x:T}", "map(entry(xs number[]) entry(k typed«:T»(x T)))"},

	{"x:Integer _:Point p:ns.Point g:js/Map", "typed«:Integer»(x Integer) typed«:Point»(_ Point) " +
		"typed«:ns.Point»(p path«.Point»(ns)) typed«:js/Map»(g global«Map»)"},
	{"[m:Map<string, number> xs:number[] p:{x:number; y:\"a\"} f:(n:number)=>string]",
		"vec(typed«:Map<string, number>»(m) typed«:number[]»(xs) typed«:{x:number; y:\"a\"}»(p) typed«:(n:number)=>string»(f))"},
	{"(fn id<T, U>[x]) (fn f<T extends {a: b}>:T)", "list(fn typed«<T, U>»(id) vec(x)) list(fn typed«<T extends {a: b}>:T»(f))"},
	{"(class A<T, U> extends B<U, T>) (new M<a, b>)", "list(class typed«<T, U>»(A) extends typed«<U, T>»(B)) list(new typed«<a, b>»(M))"},
	{"(type N (| nil M<a, b>)) a<b c>", "list(type N list(| nil«» typed«<a, b>»(M))) a<b c>"},
	{"(f a<b c>) [a<b, c>] (fn [] a<b c>)", "list(f a<b c>) vec(a<b c>) list(fn vec«» a<b c>)"},
	{"(f [1] :a[] \"s\" :b[]) (fn [] [1] :a[])", "list(f vec(num«1») key«a» vec«» str«s» key«b» vec«») list(fn vec«» vec(num«1») key«a» vec«»)"},
	{"(static async fn m [] :a[] x) ([] :a[] x)", "list(static async fn m vec«» key«a[]» x) list(vec«» key«a[]» x)"},
	{"(rule [] -> a[]) {__ [x]} {___ [k]: v}", "list(rule vec«» -> a vec«») map(entry(__ vec(x))) map(___ entry(vec(k) v))"},
	{"(f a<b m:Map<x, y>)", "list(f a<b typed«:Map<x, y>»(m))"},
	{"(fn [] :Map<string, number> x)", "list(fn vec«» key«Map<string, number>» x)"},
	{"(fn [] :number[] x) (fn [] :{x:number} x)", "list(fn vec«» key«number[]» x) list(fn vec«» key«{x:number}» x)"},
	{"(fn [] :(n:number)=>string x)", "list(fn vec«» key«(n:number)=>string» x)"},
	{"(fn [] -> number[] x) (fn [] -> Map<a, b> x)", "list(fn vec«» -> number[] x) list(fn vec«» -> Map<a, b> x)"},
	{"(fn [] -> (n:T)=>U x) (rule [] -> (f x))", "list(fn vec«» -> (n:T)=>U x) list(rule vec«» -> list(f x))"},
	{"(f :a[x] [] :b[x] :c[]) (-> x[])", "list(f key«a» vec(x) vec«» key«b» vec(x) key«c» vec«») list(-> x vec«»)"},
}

func TestRead(t *testing.T) {
	for _, c := range readCases {
		if got := shapes(mustRead(t, c.text)); got != c.want {
			t.Errorf("Read(%q)\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestPositions(t *testing.T) {
	var got []source.Pos
	var walk func(f *Form)
	walk = func(f *Form) {
		got = append(got, f.Pos)
		for _, item := range f.Items {
			walk(item)
		}
	}
	walk(mustRead(t, " (f 'a {k: ...b} x:T)")[0])
	if want := []source.Pos{1, 2, 4, 4, 5, 7, 8, 8, 11, 14, 17, 17, 19}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAppendingToItemsLeavesOtherFormsAlone(t *testing.T) {
	forms := mustRead(t, "(a) (b)"+strings.Repeat(" ", 100))
	if extended := append(forms[0].Items, forms[0]); len(extended) != 2 || forms[1].String() != "(b)" {
		t.Errorf("the second form became %s", forms[1])
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		text, want string
		unfinished bool
	}{
		{"(a\n [b (c)", "2:2: error: unclosed [", true},
		{"{a:", "1:1: error: unclosed {", true},
		{"{1", "1:1: error: unclosed {", true},
		{"`a${(f)`b`}`", "1:3: error: ${...} must hold exactly one form", false},
		{"`a${\"`\"}", "1:1: error: unterminated template literal", true},
		{`(a "b)`, "1:4: error: unterminated string", true},
		{"a /* b", "1:3: error: unterminated comment", true},
		{"'", "1:1: error: unterminated quote", true},
		{"(f 'a b')", "1:8: error: ' must be followed by a form", false},
		{"(é [1))", "1:6: error: unexpected ): expected ]", false},
		{"a)", "1:2: error: unexpected )", false},
		{"`${}`", "1:2: error: ${} must hold a form", false},
		{"[~@x]", "1:2: error: ~@ outside a backquote", false},
		{"`(~(~@x))", "1:5: error: ~@ outside a backquote", false},
		{"{a: 1 b:}", "1:7: error: the key b has no value", false},
		{"{a: b: 1}", "1:2: error: the key a has no value", false},
		{`{"a"}`, `1:2: error: the key "a" has no value`, false},
		{"{(f) 1}", "1:2: error: the key (f) has no value", false},
		{"{a.b}", "1:2: error: the key a.b has no value", false},
		{"{: 1}", "1:2: error: this : has no key", false},
		{"(print “hi”)", "1:8: error: typographic quote “", false},
		{"(a\x1b[31mb)", "1:3: error: control character U+001B", false},
		{"{a: it’s}", "1:7: error: typographic quote ’", false},
		{strings.Repeat("(", 1e6), "1:2001: error: forms are nested more than 2000 deep", false},
		{strings.Repeat("'", 1e6), "1:2001: error: forms are nested", false},
		{strings.Repeat("...[", 1e6), "1:4001: error: forms are nested", false},
		{strings.Repeat("`${", 1e6), "1:6002: error: forms are nested", false},
	} {
		_, err := Read(c.text)
		if err == nil {
			t.Errorf("Read(%.40q) gave no error", c.text)
			continue
		}
		err.File = &source.File{Text: c.text}
		if !strings.HasPrefix(err.Error(), ":"+c.want) || Unfinished(err) != c.unfinished {
			t.Errorf("Read(%.40q): %v, unfinished %v; want %s, %v", c.text, err, Unfinished(err), c.want, c.unfinished)
		}
	}
}

func TestIndentationSuggestsTheCloser(t *testing.T) {
	for _, marked := range []string{
		"(fn f [x]\n  (g x)| ; note\n\n(print 1)\n",
		"(a\nb)\n(fn f [x]\n  (when x\n    (g x)|\n  (h))\n(print 1)\n",
		"(xs.map (fn [x]\n\t(g x))|\n(print 1)\n",
	} {
		_, err := Read(strings.Replace(marked, "|", "", 1))
		if err == nil || len(err.Notes) != 1 || int(err.Notes[0].Pos) != strings.Index(marked, "|") {
			t.Errorf("%q: got %#v, want a note at the bar", marked, err)
		}
	}
}

// Each of these would take hours if a look-ahead ran to the end of the text.
func TestLookAheadsAreBounded(t *testing.T) {
	testenv.Slow(t)
	const count = 200_000
	for _, unit := range []string{"`x` ", "a<b ", "x:a<b ", "(f `x)\n", "(() :a<b) "} {
		if got := len(mustRead(t, strings.Repeat(unit, count))); got != count {
			t.Errorf("%q: read %d forms, want %d", unit, got, count)
		}
	}
}

func TestAtom(t *testing.T) {
	for text, want := range map[string]string{
		"a": "a", "a.b": "path«.b»(a)", ":k": "key«k»", ".m": "sel«.m»", "...x.y": "spread(path«.y»(x))",
		"k:": "tag«k»", "js/x": "global«x»", "x:T": "typed«:T»(x T)",
		"1.5": "1.5", "nil": "nil", "true": "true", "": "", "a.b c": "a.b c", "(a.b)": "(a.b)", "a.b;c": "a.b;c", "a.": "a.",
	} {
		f := Atom(text, 7)
		if got := shape(f); got != want || f.Pos != 7 || len(f.Items) > 0 && f.Items[0].Pos != 7 {
			t.Errorf("Atom(%q) = %s at %d, want %s at 7", text, got, f.Pos, want)
		}
	}
}

func TestSteps(t *testing.T) {
	for text, want := range map[string]string{
		".a.0":     "[{a false false} {0 false false}]",
		"?.a..b.":  "[{a true false} {b false false}]",
		".ok??.b?": "[{ok? false false} {b? true false}]",
		".?a.-b":   "[{a true false} {b false true}]",
		".a?..b":   "[{a false false} {b true false}]",
	} {
		if got := fmt.Sprint(Steps(text)); got != want {
			t.Errorf("Steps(%q) = %s, want %s", text, got, want)
		}
	}
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]float64{
		"010": 10, "-0x10": -16, "0o17": 15, "+0b101": 5, "2.": 2, "1.e2": 100, "1e999": math.Inf(1),
		"0x20000000000003": 9007199254740996,
	} {
		if got := mustRead(t, text)[0].Float(); got != want {
			t.Errorf("%s is %v, want %v", text, got, want)
		}
	}
	for text, want := range map[string]string{"-0xFFn": "-255", "010n": "10", "18446744073709551616n": "18446744073709551616"} {
		if got := mustRead(t, text)[0].Big().String(); got != want {
			t.Errorf("%s is %s, want %s", text, got, want)
		}
	}
	for _, value := range []float64{0, math.Copysign(0, -1), math.NaN(), math.Inf(1), math.Inf(-1), 0.1, 1e21, 1e-7, 5e-324} {
		text := NewNumber(0, value).String()
		if f := mustRead(t, text)[0]; f.Kind != Number || math.Float64bits(f.Float()) != math.Float64bits(value) {
			t.Errorf("%v came back from %s as %v", value, text, f.Float())
		}
	}
}

func BenchmarkRead(b *testing.B) {
	text := strings.Repeat(`; Adds up the prices.
(fn order-total [order discount = 0]
  (match order
    (case {items: [first & others], kind: "retail"} (if (> first.price 100))
      (+ (* first.price 1.25) (order-total {items: others} discount)))
    (default (console.log "no items in" order.id))))
`, 2000)
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		mustRead(b, text)
	}
}

func TestEachShowsWhatReadGives(t *testing.T) {
	text := strings.Repeat("(a [1 {k: `t${b.c}`}] #_x 'd) e\n", 400) + "(" + strings.Repeat("[f] ", 1500) + ") g"
	forms, fault := Read(text)
	if fault != nil {
		t.Fatal(fault)
	}
	ok := Each(text, func(f *Form) {
		if len(forms) == 0 || !Equal(forms[0], f, nil) {
			t.Fatalf("Each gives %s", Abbreviate(f, 60))
		}
		forms = forms[1:]
	})
	if !ok || len(forms) > 0 {
		t.Errorf("it gives %t, and leaves %d forms", ok, len(forms))
	}
	for _, faulty := range []string{"a (b", "a b)", "(a]", `a "b`} {
		if Each(faulty, func(*Form) {}) {
			t.Errorf("it finds no error in %s", faulty)
		}
	}
}
