package driver

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// IsPath reports whether a specifier names a file, rather than a package or a URL.
func IsPath(specifier string) bool {
	return strings.HasPrefix(specifier, "./") || strings.HasPrefix(specifier, "../") ||
		strings.HasPrefix(specifier, "/") && !strings.HasPrefix(specifier, "//") ||
		filepath.VolumeName(specifier) != "" && filepath.IsAbs(specifier)
}

// IsHQL reports whether a specifier names an HQL file.
func IsHQL(specifier string) bool {
	return strings.HasSuffix(specifier, ".hql") && IsPath(specifier)
}

// SiblingSpecifier turns the specifier of an HQL file into that of the JavaScript beside it.
func SiblingSpecifier(specifier string) string {
	if IsHQL(specifier) {
		return strings.TrimSuffix(specifier, ".hql") + ".js"
	}
	return specifier
}

// RelativeSpecifier returns the specifier by which a module in folder imports path.
func RelativeSpecifier(folder, path string) string {
	relative, err := filepath.Rel(folder, path)
	if err != nil {
		return filepath.ToSlash(path)
	}
	if relative = filepath.ToSlash(relative); strings.HasPrefix(relative, "../") {
		return relative
	}
	return "./" + relative
}

// NameLike names a file as the user named another: absolutely, or from the working folder.
func NameLike(given, path string) string {
	if filepath.IsAbs(given) {
		return path
	}
	if relative, err := filepath.Rel(RealPath("."), path); err == nil {
		return relative
	}
	return path
}

// CommonFolder returns the deepest folder that holds all of some absolute folders.
func CommonFolder(folders []string) string {
	common := folders[0]
	for _, folder := range folders[1:] {
		for {
			if relative, err := filepath.Rel(common, folder); err != nil || filepath.IsLocal(relative) {
				break
			}
			common = filepath.Dir(common)
		}
	}
	return common
}

// RealPath returns the absolute path of a file with every symbolic link followed,
// as far as the file and its folders exist.
func RealPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if folder := filepath.Dir(path); folder != path {
		return filepath.Join(RealPath(folder), filepath.Base(path))
	}
	return path
}

// locate is RealPath for a clean absolute path, at one system call for most files.
// The information is nil if there is no such file.
func (b *Build) locate(path string) (string, fs.FileInfo) {
	b.compiler.observe(path)
	folder, base := filepath.Split(path)
	realFolder, known := b.realFolders.Load(folder)
	if !known {
		realFolder, _ = b.realFolders.LoadOrStore(folder, RealPath(folder))
	}
	path = filepath.Join(realFolder.(string), base)
	info, err := os.Lstat(path)
	if err == nil && info.Mode()&fs.ModeSymlink != 0 {
		path = RealPath(path)
		info, err = os.Stat(path)
	}
	if err != nil {
		return path, nil
	}
	return path, info
}

// A target is where a specifier leads.
type target struct {
	written string // the absolute path as the specifier spells it; empty for a package or URL
	path    string // the real path
	problem string // why it cannot be imported
}

// resolve finds the file that a specifier in m names.
func (m *Module) resolve(specifier string) target {
	if !IsPath(specifier) {
		return target{}
	}
	if known, ok := m.targets.Load(specifier); ok {
		return known.(target)
	}
	t, _ := m.targets.LoadOrStore(specifier, m.search(specifier))
	return t.(target)
}

func (m *Module) search(specifier string) target {
	written := filepath.Clean(filepath.FromSlash(specifier))
	if !filepath.IsAbs(written) {
		written = filepath.Join(filepath.Dir(m.Path), written)
	}
	path, info := m.build.locate(written)
	t := target{written: written, path: path}
	switch {
	case info != nil && info.IsDir() && IsHQL(specifier):
		t.problem = fmt.Sprintf("cannot import %q: it is a folder", specifier)
	case info != nil:
	case IsHQL(specifier):
		t.problem = fmt.Sprintf("cannot find the file %q", specifier)
	default:
		return m.searchAsBundler(specifier, t)
	}
	return t
}

// searchAsBundler accepts the spellings that bundlers add: "./icon.svg?url" and "./util".
func (m *Module) searchAsBundler(specifier string, t target) target {
	stem := t.written
	if query := strings.IndexAny(filepath.Base(stem), "?#"); query > 0 {
		stem = filepath.Join(filepath.Dir(stem), filepath.Base(stem)[:query])
	}
	for _, extension := range [...]string{"", ".tsx", ".ts", ".jsx", ".js", ".json"} {
		if path, info := m.build.locate(stem + extension); info != nil {
			return target{written: stem + extension, path: path}
		}
	}
	t.problem = fmt.Sprintf("cannot find the file %q", specifier)
	if _, info := m.build.locate(stem + ".hql"); info != nil {
		t.problem += fmt.Sprintf("; did you mean %q?", specifier+".hql")
	}
	return t
}

// Resolve returns the real path of the file that a specifier in m names, or "" for a package or URL.
func (m *Module) Resolve(specifier string) string { return m.resolve(specifier).path }

// imported returns the Module that a specifier in m names, or nil if it names no HQL file.
func (m *Module) imported(specifier string) *Module {
	t := m.resolve(specifier)
	if t.problem != "" || !IsHQL(specifier) {
		return nil
	}
	return m.build.module(t.path, m.nameOf(specifier, t), nil)
}

// nameOf names an imported file from where the user named its importer.
func (m *Module) nameOf(specifier string, t target) string {
	if filepath.IsAbs(specifier) {
		return t.written
	}
	name := filepath.Join(filepath.Dir(m.Name), specifier)
	if m.build.locateEntry(name) != t.path {
		return t.path // the way from the importer's name leads through a link to somewhere else
	}
	return name
}
