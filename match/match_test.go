package match

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/testenv"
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

// plainScope has no pattern macros, one class, and the enums of testEnums.
type plainScope struct{}

var testEnums = []*Enum{testEnum("north", "south", "east"), testEnum("ok body", "failed code reason", "pending")}

func testEnum(cases ...string) *Enum {
	enum := &Enum{}
	for _, c := range cases {
		words := strings.Fields(c)
		enum.Cases = append(enum.Cases, &Case{Enum: enum, Name: words[0], Fields: words[1:]})
		enum.HasFields = enum.HasFields || len(words) > 1
	}
	return enum
}

func (plainScope) Expand(f *reader.Form) *reader.Form { return f }
func (plainScope) CheckField(_, _ *reader.Form)       {}
func (plainScope) MayBeClass(f *reader.Form) bool     { return f.Is("Point") }

func (plainScope) Case(f *reader.Form) (*Case, *source.Diagnostic) {
	for _, enum := range testEnums {
		if f.Kind == reader.Selector && enum.Case(f.Text[1:]) != nil {
			return enum.Case(f.Text[1:]), nil
		}
	}
	return nil, nil
}

func mustCompile(t testing.TB, pattern string) *Program {
	t.Helper()
	p, err := Compile(read(t, pattern), plainScope{}, false)
	if err != nil {
		t.Fatalf("%s: %v", pattern, err)
	}
	return p
}

func TestMalformedPatterns(t *testing.T) {
	// ‸ marks where the error points.
	for marked, want := range map[string]string{
		"[‸... a]":             "expected a pattern for one element before ...",
		"[a ... ‸..1]":         "expected a pattern for one element before ..1",
		"[___ ‸...]":           "expected a pattern for one element",
		"[(splice a) ‸...]":    "expected a pattern for one element",
		"[a ‸..99999999999]":   "expected a count of at most",
		"‸...":                 "expected a pattern for one value",
		"‸...a":                "expected a pattern for one value",
		"{k: ‸(splice a)}":     "expected a pattern for one value",
		"[‸(splice)]":          "expected (splice array)",
		"[a ‸&]":               "expected a name after &",
		"[a & ‸[b]]":           "expected a name after &",
		"[a & r ‸z]":           "expected the pattern to end",
		"[a ‸a ...]":           "expected a under no ellipsis",
		"‸(| [a] [b])":         "[b] does not bind a",
		"‸(| [a] [a b])":       "[a] does not bind b",
		"‸(|)":                 "expected at least one alternative",
		"[‸(? f a b)]":         "expected (? function)",
		"‸(== a b)":            "expected (== value)",
		"[1 ‸(or 1 2)]":        "none starts like (or 1 2)",
		"‸()":                  "expected a pattern",
		"{‸[k]: v}":            "as the key",
		"{a ‸...r}":            "expected key: pattern",
		"[‸a:string|number 1]": "expected one type or class",
		"[a ‸..]":              "expected an ellipsis",
		"[a ‸..1..]":           "expected an ellipsis",
		"[a ‸..2..1]":          "the smaller count first",
		"[a ..? ‸a ...]":       "expected a under no ellipsis",
		"‸(run a b)":           "expected a pattern for one value",
		"[(| ‸(run a b) c)]":   "expected a pattern for one value",
		"[‸(longest a b) ...]": "expected (longest pattern)",
		"[‸(not)]":             "expected (not pattern)",
		"(seq a ‸&)":           "expected a name after &",
		"(seq & a ‸b)":         "expected the pattern to end",
		"{a & r ‸b}":           "expected the pattern to end",
		"#[‸a ... & r]":        "expected a pattern for one element",
		"(.ok a ‸b)":           ".ok has 1 field, but this has 2 patterns",
		"‸(.ok a b ___)":       ".ok has 1 field",
		"(.north ‸a)":          ".north has 0 fields",
		"‸(Point [x])":         "none starts like",
		"(str a ‸1)":           "a pattern for a part of a string",
		"(str ‸(splice a))":    "expected a pattern for one value",
		`(str ‸"ab" ...)`:      "a pattern for one code point",
		"(str (seq ‸a) ...)":   "a name binds the whole run",
		"[‸a:Array<T>]":        "expected a name and one type",
		strings.Repeat("(| 1 [", 32) + "‸(| 1 2)" + strings.Repeat("])", 32): "nest more than 32 deep",
	} {
		_, err := Compile(read(t, strings.Replace(marked, "‸", "", 1)), plainScope{}, false)
		if err == nil || int(err.Pos) != strings.Index(marked, "‸") || !strings.Contains(err.Message, want) {
			t.Errorf("%s: got %#v, want %q", marked, err, want)
		}
	}
}

func TestSharedFormsCannotMakeAnEndlessPattern(t *testing.T) {
	f := read(t, "1")
	for range 60 {
		f = &reader.Form{Kind: reader.Vector, Items: []*reader.Form{f, f}}
	}
	if _, err := Compile(f, plainScope{}, false); err == nil || !strings.Contains(err.Message, "too large") {
		t.Fatalf("got %v", err)
	}
}

