package tests

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hqlc/hqlc"
	"github.com/hqlc/hqlc/internal/testenv"
	"github.com/hqlc/hqlc/runtime/node"
)

var (
	programSeed  = flag.Uint64("program-seed", 1, "seed of the first random program")
	programCount = flag.Uint64("programs", 400, "how many random programs to try")
)

// randomProgram returns a program and what it prints. ok is false if it might never end.
func randomProgram(seed uint64) (text, output string, ok bool) {
	s := termSource{Rand: rand.New(rand.NewPCG(seed, 0))}
	s.budget = new(3 + s.IntN(40))
	s.size, s.suspend = 3+s.IntN(6), pick(s, "", "await", "yield")
	s = s.opened()
	variables := s.declare(variableNames, 2, ready)
	topLevel := s.suspend != "yield" && s.IntN(3) == 0
	if !topLevel {
		s.level++
	}
	body := s.body()

	start := map[string]string{
		"":      "(fn main [] %s)\n(fn start [] (main))",
		"await": "(async fn main [] %s)\n(fn start [] (main))",
		"yield": "(fn* main [] %s)\n(fn start [] (drain (main)))",
	}[s.suspend]
	start += "\n(note (try (await (start)) (catch e (code e))))"
	if topLevel {
		start = "(note (try (do %s) (catch e (code e))))"
	}
	text = programPrelude + fmt.Sprintf("(let %s 1)\n(let %s 2)\n", variables[0], variables[1]) + fmt.Sprintf(start, body.text) + `
(while (> kept.length 0) (note (try (recall) (catch e (code e)))))
(print (.join trace " "))`

	defer func() {
		if r := recover(); r != nil && r != any(tooLong{}) {
			panic(r)
		}
	}()
	m := &machine{cell: 0.0}
	top := &frame{machine: m, scope: s.scope, cells: map[*termVariable]scalar{variables[0]: 1.0, variables[1]: 2.0}}
	main := s.entered().closureOf(top, binder{}, body)
	m.note(caught(func() scalar { return main.call(nil) }))
	for len(m.kept) > 0 {
		m.note(caught(m.recall))
	}
	return text, strings.Join(m.trace, " "), true
}

// TestRandomProgramsAgreeWithReference is the guard against miscompiles. To try more programs:
//
//	go test ./tests -run RandomPrograms -programs 20000 -program-seed 1000
func TestRandomProgramsAgreeWithReference(t *testing.T) {
	testenv.Slow(t)
	folder := t.TempDir()
	var builds []build
	failures := 0
	for seed := *programSeed; seed < *programSeed+*programCount && failures < 5; seed++ {
		text, output, ok := randomProgram(seed)
		if !ok {
			continue
		}
		for _, flags := range [][]string{nil, {"-O"}} {
			b := build{program{name: fmt.Sprint("seed ", seed), output: output}, flags, filepath.Join(folder, fmt.Sprint(len(builds), ".mjs"))}
			compiled, err := hqlc.Compile("random.hql", []byte(text), hqlc.Options{Optimize: flags != nil})
			got := result{stderr: fmt.Sprint(err), status: 1}
			if err == nil {
				got = runOnGoja(t, compiled.Code)
			}
			if !got.printed(output) {
				failures++
				got.expect(t, fmt.Sprintln(b.name, flags)+strings.TrimPrefix(text, programPrelude), output)
				break
			}
			writeFile(t, b.script, compiled.Code)
			builds = append(builds, b)
		}
	}
	if failures == 0 && uint64(len(builds)) < *programCount {
		t.Fatalf("only %d of %d programs were short enough to try", len(builds)/2, *programCount)
	}
	t.Run("node", func(t *testing.T) {
		for batch := 0; batch < len(builds); batch += 2000 {
			checkOnNode(t, builds[batch:min(batch+2000, len(builds))])
		}
	})
}

// runOnGoja stops a program that has been miscompiled into an endless one.
func runOnGoja(t *testing.T, code string) result {
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	var stdout, stderr bytes.Buffer
	status := node.Run(ctx, node.Script{Path: "random.js", Code: code}, node.Config{Stdout: &stdout, Stderr: &stderr})
	return result{stdout.String(), stderr.String(), status}
}
