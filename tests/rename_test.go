package tests

import (
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/ide"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/vfs"
)

// renameAll gives a fresh name to each variable, parameter and macro that a file declares, and returns how many it could.
func renameAll(t *testing.T, path string) (renamed int) {
	workspace := ide.NewWorkspace(t.Context(), io.Discard)
	workspace.SetRoots([]string{filepath.Dir(path)})
	for n := 0; ; n++ {
		snapshot := workspace.Snapshot()
		f, err := snapshot.File(t.Context(), path)
		if err != nil {
			t.Fatal(err)
		}
		var declared []source.Span
		for _, token := range f.Tokens(source.Span{End: source.Pos(len(f.Source.Text))}) {
			if token.Declares && token.Kind <= ide.FunctionParameter || token.Declares && token.Kind == ide.Macro {
				declared = append(declared, token.Span)
			}
		}
		if n >= len(declared) {
			return renamed
		}
		old := f.Source.Text[declared[n].Pos:declared[n].End]
		stem := strings.TrimSuffix(old, "#")
		fresh := fmt.Sprint(stem, "-renamed", n, old[len(stem):])
		changes, err := f.Rename(t.Context(), declared[n].Pos, fresh)
		if snapshot.Release(); err != nil {
			if !strings.Contains(err.Error(), "meaning of its own") && !strings.Contains(err.Error(), "property") {
				t.Errorf("%s: %v", old, err)
			}
			continue
		}
		for _, change := range changes {
			writeFile(t, change.File.Path, string(source.Rewrite([]byte(change.File.Text), change.Edits)))
		}
		renamed++
	}
}

func TestRenamingKeepsMeaning(t *testing.T) {
	if testing.Short() {
		t.Skip("it expands each example hundreds of times")
	}
	for _, example := range glob(t, "../examples/*.hql") {
		t.Run(stem(example), func(t *testing.T) {
			t.Parallel()
			path := vfs.Disk.RealPath(filepath.Join(t.TempDir(), "main.hql"))
			writeFile(t, path, readFile(t, example))
			if renamed := renameAll(t, path); renamed < 5 {
				t.Errorf("only %d names were renamed", renamed)
			}
			// A macro may print the code that it is given.
			r := runHqlc("run", path)
			r.stdout = regexp.MustCompile(`-renamed\d+`).ReplaceAllString(r.stdout, "")
			r.expect(t, "renamed", readFile(t, strings.TrimSuffix(example, ".hql")+".out"))
		})
	}
}
