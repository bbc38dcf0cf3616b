package node_test

import (
	"bufio"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/hqlc/hqlc/internal/testenv"
	"github.com/hqlc/hqlc/runtime/node"
)

func TestFailuresAreReported(t *testing.T) {
	for _, c := range []struct {
		name, code string
		want       outcome
	}{
		{"error of a subclass", "class Oops extends Error { constructor() { super('no') } }\nfunction f() {\n\tthrow new Oops()\n}\nconsole.log(1); f()",
			outcome{"1\n", "main.js:3:8\n\tthrow new Oops()\n\t      ^\n\nOops [Error]: no\n    at f (main.js:3:8)\n    at main.js:5:18\n", 1}},
		{"implicit constructor", "class AError extends Error {}\nthrow new AError('no')",
			outcome{"", "main.js:2:7\nthrow new AError('no')\n      ^\n\nAError: no\n    at main.js:2:7\n", 1}},
		{"other value", "await 1\nthrow { a: 1 }",
			outcome{"", "main.js:2:1\nthrow { a: 1 }\n^\n\nUncaught { a: 1 }\n    at main.js:2:1\n", 1}},
		{"rejection", "Promise.reject('x'); setTimeout(() => console.log('never'))",
			outcome{"", "main.js:1:15\nPromise.reject('x'); setTimeout(() => console.log('never'))\n              ^\n\nUncaught 'x'\n    at main.js:1:15\n", 1}},
		{"lowered", ";import 'node:os'\nasync function* g() {\n  null.x\n}\nawait g().next()",
			outcome{"", "main.js:3:8\n  null.x\n       ^\n\nTypeError: Cannot read property 'x' of undefined or null\n    at g (main.js:3:8)\n    at main.js:5:11\n", 1}},
		{"stack property", "function f() { return Error('e') }\nconst e = f(), o = { stack: [] }\no.stack.push(e?.stack); console.log(o.stack[0], o.no?.a.stack)",
			outcome{"Error: e\n    at f (main.js:1:28)\n    at main.js:2:12 undefined\n", "", 0}},
		{"unsettled await", "await new Promise(() => {})",
			outcome{"", "main.js: error: a top-level await never finished: nothing is left that could settle its promise\n", 13}},
		{"exit", "process.on('exit', console.log); try { [1].map(() => process.exit(4)) } finally { console.log('never') }",
			outcome{"4\n", "", 4}},
		{"syntax", "let x = ;", outcome{"", "SyntaxError: Unexpected \";\" (main.js:1:9)\n", 1}},
		{"handled", "process.on('uncaughtException', console.log); throw 5", outcome{"5 unhandledRejection\n", "", 0}},
	} {
		got := run(t, node.Script{Path: "main.js", Code: c.code, Plain: !strings.Contains(c.code, "await")}, node.Config{})
		if got != c.want {
			t.Errorf("%s: got\n%v\nwant\n%v", c.name, got, c.want)
		}
	}
}

func TestMissingModulesNameTheOtherEngine(t *testing.T) {
	for _, code := range []string{
		`import "node:net"`, `import { spawn } from "child_process"`, `import { watch } from "node:fs"`,
		`await import("node:http")`, `require("zlib")`, `new Intl.Locale()`, `process.getBuiltinModule("node:vm")`,
	} {
		if got := run(t, node.Script{Code: code}, node.Config{}); got.status != 1 || !strings.Contains(got.stderr, "--engine node") {
			t.Errorf("%s: got\n%v", code, got)
		}
	}
}

func TestEveryModuleLoads(t *testing.T) {
	for name := range strings.FieldsSeq(`assert assert/strict buffer child_process console crypto events fs fs/promises module os path path/posix
		perf_hooks process readline readline/promises timers timers/promises tty url util util/types`) {
		code := `import m, * as all from "node:` + name + `"; console.log(m === require("` + name + `"), Object.keys(all).length > 1)`
		if got := run(t, node.Script{Code: code}, node.Config{}); !node.HasModule(name) || got.stdout != "true true\n" {
			t.Errorf("%s: got\n%v", name, got)
		}
	}
}

func TestRecursion(t *testing.T) {
	testenv.Slow(t)
	got := run(t, node.Script{Path: "r.js", Plain: true, Code: `
		const deep = (n) => n && [n].map(() => deep(n - 1))[0] + 1;
		console.log(deep(10000));
		try { JSON.parse("[".repeat(1e7)) } catch (e) { console.log(e.name) }
		const later = async () => later();
		later().catch(() => {});
		function ping() { pong() }
		function pong() { ping() }
		ping()`}, node.Config{})
	if got.stdout != "10000\nRangeError\n" || got.status != 1 || strings.Count(got.stderr, "\n") > 12 ||
		!strings.Contains(got.stderr, "RangeError: Maximum call stack size exceeded") || !strings.Contains(got.stderr, "the 2 frames above repeat") {
		t.Errorf("got\n%v", got)
	}
}

func TestStacksFollowTheSourceMap(t *testing.T) {
	// Minifying changes every name and position, as a compiler would.
	built := api.Transform("function outer() {\n  inner('é😀', 1);\n}\nfunction inner() {\n  '😀'; throw new Error('x');\n}\nouter();\n", api.TransformOptions{
		Sourcefile: "app.src", Sourcemap: api.SourceMapExternal, Format: api.FormatESModule, MinifyIdentifiers: true, MinifyWhitespace: true,
	})
	reads := 0
	s := node.Script{Path: "app.js", Code: "console.log(1)", SourceMap: func() string { reads++; return string(built.Map) }}
	if run(t, s, node.Config{}); reads != 0 {
		t.Error("the source map was read with no stack to show")
	}
	s.Code = string(built.Code)
	const want = "app.src:5:14\n  '😀'; throw new Error('x');\n              ^\n\nError: x\n" +
		"    at inner (app.src:5:14)\n    at outer (app.src:2:3)\n    at app.src:7:1\n"
	if got := run(t, s, node.Config{}); got.stderr != want {
		t.Errorf("got\n%v\nwant\n%s", got, want)
	}
}

