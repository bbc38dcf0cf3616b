// Package vfs is the one way to source files: the disk, unsaved buffers over it, or memory.
//
// Paths are the operating system's. A relative one starts from the file system's working folder.
package vfs

import (
	"errors"
	"path/filepath"
)

// A Kind says what is at a path.
type Kind uint8

// The kinds. Whatever is neither a folder nor a link, such as a pipe, is a File.
const (
	Missing Kind = iota
	File
	Folder
	Link
)

// An Entry is one name in a folder.
type Entry struct {
	Name string
	Kind Kind
}

// ErrTooLarge is the error of ReadFile for a file past its limit.
var ErrTooLarge = errors.New("file too large")

// An FS is a file system that can only be read. It is safe for concurrent use.
type FS interface {
	// Abs returns a clean absolute path.
	Abs(path string) string
	// RealPath is Abs with every link followed, as far as the file and its folders exist.
	RealPath(path string) string
	// Kind does not follow a link that is the path's last step.
	Kind(path string) Kind
	// ReadFile returns content of at most limit bytes, which the caller must not change.
	ReadFile(path string, limit int64) ([]byte, error)
	// ReadDir lists a folder, sorted by name.
	ReadDir(path string) ([]Entry, error)
}

// Follow returns the kind of what a path leads to. A link that leads nowhere is Missing.
func Follow(files FS, path string) Kind {
	kind := files.Kind(path)
	if kind == Link {
		kind = files.Kind(files.RealPath(path))
	}
	if kind == Link {
		return Missing
	}
	return kind
}

// Walk visits all that is under a folder, in order of name. It enters the folders
// for which visit returns true, and no links.
func Walk(files FS, folder string, visit func(path string, entry Entry) bool) error {
	entries, err := files.ReadDir(folder)
	for _, entry := range entries {
		if path := filepath.Join(folder, entry.Name); err == nil && visit(path, entry) && entry.Kind == Folder {
			err = Walk(files, path, visit)
		}
	}
	return err
}
