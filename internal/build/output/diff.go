package output

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/rogpeppe/go-internal/diff"
)

// Diff returns a unified diff for each file that Write would change.
func Diff(files []File) (diffs []string, err error) {
	for _, file := range files {
		name := filepath.ToSlash(file.Path)
		oldName := name
		old, err := os.ReadFile(file.Path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			oldName = "/dev/null"
		case err != nil:
			return nil, cannot("read", file.Path, err)
		case string(old) == file.Content:
			continue
		}
		headers := "--- " + oldName + "\n+++ " + name + "\n" // all there is to say of a missing empty file
		diffs = append(diffs, cmp.Or(string(diff.Diff(oldName, old, name, []byte(file.Content))), headers))
	}
	return diffs, nil
}
