//go:build !unix

package node

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// access can only tell whether the file exists.
func access(path string, _ uint32) error {
	_, err := os.Stat(path)
	return err
}

func errnoName(errno syscall.Errno) string {
	switch {
	case errors.Is(errno, fs.ErrNotExist):
		return "ENOENT"
	case errors.Is(errno, fs.ErrExist):
		return "EEXIST"
	case errors.Is(errno, fs.ErrPermission):
		return "EACCES"
	}
	return "UNKNOWN"
}
