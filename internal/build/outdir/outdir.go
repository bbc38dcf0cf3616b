// Package outdir compiles a tree of HQL files to a tree of JavaScript that Node runs as it stands.
//
// It first finds every file that the sources reach, through HQL, JavaScript and TypeScript
// alike. Then each is given a place that mirrors its own, and only then is code written, with
// each specifier rewritten to its target's place. The library functions that any module
// reaches go into one file, and a package.json tells Node which kind of module the tree holds.
package outdir

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/build/bundle"
	"github.com/hqlc/hqlc/internal/build/output"
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/packages"
	"github.com/hqlc/hqlc/internal/source"
)

const (
	libraryFile = "hql-library.js"
	packageFile = "package.json"
	parentPlace = "_.._" // stands for ".." in the place of a file outside the root, as in esbuild
)

// A Job is one build of a tree.
type Job struct {
	bundle.Settings
	Build   *driver.Build
	Sources Sources
	Outdir  string
	Observe func(path string) // if set, is told of each file other than HQL before it is read
}

// A unit is a file of the tree.
type unit struct {
	path   string // real
	place  string // under Outdir
	module *driver.Module
	*foreign

	result  bundle.Result
	library []*core.Binding // what its code reaches
}

type tree struct {
	Job
	units  []*unit // in the order found
	byPath map[string]*unit
}

// Run builds the tree in memory.
func (j Job) Run() bundle.Result {
	if !j.IsESM() { // import() of CommonJS would wrap the exports in another default
		j.Lower = []string{"dynamic-import"}
	}
	t := &tree{Job: j, byPath: map[string]*unit{}}
	entries := j.Build.OpenAll(j.Sources.Files)
	t.discover(entries)
	if result := t.gather(); bundle.HasError(result.Diagnostics) {
		return result
	}
	t.place(entries)
	t.findWantedExports()
	driver.InParallel(t.units, t.emit)
	result := t.gather()
	t.addLibrary(&result)
	t.addPackage(&result)
	return result
}

func (t *tree) gather() (all bundle.Result) {
	for _, u := range t.units {
		all.Inputs = append(all.Inputs, u.path)
		all.Files = append(all.Files, u.result.Files...)
		all.Diagnostics = append(all.Diagnostics, u.result.Diagnostics...)
	}
	all.Diagnostics = driver.Distinct(all.Diagnostics)
	return all
}

// discover alternates between HQL and other files until neither names a new one.
func (t *tree) discover(modules []*driver.Module) {
	var others []string
	for len(modules)+len(others) > 0 {
		for _, m := range driver.Reach(modules) {
			u := &unit{path: m.Path, module: m, result: bundle.Result{Diagnostics: slices.Clone(m.Diagnostics())}}
			if !t.add(u) || m.Failed() {
				continue
			}
			for _, specifier := range m.Specifiers() {
				if !m.ImportsHQL(specifier) && (t.follows(specifier) || t.takesIn(u, specifier, packages.Import) != "") {
					others = append(others, m.Resolve(specifier))
				}
			}
		}
		var fresh []*unit
		for _, path := range others {
			if u := (&unit{path: path, foreign: &foreign{}}); t.add(u) {
				fresh = append(fresh, u)
			}
		}
		driver.InParallel(fresh, t.scan)
		var names []string
		others = nil
		for _, u := range fresh {
			for _, path := range slices.Sorted(maps.Values(u.imports)) {
				if strings.HasSuffix(path, ".hql") {
					names = append(names, t.name(path))
				} else {
					others = append(others, path)
				}
			}
		}
		modules = t.Build.OpenAll(names)
	}
}

func (t *tree) add(u *unit) bool {
	if t.byPath[u.path] != nil {
		return false
	}
	t.byPath[u.path] = u
	t.units = append(t.units, u)
	return true
}

func (t *tree) follows(specifier string) bool {
	return driver.IsPath(specifier) && !t.IsExternal(specifier)
}

func (t *tree) name(path string) string { return driver.NameLike(t.Sources.Files[0], path) }

