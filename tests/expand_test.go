package tests

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/hqlc/hqlc/internal/testenv"
)

// What hqlc expand prints is a program, and must do what the original does.
func TestExpandedProgramsBehaveTheSame(t *testing.T) {
	testenv.Slow(t)
	for _, archive := range []string{"language", "pitfalls", "macros", "match", "sequences", "syntax-rules", "modules", "library", "declarations",
		"more-patterns", "patterns-collections", "patterns-repeats", "patterns-macros"} {
		t.Run(archive, func(t *testing.T) {
			t.Parallel()
			folder, files := t.TempDir(), map[string]string{}
			for _, file := range txtar.Parse([]byte(readFile(t, "testdata/cases/"+archive+".txtar"))).Files {
				files[file.Name] = string(file.Data)
			}
			for name, program := range files {
				output, runs := files[strings.TrimSuffix(name, ".hql")+".out"]
				if !runs || strings.Contains(name, "/") || !strings.HasSuffix(name, ".hql") {
					continue
				}
				path := filepath.Join(folder, name)
				writeFile(t, path, program)
				expanded := runHqlc("expand", path)
				writeFile(t, path, expanded.stdout)
				runHqlc("run", path).expect(t, name+"\n"+expanded.stdout+expanded.stderr, output)
			}
		})
	}
}
