package script

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/build/bundle"
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/packages"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/runtime/node"
)

// librarySpecifier is what HQL imports the library as. driver.LibrarySpecifier would ask for a bundler's code.
const librarySpecifier = "hql:runtime"

// A fileID tells one module from another.
type fileID struct {
	path   string // real, unless the module is no file
	suffix string // the query and fragment of its URL
	asText bool
}

// A file is one module of the program.
type file struct {
	fileID
	isMain bool
	opened bool
	hql    *driver.Module

	script   node.Script
	written  string       // its text, unless it is HQL
	compiled bool         // the script is not that text
	parsed   *node.Module // nil if it is left to Node
	links    []link
	reaches  []*core.Binding // in the library
	problems []*source.Diagnostic
}

// A link is a request that is known before the program runs.
type link struct {
	*node.Request
	id  fileID
	to  *file
	err error
}

func (id fileID) isHQL() bool { return strings.HasSuffix(id.path, ".hql") && !id.asText }

// isPackageScript reports whether the file is one that Node runs as it was installed.
func (id fileID) isPackageScript() bool {
	return packages.IsInstalled(id.path) && !id.asText && !id.isHQL() && !bundle.NeedsCompiling(id.path) &&
		!slices.Contains(assetExtensions, filepath.Ext(id.path))
}

func (p *Program) fileAt(id fileID) *file {
	if p.files == nil {
		p.workingFolder = p.Build.Files().RealPath(".")
		p.files, p.linked, p.called = map[fileID]*file{}, map[*node.Request]*file{}, map[call]*file{}
	}
	if p.files[id] == nil {
		p.files[id] = &file{fileID: id}
	}
	return p.files[id]
}

// walk opens root and all that it leads to, a level at a time, and returns the files that were new.
// If root cannot run they are forgotten, so that another import may try again.
func (p *Program) walk(root *file, build func() *driver.Build) (fresh []*file, diagnostics []*source.Diagnostic) {
	library := &file{fileID: fileID{path: librarySpecifier}, opened: true}
	if !root.opened {
		root.opened, fresh = true, []*file{root}
	}
	for done := 0; done < len(fresh); {
		level := fresh[done:]
		done = len(fresh)
		p.compileHQL(level, build)
		driver.InParallel(level, p.open)
		for _, f := range level {
			for i := range f.links {
				l := &f.links[i]
				if l.id == library.fileID {
					l.to = library
				} else if l.err == nil {
					l.to = p.fileAt(l.id)
				}
				if l.to != nil && l.Style == node.Static {
					p.linked[l.Request] = l.to
				}
				if l.to != nil && !l.to.opened {
					l.to.opened, fresh = true, append(fresh, l.to)
				}
			}
		}
	}
	diagnostics = p.diagnose(root, fresh)
	if bundle.HasError(diagnostics) {
		for _, f := range fresh {
			delete(p.files, f.fileID)
		}
	} else if p.openLibrary(library, fresh); library.parsed != nil {
		fresh = append(fresh, library)
	}
	return fresh, append(diagnostics, library.problems...)
}

func (p *Program) compileHQL(level []*file, build func() *driver.Build) {
	var files []*file
	var names []string
	for _, f := range level {
		if f.isHQL() && f.hql == nil {
			name := p.nameOf(f)
			if p.Build.Files().RealPath(name) != f.path { // the program has changed its working folder
				name = f.path
			}
			files, names = append(files, f), append(names, name)
		}
	}
	if files != nil {
		for i, m := range build().OpenAll(names) {
			files[i].hql = m
		}
	}
}

func (p *Program) nameOf(f *file) string {
	switch {
	case f.hql != nil:
		return f.hql.Name
	case f.isMain:
		return p.name()
	case !filepath.IsAbs(f.path):
		return f.path
	}
	return p.nameLikeMain(f.path)
}

