// Package script turns a program into the one ES module that "hqlc run" hands to an engine.
//
// A file that imports nothing but Node's own modules is such a module as it comes from the
// compiler. Any other is bundled through the esbuild plugin. The embedded engine needs a
// source map only to print a stack, so for it the map is made only then.
package script

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/hqlc/hqlc/internal/build/bundle"
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/runtime/node"
)

// A Program is a main file and the Build that compiles it.
type Program struct {
	Build   *driver.Build
	Main    *driver.Module // nil if the file is not HQL
	Foreign string         // and then its name
	Report  core.Node      // see driver.Emit
}

// standsAlone reports whether the main module needs no bundler.
func (p Program) standsAlone() bool {
	return p.Main != nil && !p.Main.Failed() && !slices.ContainsFunc(p.Main.Specifiers(), func(specifier string) bool {
		return !strings.HasPrefix(specifier, "node:")
	})
}

func (p Program) name() string {
	if p.Main == nil {
		return p.Foreign
	}
	return p.Main.Name
}

func (p Program) folder() string { return filepath.Dir(driver.RealPath(p.name())) }

func (p Program) job(entry string) bundle.Job {
	isScript, script := p.Main != nil && entry == p.name(), ""
	if isScript {
		script = filepath.Base(driver.RealPath(entry))
	}
	return bundle.Job{
		Settings: bundle.Settings{Platform: api.PlatformNode},
		Begin:    func() *driver.Build { return p.Build },
		Entries:  []string{entry},
		Root:     p.folder(),
		Script:   isScript,
		Report:   p.Report,
		Adjust: func(options *api.BuildOptions) {
			forRunning(options)
			keepDeadZones(options, script)
		},
	}
}

// packageFilter matches the specifiers that are not paths.
const packageFilter = `^[^./#]`

// forRunning makes esbuild treat a program as an engine would: functions and classes keep their
// names, a package that is imported dynamically may be absent, and valid code gets no remarks.
func forRunning(options *api.BuildOptions) {
	options.KeepNames = true
	options.Plugins = append(options.Plugins, api.Plugin{Name: "hqlc-run", Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: packageFilter}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			if args.Kind == api.ResolveJSDynamicImport && args.PluginData == nil && find(build, args, args.ResolveDir) == "" {
				return api.OnResolveResult{Path: args.Path, External: true}, nil
			}
			return api.OnResolveResult{}, nil
		})
		build.OnEnd(func(result *api.BuildResult) (api.OnEndResult, error) {
			result.Warnings = slices.DeleteFunc(result.Warnings, func(warning api.Message) bool { return warning.Detail == nil })
			return api.OnEndResult{}, nil
		})
	}})
}

// find returns where esbuild takes an import from folder to lead, or "". Its PluginData tells a plugin not to ask again.
func find(build api.PluginBuild, args api.OnResolveArgs, folder string) string {
	return build.Resolve(args.Path, api.ResolveOptions{ResolveDir: folder, Kind: args.Kind, PluginData: true}).Path
}

// Embedded returns the program for the embedded engine. It is of no use if a diagnostic is an error.
func (p Program) Embedded() (node.Script, []*source.Diagnostic) {
	if lacking := p.lackingModules(); lacking != nil {
		return node.Script{}, lacking
	}
	if !p.standsAlone() {
		return bundled(p.job(p.name()))
	}
	output, crash := p.Main.Generate(driver.Emit{Report: p.Report})
	if crash != nil {
		return node.Script{}, []*source.Diagnostic{crash}
	}
	return node.Script{Path: p.name(), Code: output.Code, Plain: output.Needs == 0, SourceMap: func() string {
		mapped, _ := p.Main.Generate(driver.Emit{Report: p.Report, SourceName: p.name()})
		return mapped.SourceMap
	}}, p.Main.Diagnostics()
}

// lackingModules reports, where HQL imports them, the modules that only Node has.
func (p Program) lackingModules() (lacking []*source.Diagnostic) {
	if p.Main == nil {
		return nil
	}
	for _, m := range driver.Reach([]*driver.Module{p.Main}) {
		if m.Failed() {
			continue
		}
		for _, imported := range m.Core().Imports {
			if node.LacksModule(imported.Specifier) {
				d := source.Errorf(imported.Pos, "the built-in engine has no module '%s'; run the script with --engine node", imported.Specifier)
				d.File, lacking = m.File(), append(lacking, d)
			}
		}
	}
	return lacking
}

func bundled(job bundle.Job) (node.Script, []*source.Diagnostic) {
	job.HasRequire = true
	result := job.Run()
	if bundle.HasError(result.Diagnostics) {
		return node.Script{}, result.Diagnostics
	}
	return node.Script{Path: job.Entries[0], Code: result.Files[0].Content, SourceMap: sync.OnceValue(func() string {
		job.SourceMap = api.SourceMapExternal
		if files := job.Run().Files; len(files) > 0 { // the map comes before the code
			return nameSources(files[0].Content, job)
		}
		return ""
	})}, result.Diagnostics
}

// nameSources calls the sources of a bundle's map what the user calls them.
func nameSources(sourceMap string, job bundle.Job) string {
	var fields map[string]json.RawMessage
	var sources []string
	if json.Unmarshal([]byte(sourceMap), &fields) != nil || json.Unmarshal(fields["sources"], &sources) != nil {
		return sourceMap
	}
	for i, name := range sources {
		if path, err := url.PathUnescape(name); err == nil && name != driver.LibrarySpecifier {
			sources[i] = job.Name(filepath.Join(job.Root, path))
		}
	}
	fields["sources"], _ = json.Marshal(sources) // strings and valid JSON cannot fail
	renamed, _ := json.Marshal(fields)
	return string(renamed)
}

// Import serves import() of a specifier that is known only at run time, from the main module's folder.
func (p Program) Import(specifier string) (node.Script, error) {
	path := filepath.FromSlash(specifier)
	if address, err := url.Parse(specifier); err == nil && address.Scheme == "file" {
		path = filepath.FromSlash(address.Path)
	} else if !driver.IsPath(specifier) {
		path = findPackage(specifier, p.folder())
	} else if !filepath.IsAbs(path) {
		path = filepath.Join(p.folder(), path)
	}
	if _, err := os.Stat(path); err != nil {
		return node.Script{}, fmt.Errorf("cannot find the module %q", specifier)
	}
	// The program may have written the file since it was compiled.
	p.Build, p.Report = p.Build.Compiler().Begin(), nil
	script, diagnostics := bundled(p.job(driver.NameLike(p.name(), path)))
	var problems []error
	for _, d := range diagnostics {
		if !d.Warning {
			problems = append(problems, d)
		}
	}
	return script, errors.Join(problems...)
}

// findPackage returns the file that a bare specifier means in folder, or "".
func findPackage(specifier, folder string) (path string) {
	api.Build(api.BuildOptions{Platform: api.PlatformNode, Plugins: []api.Plugin{{Name: "hqlc-find", Setup: func(build api.PluginBuild) {
		build.OnStart(func() (api.OnStartResult, error) {
			path = find(build, api.OnResolveArgs{Path: specifier, Kind: api.ResolveJSDynamicImport}, folder)
			return api.OnStartResult{}, nil
		})
	}}}})
	if !filepath.IsAbs(path) {
		return ""
	}
	return path
}