func TestCovers(t *testing.T) {
	for _, c := range []struct {
		p, q string
		want bool
	}{
		{"x", "[1 2]", true},
		{"1", "1", true},
		{"1", `"1"`, false},
		{"(| 1 2)", "2", true},
		{"1", "(| 1 2)", false},
		{"[a b]", "[1 x]", true},
		{"[a a]", "[1 2]", false},
		{"[a b]", "[a b ...]", false},
		{"[h & t]", "[a b]", true},
		{"[h & t]", "[a ...]", false},
		{"[_ ..1]", "[a ... 0 b ...]", true},
		{"[_:Integer ...]", "[a:Integer b]", false},
		{"[_:Integer ...]", "[& r]", false},
		{"{k: x}", "{j: 1}", true},
		{"{k: 1}", "{j: 1}", false},
		{"{k: 1}", "{k: 1, j: 2}", true},
		{"{}", "[]", false},
		{"x:String", "(and _:String (? f))", true},
		{"(? f)", "(? f)", false},
		{"a.x", "b.x", false},
		{".ok", "(.ok 1)", true},
		{"(.ok 1)", ".ok", false},
		{"(.failed _ 1)", "(.failed 2 1)", true},
		{"(.failed _ 1)", "(.failed 1 2)", false},
		{".ok", ".pending", false},
		{"[_ ..0..2]", "[a ...]", false},
		{"[(run _ _) ...]", "[a ...]", false},
		{"[a ..?]", "[1 2]", false},
		{"[___]", "[(run a b) ...]", true},
		{"(not 1)", "(not 2)", false},
		{"(seq a)", "(seq a b)", false},
		{`(str "a" _)`, `(str "b" _)`, false},
		{"{k: 1 & r}", "{k: 2 & r}", false},
	} {
		if got := mustCompile(t, c.p).Covers(mustCompile(t, c.q)); got != c.want {
			t.Errorf("%s covers %s: got %v", c.p, c.q, got)
		}
	}
}

func TestIrrefutable(t *testing.T) {
	for pattern, want := range map[string]bool{
		"_": true, "___": true, "(and a b)": true, "(| 1 _)": true, "[___]": false, "{}": false, "x:Atom": false,
		"(and a a)": false, // NaN is not equal to itself
	} {
		if got := mustCompile(t, pattern).Irrefutable(); got != want {
			t.Errorf("%s: got %v", pattern, got)
		}
	}
}