// open makes the script of f, and finds where its requests lead.
func (p *Program) open(f *file) {
	if f.hql != nil {
		p.generate(f)
	} else {
		p.readForeign(f)
	}
	if f.problems != nil || p.forNode && f.isPackageScript() && !f.isMain {
		return
	}
	parsed, err := node.Parse(f.script)
	if err != nil {
		f.problems = []*source.Diagnostic{p.syntaxError(f, err)}
		return
	}
	f.parsed, f.script.Format = parsed, parsed.Format
	for _, r := range parsed.Requests {
		if p.finds(r) {
			id, err := p.resolve(f.path, r)
			f.links = append(f.links, link{Request: r, id: id, err: err})
		}
	}
	if f.isPackageScript() { // most of what a package could ask for, it never does
		return
	}
	for _, r := range parsed.Calls() {
		if !p.finds(r) {
			continue
		}
		if id, err := p.resolve(f.path, r); err == nil && (p.forNode || !id.isPackageScript()) {
			f.links = append(f.links, link{Request: r, id: id})
		}
	}
}

// finds reports whether a request is for hqlc to resolve, and not for the engine.
func (p *Program) finds(r *node.Request) bool {
	scheme := schemeOf(r.Specifier)
	return !node.IsBuiltIn(r.Specifier) && (!p.forNode || scheme == "" || scheme == "file" || scheme == "hql")
}

func (p *Program) generate(f *file) {
	m := f.hql
	if m.Failed() {
		f.problems = driver.Diagnostics(driver.Reach([]*driver.Module{m}))
		return
	}
	emit := driver.Emit{Library: librarySpecifier}
	if f.isMain {
		if emit.Report = p.Report; p.standsAlone() {
			emit.Library = ""
		}
	}
	mapped := emit
	if mapped.SourceName = m.Name; p.forNode {
		mapped.SourceName = bundle.EscapeURL(filepath.Base(m.Path))
		emit = mapped
	}
	output, crash := m.Generate(emit)
	if crash != nil {
		f.problems = []*source.Diagnostic{crash}
		return
	}
	if f.compiled = true; emit.Library != "" {
		f.reaches = output.Library
	}
	f.script = node.Script{Path: m.Name, File: m.Path, Suffix: f.suffix, Code: output.Code, SourceMap: func() string {
		output, _ := m.Generate(mapped) // it has succeeded once
		return output.SourceMap
	}}
}

func (p *Program) openLibrary(library *file, users []*file) {
	var reached []*core.Binding
	for _, f := range users {
		reached = append(reached, f.reaches...)
	}
	if reached == nil {
		return
	}
	code, crash := p.Build.Compiler().LibraryPart(reached)
	library.script, library.compiled = node.Script{Path: library.path, File: library.path, Code: code, Pure: true, Tolerant: true}, true
	var err error
	if crash != nil {
		library.problems = []*source.Diagnostic{crash}
	} else if library.parsed, err = node.Parse(library.script); err != nil {
		library.problems = []*source.Diagnostic{p.syntaxError(library, err)}
	}
}

// diagnose reports all that is wrong with the HQL among fresh. Any other fault is reported only if root
// needs the file to start, as a program may expect a call of import() or require() to fail.
func (p *Program) diagnose(root *file, fresh []*file) (diagnostics []*source.Diagnostic) {
	for _, f := range fresh {
		if f.hql != nil {
			diagnostics = slices.Concat(diagnostics, f.hql.Diagnostics(), f.problems, p.lackingModules(f.hql))
		}
	}
	seen := map[*file]bool{root: true}
	for needed := []*file{root}; len(needed) > 0; needed = needed[1:] {
		f := needed[0]
		diagnostics = append(diagnostics, f.problems...)
		for _, l := range f.links {
			if l.err != nil {
				diagnostics = append(diagnostics, p.importError(f, l))
			} else if l.Style == node.Static && !seen[l.to] {
				seen[l.to], needed = true, append(needed, l.to)
			}
		}
	}
	return driver.Distinct(diagnostics)
}

// lackingModules reports the imports of modules that only Node has.
func (p *Program) lackingModules(m *driver.Module) (lacking []*source.Diagnostic) {
	if p.forNode || m.Failed() {
		return nil
	}
	for _, imported := range m.Core().Imports {
		if node.LacksModule(imported.Specifier) {
			d := source.UnresolvedImport.Errorf(stringAt(m.File(), imported.Pos),
				"the built-in engine has no module '%s'; run the script with --engine node", imported.Specifier)
			d.File, lacking = m.File(), append(lacking, d)
		}
	}
	return lacking
}
