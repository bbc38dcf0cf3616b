package script

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/build/bundle"
	"github.com/hqlc/hqlc/runtime/node"
)

// Node finds the names that CommonJS exports by reading its text, and misses most of lodash's. So an import
// of CommonJS leads to a facade: an ES module that requires it, and exports the names that its importer asks
// for. No facade can have all the names, so "* as x" is turned into an import of the export "*", and import()
// finds a function "then" that gives the same object.

// A table holds the modules for loader.mjs, which has the same types. They refer to each other by index.
type table struct {
	Modules []*entry `json:"modules"`
	Root    int      `json:"root"`

	indices   map[*file]int
	importers map[*file][]link // of the files that have an export *, with the importer in place of to
	support   int              // of require.mjs, once it is needed
}

type entry struct {
	Path    string         `json:"path"` // absolute, or a URL
	Suffix  string         `json:"suffix"`
	Source  string         `json:"source,omitempty"` // of an ES module; if empty, Node loads the file
	Imports map[string]int `json:"imports"`          // by specifier, and then a space and the type if it has one
}

const supportSpecifier = "hql:require"

func newTable(files []*file) *table {
	t := &table{indices: map[*file]int{}, importers: map[*file][]link{}, support: -1}
	for _, f := range files {
		for _, l := range f.links {
			if l.to != nil && l.to.parsed != nil && slices.ContainsFunc(l.to.parsed.Requests, exportsAll) {
				t.importers[l.to] = append(t.importers[l.to], link{Request: l.Request, to: f})
			}
		}
	}
	return t
}

func exportsAll(r *node.Request) bool { return r.ExportsAll }

func (t *table) add(e *entry) int {
	if e.Imports == nil {
		e.Imports = map[string]int{}
	}
	t.Modules = append(t.Modules, e)
	return len(t.Modules) - 1
}

// distinguish gives a generated module a URL that the tables of later imports cannot use for another.
func (e *entry) distinguish() {
	e.Suffix = fmt.Sprintf("?hqlc=%.6x", sha256.Sum256([]byte(e.Source)))
}

func (f *file) isCommonJS() bool { return f.script.Format == node.CommonJS }

// module returns the entry of a file as it is, with those of all that it imports.
func (t *table) module(f *file) int {
	if index, known := t.indices[f]; known {
		return index
	}
	e := &entry{Path: f.path, Suffix: f.suffix}
	t.indices[f] = t.add(e)
	if f.parsed == nil || f.isCommonJS() {
		return t.indices[f]
	}
	code := f.parsed.Code
	for _, l := range f.links {
		kind := l.Attributes["type"]
		switch key := strings.TrimSpace(l.Specifier + " " + kind); {
		case l.to == nil || l.Style == node.Require || l.to.problems != nil: // loader.mjs asks again, and gets the error
		case kind == "json" || !l.to.isCommonJS():
			e.Imports[key] = t.module(l.to)
		default:
			if _, made := e.Imports[key]; !made {
				e.Imports[key] = t.facade(f, l)
			}
			code = importNamespaceByName(code, l.Request)
		}
	}
	e.Source = withPrologue(f, t.prologue(f, e), code)
	if !filepath.IsAbs(f.path) || f.asText {
		if e.distinguish(); !filepath.IsAbs(f.path) {
			e.Path = "hql:" + strings.TrimPrefix(f.path, "hql:")
		}
	}
	return t.indices[f]
}

func importNamespaceByName(code string, r *node.Request) string {
	for _, alias := range r.Names {
		if alias.Name == "*" {
			name := strings.TrimSpace(alias.As)
			clause := regexp.MustCompile(`\*\s*as\s+` + regexp.QuoteMeta(name) + `\s+(from\s*["']` + regexp.QuoteMeta(r.Specifier) + `["'])`)
			code = clause.ReplaceAllString(code, `{"*"as `+strings.ReplaceAll(name, "$", "$$")+`}$1`)
		}
	}
	return code
}

// prologue gives an ES module the require that it calls, and an import.meta.resolve that sees no facades.
func (t *table) prologue(f *file, e *entry) (code string) {
	if strings.Contains(f.script.Code, "import.meta") && strings.Contains(f.script.Code, "resolve") {
		code = `import.meta.resolve = ((resolve) => (specifier) => resolve("hql:resolve:" + specifier))(import.meta.resolve);`
	}
	if callsRequire(f.script.Code) && !f.parsed.Declares("require") {
		imports, plans := t.plans(f, e)
		code += imports + `const require = hql$require.requireFor(import.meta.url, ` + plans + `);`
	}
	return code
}

func callsRequire(code string) bool {
	return strings.Contains(code, "require(") || strings.Contains(code, "require.resolve(") || strings.Contains(code, "(require, ")
}

