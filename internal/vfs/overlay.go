package vfs

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
)

// Overlay returns base with some files, by path, laid over it. Neither they nor their folders need
// exist in base. Later changes to the map are not seen, so a build has one view from start to end.
func Overlay(base FS, files map[string][]byte) FS {
	o := &overlay{FS: base, files: map[string][]byte{}, folders: map[string][]Entry{}}
	for name, content := range files {
		path := base.RealPath(name)
		o.files[path] = content
		for kind := File; filepath.Dir(path) != path; path, kind = filepath.Dir(path), Folder {
			folder, entry := filepath.Dir(path), Entry{filepath.Base(path), kind}
			if slices.Contains(o.folders[folder], entry) {
				break
			}
			o.folders[folder] = append(o.folders[folder], entry)
		}
	}
	return o
}

// Memory returns a file system of nothing but some files. Its working folder is its root.
func Memory(files map[string][]byte) FS { return Overlay(empty{}, files) }

type overlay struct {
	FS
	files   map[string][]byte  // by real path
	folders map[string][]Entry // those that lead to the files
}

func (o *overlay) Kind(path string) Kind {
	if kind := o.FS.Kind(path); kind != Missing {
		return kind
	}
	path = o.RealPath(path)
	if _, ok := o.files[path]; ok {
		return File
	}
	if o.folders[path] != nil {
		return Folder
	}
	return Missing
}

func (o *overlay) ReadFile(path string, limit int64) ([]byte, error) {
	content, ok := o.files[o.RealPath(path)]
	switch {
	case !ok:
		return o.FS.ReadFile(path, limit)
	case int64(len(content)) > limit:
		return nil, ErrTooLarge
	}
	return content, nil
}

func (o *overlay) ReadDir(path string) ([]Entry, error) {
	entries, err := o.FS.ReadDir(path)
	laid := o.folders[o.RealPath(path)]
	if laid == nil {
		return entries, err
	}
	entries = append(entries, laid...)
	slices.SortStableFunc(entries, func(a, b Entry) int { return strings.Compare(a.Name, b.Name) })
	return slices.CompactFunc(entries, func(a, b Entry) bool { return a.Name == b.Name }), nil
}

type empty struct{}

func (empty) Abs(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(string(filepath.Separator), path)
}

func (e empty) RealPath(path string) string { return e.Abs(path) }

func (empty) Kind(string) Kind { return Missing }

func (empty) ReadFile(path string, _ int64) ([]byte, error) {
	return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
}

func (empty) ReadDir(path string) ([]Entry, error) {
	return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
}
