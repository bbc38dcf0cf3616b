package hqlc_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/hqlc/hqlc"
)

// A project is the working folder of a test, and a Compiler that it keeps.
type project struct {
	*testing.T
	compiler *hqlc.Compiler
	printed  strings.Builder
}

func newProject(t *testing.T, files map[string]string) *project {
	t.Chdir(t.TempDir())
	p := &project{T: t}
	p.compiler = hqlc.NewCompiler(hqlc.Options{Stderr: &p.printed})
	for name, text := range files {
		p.write(name, text)
	}
	return p
}

func (p *project) write(name, text string) {
	p.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(text), 0o666)); err != nil {
		p.Fatal(err)
	}
}

// traced makes a file say its name each time that it is expanded.
func traced(name, text string) string {
	return fmt.Sprintf("(macro trace [] (print %q) nil) (trace)\n%s", name, text)
}

// build compiles a file in a new Build, and checks which traced files were expanded.
func (p *project) build(name string, wantExpanded ...string) string {
	p.Helper()
	p.printed.Reset()
	result, err := p.compiler.NewBuild().CompileFile(name)
	if err != nil {
		p.Fatal(err)
	}
	if got := slices.Sorted(strings.FieldsSeq(p.printed.String())); !slices.Equal(got, wantExpanded) {
		p.Errorf("expanded %v, want %v", got, wantExpanded)
	}
	return result.Code
}

func (p *project) failure(name string) (hqlc.Result, hqlc.ErrorList) {
	p.Helper()
	result, err := p.compiler.NewBuild().CompileFile(name)
	list, ok := errors.AsType[hqlc.ErrorList](err)
	if !ok {
		p.Fatalf("%s gave the error %v, want an ErrorList", name, err)
	}
	return result, list
}

func wantText(t *testing.T, text, part string) {
	t.Helper()
	if !strings.Contains(text, part) {
		t.Errorf("no %q in:\n%s", part, text)
	}
}

func baseNames(paths []string) (names []string) {
	for _, path := range paths {
		names = append(names, filepath.Base(path))
	}
	return names
}

func TestOnlyAffectedFilesAreRecompiled(t *testing.T) {
	p := newProject(t, map[string]string{
		"main.hql":   traced("main", `(import [word] from "./macros.hql") (import [f] from "./plain.hql") (print (word) (f))`),
		"macros.hql": traced("macros", `(import [helper] from "./helper.hql") (export (macro word [] (helper)))`),
		"helper.hql": traced("helper", `(export (fn helper [] "one"))`),
		"plain.hql":  traced("plain", `(import [g] from "./leaf.hql") (export (fn f [] (g)))`),
		"leaf.hql":   traced("leaf", `(export (fn g [] 1))`),
	})
	wantText(t, p.build("main.hql", "helper", "leaf", "macros", "main", "plain"), `"one"`)
	p.build("main.hql")

	p.write("leaf.hql", traced("leaf", `(export (fn g [] 2))`))
	p.build("main.hql", "leaf")

	p.write("leaf.hql", traced("leaf", `(export (macro g [] 3))`))
	wantText(t, p.build("plain.hql", "leaf", "plain"), "return 3")
	p.build("main.hql")

	p.write("helper.hql", traced("helper", `(export (fn helper [] "two"))`))
	wantText(t, p.build("main.hql", "helper", "macros", "main"), `"two"`)
}

func TestKeptModuleDoesNotRunOldCode(t *testing.T) {
	p := newProject(t, map[string]string{
		"middle.hql": `(import [leaf] from "./leaf.hql") (export (fn middle [] (leaf)))`,
		"leaf.hql":   `(export (fn leaf [] "old"))`,
		"main.hql":   `(import [middle] from "./middle.hql") (macro now [] (middle)) (print (now))`,
	})
	p.build("middle.hql")
	p.write("leaf.hql", `(export (fn leaf [] "new"))`)
	p.build("middle.hql")
	wantText(t, p.build("main.hql"), `"new"`)
}

