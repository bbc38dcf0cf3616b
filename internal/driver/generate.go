package driver

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/codegen"
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/fuse"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
)

// LibrarySpecifier names the library in a bundler, which loads it as a virtual module.
const LibrarySpecifier = "hql:library"

// Emit says how to write a module as JavaScript.
type Emit struct {
	SourceName string                        // of the file in the source map; empty for no map
	Library    string                        // the specifier of the library; empty to inline what is reached
	Rewrite    func(specifier string) string // nil leaves specifiers as written
	Report     core.Node                     // a function to call with the value of the last form
	Unfused    bool                          // leaves pipelines as they are, and so inlines nothing

	ImportPatterns bool   // see codegen.Options
	Footer         string // see codegen.Options
	Extension      string // see codegen.Options
}

// ForPlugin is how a bundler's plugin writes a module: for a bundle, or else to stand alone
// beside its HQL imports, which are given the extension.
func ForPlugin(bundle bool, extension string) Emit {
	if bundle {
		return Emit{Library: LibrarySpecifier, ImportPatterns: true}
	}
	extension = cmp.Or(extension, ".js")
	return Emit{Extension: extension, Rewrite: func(specifier string) string { return withExtension(specifier, extension) }}
}

type outputKey struct {
	sourceName, library, extension, footer string
	importPatterns, unfused                bool
	report                                 core.Node
}

type output struct {
	codegen.Output
	rewritten map[string]string
}

func (o *output) agrees(rewrite func(string) string) bool {
	for from, to := range o.rewritten {
		if rewrite(from) != to {
			return false
		}
	}
	return true
}

// Generate returns the JavaScript for a module that has not failed. Only a fault of the compiler's own stops it.
func (m *Module) Generate(emit Emit) (codegen.Output, *source.Diagnostic) {
	e := m.entry.Load()
	e.mu.Lock()
	defer e.mu.Unlock()
	if emit.Rewrite == nil {
		emit.Rewrite = func(specifier string) string { return specifier }
	}
	key := outputKey{emit.SourceName, emit.Library, emit.Extension, emit.Footer, emit.ImportPatterns, emit.Unfused, emit.Report}
	if earlier := e.outputs[key]; earlier != nil && earlier.agrees(emit.Rewrite) {
		return earlier.Output, nil
	}
	out := &output{rewritten: map[string]string{}}
	crash := guard(m.File(), func() {
		out.Output = codegen.Module(e.core, codegen.Options{
			Body:             fuse.Body(e.core, macro.Library(), m.build.compiler.options.Optimize && !emit.Unfused),
			Optimize:         m.build.compiler.options.Optimize,
			SourceMap:        emit.SourceName != "",
			SourceName:       emit.SourceName,
			Footer:           emit.Footer,
			Library:          macro.Library(),
			LibrarySpecifier: emit.Library,
			ForBundler:       emit.Library == LibrarySpecifier,
			ImportPatterns:   emit.ImportPatterns,
			Extension:        emit.Extension,
			Report:           emit.Report,
			Rewrite: func(specifier string) string {
				if specifier == emit.Library {
					return specifier
				}
				out.rewritten[specifier] = emit.Rewrite(specifier)
				return out.rewritten[specifier]
			},
		})
	})
	if crash != nil {
		return codegen.Output{}, crash
	}
	if e.outputs == nil {
		e.outputs = map[outputKey]*output{}
	}
	e.outputs[key] = out
	return out.Output, nil
}

// LibraryPart returns a module that exports the given library definitions, which may be repeated.
func (c *Compiler) LibraryPart(reached []*core.Binding) (code string, crash *source.Diagnostic) {
	var roots []*core.Binding
	seen := map[*core.Binding]bool{}
	for _, b := range reached {
		if !seen[b] {
			seen[b], roots = true, append(roots, b)
		}
	}
	slices.SortStableFunc(roots, func(a, b *core.Binding) int { return strings.Compare(a.Name, b.Name) })
	crash = guard(nil, func() {
		code = codegen.LibraryModule(roots, codegen.Options{Optimize: c.options.Optimize, Library: macro.Library()}).Code
	})
	return code, crash
}

// Library returns the module that LibrarySpecifier stands for.
func (c *Compiler) Library() (string, *source.Diagnostic) {
	c.libraryOnce.Do(func() {
		var roots []*core.Binding
		if c.libraryCrash = guard(nil, func() { roots = macro.LibraryBindings() }); c.libraryCrash == nil {
			c.library, c.libraryCrash = c.LibraryPart(roots)
		}
	})
	return c.library, c.libraryCrash
}

// Compiler returns the Compiler that began b.
func (b *Build) Compiler() *Compiler { return b.compiler }
