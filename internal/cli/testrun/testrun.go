// Package testrun runs test files for "hqlc test".
//
// Each file gets a process, which runs it as "hqlc run" would, after runner.mjs. That reports each step on
// standard output, and this package keeps the time. So a test that hangs, loops, crashes or exits is dealt
// with in one way on both engines: its process ends, and a new one goes on from the next test (file.go).
package testrun

import (
	"context"
	_ "embed"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/hqlc/hqlc/internal/build/outdir"
	"github.com/hqlc/hqlc/internal/cli/script"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/vfs"
	"github.com/hqlc/hqlc/reader"
)

// Options say how to run tests.
type Options struct {
	// Arguments make hqlc run one file by way of Open. The file follows them, and then the script's argument.
	Arguments      []string
	Filter         string
	Update         bool
	Timeout        time.Duration
	Stdout, Stderr io.Writer
	Color          bool
}

// Find lists the files among paths, and the test files in the folders among them.
func Find(paths []string) (files []string, err error) {
	seen := map[string]bool{}
	for _, path := range paths {
		found := []string{path}
		if info, err := os.Stat(path); err != nil {
			return nil, fmt.Errorf("there is no file or folder %s", path)
		} else if info.IsDir() {
			if found, err = outdir.SourcesIn(path); err != nil {
				return nil, err
			}
			found = slices.DeleteFunc(found, func(name string) bool { return !strings.HasSuffix(name, ".test.hql") })
		} else if !strings.HasSuffix(path, ".hql") {
			return nil, fmt.Errorf("%s is not an HQL file", path)
		}
		for _, file := range found {
			if real := driver.RealPath(file); !seen[real] {
				seen[real], files = true, append(files, file)
			}
		}
	}
	if files == nil {
		return nil, fmt.Errorf("there are no *.test.hql files in %s", strings.Join(paths, " or "))
	}
	return files, nil
}

// Run runs files side by side, and reports them in order. It stops early only if ctx ends.
func Run(ctx context.Context, files []string, options Options) Totals {
	results, cores := make([]chan *fileRun, len(files)), make(chan struct{}, runtime.GOMAXPROCS(0))
	for i := range results {
		results[i] = make(chan *fileRun, 1)
	}
	go func() {
		for i, name := range files {
			cores <- struct{}{}
			go func() {
				results[i] <- runFile(ctx, name, options)
				<-cores
			}()
		}
	}()
	report := newReport(options)
	for _, result := range results {
		if file := <-result; ctx.Err() == nil {
			report.add(file)
		}
	}
	if ctx.Err() == nil {
		report.summarize()
	}
	return report.Totals
}

//go:embed runner.mjs
var runner []byte

// Neither of these is on the disk.
const (
	mainName   = "<test>"
	runnerName = ".hqlc-test-runner.mjs"
)

// Open makes program one that runs the tests of a file.
func Open(ctx context.Context, program *script.Program, file string) {
	folder := driver.RealPath(".")
	files := vfs.Overlay(program.Build.Files(), map[string][]byte{filepath.Join(folder, runnerName): runner})
	specifier := &reader.Form{Kind: reader.String, Text: driver.RelativeSpecifier(folder, driver.RealPath(file))}
	program.Build = program.Build.Compiler().BeginIn(ctx, files)
	program.Main = program.Build.OpenText(mainName, fmt.Appendf(nil, `(import [run] from "./%s") (import %s) (await (run))`, runnerName, specifier))
}