// After any series of edits, a Compiler that remembers gives what a new one does.
func TestRebuildAgreesWithFreshBuild(t *testing.T) {
	const files = 4
	p := newProject(t, nil)
	name := func(i int) string { return fmt.Sprintf("m%d.hql", i) }
	random := rand.New(rand.NewPCG(1, 2))
	for step := range 400 {
		i := step
		if step >= files {
			i = random.IntN(files)
		}
		other := []int{i + 1, i + 1, i + 1, i + 2, 0}[random.IntN(5)]
		shapes := []string{
			`(export (fn f [] VALUE))`,
			`(export (macro f [] VALUE))`,
			`(fn private [] VALUE) (export (macro f [] ` + "`" + `(private)))`,
			`(export [f] from OTHER)`,
			`(export * from OTHER)`,
			`(import [f as g] from OTHER) (export (fn f [] (+ VALUE (g))))`,
			`(import [f as g] from OTHER) (export (macro f [] (+ VALUE (g))))`,
			`(import [f as g] from OTHER) (export (macro f [] ` + "`" + `(g)))`,
			`(import other from OTHER) (export (fn f [] (other.f)))`,
			`(import other from OTHER) (export [other as f])`,
			`(import [f as other] from OTHER) (export (fn f [] (other.f)))`,
			`(export (const f [VALUE]))`,
			`(`,
		}
		if other >= files {
			shapes = shapes[:3]
		}
		p.write(name(i), strings.NewReplacer("VALUE", fmt.Sprint(step), "OTHER", `"./`+name(other)+`"`).
			Replace(shapes[random.IntN(len(shapes))]))
		if step < files-1 {
			continue
		}
		entry := name(random.IntN(files))
		got, gotErr := p.compiler.NewBuild().CompileFile(entry)
		want, wantErr := hqlc.CompileFile(entry, hqlc.Options{})
		if diff := cmp.Diff([]any{want, wantErr}, []any{got, gotErr}); diff != "" {
			t.Fatalf("%s after edit %d (-fresh +rebuilt):\n%s", entry, step, diff)
		}
		if wantErr != nil && strings.Contains(wantErr.Error(), "internal compiler error") {
			t.Fatal(wantErr)
		}
	}
}

func TestFailureNamesTheFilesToWatch(t *testing.T) {
	p := newProject(t, map[string]string{
		"app/main.hql": `(import [x] from "../lib/a.hql") (import "./b.hql") (print x)`,
		"app/b.hql":    `(import "../lib/a.hql") (export [nothing])`,
		"lib/a.hql":    `(export [x] from "./missing.hql")`,
	})
	result, list := p.failure("app/main.hql")
	var places []string
	for _, d := range list {
		places = append(places, fmt.Sprintf("%s:%d", filepath.ToSlash(d.Path), d.Column))
	}
	if diff := cmp.Diff([]string{"lib/a.hql:18", "app/b.hql:34"}, places); diff != "" {
		t.Errorf("%s\n%v", diff, list)
	}
	if diff := cmp.Diff([]string{"b.hql", "main.hql", "a.hql", "missing.hql"}, baseNames(result.WatchFiles)); diff != "" {
		t.Error(diff)
	}
	p.write("lib/missing.hql", `(export (let x 1))`)
	p.write("app/b.hql", ``)
	p.build("app/main.hql")
}

func TestLinkedFileIsOneModule(t *testing.T) {
	p := newProject(t, map[string]string{
		"main.hql":  `(import "./lib/a.hql") (import "./link/a.hql") (import "./link/../lib/a.hql")`,
		"lib/a.hql": traced("a", ""),
	})
	if err := os.Symlink("lib", "link"); err != nil {
		t.Skip(err)
	}
	p.build("main.hql", "a")
}

