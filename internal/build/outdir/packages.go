package outdir

import (
	"cmp"
	"path/filepath"

	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/packages"
)

// Node cannot load HQL, and does not know the source's package.json. So the tree takes in the HQL
// of other packages, and what a package reaches of itself by name or through "imports".

// modulesPlace stands for node_modules, in which Node would look for packages and for a package.json.
const modulesPlace = "_node_modules"

// findPackage returns the real path of what a name in u leads to, or "".
func (t *tree) findPackage(u *unit, specifier string, style packages.Style) (path string, found packages.Resolution) {
	if !packages.IsName(specifier) || t.IsExternal(specifier) {
		return "", found
	}
	if found, _ = t.Build.Packages().Resolve(specifier, filepath.Dir(u.path), style); found.Path == "" {
		return "", found
	}
	return driver.RealPath(found.Path), found
}

// takesIn returns the file that a name in u brings into the tree, or "".
func (t *tree) takesIn(u *unit, specifier string, style packages.Style) string {
	path, found := t.findPackage(u, specifier, style)
	if path == "" || driver.IsHQL(path) {
		return path
	}
	own := t.Build.Packages().Nearest(filepath.Dir(u.path))
	if inOutput, _ := filepath.Rel(driver.RealPath(t.Outdir), path); own == nil || own.Path != found.Manifest || filepath.IsLocal(inOutput) {
		return ""
	}
	return path
}

// packageSpecifier returns how the output of u imports what is not a path.
func (t *tree) packageSpecifier(u *unit, specifier string, style packages.Style) string {
	path, found := t.findPackage(u, specifier, style)
	if target := t.byPath[path]; target != nil {
		return t.specifier(u, target.place)
	}
	specifier = cmp.Or(found.Alias, specifier)
	if inRoot, _ := filepath.Rel(t.Sources.Root, u.path); path == "" || filepath.IsLocal(inRoot) && !packages.IsInstalled(u.path) {
		return specifier
	}
	// Another package may have dependencies of its own, which cannot be seen from the tree.
	outdir, finder := driver.RealPath(t.Outdir), t.Build.Packages()
	seen, _ := finder.Resolve(specifier, outdir, style)
	if finder.Nearest(filepath.Dir(u.path)) == finder.Nearest(t.Sources.Root) || seen.Path != "" && driver.RealPath(seen.Path) == path {
		return specifier
	}
	return t.spell(u, driver.RelativeSpecifier(filepath.Join(outdir, filepath.Dir(u.place)), path))
}
