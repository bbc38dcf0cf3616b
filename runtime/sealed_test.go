package runtime

import (
	"errors"
	goruntime "runtime"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"github.com/dop251/goja"
)

func evaluate(t *testing.T, s *Sealed, code string) string {
	t.Helper()
	v, err := s.Eval(code)
	if err != nil {
		return "error: " + err.Error()
	}
	return v.String()
}

func TestSealedEvaluates(t *testing.T) {
	for _, c := range []struct{ code, want string }{
		{`[typeof process, typeof setTimeout, typeof fetch, typeof require].join()`, "undefined,undefined,undefined,undefined"},
		{`[null?.f(...[1]), 1.05 ** 10].join()`, ",1.628894626777442"},
		{`[eval("let a = 1; a + 1"), eval("let a = 2; a"), Function("a", "b", "return a + b")(1, 2)].join()`, "2,2,3"},
		{`/😀|🤔x/.test("🤔x") + (1234.5).toLocaleString()`, "true1,234.5"},
		{`undeclared = 1`, "error: undeclared is not defined"},
		{`throw new RangeError("two\n  lines")`, "error: two lines"},
		{`throw "text"`, "error: text"},
		{`throw { code: 1 }`, "error: { code: 1 }"},
		{`throw { get message() { throw 1 } }`, "error: an exception that cannot be shown"},
		{`throw "x".repeat(9999)`, "error: " + strings.Repeat("x", 500) + "..."},
		{`({}).nope()`, "error: 'nope' is not a function: the object has no such member"},
		{`const f = (n) => n && [n].map(() => f(n - 1))[0] + 1; f(10000)`, "10000"},
		{`const f = () => [1].map(f); f()`, "error: Maximum call stack size exceeded"},
		{`async function* g() { yield 1 }; typeof g().next().then`, "function"},
		{"let a = 'a', n = 2; a += a; n += n; `${a + n}${[...new Array(n).fill(0)]}`", "aa40,0,0,0"},
	} {
		if got := evaluate(t, NewSealed(nil), c.code); got != c.want {
			t.Errorf("%s\ngot  %s\nwant %s", c.code, got, c.want)
		}
	}
}

func TestSealedIsDeterministicAndPrintsToStderr(t *testing.T) {
	var first, second strings.Builder
	const code = `console.log(new Map([[1, Math.random()]]))`
	evaluate(t, NewSealed(&first), code)
	evaluate(t, NewSealed(&second), code)
	if !strings.HasPrefix(first.String(), "Map(1) { 1 => 0.") || first.String() != second.String() {
		t.Errorf("printed %q, then %q", first.String(), second.String())
	}
}

func TestSealedLimitsMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("each case fills the memory that it is allowed")
	}
	for _, code := range []string{
		`"x".repeat(2 ** 30)`,
		`"x".padEnd(2 ** 30)`,
		`new Array(1e9).fill(0)`,
		`Array.from({ length: 1e9 })`,
		`new Uint8Array(1e12)`,
		`const a = []; a.length = 1e9; [...a]`,
		`const a = []; a[1e9] = 1; a.join("ab")`,
		`let s = "x"; for (let i = 0; i < 40; i++) s += s; s[0]`,
		"let s = 'x'; for (;;) s = `${s}${s}`",
		`let s = "x"; for (;;) s = s.concat(s)`,
		`let s = "x"; for (;;) s = [s, s].join("")`,
		`let s = "xx"; for (;;) s = s.replaceAll("x", s)`,
		`let a = [1]; for (;;) a = a.concat(a)`,
		`let a = [1]; for (;;) a = [...a, ...a]`,
		`const all = []; for (;;) try { all.push("x".repeat(1e6)) } catch {}`,
		`let list; for (;;) list = { next: list }`,
		`const m = new Map(); for (let i = 0; ; i++) m.set(i, [i])`,
		`const m = new WeakMap(), keys = []; do m.set(keys[keys.push({}) - 1], "x".repeat(1e5)); while (true)`,
		`const tree = (n) => n ? [tree(n - 1), tree(n - 1)] : []; tree(40)`,
		`const all = []; while (true) all.push(String.bind(null, "x".repeat(1e5)))`,
		`const all = []; for (;;) all.push(new Uint8Array(1e5), 1n << 100000n)`,
		`Array.from({ length: 1e6 }, () => "x".repeat(1e5))`,
		`Array(1e6).fill(1e5).map("".repeat.bind("x"))`,
		`new Set(function* () { for (;;) yield ["x".repeat(1e4)] }())`,
		`(function* () { for (;;) yield "x".repeat(1e4) })().toArray()`,
		`for (const p = Promise.resolve(); ; ) p.then(String)`,
		`eval("const all = []; for (;;) all.push('x'.repeat(1e5))")`,
		`new Function("all", "for (;;) all.push('x'.repeat(1e5))")([])`,
	} {
		t.Run(code, func(t *testing.T) {
			s := NewSealed(nil)
			s.watchdog.timeLimit, s.watchdog.memoryLimit = time.Hour, 8<<20
			if got := evaluate(t, s, code); !strings.HasPrefix(got, "error: used too much memory") {
				t.Errorf("got %s", got)
			}
			if got := evaluate(t, s, "1 + 1"); got != "2" {
				t.Errorf("afterwards got %s", got)
			}
		})
	}
}

