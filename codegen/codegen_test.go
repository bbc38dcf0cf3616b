package codegen_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/dop251/goja"
	"github.com/evanw/esbuild/pkg/api"

	"github.com/hqlc/hqlc/codegen"
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/fuse"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/testenv"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

func expand(t testing.TB, text string) *core.Module {
	t.Helper()
	forms, failure := reader.Read(text)
	if failure != nil {
		t.Fatal(failure)
	}
	m := macro.NewModule(&source.File{Path: "test.hql", Text: text}, forms, macro.Options{Optimize: true})
	if macro.Expand(m); m.Failed() {
		t.Fatal(m.Diagnostics())
	}
	m.Core().Body = fuse.Body(m.Core(), macro.Library(), true)
	return m.Core()
}

func generate(t testing.TB, text string) codegen.Output {
	t.Helper()
	return codegen.Module(expand(t, text), codegen.Options{Optimize: true, SourceMap: true, Library: macro.Library()})
}

func TestOutputReadsWell(t *testing.T) {
	for text, want := range map[string]string{
		`(fn sum [n] (loop [i 0 acc 0] (if (< i n) (recur (+ i 1) (+ acc i)) acc)))`: `function sum(n) {
			let i = 0; let acc = 0; while (i < n) { acc += i; i++; } return acc; }`,
		`(fn gcd [a b] (if (=== b 0) a (gcd b (% a b))))`: `function gcd(a, b) {
			while (b !== 0) { const next_a = b; b = a % b; a = next_a; } return a; }`,
		`(let x (try (f) (catch 0))) (print x (let (y 2) y))`: `let x; try { x = f(); } catch { x = 0; }
			const y = 2; console.log(x, y);`,
		`(cond (a (f)) (b (g)) (else (h)))`: `if (a) { f(); } else if (b) { g(); } else { h(); }`,
		`(label outer (for [i 3] (for [j i (f) -2] (when (g j) (continue outer)) (h))))`: `outer: for (let i = 0; i < 3; i++) {
			for (let j = i, end = f(); j > end; j -= 2) { if (g(j)) continue outer; h(); } }`,
		`(fn name [v] (match v (case 0 "zero") (default "other")))`: `function name(v) { if (v === 0) return "zero"; return "other"; }`,
		`(let xs [1]) (fn f [x] x) (print (xs 0) (f 0) (String 0))`: `const xs = [1]; function f(x) { return x; }
			console.log(xs[0], f(0), String(0));`,
		`(let xs [1]) (let n 9) (for [x xs] (f x 0)) (for [i n] (xs.pop))`: `const xs = [1]; const n = 9;
			for (const x of xs) { f(x, 0); } for (let i = 0; i < n; i++) { xs.pop(); }`,
		`(fn f [a b] (let n (if a 0 1)) (when (<= n 0)) (not (=== a b)) (when (< a b)) (unless (=== a b) (g)) 1)`: `function f(a, b) {
			const n = a ? 0 : 1; a < b; if (a !== b) { g(); } return 1; }`,
		`(fn f [e] (match e (case [x] x) (default 0)))`: `function f(e) {
			if (Array.isArray(e) && e.length === 1) return e[0]; return 0; }`,
	} {
		if got := generate(t, text).Code; !slices.Equal(strings.Fields(got), strings.Fields(want)) {
			t.Errorf("%s gives\n%s", text, got)
		}
	}
}

func TestNeeds(t *testing.T) {
	for text, want := range map[string]codegen.Features{
		`(async fn f [] (await 1))`:  0,
		`(await 1)`:                  codegen.TopLevelAwait,
		`(for-await-of [x xs] x)`:    codegen.TopLevelAwait,
		`(async fn* f [] 1)`:         codegen.AsyncGenerator,
		`(print js/import.meta.url)`: codegen.ImportMeta,
		`(export (let x 1))`:         codegen.ModuleSyntax,
	} {
		if got := generate(t, text).Needs; got != want {
			t.Errorf("%s needs %b, want %b", text, got, want)
		}
	}
}

func TestLargeInputGivesLinearOutput(t *testing.T) {
	const depth, length = 600, 20_000
	nested := func(open, end string) string { return strings.Repeat(open, depth) + "x" + strings.Repeat(end, depth) }
	for _, text := range []string{
		nested("(let (x (+ x 1)) ", ")"),
		nested("(+ (f) (try ", " (finally (g))))"),
		nested("(label l (while x (or (f) (break l) ", ")))"),
		"(print " + strings.Repeat("(let (x (f)) x) ", length) + ")",
	} {
		if out := generate(t, text); len(out.Code)+len(out.SourceMap) > 50*len(text) {
			t.Errorf("%.40s... of %d bytes gives %d and a map of %d", text, len(text), len(out.Code), len(out.SourceMap))
		}
	}
}

func TestDeepInputGivesShallowOutput(t *testing.T) {
	const depth = 900
	for _, level := range []string{
		"(+ x @)", "[@]", "(if x @ 0)", "(if (not x) 0 @)", "(and x @)", "(let (y (not x)) (or y @))",
		"(label l (when (not x) (break l)) @)", "(match x (case y (if (not y)) 0) (default @))",
	} {
		open, end, _ := strings.Cut(level, "@")
		m := expand(t, "(let x 1) (= js/answer (String "+strings.Repeat(open, depth)+"7"+strings.Repeat(end, depth)+"))")
		for _, optimize := range []bool{false, true} {
			code := codegen.Module(m, codegen.Options{Optimize: optimize, Library: macro.Library()}).Code
			nesting, deepest := 0, 0
			for _, r := range code {
				if strings.ContainsRune("([{", r) {
					nesting++
				} else if strings.ContainsRune(")]}", r) {
					nesting--
				}
				deepest = max(deepest, nesting)
			}
			want := "7"
			if level == "(+ x @)" {
				want = "907"
			}
			got, err := goja.New().RunString(code + "answer")
			if deepest > 200 || strings.Count(code, " ? ") > 200 || err != nil || got.String() != want {
				t.Errorf("%s nests %d deep and gives %v, %v", level, deepest, got, err)
			}
		}
	}
}

