package script

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"errors"
	"math"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/hqlc/hqlc/internal/build/bundle"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/runtime/node"
)

// assetExtensions are those of the files that a bundler imports and Node does not.
var assetExtensions = []string{".txt", ".css"}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string cannot fail
	return string(quoted)
}

// readForeign makes the script of a file that is not HQL.
func (p *Program) readForeign(f *file) {
	s := &f.script
	*s = node.Script{Path: p.nameOf(f), File: f.path, Suffix: f.suffix, Format: node.Ambiguous, Tolerant: true}
	fail := func(code source.Code, pos int64, format string, args ...any) {
		d := code.Errorf(source.Pos(pos), format, args...)
		d.File, f.problems = &source.File{Path: s.Path, Text: f.written}, []*source.Diagnostic{d}
	}
	standFor := func(format node.Format, code string) { s.Format, s.Code, f.compiled = format, code, true }
	if node.IsBuiltIn(f.path) { // by way of a package's "imports"
		standFor(node.ESModule, "export * from "+quote(f.path)+";\nexport { default, default as \"module.exports\" } from "+quote(f.path)+";")
		return
	}
	extension, isModule := p.classify(f.path)
	if s.NodeInterop = isModule; isModule {
		s.Format = node.ESModule
	}
	if p.forNode && f.isPackageScript() && !f.isMain && extension != ".js" && extension != ".json" {
		if !isModule {
			s.Format = node.CommonJS
		}
		return
	}
	if f.isPackageScript() && !f.isMain {
		manifest := p.Build.Packages().Nearest(filepath.Dir(f.path))
		s.Dispensable = manifest != nil && manifest.IsPure
	}
	content, err := p.content(f.path)
	if err != nil {
		fail(source.UnreadableFile, 0, "cannot read the file: %v", cmp.Or(errors.Unwrap(err), err))
		return
	}
	f.written = strings.TrimPrefix(string(content), "\uFEFF")
	switch s.Code = f.written; {
	case f.asText:
		standFor(node.ESModule, "export default "+quote(f.written)+";")
	case extension == ".json":
		if fault, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(f.written), new(json.RawMessage))); ok {
			fail(source.Bundler, max(fault.Offset-1, 0), "this is not valid JSON: %v", fault)
		}
		s.Format, s.Code = node.CommonJS, "module.exports = JSON.parse("+quote(f.written)+");" // Node needs no help with it
	case extension == ".txt":
		standFor(node.CommonJS, "module.exports = "+quote(f.written)+";")
	case extension == ".css": // a script has no page to style
		standFor(node.CommonJS, "")
	case bundle.NeedsCompiling(f.path):
		p.stripTypes(f)
	case !slices.Contains([]string{".js", ".mjs", ".cjs", ""}, extension):
		fail(source.UnresolvedImport, 0, "cannot run a %s file", extension)
		if f.problems[0].File.Text = ""; extension == ".node" {
			f.problems[0].Hint = "a native addon must be in node_modules, and needs --engine node"
		}
	case p.forNode && f.isPackageScript() && !f.isMain && node.IsCommonJS(*s):
		s.Format = node.CommonJS
	}
}

// classify returns the extension of a file, and whether Node takes it for an ES module whatever it holds.
func (p *Program) classify(path string) (extension string, isModule bool) {
	switch extension = filepath.Ext(path); {
	case strings.HasPrefix(path, "data:application/json"):
		return ".json", false
	case strings.HasPrefix(path, "data:"):
		return ".mjs", true
	case extension == ".mjs" || extension == ".mts":
		return extension, true
	case extension == ".cjs" || extension == ".cts" || !bundle.IsScript(path):
		return extension, false
	}
	manifest := p.Build.Packages().Nearest(filepath.Dir(path))
	return extension, manifest != nil && manifest.IsModule
}

func (p *Program) content(path string) ([]byte, error) {
	if !strings.HasPrefix(path, "data:") {
		return p.Build.Files().ReadFile(path, math.MaxInt32)
	}
	head, data, _ := strings.Cut(path, ",")
	if strings.HasSuffix(head, ";base64") {
		return base64.StdEncoding.DecodeString(data)
	}
	text, err := url.PathUnescape(data)
	return []byte(text), err
}

// stripTypes compiles TypeScript or JSX. Unlike a transform, a build reads the tsconfig.json.
func (p *Program) stripTypes(f *file) {
	folder := filepath.Dir(f.path)
	result := api.Build(api.BuildOptions{
		EntryPoints: []string{f.path}, AbsWorkingDir: folder, Outfile: f.path + ".out.js", Sourcemap: api.SourceMapExternal,
		Platform: api.PlatformNode, Charset: api.CharsetUTF8, KeepNames: true, Supported: map[string]bool{"decorators": false, "using": false},
	})
	if len(result.Errors) > 0 {
		f.problems = bundle.Diagnostics(&api.BuildResult{Errors: result.Errors}, folder, p.nameLikeMain)
		return
	}
	sourceMap, name := result.OutputFiles[0].Contents, f.script.Path // the map comes before the code
	f.script.Code, f.compiled = string(result.OutputFiles[1].Contents), true
	f.script.SourceMap = func() string {
		var fields map[string]any
		if !p.forNode && json.Unmarshal(sourceMap, &fields) == nil {
			fields["sources"] = []string{name}
			renamed, _ := json.Marshal(fields) // it came from JSON
			return string(renamed)
		}
		return string(sourceMap)
	}
}