func TestOnlyWhatAMacroHoldsCounts(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	s := NewSealed(nil)
	s.watchdog.timeLimit, s.watchdog.memoryLimit = time.Hour, 8<<20
	var hosts [][]byte
	for name, f := range map[string]any{
		"growHost": func() { hosts = append(hosts, make([]byte, 32<<20)) },
		"measured": func() bool { return s.watchdog.size.Swap(0) > 0 },
	} {
		if err := s.VM().Set(name, f); err != nil {
			t.Fatal(err)
		}
	}
	var before, after goruntime.MemStats
	goruntime.ReadMemStats(&before)
	got := evaluate(t, s, `
		const text = "x".repeat(1e6), rests = Array.from({ length: 100 }, (_, i) => text.slice(i));
		for (let i = 0; i < 20; i++) [1].map(() => "garbage".repeat(1e5));
		for (let i = 0; i < 3; i++) for (growHost(); !measured(); );
		rests.length`)
	if goruntime.ReadMemStats(&after); got != "100" || after.NumGC != before.NumGC {
		t.Errorf("got %s, and %d collections", got, after.NumGC-before.NumGC)
	}
}

func TestSealedLimitsTime(t *testing.T) {
	const doubled = `let a = [1]; for (let i = 0; i < 50; i++) a = [a, a]; `
	for _, code := range []string{
		`for (;;) try { for (;;); } catch {} finally {}`,
		`(async () => { for (;;) await 1 })()`,
		`function* g() { for (;;); } [1].map(() => [...g()])`,
		doubled + `String(a)`,
		doubled + `JSON.stringify(a)`,
	} {
		s := NewSealed(nil)
		s.watchdog.timeLimit = 20 * time.Millisecond
		if got := evaluate(t, s, code); got != "error: ran for more than 0.02 s" {
			t.Errorf("%s\ngot %s", code, got)
		}
		s.watchdog.timeLimit = time.Hour
		if got := evaluate(t, s, "try { null.x } catch { [1].map((x) => x + 1) }"); got != "2" {
			t.Errorf("after %s\ngot %s", code, got)
		}
	}
}

func TestGuardNestsAndSurvivesPanics(t *testing.T) {
	s := NewSealed(nil)
	own := errors.New("the caller's own")
	if err := s.Guard(func() error { return s.Guard(func() error { return own }) }); err != own {
		t.Errorf("nested error: %v", err)
	}
	for name, f := range map[string]any{
		"inner": func(code string) string { return evaluate(t, s, code) },
		"crash": func() { panic("a bug") },
	} {
		if err := s.VM().Set(name, f); err != nil {
			t.Fatal(err)
		}
	}
	if got := evaluate(t, s, `inner("throw Error('inside')") + "!"`); got != "error: inside!" {
		t.Errorf("nested Eval: %s", got)
	}
	if got := evaluate(t, s, `[1].map(() => crash())`); got != "error: the JavaScript engine failed: a bug" {
		t.Errorf("panic: %s", got)
	}
	if _, err := s.Eval(`throw 7`); !errors.As(err, new(*goja.Exception)) {
		t.Errorf("%v does not unwrap to the exception", err)
	}
}

func BenchmarkGuard(b *testing.B) {
	s := NewSealed(nil)
	for b.Loop() {
		if err := s.Guard(func() error { return nil }); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkNewSealed(b *testing.B) {
	for b.Loop() {
		NewSealed(nil)
	}
}
