package script

import (
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/packages"
	"github.com/hqlc/hqlc/internal/vfs"
	"github.com/hqlc/hqlc/runtime/node"
)

const notFound = "ERR_MODULE_NOT_FOUND"

// bundlerExtensions are tried, in this order, for a path outside node_modules.
var bundlerExtensions = []string{".tsx", ".ts", ".jsx", ".js", ".json"}

func schemeOf(specifier string) string {
	if scheme, _, found := strings.Cut(specifier, ":"); found && !driver.IsPath(specifier) && !strings.Contains(scheme, "/") {
		return scheme
	}
	return ""
}

func isPackageName(specifier string) bool { return packages.IsName(specifier) && specifier[0] != '#' }

// resolve follows Node's rules, and where they find nothing a bundler's.
func (p *Program) resolve(importer string, r *node.Request) (id fileID, err error) {
	switch scheme := schemeOf(r.Specifier); {
	case r.Specifier == librarySpecifier, scheme == "data":
		id.path = r.Specifier
	case scheme != "" && scheme != "file":
		err = &node.LoadError{Class: "Error", Code: "ERR_UNSUPPORTED_ESM_URL_SCHEME",
			Message: fmt.Sprintf("cannot load %q: modules come from files and node_modules", r.Specifier)}
	default:
		id, err = p.findFile(filepath.Dir(importer), r)
	}
	if err != nil {
		return id, err
	}
	for key, value := range r.Attributes {
		switch isJSON := strings.HasSuffix(id.path, ".json") || strings.HasPrefix(id.path, "data:application/json"); {
		case key == "type" && value == "text":
			id.asText = true
		case key != "type" || value != "json":
			return id, &node.LoadError{Class: "TypeError", Code: "ERR_IMPORT_ATTRIBUTE_UNSUPPORTED",
				Message: fmt.Sprintf("the import attribute %s: %q is not supported", key, value)}
		case !isJSON:
			return id, &node.LoadError{Class: "TypeError", Code: "ERR_IMPORT_ATTRIBUTE_TYPE_INCOMPATIBLE",
				Message: fmt.Sprintf("%q is not of type \"json\"", r.Specifier)}
		}
	}
	return id, nil
}

func (p *Program) findFile(folder string, r *node.Request) (id fileID, err error) {
	files := p.Build.Files()
	err = fmt.Errorf("cannot find the file %q", r.Specifier)
	if packages.IsName(r.Specifier) {
		style := packages.Import
		if r.Style == node.Require {
			style = packages.Require
		}
		found, fault := p.Build.Packages().Resolve(r.Specifier, folder, style)
		switch {
		case fault != nil:
			err = fault
		case node.IsBuiltIn(found.Alias):
			return fileID{path: found.Alias}, nil
		case vfs.Follow(files, found.Path) == vfs.File:
			id.path = found.Path
		}
	} else {
		id = p.findPath(folder, r)
	}
	if id.path == "" {
		id.path = askBundler(folder, r)
	}
	if id.path != "" {
		id.path = p.Build.RealPath(id.path)
		return id, nil
	}
	failure := &node.LoadError{Class: "Error", Code: notFound, Message: err.Error()}
	if known, ok := errors.AsType[*packages.Error](err); ok {
		failure.Code = known.Code
	}
	if failure.Code == notFound && r.Style == node.Require { // libraries look for these words
		failure.Message = fmt.Sprintf("Cannot find module '%s'", r.Specifier)
	}
	return id, failure
}

// findPath reads a specifier as a path, and failing that as a URL.
func (p *Program) findPath(folder string, r *node.Request) (id fileID) {
	if schemeOf(r.Specifier) == "" {
		id.path = p.findSpelling(folder, r.Specifier)
	}
	address, err := url.Parse(r.Specifier)
	if id.path != "" || err != nil || address.Path == r.Specifier || r.Style == node.Require {
		return id
	}
	if at := strings.IndexAny(r.Specifier, "?#"); at >= 0 {
		id.suffix = r.Specifier[at:]
	}
	if drive := strings.TrimPrefix(address.Path, "/"); filepath.VolumeName(drive) != "" {
		address.Path = drive
	}
	id.path = p.findSpelling(folder, address.Path)
	return id
}

func (p *Program) findSpelling(folder, written string) string {
	path := filepath.Clean(filepath.FromSlash(written))
	if !filepath.IsAbs(path) {
		path = filepath.Join(folder, path)
	}
	if last := written[strings.LastIndexByte(written, '/')+1:]; last == "" || last == "." || last == ".." {
		path += string(filepath.Separator) // the folder, and not a file of its name
	}
	if packages.IsInstalled(path) {
		return p.Build.Packages().File(path, packages.NodeExtensions)
	}
	found := p.Build.Packages().File(path, bundlerExtensions)
	for _, spelling := range driver.TypeScriptFor(path) {
		if found == "" {
			found = p.Build.Packages().File(spelling, nil)
		}
	}
	return found
}

// askBundler finds what only esbuild does, such as the paths of a tsconfig.json and a package's "module". It returns "" for nothing.
func askBundler(folder string, r *node.Request) (path string) {
	kind := api.ResolveJSImportStatement
	if r.Style == node.Require {
		kind = api.ResolveJSRequireCall
	}
	api.Build(api.BuildOptions{Platform: api.PlatformNode, Plugins: []api.Plugin{{Name: "hqlc-find", Setup: func(build api.PluginBuild) {
		build.OnStart(func() (api.OnStartResult, error) {
			path = build.Resolve(r.Specifier, api.ResolveOptions{ResolveDir: folder, Kind: kind}).Path
			return api.OnStartResult{}, nil
		})
	}}}})
	if !filepath.IsAbs(path) {
		return ""
	}
	return path
}
