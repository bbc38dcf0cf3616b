package bundle

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/hqlc/hqlc/codegen"
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/packages"
	"github.com/hqlc/hqlc/internal/source"
)

const libraryNamespace = "hql"

// PluginOptions connect the plugin to a compiler.
type PluginOptions struct {
	Begin func() *driver.Build     // called as each build starts
	Name  func(path string) string // what diagnostics call a file; nil for its absolute path

	// ForOthers says that the build is not hqlc's own. Computed imports are then patterns of
	// files, as in JavaScript, and nobody else would notice a save during the build.
	ForOthers bool

	Open    func(*driver.Build) // if set, opens Entries before esbuild asks for any file
	Entries []string            // real paths, which need not be on disk
	Script  string              // one of them that is HQL whatever its name
}

// Plugin returns the plugin that loads .hql files and the library.
func Plugin(options PluginOptions) api.Plugin {
	return api.Plugin{Name: "hql", Setup: func(build api.PluginBuild) {
		p := &plugin{PluginOptions: options, host: build.InitialOptions, resolve: build.Resolve}
		p.host.Conditions = withHQLCondition(p.host)
		if options.ForOthers {
			p.tripwire = newTripwire()
			build.OnDispose(p.tripwire.reset)
		}
		filter := `\.hql$`
		if options.Script != "" {
			filter += "|^" + regexp.QuoteMeta(options.Script) + "$"
		}
		build.OnResolve(api.OnResolveOptions{Filter: filter}, p.resolveEntry)
		build.OnStart(p.start)
		build.OnLoad(api.OnLoadOptions{Filter: filter, Namespace: "file"}, p.load)
		build.OnResolve(api.OnResolveOptions{Filter: "^" + driver.LibrarySpecifier + "$"}, resolveLibrary)
		build.OnResolve(api.OnResolveOptions{Filter: "^node:", Namespace: libraryNamespace}, resolveFromLibrary)
		build.OnLoad(api.OnLoadOptions{Filter: "^library$", Namespace: libraryNamespace}, p.loadLibrary)
		build.OnEnd(p.end)
	}}
}

// withHQLCondition makes a package that offers its HQL source one module for all its importers.
func withHQLCondition(host *api.BuildOptions) []string {
	conditions := host.Conditions
	if conditions == nil && host.Platform != api.PlatformNeutral {
		conditions = []string{"module"} // which esbuild takes only until it is given a list
	}
	return append(slices.Clip(conditions), packages.Condition)
}

// A plugin serves one esbuild context, whose builds follow one another.
type plugin struct {
	PluginOptions
	host     *api.BuildOptions
	resolve  func(string, api.ResolveOptions) api.ResolveResult
	tripwire *tripwire // nil unless ForOthers
	build    *driver.Build

	mu       sync.Mutex
	loaded   map[string]*driver.Module // by esbuild's path
	reported map[string]bool           // diagnostics, by their text
}

func (p *plugin) start() (api.OnStartResult, error) {
	p.build, p.loaded, p.reported = p.Begin(), map[string]*driver.Module{}, map[string]bool{}
	p.build.Resolver = p.find
	if p.tripwire != nil {
		p.tripwire.reset()
		p.build.Observe = p.tripwire.read.Add
	}
	if p.Open != nil {
		p.Open(p.build)
	}
	return api.OnStartResult{}, nil
}

// find is the compiler's Resolver.
func (p *plugin) find(importer, specifier string) (path string, found bool) {
	result := p.resolve(specifier, api.ResolveOptions{
		Importer: importer, Namespace: "file", ResolveDir: filepath.Dir(importer), Kind: api.ResolveJSImportStatement,
	})
	if result.External || result.Namespace != "file" {
		result.Path = ""
	}
	return result.Path, len(result.Errors) == 0
}

func (p *plugin) resolveEntry(args api.OnResolveArgs) (api.OnResolveResult, error) {
	if args.Kind == api.ResolveEntryPoint && slices.Contains(p.Entries, args.Path) {
		return api.OnResolveResult{Path: args.Path}, nil
	}
	return api.OnResolveResult{}, nil
}

func (p *plugin) load(args api.OnLoadArgs) (api.OnLoadResult, error) {
	name := args.Path
	if p.Name != nil {
		name = p.Name(args.Path)
	}
	m := p.build.Open(name)
	var code string
	diagnostics := p.unreported(args.Path, m)
	if !m.Failed() {
		output, crash := m.Generate(p.emit(m, p.mapped()))
		if code = output.Code; crash != nil {
			diagnostics = append(diagnostics, crash)
		} else if p.mapped() {
			code += InlineMapComment(output.SourceMap)
		}
	}
	// A file whose errors have all been reported loads as empty: the build has failed already.
	result := api.OnLoadResult{Contents: &code, Loader: api.LoaderJS, ResolveDir: filepath.Dir(m.Path), WatchFiles: m.WatchFiles()}
	result.Errors, result.Warnings = messages(diagnostics)
	if p.tripwire != nil {
		result.WatchFiles = append(result.WatchFiles, p.tripwire.path)
	}
	return result, nil
}

