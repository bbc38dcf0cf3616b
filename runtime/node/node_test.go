package node_test

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"github.com/hqlc/hqlc/internal/testenv"
	"github.com/hqlc/hqlc/runtime/node"
)

// An outcome is all that a user sees of a run.
type outcome struct {
	stdout, stderr string
	status         int
}

func (o outcome) String() string {
	return fmt.Sprintf("%s-- stderr --\n%s-- status %d --\n", o.stdout, o.stderr, o.status)
}

func run(t *testing.T, s node.Script, c node.Config) outcome {
	var stdout, stderr strings.Builder
	c.Stdout, c.Stderr = &stdout, &stderr
	status := node.Run(t.Context(), s, c)
	return outcome{stdout.String(), stderr.String(), status}
}

// compareWithNode runs a module on both, each in an empty folder.
func compareWithNode(t *testing.T, code, input string, args ...string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "script.mjs")
	if err := os.WriteFile(path, []byte(code), 0o600); err != nil {
		t.Fatal(err)
	}
	env := []string{"GREETING=a=b", "NODE_NO_WARNINGS=1"}
	var stdout, stderr strings.Builder
	command := exec.Command(testenv.Node(t), append([]string{path}, args...)...)
	command.Dir, command.Env, command.Stdin, command.Stdout, command.Stderr = t.TempDir(), env, strings.NewReader(input), &stdout, &stderr
	if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	want := outcome{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
	if want.stdout == "" || want.status == 1 {
		t.Fatalf("the script does not work on Node:\n%s", want.stderr)
	}

	t.Chdir(t.TempDir())
	got := run(t, node.Script{Path: path, Code: code}, node.Config{Args: args, Env: env, Stdin: strings.NewReader(input)})
	if got != want {
		t.Error(udiff.Unified("node", "host", want.String(), got.String()))
	}
}

func TestScriptsBehaveAsOnNode(t *testing.T) {
	paths, err := filepath.Glob("testdata/node/*.mjs")
	if err != nil || len(paths) == 0 {
		t.Fatal("no scripts: ", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			code, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			compareWithNode(t, string(code), "", "one", "--two")
		})
	}
}

func TestStandardInputReadsAsOnNode(t *testing.T) {
	// Long enough to come in several chunks, some of which end inside a character.
	input := "first\r\n\n" + strings.Repeat("é日😀\n", 20_000) + "no newline"
	const summary = `const show = (s) => console.log(s.length, JSON.stringify(s.slice(0, 12) + s.slice(-14)), s.includes("\ufffd"));`
	for name, code := range map[string]string{
		"whole":    `import fs from "node:fs"; show(fs.readFileSync(0, "utf8"))`,
		"iterator": `const parts = []; for await (const part of process.stdin) parts.push(part); show(Buffer.concat(parts).toString())`,
		"events":   `let s = ""; process.stdin.setEncoding("utf8").on("data", (part) => s += part).on("end", () => show(s))`,
		"lines": `import { createInterface } from "node:readline"; const lines = [];
			for await (const line of createInterface({ input: process.stdin })) lines.push(line); show(lines.join("|"))`,
		"line events": `import rl from "node:readline"; const lines = [];
			rl.createInterface({ input: process.stdin }).on("line", (l) => lines.push(l)).on("close", () => show(lines.join("|")))`,
		"question": `import rl from "node:readline/promises"; const io = rl.createInterface({ input: process.stdin, output: process.stdout });
			show(await io.question("name? ")); io.close()`,
		"readable": `let s = ""; process.stdin.setEncoding("utf8").on("readable", () => { for (let part; (part = process.stdin.read()) !== null;) s += part })
			.on("end", () => show(s))`,
		"pipe": `process.stdin.pipe(process.stdout)`,
	} {
		t.Run(name, func(t *testing.T) { compareWithNode(t, summary+code, input) })
	}
}

func TestFetchBehavesAsOnNode(t *testing.T) {
	mux := http.NewServeMux()
	mux.HandleFunc("/echo", func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		w.Header()["X-Many"] = []string{"a", "b"}
		_, _ = fmt.Fprintf(w, `{"method":%q,"type":%q,"token":%q,"body":%q}`, r.Method, r.Header.Get("Content-Type"), r.Header.Get("X-Token"), body)
	})
	mux.HandleFunc("/big", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, strings.Repeat("é", 200_000)) })
	mux.HandleFunc("/never", func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	mux.HandleFunc("/broken", func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	mux.Handle("/moved", http.RedirectHandler("/echo", http.StatusFound))
	server := httptest.NewServer(mux)
	defer server.Close()
	compareWithNode(t, `
		const log = console.log, base = process.argv[2], get = (path, init) => fetch(new URL(path, base), init);
		let r = await get("/moved");
		log(r.status, r.statusText, r.ok, r.redirected, r.url.slice(base.length), r.headers.get("X-MANY"), await r.clone().text(), await r.json(), r.bodyUsed);
		log(await r.text().catch((e) => e.name));
		for (const body of ["é", new URLSearchParams({ a: "b c" }), Uint8Array.of(65)]) {
			log(await (await get("/echo", { method: "post", body, headers: { "x-token": "t" } })).json());
		}
		log(await (await fetch(new Request(base + "/echo", { method: "PUT", body: "b" }))).json());
		r = await get("/missing");
		log(r.status, r.ok, (await get("/moved", { redirect: "manual" })).status, (await (await get("/big")).text()).length);
		let size = 0;
		for await (const chunk of (await get("/big")).body) size += chunk.length;
		log(size, await get("/never", { signal: AbortSignal.timeout(20) }).catch((e) => e.name));
		log(await get("/broken").catch((e) => e.name + e.message), await fetch("nowhere").catch((e) => e.message));
		log([...new Headers({ B: "1", a: " 2 " })], await Response.json({ a: 1 }).json(), new Response("x", { status: 404 }).ok);
	`, "", server.URL)
}
