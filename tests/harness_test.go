package tests

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/aymanbagabas/go-udiff"

	"github.com/hqlc/hqlc/internal/cli"
	"github.com/hqlc/hqlc/internal/testenv"
)

// A program is an HQL file, and what it should print.
type program struct {
	name, path, output string
}

// A result is how a command ended.
type result struct {
	stdout, stderr string
	status         int
}

func (r result) printed(output string) bool {
	return r.status == 0 && strings.TrimRight(r.stdout, " \n") == strings.TrimRight(output, " \n")
}

func (r result) expect(t *testing.T, way, output string) {
	t.Helper()
	if !r.printed(output) {
		t.Errorf("%s: exit status %d\n%s%s", way, r.status, udiff.Unified("want", "got", output, r.stdout), r.stderr)
	}
}

// patience is how long a command may take, so that a program that never ends fails only its own test.
const patience = 2 * time.Minute

// runHqlc runs the command line in this process, which is several times quicker than starting another.
func runHqlc(args ...string) result {
	done := make(chan result, 1)
	go func() {
		var stdout, stderr bytes.Buffer
		status := cli.Main(args, strings.NewReader(""), &stdout, &stderr)
		done <- result{stdout.String(), stderr.String(), status}
	}()
	select {
	case r := <-done:
		return r
	case <-time.After(patience):
		return result{stderr: fmt.Sprint("still running after ", patience), status: -1}
	}
}

func runNode(t *testing.T, args ...string) result {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(ctx, testenv.Node(t), args...)
	command.Stdout, command.Stderr = &stdout, &stderr
	command.Env = append(os.Environ(), "FORCE_COLOR=0")
	if err := command.Run(); command.ProcessState == nil {
		t.Fatal(err)
	}
	return result{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
}

// A build is a program compiled to a JavaScript file.
type build struct {
	program
	flags  []string
	script string
}

// checkPrograms runs each program on goja and on Node, with and without -O. Under -short it runs each one way.
func checkPrograms(t *testing.T, programs []program) {
	var (
		mutex  sync.Mutex
		builds []build
	)
	folder := t.TempDir()
	t.Run("goja", func(t *testing.T) {
		for i, p := range programs {
			t.Run(p.name, func(t *testing.T) {
				t.Parallel()
				runHqlc("run", p.path).expect(t, "with -O", p.output)
				if testing.Short() {
					return
				}
				plain := compile(t, p, filepath.Join(folder, fmt.Sprint(i, ".mjs")))
				optimized := compile(t, p, filepath.Join(folder, fmt.Sprint(i, ".O.mjs")), "-O")
				runHqlc("run", "--optimize=false", p.path).expect(t, "without -O", p.output)
				mutex.Lock()
				defer mutex.Unlock()
				builds = append(builds, plain, optimized)
			})
		}
	})
	if len(builds) > 0 {
		t.Run("node", func(t *testing.T) { checkOnNode(t, builds) })
	}
}

func compile(t *testing.T, p program, script string, flags ...string) build {
	t.Helper()
	args := append([]string{"build", p.path, "-o", script}, flags...)
	if text := readFile(t, p.path); strings.HasPrefix(text, "; not bundled") { // it needs modules that stay apart
		tree := script + ".tree"
		writeFile(t, filepath.Join(tree, "package.json"), `{"type": "module"}`)
		args, script = append([]string{"build", p.path, "--outdir", tree}, flags...), filepath.Join(tree, stem(p.path)+".js")
	} else if strings.Contains(text, "(import") {
		args = append(args, "--bundle", "--platform", "node")
	}
	if r := runHqlc(args...); r.status != 0 {
		t.Fatalf("hqlc %s: exit status %d\n%s", strings.Join(args, " "), r.status, r.stderr)
	}
	return build{p, flags, script}
}

// checkOnNode runs the builds one after another in a single process, as Node takes longer to
// start than to run most of them. One that fails there is judged by a run on its own.
func checkOnNode(t *testing.T, builds []build) {
	args := glob(t, "testdata/run-each.mjs")
	for _, b := range builds {
		args = append(args, b.script)
	}
	outputs := json.NewDecoder(strings.NewReader(runNode(t, args...).stdout))
	for _, b := range builds {
		var output string
		if err := outputs.Decode(&output); err != nil || !(result{stdout: output}).printed(b.output) {
			runNode(t, b.script).expect(t, fmt.Sprint(b.name, " ", b.flags), b.output)
		}
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

// glob returns the absolute paths that match a pattern, of which there must be some.
func glob(t *testing.T, pattern string) []string {
	t.Helper()
	pattern, err := filepath.Abs(pattern)
	if err != nil {
		t.Fatal(err)
	}
	paths, err := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	return paths
}

// stem returns the name of a file without its folder and extension.
func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }
