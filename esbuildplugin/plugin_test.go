package esbuildplugin_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/google/go-cmp/cmp"

	"github.com/hqlc/hqlc/esbuildplugin"
	"github.com/hqlc/hqlc/internal/testenv"
)

func Example() {
	result := api.Build(api.BuildOptions{
		Stdin:            &api.StdinOptions{Contents: `import { area } from "./area.hql"; console.log(area(2, 3));`, ResolveDir: "testdata"},
		Bundle:           true,
		Format:           api.FormatESModule,
		MinifyWhitespace: true,
		Plugins:          []api.Plugin{esbuildplugin.New(esbuildplugin.Options{})},
	})
	for _, file := range result.OutputFiles {
		fmt.Print(string(file.Contents))
	}
	// Output: function area(w,h){return w*h}console.log(area(2,3));
}

// project writes files into a new folder, and returns the options that bundle its main.js.
func project(t *testing.T, files map[string]string) api.BuildOptions {
	options := api.BuildOptions{
		AbsWorkingDir: t.TempDir(), EntryPoints: []string{"main.js"}, Outfile: "out/main.mjs",
		Bundle: true, Format: api.FormatESModule,
		Plugins: []api.Plugin{esbuildplugin.New(esbuildplugin.Options{})},
	}
	for name, text := range files {
		write(t, options, name, text)
	}
	return options
}

