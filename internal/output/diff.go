package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/aymanbagabas/go-udiff"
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
		diff := udiff.Unified(oldName, name, string(old), file.Content)
		if diff == "" { // an empty file is missing
			diff = "--- " + oldName + "\n+++ " + name + "\n"
		}
		diffs = append(diffs, diff)
	}
	return diffs, nil
}