// withPrologue keeps the lines of code where a stack expects them, and adds the source map.
func withPrologue(f *file, prologue, code string) string {
	if f.script.SourceMap == nil {
		return prologue + code + "\n"
	}
	sourceMap := f.script.SourceMap()
	if prologue != "" {
		const key = `"mappings":`
		at := strings.LastIndex(sourceMap, key) + len(key)
		at += strings.IndexByte(sourceMap[at:], '"') + 1
		prologue, sourceMap = prologue+"\n", sourceMap[:at]+";"+sourceMap[at:]
	}
	return prologue + code + "\n" + bundle.InlineMapComment(sourceMap)
}

// plans returns code for the Plans of require.mjs that serve f and the CommonJS that it requires, and the imports
// that this code needs. Hooks do not serve require, so the ES modules that are required must be imported first.
func (t *table) plans(f *file, e *entry) (imports, plans string) {
	if t.support < 0 {
		interop := t.add(&entry{Path: "hql:interop", Source: "const module = {};" + node.Interop() + "export default module.exports;"})
		t.support = t.add(&entry{Path: supportSpecifier, Source: requireSource, Imports: map[string]int{"hql:interop": interop}})
	}
	imports, e.Imports[supportSpecifier] = `import * as hql$require from "`+supportSpecifier+`";`, t.support
	for files, i := []*file{f}, 0; i < len(files); i++ {
		var requires string
		for _, l := range files[i].links {
			if l.Style != node.Require || l.to.problems != nil {
				continue
			}
			target := quote(l.to.path)
			if l.to.parsed != nil && !l.to.isCommonJS() {
				index := t.module(l.to)
				target = fmt.Sprint("hql$", index)
				if _, imported := e.Imports[target]; !imported {
					e.Imports[target] = index
					imports += fmt.Sprintf("import * as %s from %q;", target, target)
				}
			} else if l.to.parsed != nil && !slices.Contains(files, l.to) {
				files = append(files, l.to)
			}
			requires += quote(l.Specifier) + ": " + target + ", "
		}
		source := "undefined"
		if files[i].compiled && files[i].isCommonJS() {
			source = quote(withPrologue(files[i], "", files[i].script.Code))
		}
		plans += fmt.Sprintf("%s: { source: %s, requires: { __proto__: null, %s} }, ", quote(files[i].path), source, requires)
	}
	return imports, "{ " + plans + "}"
}

// facade returns the module through which importer sees CommonJS. With no importer it runs the main file, or serves import().
func (t *table) facade(importer *file, l link) int {
	e := &entry{Path: l.to.path}
	index := t.add(e)
	imports, plans := t.plans(l.to, e)
	names, members, isDynamic, isStar := map[string]bool{}, []string{}, importer == nil && !l.to.isMain, false
	if importer != nil {
		members = importer.parsed.MembersOfDefault(l.Request)
		for _, other := range importer.links {
			if other.Specifier == l.Specifier && other.Style != node.Require {
				isDynamic, isStar = isDynamic || other.Style == node.Dynamic, isStar || other.ExportsAll
				for _, alias := range other.Names {
					names[alias.Name] = true
				}
			}
		}
	}
	list, _ := json.Marshal(members) // strings cannot fail
	getMembers := "() => " + string(list)
	if importer != nil && importer.script.NodeInterop {
		getMembers = "null"
	}
	code := fmt.Sprintf("%s\nconst namespace = hql$require.load(%s, %s, %s, %t);\n", imports, quote(l.to.path), plans, getMembers, l.to.isMain)
	if isStar {
		t.addWanted(names, importer)
		if !l.to.compiled && filepath.Ext(l.to.path) != ".json" {
			code, e.Imports["hql:file"] = code+"export * from \"hql:file\";\n", t.module(l.to)
		}
	} else if isDynamic && !names["then"] {
		code += "export function then(resolve) { resolve(namespace); }\n"
	}
	for i, name := range slices.Sorted(maps.Keys(names)) {
		value := "namespace[" + quote(name) + "]"
		if name == "*" {
			value = "namespace"
		}
		code += fmt.Sprintf("const value%d = %s; export { value%[1]d as %[3]s };\n", i, value, quote(name))
	}
	e.Source = code
	e.distinguish()
	return index
}

// addWanted adds the names that the importers of f ask of it, if they can come only from its one export *.
func (t *table) addWanted(names map[string]bool, f *file) {
	if len(slices.DeleteFunc(slices.Clone(f.parsed.Requests), func(r *node.Request) bool { return !r.ExportsAll })) > 1 {
		return
	}
	for _, l := range t.importers[f] {
		for _, alias := range l.Names {
			wanted := []string{alias.Name}
			if alias.Name == "*" {
				wanted = l.to.parsed.MembersOf(alias.As)
			}
			for _, name := range wanted {
				names[name] = true
			}
		}
	}
}

// rootedAt completes the table for an import of f.
func (t *table) rootedAt(f *file, r *node.Request) *table {
	if f.isCommonJS() && r.Attributes["type"] == "" {
		t.Root = t.facade(nil, link{Request: r, to: f})
	} else {
		t.Root = t.module(f)
	}
	return t
}
