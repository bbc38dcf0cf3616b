// Command bench runs hqlc and its peers side by side, and prints times and ratios.
//
//	npm ci && go run ./bench [SECTION...]
//
// The sections are compile, start, macros, project, format, editor, match, patterns, pipeline, everyday, size and sequences, and
// may be written as flags; with none named, all run. Contenders take turns, so that a change in the
// machine's load hits them alike. No run leaves a cache for the next, and every result is checked.
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// A bench is a scratch folder, and the programs to compare.
type bench struct {
	root, scratch         string
	hqlc, esbuild, squint string
}

type section struct {
	name string
	run  func(*bench)
}

func main() {
	log.SetFlags(0)
	sections := []section{
		{"compile", (*bench).compile},
		{"start", (*bench).start},
		{"macros", (*bench).macros},
		{"project", (*bench).project},
		{"format", (*bench).format},
		{"editor", (*bench).editor},
		{"match", (*bench).match},
		{"patterns", (*bench).patterns},
		{"pipeline", (*bench).pipeline},
		{"everyday", (*bench).everyday},
		{"varied", (*bench).varied},
		{"size", (*bench).size},
		{"sequences", (*bench).sequences},
	}
	var wanted []string
	for _, arg := range os.Args[1:] {
		name := strings.TrimLeft(arg, "-")
		wanted = append(wanted, name)
		if !slices.ContainsFunc(sections, func(s section) bool { return s.name == name }) {
			log.Fatalf("there is no section %q", name)
		}
	}
	b := setUp()
	allowHugePages(false) // macOS and Windows have none
	defer func() { check(os.RemoveAll(b.scratch)) }()
	fmt.Printf("%s/%s, %d cores, %s, Node %s, esbuild %s\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version(),
		b.output("node", "--version"), b.output(b.esbuild, "--version"))
	for _, s := range sections {
		if len(wanted) == 0 || slices.Contains(wanted, s.name) {
			s.run(b)
		}
	}
}

func setUp() *bench {
	b := &bench{}
	b.root = filepath.Dir(b.output("go", "env", "GOMOD"))
	modules := filepath.Join(b.root, "node_modules")
	b.esbuild, b.squint = filepath.Join(modules, ".bin", "esbuild"), filepath.Join(modules, ".bin", "squint")
	if _, err := os.Stat(b.squint); err != nil {
		log.Fatal(`the peers are missing: run "npm ci" first`)
	}
	scratch := must(os.MkdirTemp("", "hqlc-bench"))
	b.hqlc = filepath.Join(scratch, "hqlc")
	b.output("go", "build", "-o", b.hqlc, "github.com/hqlc/hqlc/cmd/hqlc")
	b.scratch = scratch
	check(os.Symlink(modules, filepath.Join(scratch, "node_modules")))
	check(os.CopyFS(scratch, os.DirFS(filepath.Join(b.root, "bench", "programs"))))
	b.write("package.json", `{"type": "module"}`)
	return b
}

func (b *bench) write(name, text string) {
	path := filepath.Join(b.scratch, name)
	check(os.MkdirAll(filepath.Dir(path), 0o755))
	check(os.WriteFile(path, []byte(text), 0o644))
}

func heading(format string, args ...any) {
	title := fmt.Sprintf(format, args...)
	fmt.Printf("\n%s\n%s\n", title, strings.Repeat("-", len(title)))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}
