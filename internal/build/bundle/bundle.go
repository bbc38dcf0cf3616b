package bundle

import (
	"context"
	"path/filepath"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/hqlc/hqlc/internal/build/output"
	"github.com/hqlc/hqlc/internal/driver"
)

// A Job is a bundle for each of some entry files.
type Job struct {
	Settings
	Begin   func() *driver.Build // called as each build starts
	Entries []string             // as the user gave them
	Root    string               // the real folder from which the output names its sources
	Outfile string               // for one entry; if Outdir is empty too, the bundle is for standard output
	Outdir  string

	Script bool // the one entry is HQL whatever its name
}

// Run bundles once.
func (j Job) Run() Result {
	options, collect := j.prepare()
	result := api.Build(options)
	return collect(&result)
}

// Watch bundles now and after every change, until ctx ends.
func (j Job) Watch(ctx context.Context, built func(Result)) error {
	options, collect := j.prepare()
	options.Plugins = append(options.Plugins, api.Plugin{Name: "hqlc-watch", Setup: func(build api.PluginBuild) {
		build.OnEnd(func(result *api.BuildResult) (api.OnEndResult, error) {
			built(collect(result))
			return api.OnEndResult{}, nil
		})
	}})
	builder, problem := api.Context(options)
	if problem != nil {
		return problem
	}
	defer builder.Dispose()
	if err := builder.Watch(api.WatchOptions{}); err != nil {
		return err
	}
	<-ctx.Done()
	return nil
}

// Name returns what the user calls the file at a real path.
func (j Job) Name(path string) string {
	for _, entry := range j.Entries {
		if filepath.Base(entry) == filepath.Base(path) && driver.RealPath(entry) == path {
			return entry
		}
	}
	return driver.NameLike(j.Entries[0], path)
}

func (j Job) prepare() (api.BuildOptions, func(*api.BuildResult) Result) {
	options := j.BuildOptions()
	// The paths in a bundle's comments are from esbuild's working folder, so that must not be the user's.
	options.AbsWorkingDir = j.Root
	for _, entry := range j.Entries {
		options.EntryPoints = append(options.EntryPoints, driver.RealPath(entry))
	}
	if j.Outdir != "" {
		options.Outdir, options.Outbase = driver.RealPath(j.Outdir), j.Root
	} else if j.Outfile != "" {
		options.Outfile = filepath.Join(driver.RealPath(filepath.Dir(j.Outfile)), filepath.Base(j.Outfile))
	} else {
		options.Outfile = filepath.Join(j.Root, "<stdout>.js")
	}
	options.External = []string{"npm:*", "jsr:*", "node:*"} // esbuild leaves URLs alone by itself
	for _, pattern := range j.External {
		if driver.IsPath(pattern) && !filepath.IsAbs(pattern) {
			options.External = append(options.External, driver.RealPath(pattern))
		}
		options.External = append(options.External, pattern)
	}
	plugin := PluginOptions{Name: j.Name, Begin: j.Begin, Open: j.open, Entries: options.EntryPoints}
	if j.Script {
		plugin.Script = options.EntryPoints[0]
	}
	inputs := &inputList{}
	options.Plugins = []api.Plugin{{Name: "hqlc-inputs", Setup: inputs.setup}, Plugin(plugin)}
	return options, func(result *api.BuildResult) Result {
		return Result{Files: j.files(options, result), Inputs: inputs.paths, Diagnostics: Diagnostics(result, j.Root, j.Name)}
	}
}

// open opens the entries first, so that they and their imports go by the names that the user gave.
func (j Job) open(build *driver.Build) {
	var entries []string
	for _, entry := range j.Entries {
		if j.Script || strings.HasSuffix(entry, ".hql") {
			entries = append(entries, entry)
		}
	}
	build.OpenAll(entries)
}

// files names the outputs as the user named their place.
func (j Job) files(options api.BuildOptions, result *api.BuildResult) (files []output.File) {
	given, resolved := j.Outdir, options.Outdir
	if given == "" {
		given, resolved = filepath.Dir(j.Outfile), filepath.Dir(options.Outfile)
	}
	for _, file := range result.OutputFiles {
		path := filepath.Join(given, driver.RelativeSpecifier(resolved, file.Path))
		if j.Outdir == "" && j.Outfile == "" {
			path = ""
		}
		files = append(files, output.File{Path: path, Content: string(file.Contents)})
	}
	if j.Platform == api.PlatformNode && j.IsESM() {
		supplyRequire(files)
	}
	return files
}

// An inputList learns which files a build reads.
type inputList struct {
	mu    sync.Mutex
	paths []string
}

func (l *inputList) setup(build api.PluginBuild) {
	build.OnStart(func() (api.OnStartResult, error) {
		l.paths = nil
		return api.OnStartResult{}, nil
	})
	build.OnLoad(api.OnLoadOptions{Filter: "^", Namespace: "file"}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.paths = append(l.paths, args.Path)
		return api.OnLoadResult{}, nil
	})
}