func TestExplain(t *testing.T) {
	want := `  1  array    v0
  2  length   v0 >= 2, as p1
  3  item     v1 = v0[p1-1]
  4  split    p2 from 0 to p1-2
  5  each     v2 in v0[0:p2]
  6    type     v2, Integer
  7  run      v3 = v0[0:p2]
  8  item     v4 = v0[p2]
  9  same     v4, 0
 10  bind     a = v3
 11  bind     z = v1
 12  accept
backtracking: yes (1 split point, left to right)
`
	if got := mustCompile(t, "[a:Integer ... 0 ___ z]").Explain(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	for pattern, backtracks := range map[string]bool{
		"[a b ... c]": false, "[[k v ...] ...]": false, "[a ... (splice e) z]": false, "(| 1 2)": false,
		"[[a ...] a ... b ...]": false, "[a ... b ...]": true, "[[__ __] ...]": true,
		`(str "a" x)`: false, `(str k "=" v)`: true, "#[a b]": true, "[(run k v) ...]": false, "[(run k v ...) ...]": true,
		"(seq a & b)": false, "(.ok (not 1))": false, "[a ..? b]": false,
		"(| [a 1] [1 a])": true,
	} {
		if got := mustCompile(t, pattern).Explain(); strings.Contains(got, "backtracking: yes") != backtracks {
			t.Errorf("%s:\n%s", pattern, got)
		}
	}
}

// steps returns how much of a budget it takes to match a call with n arguments before the last ones.
func steps(t *testing.T, pattern, argument string, n int, last string, want bool) int {
	t.Helper()
	p, err := CompileSyntax(read(t, pattern), &Notation{}, false)
	if err != nil {
		t.Fatal(err)
	}
	const budget = 1_000_000
	m := Machine{Budget: &Budget{Left: budget}}
	if m.Match(p, read(t, "(m "+strings.Repeat(argument+" ", n)+last+")")) != want {
		t.Fatalf("%s: want %v", pattern, want)
	}
	return budget - m.Budget.Left
}

func TestMachineCost(t *testing.T) {
	if few, many := steps(t, "(_ a b ... c)", "1", 10, "", true), steps(t, "(_ a b ... c)", "1", 10_000, "", true); few != many {
		t.Errorf("one sequence took %d steps, and %d on a longer list", few, many)
	}
	for pattern, argument := range map[string]string{
		"(_ a ... 0 b ...)": "1", "(_ a:Integer ... 0 b ...)": "1", "(_ (k v) ... 0 b ...)": "(1 2)",
	} {
		if got := steps(t, pattern, argument, 10_000, "0 1", true); got > 20*10_000 {
			t.Errorf("%s took %d steps on 10,000 forms", pattern, got)
		}
	}
	if got := steps(t, "(_ a ... b ... c ... d ... 0 e ...)", "1", 1000, "", false); got > 1_000_100 {
		t.Errorf("a hopeless search went on for %d steps", got)
	}
}

type plainEnv struct{ module core.Module }

func (*plainEnv) Expr(f *reader.Form) core.Node                 { return core.NewGlobal(f.Pos, f.Text) }
func (*plainEnv) Library(name string, pos source.Pos) core.Node { return core.NewGlobal(pos, name) }
func (*plainEnv) Enum(f *reader.Form) core.Node                 { return core.NewGlobal(f.Pos, "Enum") }
func (*plainEnv) Bound(*reader.Form) bool                       { return false }

func (e *plainEnv) Call(f *reader.Form, args ...core.Node) core.Node {
	return core.NewCall(e.Expr(f), args...)
}

func (e *plainEnv) Temporary(name string, pos source.Pos) *core.Binding {
	return e.module.NewBinding(name, core.Temporary, pos)
}

// lower lowers clauses whose results are all their names, with guards if asked.
func lower(t testing.TB, guarded, optimize bool, patterns ...*reader.Form) core.Node {
	env := &plainEnv{}
	clauses := make([]Clause, len(patterns))
	for i, pattern := range patterns {
		p, err := Compile(pattern, plainScope{}, false)
		if err != nil {
			t.Fatal(err)
		}
		result := &core.Array{}
		clauses[i] = Clause{Pattern: p, Result: result}
		for _, name := range p.Names() {
			b := env.Temporary(name.Text, 0)
			clauses[i].Bindings, result.Items = append(clauses[i].Bindings, b), append(result.Items, core.NewRef(0, b))
		}
		if guarded {
			clauses[i].Guard = core.NewCall(core.NewGlobal(0, "guard"))
		}
	}
	return Lower(env, env.Temporary("subject", 0), clauses, core.NewThrow("Error", core.NewString(0, "none")), optimize)
}

// size counts nodes, and checks that they form a tree.
func size(t *testing.T, root core.Node) int {
	seen := map[core.Node]bool{}
	contains(root, func(n core.Node) bool {
		if seen[n] {
			t.Fatalf("%#v occurs twice", n)
		}
		seen[n] = true
		return false
	})
	return len(seen)
}

func TestLoweringIsLinear(t *testing.T) {
	testenv.Slow(t)
	nested := func(open, middle, end string) func(int) string {
		return func(n int) string { return strings.Repeat(open, n) + middle + strings.Repeat(end, n) }
	}
	for i, pattern := range []func(int) string{
		nested("[1 ", "x", "]"),
		nested("{k: ", "x", "}"),
		nested("[", "(? f x)", " ...]"),
		nested("[___ ", "(== e)", " ... ___]"),
		nested("(| [x] ", "x", ")"),
		nested("(not [", "x", "])"),
		nested("(seq 1 ", "x", ")"),
		nested("(.ok ", "x", ")"),
		nested("#[1 ", "x", "]"),
		nested(`(str _ "=" `, "x", ")"),
		nested("[(longest (run 1 ", "x", " ...)) ... ___]"),
		func(n int) string { return "#[" + strings.Repeat("(? f) ", n) + "& r]" },
		func(n int) string { return "[" + strings.Repeat("(| [x 1] [___ x ___]) ", n) + "]" },
	} {
		for _, mode := range [][2]bool{{false, false}, {true, false}, {false, true}, {true, true}} {
			small := size(t, lower(t, mode[0], mode[1], read(t, pattern(20))))
			if large := size(t, lower(t, mode[0], mode[1], read(t, pattern(200)))); large > 20*small {
				t.Errorf("pattern %d, guard and -O %v: %d nodes at 20 parts, %d at 200", i, mode, small, large)
			}
		}
	}
}

func TestNeighboursShareTests(t *testing.T) {
	var patterns []*reader.Form
	for i := range 5 {
		patterns = append(patterns, read(t, fmt.Sprintf("{node: {tag: %d, value: v}}", i)))
	}
	reads := func(guarded bool, key string) (count int) {
		contains(lower(t, guarded, true, patterns...), func(n core.Node) bool {
			if literal, ok := n.(*core.Literal); ok && literal.Text == key {
				count++
			}
			return false
		})
		return count
	}
	if tests, nodes, tags := reads(false, "isArray"), reads(false, "node"), reads(false, "tag"); tests != 2 || nodes != 1 || tags != 1 {
		t.Errorf("%d array tests, %d reads of node and %d of tag", tests, nodes, tags)
	}
	if tests, tags := reads(true, "isArray"), reads(true, "tag"); tests != 6 || tags != 5 {
		t.Errorf("after guards, which may change the subject: %d array tests and %d reads of tag", tests, tags)
	}
}

func BenchmarkCompileAndLower(b *testing.B) {
	patterns := read(b, "(0 [a b] [h & t] {w: w, h: h})").Items
	b.ReportAllocs()
	for b.Loop() {
		lower(b, false, true, patterns...)
	}
}