func TestLibraryModule(t *testing.T) {
	roots := slices.Clone(macro.LibraryBindings())
	options := codegen.Options{Library: macro.Library()}
	library := codegen.LibraryModule(roots, options).Code
	if slices.Reverse(roots); codegen.LibraryModule(roots, options).Code != library {
		t.Error("the order of the roots changes the output")
	}
	bundle := api.Build(api.BuildOptions{
		Stdin: &api.StdinOptions{Contents: `import "library"`}, Bundle: true, Format: api.FormatESModule, MinifyWhitespace: true,
		Plugins: []api.Plugin{{Name: "library", Setup: func(build api.PluginBuild) {
			build.OnResolve(api.OnResolveOptions{Filter: "."}, func(api.OnResolveArgs) (api.OnResolveResult, error) {
				return api.OnResolveResult{Path: "library", Namespace: "test"}, nil
			})
			build.OnLoad(api.OnLoadOptions{Filter: "."}, func(api.OnLoadArgs) (api.OnLoadResult, error) {
				return api.OnLoadResult{Contents: &library}, nil
			})
		}}},
	})
	if len(bundle.Errors) > 0 {
		t.Fatal(bundle.Errors)
	}
	if kept := strings.TrimSpace(string(bundle.OutputFiles[0].Contents)); kept != "" {
		t.Errorf("a bundle that uses none of the library keeps %.300s", kept)
	}
}

func TestSessionDeclaresEachDefinitionOnce(t *testing.T) {
	testenv.Slow(t)
	m := expand(t, `
		(let calls 0)
		(let unreached (throw "never"))
		(fn even [n] (if (=== n 0) (+= calls 1) (odd (- n 1))))
		(fn odd [n] (if (=== n 0) -1 (even (- n 1))))
		(str odd.name (even 100000))`)
	last := m.Body.Body[len(m.Body.Body)-1]
	session, engine := codegen.NewSession(macro.Library(), true), goja.New()
	engine.SetMaxCallStackSize(100)
	for _, want := range []string{"odd1", "odd2"} {
		out, missing := session.Value(last)
		if got, err := engine.RunString(out.Code); len(missing) > 0 || err != nil || got.String() != want {
			t.Fatalf("got %v, %v, %v, want %s from\n%s", got, err, missing, want, out.Code)
		}
	}

	foreign := core.NewRef(0, m.NewBinding("foreign", core.Imported, 0))
	if _, missing := session.Value(core.NewCall(foreign, last)); !slices.Equal(missing, []*core.Ref{foreign}) {
		t.Errorf("missing %v, want only the import", missing)
	}
}

func TestSessionInputsRedefine(t *testing.T) {
	expander := macro.NewSession(macro.Options{})
	session, engine := codegen.NewSession(macro.Library(), false), goja.New()
	for _, input := range [][2]string{
		{`(fn tick [n] (if (> n 0) (tock (- n 1)) "tick")) (fn tock [n] (tick n)) (tick 3)`, "tick"},
		{`(fn tock [n] "new tock") (tick 3)`, "new tock"},
		{`(let twice (=> (* 2 $0))) (str twice.name (await (twice 2)))`, "twice4"},
	} {
		m, diagnostics := expander.Expand(&source.File{Text: input[0]}, reader.Parse(input[0], reader.Options{}))
		if m == nil {
			t.Fatal(diagnostics)
		}
		promise, err := engine.RunString(session.Input(m.Module.Body, codegen.Options{}).Code)
		if err != nil {
			t.Fatal(err)
		}
		if got := promise.Export().(*goja.Promise).Result().String(); got != input[1] {
			t.Errorf("%s gives %s, want %s", input[0], got, input[1])
		}
	}
}

// BenchmarkModule lowers, renames and prints 10,000 lines with a source map.
func BenchmarkModule(b *testing.B) {
	var text strings.Builder
	for i := range 500 {
		text.WriteString(strings.ReplaceAll(`(fn rank@ [points extra]
  (let (all (+ points extra @))
    (cond ((> all 900) 3)
          ((and (> all 500) (< extra 10)) 2)
          (else 1))))

(fn total@ [n]
  (loop [i 0 sum 0]
    (if (< i n)
      (recur (+ i 1) (+ sum (rank@ i 3)))
      sum)))

(fn area@ [shape]
  (match shape
    (case [a b] (if (> a b)) (- a b))
    (case [head & tail] (+ head tail.length))
    (case {w h} (* w h))
    (default (reduce (fn [a b] (+ a b)) 0 (map (fn [x] (* x @)) shape)))))
(print (total@ 5) (area@ [9 2]))

`, "@", fmt.Sprint(i)))
	}
	m := expand(b, text.String())
	b.ReportAllocs()
	for b.Loop() {
		codegen.Module(m, codegen.Options{Optimize: true, SourceMap: true, Library: macro.Library()})
	}
}
