package driver

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"sync"

	"github.com/hqlc/hqlc/internal/packages"
	"github.com/hqlc/hqlc/internal/vfs"
)

// A Resolver says where a bundler takes an import in the file at a real path to lead. It is asked
// about a package's name before Node's rules apply, and about a path that leads to no file.
// What is found but has no path, such as an external or virtual module, is no error, and Node's
// rules may still find macros for it. A Resolver may block, and is called concurrently.
type Resolver func(importer, specifier string) (path string, found bool)

// locate follows the links in a clean absolute path. It remembers those of folders.
func (b *Build) locate(path string) (string, vfs.Kind) {
	b.observe(path)
	folder, base := filepath.Split(path)
	realFolder, known := b.realFolders.Load(folder)
	if !known {
		realFolder, _ = b.realFolders.LoadOrStore(folder, b.files.RealPath(folder))
	}
	path = filepath.Join(realFolder.(string), base)
	kind := b.files.Kind(path)
	if kind == vfs.Link {
		path, kind = b.files.RealPath(path), vfs.Follow(b.files, path)
	}
	return path, kind
}

// A resolution is where a specifier leads. It is zero for one that is left to the host.
type resolution struct {
	written  string // the absolute path, with links not followed
	path     string // the real path
	manifest string // the package.json that led there
	isHQL    bool
	problem  string // why it cannot be imported
}

func (r resolution) err() error {
	if r.problem == "" {
		return nil
	}
	return errors.New(r.problem)
}

// resolve finds the file that a specifier in m names.
func (m *Module) resolve(specifier string) resolution {
	if known, ok := m.resolutions.Load(specifier); ok {
		return known.(resolution)
	}
	var r resolution
	if IsPath(specifier) {
		r = m.searchPath(specifier)
	} else if packages.IsName(specifier) {
		r = m.searchPackages(specifier)
	}
	known, _ := m.resolutions.LoadOrStore(specifier, r)
	return known.(resolution)
}

// at describes the file that a specifier has led to. Only HQL must be there for the compiler's sake.
func (b *Build) at(specifier, written string) (resolution, vfs.Kind) {
	path, kind := b.locate(written)
	r := resolution{written: written, path: path, isHQL: strings.HasSuffix(written, ".hql")}
	switch {
	case r.isHQL && kind == vfs.Folder:
		r.problem = fmt.Sprintf("cannot import %q: it is a folder", specifier)
	case r.isHQL && kind == vfs.Missing && IsPath(specifier):
		r.problem = fmt.Sprintf("cannot find the file %q", specifier)
	case r.isHQL && kind == vfs.Missing:
		r.problem = fmt.Sprintf("%q leads to %s, which does not exist", specifier, written)
	}
	return r, kind
}

func (m *Module) askResolver(specifier string) (r resolution, found bool) {
	if m.build.Resolver == nil {
		return r, false
	}
	// Asking is slow, and the files of a folder mostly import the same packages.
	ask := sync.OnceValues(func() (string, bool) { return m.build.Resolver(m.Path, specifier) })
	first, _ := m.build.answers.LoadOrStore([2]string{filepath.Dir(m.Path), specifier}, ask)
	path, found := first.(func() (string, bool))()
	if found && path != "" {
		r, _ = m.build.at(specifier, m.build.files.Abs(path))
	}
	return r, found
}

func (m *Module) searchPackages(specifier string) resolution {
	if r, _ := m.askResolver(specifier); r.path != "" {
		return r
	}
	found, err := m.build.packages.Resolve(specifier, filepath.Dir(m.Path), packages.Import)
	if err != nil || found.Path == "" {
		return resolution{} // the host may have it, or a bundler
	}
	r, _ := m.build.at(specifier, found.Path)
	r.manifest = found.Manifest
	return r
}

func (m *Module) searchPath(specifier string) resolution {
	written := filepath.Clean(filepath.FromSlash(specifier))
	if !filepath.IsAbs(written) {
		written = filepath.Join(filepath.Dir(m.Path), written)
	}
	r, kind := m.build.at(specifier, written)
	if kind == vfs.Missing && !r.isHQL {
		r = m.searchAsBundler(specifier, r)
	}
	if r.problem != "" {
		if answer, found := m.askResolver(specifier); found {
			return answer
		}
	}
	return r
}

// searchAsBundler accepts the spellings that bundlers add: "./icon.svg?url", "./util", and "./util.js" for TypeScript.
func (m *Module) searchAsBundler(specifier string, missing resolution) resolution {
	stem := missing.written
	if query := strings.IndexAny(filepath.Base(stem), "?#"); query > 0 {
		stem = filepath.Join(filepath.Dir(stem), filepath.Base(stem)[:query])
	}
	for _, written := range append([]string{stem, stem + ".tsx", stem + ".ts", stem + ".jsx", stem + ".js", stem + ".json"}, TypeScriptFor(stem)...) {
		if path, kind := m.build.locate(written); kind != vfs.Missing {
			return resolution{written: written, path: path}
		}
	}
	missing.problem = fmt.Sprintf("cannot find the file %q", specifier)
	if _, kind := m.build.locate(stem + ".hql"); kind != vfs.Missing {
		missing.problem += fmt.Sprintf("; did you mean %q?", specifier+".hql")
	}
	return missing
}

// TypeScriptFor returns the files that would be compiled to the JavaScript at path.
func TypeScriptFor(path string) []string {
	extension := filepath.Ext(path)
	switch stem := strings.TrimSuffix(path, extension); extension {
	case ".js", ".jsx":
		return []string{stem + ".ts", stem + ".tsx"}
	case ".mjs", ".cjs":
		return []string{stem + strings.Replace(extension, "j", "t", 1)}
	}
	return nil
}

// Resolve returns the real path of the file that a specifier in m names, or "" if it is left to the host.
func (m *Module) Resolve(specifier string) string { return m.resolve(specifier).path }

// ImportsHQL reports whether a specifier in m names an HQL file, by its path or otherwise.
func (m *Module) ImportsHQL(specifier string) bool { return m.resolve(specifier).isHQL }

// imported returns the Module that a specifier in m names, or nil if it names no HQL file.
func (m *Module) imported(specifier string) *Module {
	r := m.resolve(specifier)
	if r.problem != "" || !r.isHQL {
		return nil
	}
	return m.build.module(r.path, m.nameOf(specifier, r), nil)
}

// nameOf names an imported file from where the user named its importer.
func (m *Module) nameOf(specifier string, r resolution) string {
	switch {
	case !IsPath(specifier):
		return nameLike(m.build.files, m.Name, r.path)
	case filepath.IsAbs(specifier):
		return r.written
	}
	name := filepath.Join(filepath.Dir(m.Name), specifier)
	if m.build.RealPath(name) != r.path {
		return r.path // the way from the importer's name leads through a link to somewhere else
	}
	return name
}
