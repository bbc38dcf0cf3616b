package outdir

import (
	"cmp"
	"encoding/json"
	"errors"
	"math"
	"path/filepath"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/hqlc/hqlc/internal/build/bundle"
	"github.com/hqlc/hqlc/internal/build/output"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/packages"
	"github.com/hqlc/hqlc/internal/source"
)

// foreign is what is known of an imported file that is not HQL.
type foreign struct {
	content  string
	imports  map[string]string         // specifier to real path
	names    map[string]packages.Style // the specifiers that are not paths
	commonJS bool
	wanted   map[string]bool // the exports of CommonJS that HQL names
	inlines  bool            // it imports JSON in a way that only a bundler understands
}

// extension returns the extension under which Node reads the output of u rightly.
func (t *tree) extension(u *unit) string {
	switch extension := filepath.Ext(u.path); {
	case u.module != nil:
		return ".js"
	case !bundle.IsScript(u.path):
		return extension
	case u.commonJS && t.IsESM() || extension == ".cjs":
		return ".cjs"
	case extension == ".mjs" && t.IsESM():
		return ".mjs"
	}
	return ".js"
}

func (t *tree) observe(path string) {
	if t.Observe != nil {
		t.Observe(path)
	}
}

// scan reads a file and learns what it imports.
func (t *tree) scan(u *unit) {
	t.observe(u.path)
	content, err := t.Build.Files().ReadFile(u.path, math.MaxInt32)
	if err != nil {
		d := source.UnreadableFile.Errorf(source.Pos(0), "cannot read the file: %v", cmp.Or(errors.Unwrap(err), err))
		d.File = &source.File{Path: t.name(u.path)}
		u.result.Diagnostics = append(u.result.Diagnostics, d)
		return
	}
	if u.content = string(content); !bundle.IsScript(u.path) {
		return
	}
	u.imports, u.names = map[string]string{}, map[string]packages.Style{}
	var mu sync.Mutex
	options := api.BuildOptions{Bundle: true, Format: api.FormatESModule, Platform: api.PlatformNode, Metafile: true}
	result := t.esbuild(u, options, func(build api.PluginBuild, args api.OnResolveArgs) api.OnResolveResult {
		if !driver.IsPath(args.Path) {
			style := packages.Import
			if args.Kind == api.ResolveJSRequireCall {
				style = packages.Require
			}
			mu.Lock()
			defer mu.Unlock()
			if path := t.takesIn(u, args.Path, style); path != "" {
				u.imports[args.Path] = path
			} else {
				u.names[args.Path] = style
			}
			return api.OnResolveResult{Path: args.Path, External: true}
		}
		t.observe(filepath.Join(args.ResolveDir, args.Path))
		found := build.Resolve(args.Path, api.ResolveOptions{Importer: args.Importer, ResolveDir: args.ResolveDir, Kind: args.Kind, PluginData: u})
		if len(found.Errors) > 0 {
			return api.OnResolveResult{} // esbuild fails again, and says where
		}
		t.observe(found.Path)
		mu.Lock()
		defer mu.Unlock()
		if isBareJSON(args) {
			u.inlines = true
		} else {
			u.imports[args.Path] = found.Path
		}
		return api.OnResolveResult{Path: args.Path, External: true}
	})
	u.result.Diagnostics = bundle.Diagnostics(&api.BuildResult{Errors: result.Errors}, filepath.Dir(u.path), t.name)
	var metafile struct {
		Inputs map[string]struct{ Format string }
	}
	if json.Unmarshal([]byte(result.Metafile), &metafile) == nil {
		u.commonJS = metafile.Inputs[filepath.Base(u.path)].Format == "cjs"
	}
}

// isBareJSON reports whether an import of JSON lacks the attribute that Node demands.
func isBareJSON(args api.OnResolveArgs) bool {
	return filepath.Ext(args.Path) == ".json" && args.With["type"] != "json" &&
		(args.Kind == api.ResolveJSImportStatement || args.Kind == api.ResolveJSDynamicImport)
}

// emitForeign copies a file, through esbuild if anything in it has to change.
func (t *tree) emitForeign(u *unit) {
	path := filepath.Join(t.Outdir, u.place)
	changes := bundle.IsScript(u.path) && (bundle.NeedsCompiling(u.path) || u.inlines || t.Transforms())
	rewritten := map[string]string{}
	for specifier, target := range u.imports {
		rewritten[specifier] = t.specifier(u, t.byPath[target].place)
	}
	for specifier, style := range u.names {
		rewritten[specifier] = t.packageSpecifier(u, specifier, style)
	}
	for from, to := range rewritten {
		changes = changes || from != to
	}
	if !changes {
		u.result.Files = []output.File{{Path: path, Content: u.content + u.exportsAnnotation()}}
		return
	}
	options := t.BuildOptions()
	options.Outfile = filepath.Join(driver.RealPath(filepath.Dir(path)), filepath.Base(path))
	options.TreeShaking = api.TreeShakingFalse
	if options.Platform == api.PlatformDefault {
		options.Platform = api.PlatformNode // the browser's would replace process.env.NODE_ENV
	}
	if u.commonJS {
		options.Format = api.FormatCommonJS
		options.Footer = map[string]string{"js": strings.TrimSpace(u.exportsAnnotation())}
	}
	result := t.esbuild(u, options, func(_ api.PluginBuild, args api.OnResolveArgs) api.OnResolveResult {
		if isBareJSON(args) && driver.IsPath(args.Path) {
			return api.OnResolveResult{}
		}
		return api.OnResolveResult{Path: cmp.Or(rewritten[args.Path], args.Path), External: true}
	})
	u.result.Diagnostics = bundle.Diagnostics(&result, filepath.Dir(u.path), t.name)
	for _, file := range result.OutputFiles {
		u.result.Files = append(u.result.Files, output.File{
			Path: filepath.Join(filepath.Dir(path), filepath.Base(file.Path)), Content: string(file.Contents),
		})
	}
}

// esbuild builds u alone. External imports stay as they are, and resolve decides on the rest.
func (t *tree) esbuild(u *unit, options api.BuildOptions, resolve func(api.PluginBuild, api.OnResolveArgs) api.OnResolveResult) api.BuildResult {
	options.EntryPoints, options.AbsWorkingDir = []string{u.path}, filepath.Dir(u.path)
	options.Plugins = []api.Plugin{{Name: "hqlc-outdir", Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: "^"}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			switch {
			case args.Kind == api.ResolveEntryPoint || args.PluginData != nil: // the second is resolve's own question
				return api.OnResolveResult{}, nil
			case t.IsExternal(args.Path):
				return api.OnResolveResult{Path: args.Path, External: true}, nil
			}
			return resolve(build, args), nil
		})
	}}}
	return api.Build(options)
}
