package ide

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/packages"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/vfs"
)

// paths lists the HQL files of the workspace, apart from installed and hidden ones. A file that is
// open outside every root brings its package, or else the files beside it.
func (s *Snapshot) paths(ctx context.Context) ([]string, error) {
	found, walked := map[string]bool{}, slices.Clone(s.roots)
	var walk func(folder string, deep bool)
	walk = func(folder string, deep bool) {
		entries, _ := s.files.ReadDir(folder) // one that cannot be read has nothing to offer
		for _, entry := range entries {
			switch path := filepath.Join(folder, entry.Name); {
			case ctx.Err() != nil || isPassedOver(entry.Name):
			case entry.Kind == vfs.Folder && deep:
				walk(path, true)
			case entry.Kind != vfs.Folder && strings.HasSuffix(path, ".hql"):
				found[s.files.RealPath(path)] = true
			}
		}
	}
	for _, root := range s.roots {
		walk(root, true)
	}
	for path := range s.buffers {
		if !found[path] && !packages.IsInstalled(path) && !slices.ContainsFunc(walked, func(root string) bool { return holds(root, path) }) {
			folder, isPackage := s.packageFolder(path)
			if walk(folder, isPackage); isPackage {
				walked = append(walked, folder)
			}
		}
		found[path] = true
	}
	return slices.Sorted(maps.Keys(found)), ctx.Err()
}

func isPassedOver(name string) bool { return strings.HasPrefix(name, ".") || name == "node_modules" }

func holds(folder, path string) bool {
	return strings.HasPrefix(path, strings.TrimSuffix(folder, string(filepath.Separator))+string(filepath.Separator))
}

// packageFolder returns the nearest folder above path that has a package.json, or else its own.
func (s *Snapshot) packageFolder(path string) (folder string, found bool) {
	for folder = filepath.Dir(path); folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if s.files.Kind(filepath.Join(folder, "package.json")) != vfs.Missing {
			return folder, true
		}
	}
	return filepath.Dir(path), false
}

// read returns a file's text, which is empty if it cannot be read.
func (s *Snapshot) read(path string) *source.File {
	file, fault := source.ReadFile(s.files, path)
	if fault != nil {
		return &source.File{Path: path}
	}
	return file
}

// mentioning lists the files of the workspace whose text holds any of words.
func (s *Snapshot) mentioning(ctx context.Context, words ...string) ([]string, error) {
	paths, err := s.paths(ctx)
	return slices.DeleteFunc(paths, func(path string) bool {
		text := s.read(path).Text
		return !slices.ContainsFunc(words, func(word string) bool { return hasWord(text, word) })
	}), err
}

// hasWord reports whether word occurs in text other than between letters or digits.
func hasWord(text, word string) bool {
	isAlphanumeric := func(at int) bool {
		return at >= 0 && at < len(text) && ('a' <= text[at]|0x20 && text[at]|0x20 <= 'z' || '0' <= text[at] && text[at] <= '9')
	}
	for from := 0; ; from++ {
		skipped := strings.Index(text[from:], word)
		if skipped < 0 {
			return false
		}
		if from += skipped; !isAlphanumeric(from-1) && !isAlphanumeric(from+len(word)) {
			return true
		}
	}
}

// expandAll expands files in parallel, and waits for each by open.
func (s *Snapshot) expandAll(ctx context.Context, paths []string, open func(context.Context, string) (*File, error)) ([]*File, error) {
	for _, path := range paths {
		s.start(&s.exact, path)
	}
	files := make([]*File, len(paths))
	for i, path := range paths {
		var err error
		if files[i], err = open(ctx, path); err != nil {
			return nil, err
		}
	}
	return files, nil
}
