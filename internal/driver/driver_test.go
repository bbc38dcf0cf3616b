package driver

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/packages"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/vfs"
)

// The package is tested mostly through the API at the module's root.

func TestPanicBecomesADiagnostic(t *testing.T) {
	m := New(Options{}).Begin().OpenText("main.hql", []byte(`(import "package")`))
	_, crash := m.Generate(Emit{Rewrite: func(string) string { panic("on purpose") }})
	if crash == nil || crash.Error() != "main.hql:1:1: error: internal compiler error: on purpose" {
		t.Fatalf("got %v", crash)
	}
	if len(crash.Notes) == 0 || !strings.Contains(crash.Notes[0].Message, "driver_test.go") {
		t.Errorf("the notes do not say where: %v", crash.Notes)
	}
}

func TestCodeFollowsTheRewriting(t *testing.T) {
	compiler := New(Options{})
	for _, want := range []string{"first", "second"} {
		m := compiler.Begin().OpenText("main.hql", []byte(`(import "package")`))
		if output, _ := m.Generate(Emit{Rewrite: func(string) string { return want }}); !strings.Contains(output.Code, want) {
			t.Errorf("no %q in:\n%s", want, output.Code)
		}
	}
}

func memory(files map[string]string) vfs.FS {
	contents := map[string][]byte{}
	for name, text := range files {
		contents[name] = []byte(text)
	}
	return vfs.Memory(contents)
}

func headlines(m *Module) string {
	var lines []string
	for _, d := range Diagnostics(Reach([]*Module{m})) {
		lines = append(lines, filepath.ToSlash(d.Error()))
	}
	return strings.Join(lines, "\n")
}

func TestUnsavedBufferIsImported(t *testing.T) {
	saved := memory(map[string]string{"main.hql": `(import [word] from "./lib/words.hql") (print (word))`})
	compiler := New(Options{})
	if m := compiler.BeginIn(t.Context(), saved).Open("main.hql"); !m.Failed() {
		t.Error("a missing file was imported")
	}
	for _, word := range []string{`"one"`, `"two"`} {
		edited := vfs.Overlay(saved, map[string][]byte{"lib/words.hql": []byte(`(export (macro word [] ` + word + `))`)})
		m := compiler.BeginIn(t.Context(), edited).Open("main.hql")
		if m.Failed() {
			t.Fatal(headlines(m))
		}
		if output, _ := m.Generate(Emit{}); !strings.Contains(output.Code, word) {
			t.Errorf("no %s in:\n%s", word, output.Code)
		}
	}
}

func TestFailureIsCached(t *testing.T) {
	var printed strings.Builder
	compiler := New(Options{Stderr: &printed})
	files := map[string]string{
		"main.hql":   `(import [check] from "./macros.hql") (check)`,
		"macros.hql": `(import [limit] from "./limit.hql") (export (macro check [] (print "ran") (when (> (limit) 1) (throw (new Error "over")))))`,
		"limit.hql":  `(export (fn limit [] 2))`,
	}
	for range 2 {
		if got := headlines(compiler.BeginIn(t.Context(), memory(files)).Open("main.hql")); !strings.Contains(got, "over") {
			t.Errorf("got %q", got)
		}
	}
	if printed.String() != "ran\n" {
		t.Errorf("two builds printed %q", printed.String())
	}
	files["limit.hql"] = `(export (fn limit [] 1))`
	if got := headlines(compiler.BeginIn(t.Context(), memory(files)).Open("main.hql")); got != "" {
		t.Errorf("the failure outlived its cause: %s", got)
	}
}

// A canceller ends a context when a macro prints.
type canceller func()

func (c canceller) Write(p []byte) (int, error) {
	c()
	return len(p), nil
}

func TestCancelledBuildLeavesNoTrace(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	runs := 0
	compiler := New(Options{Stderr: canceller(func() { runs++; cancel() })})
	files := memory(map[string]string{
		"loop.hql": `(macro spin [] (print "started") (while true nil)) (spin) (spin)`,
		"main.hql": `(import "./loop.hql")`,
		"calm.hql": `(print 1)`,
	})
	build := compiler.BeginIn(ctx, files)
	for _, name := range []string{"main.hql", "calm.hql"} {
		if m := build.Open(name); !m.Failed() || m.Diagnostics()[0].Code != source.Cancelled {
			t.Errorf("%s gave %q", name, headlines(m))
		}
	}
	if m := compiler.BeginIn(t.Context(), files).Open("calm.hql"); m.Failed() {
		t.Errorf("the next build gave %q", headlines(m))
	}
	before := runs
	ctx, cancel = context.WithCancel(t.Context())
	if compiler.BeginIn(ctx, files).Open("main.hql"); runs == before {
		t.Error("the cancelled expansion was kept")
	}
	cancel()
}

func TestSettingsFollowTheNearestManifest(t *testing.T) {
	files := map[string]string{
		"package.json":                  `{"hql": {"jsxImportSource": "preact"}}`,
		"src/main.hql":                  `(import "../inner/a.hql") (import "pkg")`,
		"inner/package.json":            `{}`,
		"inner/a.hql":                   ``,
		"node_modules/pkg/package.json": `{"main": "main.hql", "hql": {"future": 1}}`,
		"node_modules/pkg/main.hql":     ``,
	}
	compiler := New(Options{Strict: true})
	build := compiler.BeginIn(t.Context(), memory(files))
	for name, want := range map[string]packages.Settings{
		"src/main.hql": {Strict: true, JSXImportSource: "preact"}, "inner/a.hql": {Strict: true}, "node_modules/pkg/main.hql": {},
	} {
		if m := build.Open(name); m.Settings() != want || m.Failed() {
			t.Errorf("%s has %+v, want %+v\n%s", name, m.Settings(), want, headlines(m))
		}
	}
	if watched := build.Open("src/main.hql").WatchFiles(); !slices.Contains(watched, filepath.FromSlash("/package.json")) {
		t.Errorf("watching only %v", watched)
	}
	delete(files, "inner/package.json")
	files["package.json"] = "{\"hql\": {\n  \"stict\": true}}"
	if got, want := headlines(compiler.BeginIn(t.Context(), memory(files)).Open("src/main.hql")), `package.json:2:3: error: there is no hql setting "stict"`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
