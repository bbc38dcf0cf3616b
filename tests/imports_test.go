package tests

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const modulePath = "github.com/hqlc/hqlc"

// layers says which of the project's packages each may import. "." is the root, and a name that
// ends in /... covers a folder. A package follows the first row that covers it.
var layers = []struct{ packages, mayImport string }{
	{"internal/vfs internal/arena internal/parallel internal/esregexp internal/testenv stdlib", ""},
	{"internal/source", "internal/vfs"},
	{"internal/packages", "internal/vfs internal/source"},
	{"internal/heap/...", "internal/heap/..."},
	{"internal/core", "internal/source"},
	{"reader", "internal/source internal/esregexp"},
	{"internal/format", "internal/source reader stdlib"},
	{"internal/js internal/fuse internal/annotation", "internal/source internal/core internal/parallel"},
	{"match internal/unused", "internal/source internal/arena internal/core reader"},
	{"syntaxrules", "internal/source internal/arena reader match"},
	{"macro", "internal/source internal/arena internal/core internal/annotation reader match syntaxrules stdlib"},
	{"codegen", "internal/source internal/core internal/js internal/parallel"},
	{"internal/typescript", "internal/source internal/core internal/js internal/annotation reader"},
	{"internal/unparse", "internal/source internal/core reader macro"},

	{"runtime/node/...", "runtime/... internal/core"},
	{"runtime/...", "runtime/internal/..."},
	{"internal/comptime", "internal/source internal/core reader macro codegen runtime"},

	{"internal/driver", belowDriver},
	{".", belowDriver + " internal/driver"},
	{"internal/build/... esbuildplugin", belowDriver + " internal/driver internal/build/..."},
	{"internal/ide", belowDriver + " internal/driver internal/format internal/unparse internal/build/watch"},
	{"internal/playground", belowDriver + " internal/driver internal/unparse"},
	{"internal/cli/... cmd/... bench/... tests/...", "..."},
}

const belowDriver = "internal/source internal/parallel internal/vfs internal/packages internal/core internal/js internal/fuse internal/unused internal/comptime internal/typescript reader macro codegen stdlib"

func covers(patterns, name string) bool {
	return slices.ContainsFunc(strings.Fields(patterns), func(pattern string) bool {
		folder, isTree := strings.CutSuffix(pattern, "...")
		return pattern == name || isTree && strings.HasPrefix(name+"/", folder)
	})
}

// goList returns the lines that go list prints at the root of the project.
func goList(t *testing.T, env []string, args ...string) []string {
	t.Helper()
	list := exec.Command("go", append([]string{"list"}, args...)...)
	var stderr strings.Builder
	list.Dir, list.Env, list.Stderr = "..", append(os.Environ(), env...), &stderr
	output, err := list.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &stderr)
	}
	return strings.Split(strings.TrimSpace(string(output)), "\n")
}

func TestImportsFollowTheLayers(t *testing.T) {
	for _, line := range goList(t, nil, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...") {
		var names []string
		for path := range strings.FieldsSeq(line) {
			if name, ours := strings.CutPrefix(path, modulePath+"/"); ours {
				names = append(names, name)
			} else if path == modulePath {
				names = append(names, ".")
			}
		}
		row := slices.IndexFunc(layers, func(l struct{ packages, mayImport string }) bool { return covers(l.packages, names[0]) })
		if row < 0 {
			t.Errorf("%s needs a row in layers", names[0])
			continue
		}
		for _, imported := range names[1:] {
			if !covers(layers[row].mayImport, imported) {
				t.Errorf("%s may not import %s", names[0], imported)
			}
		}
	}
}

func TestTheCompilerLinksNoNetwork(t *testing.T) {
	for _, path := range goList(t, nil, "-deps", ".") {
		if path == "net" || path == "net/http" || path == "os/exec" || path == "os/signal" {
			t.Errorf("package hqlc links %s", path)
		}
	}
}

func TestTheCompilerBuildsForTheBrowser(t *testing.T) {
	if testing.Short() {
		t.Skip("the first run compiles Go's library for js/wasm")
	}
	goList(t, []string{"GOOS=js", "GOARCH=wasm"}, "-export", ".") // which compiles, and does not link
}