func TestGeneratedImport(t *testing.T) {
	const use = "(macro use [path] `(import [word] from ~path))\n"
	p := newProject(t, map[string]string{
		"main.hql":  use + `(use "./words.hql") (print (word))`,
		"words.hql": `(export (macro word [] "one"))`,
		"a.hql":     use + `(use "./b.hql") (export [word])`,
		"b.hql":     use + `(use "./a.hql") (export [word])`,
	})
	wantText(t, p.build("main.hql"), `"one"`)
	p.write("words.hql", `(export (macro word [] "two"))`)
	wantText(t, p.build("main.hql"), `"two"`)

	// Whichever of the two gets there first, neither waits for the other for ever.
	for range 20 {
		build := p.compiler.NewBuild()
		var both sync.WaitGroup
		for _, name := range []string{"a.hql", "b.hql"} {
			both.Go(func() {
				_, err := build.CompileFile(name)
				wantText(t, fmt.Sprint(err), "in turn imports this file")
			})
		}
		both.Wait()
	}
}

func TestConcurrentUseGivesTheSameCode(t *testing.T) {
	const count = 24
	files := map[string]string{"macros.hql": "(fn twice [x] (* 2 x)) (export (macro double [x] `(twice ~x)))"}
	for i := range count { // rings of three, each importing from the next
		files[fmt.Sprintf("m%d.hql", i)] = traced(fmt.Sprint("m", i), fmt.Sprintf(
			`(import [double] from "./macros.hql") (import [f as ring] from "./m%d.hql") (import [f as next] from "./m%d.hql")
			 (export (fn f [xs] (match xs (case [x & r] (map inc [(double x) (ring r) (next r)])) (default 0))))`,
			i/3*3+(i+1)%3, min(i+3, count-1)))
	}
	p := newProject(t, files)
	code := make([]string, count)
	build := p.compiler.NewBuild()
	var all sync.WaitGroup
	for i := range count {
		all.Go(func() {
			result, err := build.CompileFile(fmt.Sprintf("m%d.hql", i))
			if code[i] = result.Code; err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
	if expanded := len(strings.Fields(p.printed.String())); expanded != count {
		t.Errorf("%d expansions of %d files", expanded, count)
	}
	for i := range count {
		alone, _ := hqlc.CompileFile(fmt.Sprintf("m%d.hql", i), hqlc.Options{})
		if diff := cmp.Diff(alone.Code, code[i]); diff != "" {
			t.Errorf("m%d.hql (-alone +together):\n%s", i, diff)
		}
	}
}

func TestGivenTextWinsOverTheFile(t *testing.T) {
	p := newProject(t, map[string]string{"main.hql": `(print "saved")`})
	build := p.compiler.NewBuild()
	if _, err := build.CompileFile("main.hql"); err != nil {
		t.Fatal(err)
	}
	result, err := build.Compile("main.hql", []byte(`(print "edited")`))
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, result.Code, `"edited"`)
}

// A writerFunc is told of what macros print.
type writerFunc func()

func (f writerFunc) Write(p []byte) (int, error) {
	f()
	return len(p), nil
}

func TestCancelledBuildGivesTheErrorOfItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	compiler := hqlc.NewCompiler(hqlc.Options{Stderr: writerFunc(cancel)})
	const spin = `(macro spin [] (print "started") (while true nil)) (spin)`
	if _, err := compiler.NewBuildContext(ctx).Compile("main.hql", []byte(spin)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSettingsAreWatchedAndNotKept(t *testing.T) {
	p := newProject(t, map[string]string{"package.json": `{}`, "src/main.hql": `(export (fn f [g] (g 1)))`})
	wantText(t, p.build("src/main.hql"), "callOrLookUp")
	p.write("package.json", `{"hql": {"strict": true}}`)
	result, err := p.compiler.NewBuild().CompileFile("src/main.hql")
	if err != nil || strings.Contains(result.Code, "callOrLookUp") || !slices.Contains(baseNames(result.WatchFiles), "package.json") {
		t.Errorf("got %+v, %v", result, err)
	}
}
