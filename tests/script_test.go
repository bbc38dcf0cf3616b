package tests

import (
	"path/filepath"
	"strings"
	"testing"
)

// scriptFolder writes files, given as alternating names and texts, and makes their folder the working one.
func scriptFolder(t *testing.T, files ...string) {
	t.Helper()
	folder := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		writeFile(t, filepath.Join(folder, files[i]), files[i+1])
	}
	t.Chdir(folder)
}

func TestScriptStackCrossesFiles(t *testing.T) {
	scriptFolder(t,
		"lib/ages.hql", "(export (fn check-age! [n]\n  (when (< n 0)\n    (throw (new RangeError \"negative age\")))\n  n))\n",
		"main.hql", "(import [check-age!] from \"./lib/ages.hql\")\n(fn check-all [ages]\n  (+ 1 (first (map check-age! ages))))\n(print \"start\")\n(check-all [-2])\n")
	r := runHqlc("run", "main.hql")
	lines := strings.Split(strings.TrimSuffix(filepath.ToSlash(r.stderr), "\n"), "\n")
	want := []string{
		"lib/ages.hql:3:12",
		`    (throw (new RangeError "negative age")))`,
		"           ^",
		"",
		"RangeError: negative age",
		"    at check-age! (lib/ages.hql:3:12)",
		"    at check-all (main.hql:3:", // and no frame of the library between them
		"    at main.hql:5:",
	}
	if r.status != 1 || r.stdout != "start\n" || len(lines) != len(want) {
		t.Fatalf("got %+v", r)
	}
	for i, line := range lines {
		if !strings.HasPrefix(line, want[i]) {
			t.Errorf("line %d is %q, want %q", i+1, line, want[i])
		}
	}
}

func TestScriptFailures(t *testing.T) {
	for code, want := range map[string][]string{
		"(fn go-deep [n] (+ 1 (go-deep n)))\n(go-deep 1)":                         {"RangeError: Maximum call stack", "at go-deep (main.hql:1:", "repeats"},
		"(async fn fail-later []\n  (await 1)\n  (throw \"late\"))\n(fail-later)": {"Uncaught 'late'", "at fail-later (main.hql:3:"},
		"(setTimeout (fn []\n  (.nope {})) 1)":                                    {"main.hql:2:", "is not a function"},
		"(import fs from \"node:fs/promises\")\n(await (fs.readFile \"none\"))":   {"main.hql:2:", "ENOENT: no such file or directory, open 'none'"},
		"(import [spawn] from \"node:child_process\")\n(spawn)":                   {"child_process", "--engine node"},
	} {
		scriptFolder(t, "main.hql", code)
		r := runHqlc("run", "main.hql")
		for _, text := range want {
			if r.status != 1 || !strings.Contains(r.stderr, text) || strings.Count(r.stderr, "\n") > 20 {
				t.Errorf("%s\nwant status 1 and %q, got %d and\n%s", code, text, r.status, r.stderr)
			}
		}
	}
}

func TestScriptUsesPackages(t *testing.T) {
	scriptFolder(t,
		"node_modules/bell/package.json", `{"name": "bell", "main": "main.js"}`,
		"node_modules/bell/main.js", `
			var EventEmitter = require("events"), util = require("util");
			function Bell() { EventEmitter.call(this); }
			util.inherits(Bell, EventEmitter);
			Bell.prototype.ring = function (file) { this.emit("ring", require("path").extname(file)); };
			module.exports = Bell;`,
		"node_modules/ticks/package.json", `{"name": "ticks", "type": "module", "exports": "./index.js"}`,
		"node_modules/ticks/index.js", `
			import { setTimeout } from "node:timers/promises";
			export async function* ticks(n) { while (n) yield await setTimeout(1, n--); }`,
		"main.hql", `
			(import [default as Bell] from "bell")
			(import [ticks] from "ticks")
			(.ring (.on (new Bell) "ring" print) "a.txt")
			(print (await (.next (ticks 2))))`)
	runHqlc("run", "main.hql").expect(t, "run", ".txt\n{ value: 2, done: false }")
}
