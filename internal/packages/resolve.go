package packages

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/vfs"
)

// Condition is the key in "exports" and "imports" under which a package offers its HQL source.
const Condition = "hql"

// A Style is a way of asking for a module, named as its condition is.
type Style string

// The styles.
const (
	Import  Style = "import"
	Require Style = "require"
)

// A Resolution is where a package's name or a "#" specifier leads.
type Resolution struct {
	Path     string // absolute, with links not followed; "exports" and "imports" may name a file that is missing
	Manifest string // the path of the package.json that decided, if there is one
	Alias    string // the package specifier that "imports" put in its place; with no Path if that is not found
}

// An Error says why a specifier leads nowhere.
type Error struct {
	Code    string // Node's
	Message string
}

func (e *Error) Error() string { return e.Message }

// IsName reports whether a specifier is for Resolve: neither a path nor a URL.
func IsName(specifier string) bool {
	first, _, _ := strings.Cut(specifier, "/")
	return first != "" && first != "." && first != ".." && !strings.ContainsAny(first, `:\`)
}

// Resolve finds a package from a real folder by Node's rules, with [Condition] among the conditions.
// As require and the bundlers do, it adds an extension where a package has no "exports".
func (f *Finder) Resolve(specifier, folder string, style Style) (Resolution, error) {
	own := f.Nearest(folder)
	if strings.HasPrefix(specifier, "#") {
		return f.resolveImport(specifier, own, style)
	}
	name, rest, _ := strings.Cut(specifier, "/")
	if scoped, _, _ := strings.Cut(rest, "/"); strings.HasPrefix(name, "@") && scoped != "" {
		name += "/" + scoped
	}
	subpath := "." + specifier[len(name):]
	if own != nil && own.name == name && !own.exports().isNull() {
		return own.resolveExport(subpath, style)
	}
	for ; ; folder = filepath.Dir(folder) {
		root := filepath.Join(folder, modulesFolder, filepath.FromSlash(name))
		var found Resolution
		if m := f.manifestIn(root); m != nil && !m.exports().isNull() {
			return m.resolveExport(subpath, style)
		} else if m != nil {
			found.Manifest = m.Path
		}
		if found.Path = f.File(filepath.Join(root, filepath.FromSlash(subpath)), NodeExtensions); found.Path != "" {
			return found, nil
		}
		if filepath.Dir(folder) == folder {
			return Resolution{}, &Error{"ERR_MODULE_NOT_FOUND", fmt.Sprintf("cannot find the package %q", specifier)}
		}
	}
}

// NodeExtensions are those that require tries.
var NodeExtensions = []string{".js", ".json", ".node"}

// File returns the file that an absolute path stands for, as it is, with an extension or as a folder, or "".
func (f *Finder) File(path string, extensions []string) string {
	if found := f.withExtension(path, extensions); found != "" || f.kind(path) != vfs.Folder {
		return found
	}
	if m := f.manifestIn(filepath.Clean(path)); m != nil && m.main != "" {
		main := filepath.Join(path, filepath.FromSlash(m.main))
		if found := cmp.Or(f.withExtension(main, extensions), f.withExtension(filepath.Join(main, "index"), extensions)); found != "" {
			return found
		}
	}
	return f.withExtension(filepath.Join(path, "index"), extensions)
}

func (f *Finder) withExtension(path string, extensions []string) string {
	for _, extension := range slices.Concat([]string{""}, extensions) {
		if f.kind(path+extension) == vfs.File {
			return path + extension
		}
	}
	return ""
}

func (m *Manifest) resolveExport(subpath string, style Style) (Resolution, error) {
	exports := m.exports()
	table := exports.fields
	if len(table) == 0 || !strings.HasPrefix(table[0].key, ".") {
		table = object{{key: ".", value: exports}}
	}
	if target := lookUp(table, subpath, style); strings.HasPrefix(target, "./") {
		return m.locate(target)
	}
	return Resolution{}, &Error{"ERR_PACKAGE_PATH_NOT_EXPORTED", fmt.Sprintf("%s does not export %q", m.Path, subpath)}
}

func (f *Finder) resolveImport(specifier string, own *Manifest, style Style) (Resolution, error) {
	var target string
	if own != nil {
		target = lookUp(own.imports().fields, specifier, style)
	}
	switch {
	case strings.HasPrefix(target, "./"):
		return own.locate(target)
	case strings.HasPrefix(target, "node:"):
		return Resolution{Alias: target}, nil
	case IsName(target) && !strings.HasPrefix(target, "#"):
		found, _ := f.Resolve(target, filepath.Dir(own.Path), style) // it may be a module of the host's
		found.Alias = target
		return found, nil
	}
	return Resolution{}, &Error{"ERR_PACKAGE_IMPORT_NOT_DEFINED", fmt.Sprintf(`%q is not among the "imports" of the nearest package.json`, specifier)}
}

// locate turns a target into a path, unless it leaves the package.
func (m *Manifest) locate(target string) (Resolution, error) {
	path, err := url.PathUnescape(target)
	leaves := func(step string) bool { return step == "." || step == ".." || strings.EqualFold(step, modulesFolder) }
	if err != nil || slices.ContainsFunc(strings.FieldsFunc(path[2:], func(r rune) bool { return r == '/' || r == '\\' }), leaves) {
		return Resolution{}, &Error{"ERR_INVALID_PACKAGE_TARGET", fmt.Sprintf("%s leads to %q, which is not inside the package", m.Path, target)}
	}
	return Resolution{Path: filepath.Join(filepath.Dir(m.Path), filepath.FromSlash(path)), Manifest: m.Path}, nil
}

// lookUp returns the target of a key in "exports" or "imports", or "". An exact key
// wins, then the pattern with the most before its star, then the longest.
func lookUp(table object, key string, style Style) string {
	if exact := table.get(key); exact.raw != nil && !strings.Contains(key, "*") {
		target, _ := choose(exact, style)
		return target
	}
	var best member
	var wild string
	for _, m := range table {
		prefix, suffix, isPattern := strings.Cut(m.key, "*")
		if isPattern && len(key) >= len(m.key) && strings.HasPrefix(key, prefix) && strings.HasSuffix(key, suffix) &&
			cmp.Or(len(prefix)-strings.Index(best.key, "*"), len(m.key)-len(best.key)) > 0 {
			best, wild = m, key[len(prefix):len(key)-len(suffix)]
		}
	}
	target, _ := choose(best.value, style)
	return strings.ReplaceAll(target, "*", wild)
}

// choose follows conditions and fallbacks to a target. A null decides that there is none.
func choose(v value, style Style) (target string, decided bool) {
	switch {
	case v.starts('{'):
		for _, m := range v.members() {
			if m.key == Condition || m.key == string(style) || m.key == "node" || m.key == "default" {
				if target, decided := choose(m.value, style); decided {
					return target, true
				}
			}
		}
		return "", false
	case v.starts('['):
		var fallbacks []json.RawMessage
		_ = json.Unmarshal(v.raw, &fallbacks) // members has checked it
		for _, raw := range fallbacks {
			fallback, _ := choose(value{raw: raw}, style)
			if strings.HasPrefix(fallback, "./") {
				return fallback, true
			}
			target = cmp.Or(target, fallback)
		}
		return target, target != ""
	}
	return v.text(), true
}