// place gives every unit its own place. HQL has the first choice: beside util.hql, util.ts becomes util.ts.js.
func (t *tree) place(entries []*driver.Module) {
	found := map[string]string{} // where an entry was found, which for a link is not where it is
	for i, m := range slices.Backward(entries) {
		name := t.Sources.Files[i]
		found[m.Path] = filepath.Join(driver.RealPath(filepath.Dir(name)), filepath.Base(name))
	}
	units := slices.Clone(t.units)
	slices.SortFunc(units, func(a, b *unit) int {
		if (a.module == nil) == (b.module == nil) {
			return strings.Compare(a.path, b.path)
		} else if a.module == nil {
			return 1
		}
		return -1
	})
	taken := map[string]bool{libraryFile: true}
	for _, u := range units {
		path := u.path
		if found[path] != "" {
			path = found[path]
		}
		steps := strings.Split(driver.RelativeSpecifier(t.Sources.Root, path), "/")
		for i, step := range steps {
			switch step {
			case "..":
				steps[i] = parentPlace
			case "node_modules":
				steps[i] = modulesPlace
			}
		}
		mirror, extension := filepath.Join(steps...), t.extension(u)
		u.place = strings.TrimSuffix(mirror, filepath.Ext(mirror)) + extension
		// A copy called package.json would decide how Node reads the files around it.
		for ; taken[u.place] || filepath.Base(u.place) == packageFile; u.place = mirror {
			mirror += extension
		}
		taken[u.place] = true
	}
}

// specifier returns how the output of from imports the file at a place.
func (t *tree) specifier(from *unit, place string) string {
	return t.spell(from, driver.RelativeSpecifier(filepath.Dir(from.place), place))
}

// spell escapes a relative path if the output of from takes it for a URL.
func (t *tree) spell(from *unit, specifier string) string {
	if t.IsESM() && (from.foreign == nil || !from.commonJS) {
		return bundle.EscapeURL(specifier)
	}
	return specifier
}

func (t *tree) emit(u *unit) {
	if u.foreign != nil {
		t.emitForeign(u)
		return
	}
	emit := driver.Emit{Library: t.specifier(u, libraryFile), Extension: ".js", Rewrite: func(specifier string) string {
		if t.follows(specifier) {
			if target := t.byPath[u.module.Resolve(specifier)]; target != nil {
				return t.specifier(u, target.place)
			}
		}
		return t.packageSpecifier(u, specifier, packages.Import)
	}}
	generated, result := bundle.Single(u.module, emit, filepath.Join(t.Outdir, u.place), t.Settings)
	u.library, u.result.Files = generated.Library, result.Files
	u.result.Diagnostics = append(u.result.Diagnostics, result.Diagnostics...)
}

func (t *tree) addLibrary(result *bundle.Result) {
	var roots []*core.Binding
	for _, u := range t.units {
		roots = append(roots, u.library...)
	}
	if len(roots) == 0 {
		return
	}
	code, crash := t.Build.Compiler().LibraryPart(roots)
	if crash != nil {
		result.Diagnostics = append(result.Diagnostics, crash)
		return
	}
	library := bundle.Unmapped(code, filepath.Join(t.Outdir, libraryFile), t.Settings)
	result.Files = append(result.Files, library.Files...)
	result.Diagnostics = append(result.Diagnostics, library.Diagnostics...)
}

// addPackage marks the kind of module, unless the folder has a package.json of the user's.
func (t *tree) addPackage(result *bundle.Result) {
	marker := func(kind string) string { return "{ \"type\": \"" + kind + "\" }\n" }
	kind, other := "module", "commonjs"
	if !t.IsESM() {
		kind, other = other, kind
	}
	path := filepath.Join(t.Outdir, packageFile)
	existing, err := os.ReadFile(path)
	if err != nil || string(existing) == marker(kind) || string(existing) == marker(other) {
		result.Files = append(result.Files, output.File{Path: path, Content: marker(kind)})
		return
	}
	manifest := struct{ Type string }{"commonjs"}
	if json.Unmarshal(existing, &manifest) != nil || manifest.Type != kind {
		result.Diagnostics = append(result.Diagnostics, &source.Diagnostic{
			File: &source.File{Path: path}, Code: source.PackageType, Warning: true,
			Message: `Node needs "type": "` + kind + `" here to run the output`,
		})
	}
}
