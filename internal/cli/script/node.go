package script

import (
	_ "embed"
	"encoding/base64"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/hqlc/hqlc/internal/build/bundle"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
)

//go:embed loader.mjs
var loader string

// ForNode returns the program, with its source map, as RunNode takes it.
func (p Program) ForNode() (code string, diagnostics []*source.Diagnostic) {
	var result bundle.Result
	if p.standsAlone() {
		_, result = bundle.Single(p.Main, driver.Emit{Report: p.Report}, "", bundle.Settings{SourceMap: api.SourceMapInline})
		result.Diagnostics = append(result.Diagnostics, p.Main.Diagnostics()...)
	} else {
		job := p.job(p.name())
		job.SourceMap = api.SourceMapInline
		adjust := job.Adjust
		job.Adjust = func(options *api.BuildOptions) {
			adjust(options)
			options.Plugins = append(options.Plugins, leavePackages(job.Root))
		}
		result = job.Run()
	}
	if bundle.HasError(result.Diagnostics) {
		return "", result.Diagnostics
	}
	return result.Files[0].Content, result.Diagnostics
}

// leavePackages keeps out of the bundle each package that Node can find from folder and load
// by itself, since native code and files read from beside a module do not survive bundling.
func leavePackages(folder string) api.Plugin {
	return api.Plugin{Name: "hqlc-packages", Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: packageFilter}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			if args.PluginData != nil || args.Kind == api.ResolveEntryPoint {
				return api.OnResolveResult{}, nil
			}
			path := find(build, args, args.ResolveDir)
			installed := strings.Contains(filepath.ToSlash(path), "/node_modules/")
			if !installed || strings.HasSuffix(path, ".hql") || strings.HasSuffix(path, ".ts") || find(build, args, folder) != path {
				return api.OnResolveResult{}, nil
			}
			return api.OnResolveResult{Path: args.Path, External: true}, nil
		})
	}}
}

// RunNode runs code on Node as the main module, and returns the exit status. Given the
// process's own streams it becomes Node where it can, so that signals reach the script directly.
func (p Program) RunNode(code string, args []string, stdin io.Reader, stdout, stderr io.Writer) (int, error) {
	node, err := exec.LookPath("node")
	if err != nil {
		return 0, errors.New("--engine node needs Node.js, and there is no node on PATH")
	}
	compiled, err := os.CreateTemp("", "hqlc-*.mjs")
	if err != nil {
		return 0, err
	}
	defer func() { _ = os.Remove(compiled.Name()) }() // unless the loader has
	_, err = compiled.WriteString(code)
	if err := errors.Join(err, compiled.Close()); err != nil {
		return 0, err
	}
	preload := "data:text/javascript;base64," + base64.StdEncoding.EncodeToString([]byte(loader))
	command := exec.Command(node, append([]string{"--enable-source-maps", "--import", preload, driver.RealPath(p.name())}, args...)...)
	command.Env = append(os.Environ(), "HQLC_COMPILED="+compiled.Name())
	command.Stdin, command.Stdout, command.Stderr = stdin, stdout, stderr
	if stdin == os.Stdin && stdout == os.Stdout && stderr == os.Stderr {
		if err := become(command); err != nil {
			return 0, err
		}
	}
	err = command.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return max(exit.ExitCode(), 1), nil // a signal gives -1
	}
	return 0, err
}