func (p *plugin) emit(m *driver.Module, mapped bool) driver.Emit {
	emit := driver.ForPlugin(p.host.Bundle, p.host.OutExtension[".js"])
	emit.ImportPatterns = p.ForOthers
	if mapped {
		emit.SourceName = EscapeURL(filepath.Base(m.Path))
	}
	return emit
}

// unreported returns what is wrong with m and its imports, which esbuild will not load if m fails.
func (p *plugin) unreported(path string, m *driver.Module) (diagnostics []*source.Diagnostic) {
	all := driver.Diagnostics(m.Failures())
	p.mu.Lock()
	defer p.mu.Unlock()
	p.loaded[path] = m
	for _, d := range all {
		if line := d.Error(); !p.reported[line] {
			p.reported[line] = true
			diagnostics = append(diagnostics, d)
		}
	}
	return diagnostics
}

func resolveLibrary(api.OnResolveArgs) (api.OnResolveResult, error) {
	return api.OnResolveResult{Path: "library", Namespace: libraryNamespace, SideEffects: api.SideEffectsFalse}, nil
}

// resolveFromLibrary lets the import of a Node module be shaken out with the functions that use it.
func resolveFromLibrary(args api.OnResolveArgs) (api.OnResolveResult, error) {
	return api.OnResolveResult{Path: args.Path, External: true, SideEffects: api.SideEffectsFalse}, nil
}

func (p *plugin) loadLibrary(api.OnLoadArgs) (api.OnLoadResult, error) {
	var code string
	var crash *source.Diagnostic
	if reached, known := p.reachedLibrary(); known {
		code, crash = p.build.Compiler().LibraryPart(reached)
	} else {
		code, crash = p.build.Compiler().Library()
	}
	if crash != nil {
		return api.OnLoadResult{}, crash
	}
	return api.OnLoadResult{Contents: &code, Loader: api.LoaderJS}, nil
}

// reachedLibrary spares a bundle of nothing but HQL the cost of compiling the whole library.
// Any JavaScript could import more HQL, which esbuild may load only after the library.
func (p *plugin) reachedLibrary() (reached []*core.Binding, known bool) {
	var entries []*driver.Module
	for _, path := range p.Entries {
		if path != p.Script && !driver.IsHQL(path) {
			return nil, false
		}
		entries = append(entries, p.build.Open(path))
	}
	modules := driver.Reach(entries)
	for _, m := range modules {
		if m.Failed() || slices.ContainsFunc(m.Specifiers(), mayLeadToJavaScript) {
			return nil, false
		}
	}
	for _, m := range modules {
		output, _ := m.Generate(p.emit(m, p.mapped())) // load reports a crash
		if output.Needs&codegen.DynamicImport != 0 {   // esbuild may take a computed path for a pattern of files
			return nil, false
		}
		reached = append(reached, output.Library...)
	}
	return reached, len(entries) > 0
}

func mayLeadToJavaScript(specifier string) bool {
	return !driver.IsHQL(specifier) && !strings.HasPrefix(specifier, "node:") && !strings.HasSuffix(specifier, ".json")
}

func (p *plugin) mapped() bool { return p.host.Sourcemap != api.SourceMapNone }

// end moves esbuild's own messages from the generated code to the HQL that it came from.
func (p *plugin) end(result *api.BuildResult) (api.OnEndResult, error) {
	if p.tripwire != nil {
		p.tripwire.tripIfStale()
	}
	for _, list := range [][]api.Message{result.Errors, result.Warnings} {
		for i := range list {
			if _, ours := list[i].Detail.(*source.Diagnostic); ours {
				continue
			}
			list[i].Location = p.relocate(list[i].Location)
			for j, note := range list[i].Notes {
				list[i].Notes[j].Location = p.relocate(note.Location)
			}
		}
	}
	return api.OnEndResult{}, nil
}

func (p *plugin) relocate(at *api.Location) *api.Location {
	if at == nil {
		return nil
	}
	m := p.loaded[absolute(driver.RealPath(p.host.AbsWorkingDir), at.File)]
	if m == nil || m.Failed() {
		return at
	}
	output, _ := m.Generate(p.emit(m, true))
	moved := location(m.File(), originalSpan(m.File(), output.SourceMap, at))
	moved.File, moved.Namespace = at.File, at.Namespace
	return moved
}