// A oneModule is a loader for which every specifier but "missing" leads to the same place.
type oneModule struct {
	node.Loader
	module *node.Module
}

func (l oneModule) Load(_ string, r *node.Request) (*node.Module, error) {
	if r.Specifier == "missing" {
		return nil, errors.New("no such file")
	}
	return l.module, nil
}

func TestDynamicImport(t *testing.T) {
	lib, err := node.Parse(node.Script{Path: "lib.js", Code: `console.log("ran"); export let n = await 1; export const bump = () => n++;
		export default "d"; export * from "node:tty"; export { sep as "a-b" } from "path"`})
	if err != nil {
		t.Fatal(err)
	}
	c := node.Config{Loader: oneModule{module: lib}}
	got := run(t, node.Script{Code: `const [a, b] = await Promise.all([import("./lib"), import("./x/../lib")]);
		a.bump(); console.log(a === b, a.n, a.default, a["a-b"], typeof a.isatty, await import("missing").catch((e) => e.message))`}, c)
	if want := (outcome{stdout: "ran\ntrue 2 d / function no such file\n"}); got != want {
		t.Errorf("got\n%v", got)
	}
}

func TestOutputKeepsItsOrderWithErrors(t *testing.T) {
	var both strings.Builder
	node.Run(t.Context(), node.Script{Code: `console.log(1); console.error(2); console.log(3)`}, node.Config{Stdout: &both, Stderr: &both})
	if both.String() != "1\n2\n3\n" {
		t.Errorf("got %q", both.String())
	}
}

func TestOutputAppearsAndTheScriptCanBeEnded(t *testing.T) {
	for _, c := range []struct {
		code   string
		status int
	}{
		{`for (;;);`, 130},
		{`setTimeout(() => {}, 1e6)`, 130},
		{`require("fs").readFileSync(0)`, 130},
		{`for (;;) console.log("more")`, 141},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		output, stdout := io.Pipe()
		stdin, input := io.Pipe()
		status := make(chan int)
		go func() {
			status <- node.Run(ctx, node.Script{Code: `console.log("ready");` + c.code}, node.Config{Stdin: stdin, Stdout: stdout})
		}()
		if line, err := bufio.NewReader(output).ReadString('\n'); line != "ready\n" {
			t.Errorf("%s: read %q, %v", c.code, line, err)
		}
		if c.status == 130 {
			cancel()
		} else {
			_ = output.Close()
		}
		if got := <-status; got != c.status {
			t.Errorf("%s: status %d", c.code, got)
		}
		cancel()
		_ = input.Close()
	}
}

// A signalWriter cancels a context when a script prints.
type signalWriter struct{ cancel chan context.CancelFunc }

func (w signalWriter) Write(p []byte) (int, error) {
	(<-w.cancel)()
	return len(p), nil
}

func TestHostSurvivesAnyInput(t *testing.T) {
	printed := signalWriter{make(chan context.CancelFunc, 1)}
	h := node.NewHost(node.Config{Stdout: printed})
	defer h.Close()
	for _, c := range []struct{ code, want string }{
		{`var n = 1, point = { x: 1, xy: 2 }; let ticks = 0; (async () => ["s"])()`, "'s'"},
		{`(async () => [Promise.resolve(n)])()`, "Promise { 1 }"},
		{`(async () => { throw 5 })()`, "Uncaught 5"},
		{`nope`, "ReferenceError: nope is not defined"},
		{`(`, "SyntaxError"},
		{`console.log(); for (;;);`, "context canceled"},
		{`(async () => { await 1; console.log(); [1].map(() => { for (;;); }) })()`, "context canceled"},
		{`console.log(); new Promise(() => {})`, "context canceled"},
		{`(function f() { f() })()`, "Maximum call stack"},
		{`process.exit(3)`, "exit status 3"},
		{`setInterval(() => ticks++, 1); (async () => [0])()`, "0"},
		{`new Promise((done) => setTimeout(() => done([ticks > 0]), 20))`, "true"},
		{`async function* g() { yield n }; (async () => [(await g().next()).value + (await import("node:path")).sep])()`, "'1/'"},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		if strings.Contains(c.code, "console.log") {
			printed.cancel <- cancel
		}
		shown, err := h.Evaluate(ctx, node.Script{Path: "repl", Code: c.code})
		if cancel(); err == nil && shown != c.want || err != nil && (len(c.want) < 5 || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%s: got %q, %v", c.code, shown, err)
		}
	}
	for path, want := range map[string]string{"": "point", "point": "xy", "process.stdout": "write", "ticks": "toFixed"} {
		if got := h.Complete(path); !slices.Contains(got, want) {
			t.Errorf("Complete(%q) = %v", path, got)
		}
	}
	if got := h.Complete("point.no.such"); len(got) > 0 {
		t.Errorf("completed a missing path: %v", got)
	}
}

func BenchmarkStartUp(b *testing.B) {
	for b.Loop() {
		node.Run(b.Context(), node.Script{Code: `console.log("hi")`, Plain: true}, node.Config{Stdout: io.Discard})
	}
}