func write(t *testing.T, options api.BuildOptions, name, text string) {
	t.Helper()
	path := filepath.Join(options.AbsWorkingDir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
}

func bundle(t *testing.T, options api.BuildOptions) string {
	t.Helper()
	result := api.Build(options)
	if len(result.Errors)+len(result.Warnings) > 0 {
		t.Fatalf("%+v %+v", result.Errors, result.Warnings)
	}
	return string(result.OutputFiles[len(result.OutputFiles)-1].Contents)
}

func TestLibraryAppearsOnceAndIsShaken(t *testing.T) {
	options := project(t, map[string]string{
		"main.js": `import "./a.hql"; import "./b.hql";`,
		"a.hql":   `(print (partition 2 [1 2]))`,
		"b.hql":   `(print (partition 1 [3]))`,
	})
	code := bundle(t, options)
	if strings.Count(code, "function partition(") != 1 || strings.Contains(code, "interleave") || strings.Contains(code, "node:") {
		t.Errorf("want partition once, and nothing that is unused:\n%s", code)
	}

	write(t, options, "main.js", `import { one } from "./a.hql"; console.log(one);`)
	write(t, options, "a.hql", `(export (const one 1)) (export (fn unused [] (partition 2 [1 2])))`)
	options.MinifyWhitespace = true
	if code := bundle(t, options); code != "var one=1;console.log(one);\n" {
		t.Errorf("want none of the library:\n%s", code)
	}
}

func TestSourceMapSurvivesMinifying(t *testing.T) {
	node := testenv.Node(t)
	options := project(t, map[string]string{
		"main.js":    `import { run } from "./run.hql"; run();`,
		"macros.hql": "(export (macro noting [note x] `(do (print ~note) ~x)))",
		"run.hql":    "(import [noting] from \"./macros.hql\")\n(export (fn run []\n  (noting \"é😀\" (throw (new Error \"boom\")))))",
	})
	options.Sourcemap, options.Write = api.SourceMapLinked, true
	options.MinifyWhitespace, options.MinifyIdentifiers, options.MinifySyntax = true, true, true
	bundle(t, options)
	stack, _ := exec.Command(node, "--enable-source-maps", filepath.Join(options.AbsWorkingDir, options.Outfile)).CombinedOutput()
	// (new Error is the 23rd code point of its line, and starts at the 24th UTF-16 unit.
	for _, want := range []string{filepath.Join(options.AbsWorkingDir, "run.hql") + ":3:24", `(noting "é😀"`} {
		if !strings.Contains(string(stack), want) {
			t.Errorf("no %q in:\n%s", want, stack)
		}
	}
}

func TestMessagesAreEsbuildsOwn(t *testing.T) {
	result := api.Build(project(t, map[string]string{
		"main.js":     `import "./a.hql"; import "./b.hql"; import "./package.hql";`,
		"a.hql":       `(import "./shared.hql") (prnt 1)`,
		"b.hql":       `(import "./shared.hql")`,
		"shared.hql":  "; é\n(print \"é😀\") (export [gone])",
		"package.hql": "(print 1)\n\n(import \"nowhere\")",
	}))
	var got []string
	for _, message := range append(result.Errors, result.Warnings...) {
		at := message.Location
		got = append(got, fmt.Sprintf("%s:%d %s", at.File, at.Line, at.LineText[at.Column:]))
	}
	want := []string{`package.hql:3 "nowhere")`, "shared.hql:2 gone])", "a.hql:1 prnt 1)"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatal(diff)
	}
	if warning := result.Warnings[0]; len(warning.Notes) == 0 || !strings.Contains(warning.Notes[0].Text, "print") {
		t.Errorf("the hint is not a note: %+v", warning)
	}
}

func TestWatchRecoversFromFailure(t *testing.T) {
	options := project(t, map[string]string{
		"main.js":    `import "./app.hql";`,
		"app.hql":    `(import [word] from "./macros.hql") (print (word))`,
		"macros.hql": `(import [helper] from "./helper.hql") (export (macro word [] (helper)))`,
	})
	await := watch(t, options)
	await(`macros.hql: cannot find the file "./helper.hql"`)
	write(t, options, "helper.hql", `(export (fn helper [] "first"))`)
	await(`console.log("first")`)
	write(t, options, "helper.hql", `(export`)
	await("helper.hql: ")
	write(t, options, "helper.hql", `(export (fn helper [] "second"))`)
	await(`console.log("second")`)
}

// watch starts watch mode. Its result waits for a build whose errors or output have some text.
func watch(t *testing.T, options api.BuildOptions) (await func(want string)) {
	builds := make(chan string, 100)
	options.Plugins = append(options.Plugins, api.Plugin{Name: "observe", Setup: func(build api.PluginBuild) {
		build.OnEnd(func(result *api.BuildResult) (api.OnEndResult, error) {
			var outcome string
			for _, message := range result.Errors {
				outcome += message.Location.File + ": " + message.Text + "\n"
			}
			for _, file := range result.OutputFiles {
				outcome += string(file.Contents)
			}
			builds <- outcome
			return api.OnEndResult{}, nil
		})
	}})
	builder, problem := api.Context(options)
	if problem != nil {
		t.Fatal(problem)
	}
	t.Cleanup(builder.Dispose)
	if err := builder.Watch(api.WatchOptions{}); err != nil {
		t.Fatal(err)
	}
	return func(want string) {
		t.Helper()
		for got := ""; !strings.Contains(got, want); {
			select {
			case got = <-builds:
			case <-time.After(time.Minute):
				t.Fatalf("no build gave %q; the last gave:\n%s", want, got)
			}
		}
	}
}

func TestASaveDuringABuildIsNotMissed(t *testing.T) {
	options := project(t, map[string]string{"main.js": `import "./a.hql";`, "a.hql": `(import "./b.hql")`, "b.hql": `(print 111)`})
	// By the time that esbuild loads b.hql, the compiler has read it for a.hql.
	save := sync.OnceFunc(func() { write(t, options, "b.hql", `(print 222)`) })
	options.Plugins = append([]api.Plugin{{Name: "save", Setup: func(build api.PluginBuild) {
		build.OnLoad(api.OnLoadOptions{Filter: `b\.hql$`}, func(api.OnLoadArgs) (api.OnLoadResult, error) {
			save()
			return api.OnLoadResult{}, nil
		})
	}}}, options.Plugins...)
	watch(t, options)("console.log(222)")
}

func TestImportsAreLeftToEsbuild(t *testing.T) {
	options := project(t, map[string]string{
		"app.hql": `(import [typed] from "./typed.js") (import "./outside.js") (import [word] from "mine/macros.hql")
			(import [origin] from "pkg") (print typed (word) origin)
			(export (fn page [name] (import-dynamic ` + "`./pages/${name}.hql`" + `)))`,
		"typed.ts":                      `export const typed: string = "from TypeScript";`,
		"lib/macros.hql":                `(export (macro word [] "from a macro"))`,
		"pages/one.hql":                 `(print "from a page")`,
		"node_modules/pkg/package.json": `{"exports": {"hql": "./index.hql", "default": "./built.js"}}`,
		"node_modules/pkg/index.hql":    `(export (let origin "from a source"))`,
	})
	options.External, options.Alias = []string{"./outside.js"}, map[string]string{"mine": "./lib"}
	options.EntryPoints = []string{"app.hql"}
	code := bundle(t, options)
	for _, want := range []string{`import "./outside.js"`, "from TypeScript", "from a macro", "from a page", "from a source"} {
		if !strings.Contains(code, want) {
			t.Errorf("no %s in:\n%s", want, code)
		}
	}
}

func TestWithoutBundlingAnOutputStandsAlone(t *testing.T) {
	options := project(t, map[string]string{"a.hql": `(import "./b.hql") (print (frequencies [1]))`, "b.hql": ""})
	options.EntryPoints, options.Bundle, options.OutExtension = []string{"a.hql"}, false, map[string]string{".js": ".mjs"}
	if code := bundle(t, options); !strings.Contains(code, `import "./b.mjs"`) || !strings.Contains(code, "function frequencies(") {
		t.Errorf("want the library inside, and an import of b.mjs:\n%s", code)
	}
}

// esbuild reads all of the library before it drops what is unused, so none of it may have syntax that cannot be lowered.
func TestLibrarySuitsOldTargets(t *testing.T) {
	options := project(t, map[string]string{"main.js": `export * from "hql:library";`})
	options.Target = api.ES2015
	options.Engines = []api.Engine{{Name: api.EngineSafari, Version: "11"}, {Name: api.EngineChrome, Version: "58"}, {Name: api.EngineFirefox, Version: "57"}}
	bundle(t, options)
}
