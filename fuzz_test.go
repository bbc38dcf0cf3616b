package hqlc_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/hqlc/hqlc"
)

// FuzzCompile checks that no input makes the compiler panic, and that whatever compiles is valid JavaScript.
func FuzzCompile(f *testing.F) {
	archives, _ := filepath.Glob("tests/testdata/cases/*.txtar")
	for _, path := range archives {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			f.Fatal(err)
		}
		for _, file := range archive.Files {
			if strings.HasSuffix(file.Name, ".hql") && !strings.Contains(file.Name, "end") {
				f.Add(string(file.Data), len(file.Data)%2 == 0)
			}
		}
	}
	main := filepath.Join(f.TempDir(), "main.hql")
	f.Fuzz(func(t *testing.T, text string, optimize bool) {
		checkCompiles(t, main, text, optimize)
	})
}

func checkCompiles(t *testing.T, path, text string, optimize bool) {
	result, err := hqlc.Compile(path, []byte(text), hqlc.Options{Optimize: optimize, SourceMap: true})
	if err != nil {
		if strings.Contains(err.Error(), "internal compiler error") {
			t.Fatalf("%v\n%s", err, text)
		}
		return
	}
	if parsed := api.Transform(result.Code+"\nexport {};", api.TransformOptions{Format: api.FormatESModule}); len(parsed.Errors) > 0 {
		t.Fatalf("%s\n%s\n%s", parsed.Errors[0].Text, text, result.Code)
	}
}
