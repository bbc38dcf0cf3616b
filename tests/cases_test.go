package tests

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

func TestCases(t *testing.T) {
	for _, path := range glob(t, "testdata/cases/*.txtar") {
		t.Run(stem(path), func(t *testing.T) {
			t.Parallel()
			checkArchive(t, txtar.Parse([]byte(readFile(t, path))))
		})
	}
}

// stressCase matches the names of the cases that go to a limit, and so take seconds.
var stressCase = regexp.MustCompile(`stack|tail-calls|endless|hopeless|-twice$`)

func checkArchive(t *testing.T, archive *txtar.Archive) {
	folder := t.TempDir()
	names := map[string]bool{}
	for _, file := range archive.Files {
		if names[file.Name] {
			t.Fatalf("%s occurs twice", file.Name)
		}
		names[file.Name] = true
		writeFile(t, filepath.Join(folder, file.Name), string(file.Data))
	}
	var programs []program
	for _, file := range archive.Files {
		name := stem(file.Name)
		if testing.Short() && stressCase.MatchString(name) {
			continue
		}
		switch strings.TrimPrefix(file.Name, name) {
		case ".out":
			programs = append(programs, program{name, entryPoint(folder, name), string(file.Data)})
		case ".err":
			t.Run("refused/"+name, func(t *testing.T) { checkRefused(t, entryPoint(folder, name), string(file.Data)) })
		case ".warn":
			t.Run("warned/"+name, func(t *testing.T) { checkWarned(t, entryPoint(folder, name), string(file.Data)) })
		case ".hql":
			if !names[name+".out"] && !names[name+".err"] && !names[name+".warn"] {
				t.Errorf("%s has no .out, .err or .warn", file.Name)
			}
		}
	}
	checkPrograms(t, programs)
}

func entryPoint(folder, name string) string {
	path := filepath.Join(folder, name+".hql")
	if _, err := os.Stat(path); err != nil {
		return filepath.Join(folder, name, "main.hql")
	}
	return path
}

// checkRefused checks that a program fails to compile as its .err file says.
func checkRefused(t *testing.T, path, expected string) {
	lines := strings.Split(strings.TrimSpace(expected), "\n")
	lines[0] = path + ":" + lines[0] + ": error: "
	for _, args := range [][]string{{"build", path}, {"build", "-O", path}} {
		r := runHqlc(args...)
		for _, want := range lines {
			if r.status != 1 || r.stdout != "" || !strings.Contains(r.stderr, want) {
				t.Fatalf("want exit status 1, no output and %q; got %d and\n%s%s", want, r.status, r.stdout, r.stderr)
			}
		}
	}
}

// Each example has its output beside it, and no warning in strict mode.
func TestExamples(t *testing.T) {
	var programs []program
	for _, path := range glob(t, "../examples/*.hql") {
		if r := runHqlc("check", "--strict", "--deny-warnings", path); r.status != 0 {
			t.Error(r.stderr)
		}
		programs = append(programs, program{stem(path), path, readFile(t, strings.TrimSuffix(path, ".hql")+".out")})
	}
	checkPrograms(t, programs)
}
