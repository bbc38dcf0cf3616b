package bundle

import (
	"encoding/base64"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/hqlc/hqlc/codegen"
	"github.com/hqlc/hqlc/internal/build/output"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/typescript"
)

// A Result is what a build made.
type Result struct {
	Files       []output.File // to be written only if no diagnostic is an error
	Inputs      []string      // the files that it read
	Diagnostics []*source.Diagnostic
}

// Single writes one module as the file at path, or for standard output if that is empty.
// It starts esbuild only if the settings ask for something that the compiler does not do.
func Single(m *driver.Module, emit driver.Emit, path string, s Settings) (codegen.Output, Result) {
	name := filepath.Base(m.Path)
	if path != "" {
		name = strings.TrimPrefix(driver.RelativeSpecifier(driver.RealPath(filepath.Dir(path)), m.Path), "./")
	}
	if s.SourceMap != api.SourceMapNone {
		emit.SourceName = EscapeURL(name)
	}
	if s.SourceMap == api.SourceMapLinked && !s.Transforms() { // adding the link later would copy all the code
		emit.Footer, s.SourceMap = linkToMap(path), api.SourceMapExternal
	}
	generated, crash := m.Generate(emit)
	if crash != nil {
		return generated, Result{Diagnostics: []*source.Diagnostic{crash}}
	}
	result := s.finish(path, generated.Code, generated.SourceMap, func(at *api.Location) (*source.File, source.Span) {
		emit.SourceName = EscapeURL(name)
		mapped, _ := m.Generate(emit)
		return m.File(), originalSpan(m.File(), mapped.SourceMap, at)
	})
	if s.Declarations {
		result.Files = append(result.Files, output.File{Path: typescript.DeclarationsPath(path), Content: typescript.Declarations(m.Core(), emit.Rewrite)})
	}
	return generated, result
}

// Unmapped is Single for code that has no source file.
func Unmapped(code, path string, s Settings) Result {
	s.SourceMap = api.SourceMapNone
	return s.finish(path, code, "", func(*api.Location) (*source.File, source.Span) { return nil, source.Span{} })
}

func (s Settings) finish(path, code, sourceMap string, locate locator) (result Result) {
	if s.Transforms() {
		options := api.TransformOptions{
			Platform: s.Platform, Format: s.format(), Target: s.Target, Engines: s.Engines, Supported: s.supported(),
			MinifyWhitespace: s.Minify, MinifyIdentifiers: s.Minify, MinifySyntax: s.Minify,
		}
		if sourceMap != "" {
			options.Sourcemap = api.SourceMapExternal
			code += InlineMapComment(sourceMap)
		}
		transformed := api.Transform(code, options)
		result.Diagnostics = locate.diagnostics(transformed.Errors, transformed.Warnings)
		code, sourceMap = string(transformed.Code), string(transformed.Map)
	}
	switch s.SourceMap {
	case api.SourceMapInline, api.SourceMapInlineAndExternal:
		code += InlineMapComment(sourceMap)
	case api.SourceMapLinked:
		code += linkToMap(path)
	}
	result.Files = []output.File{{Path: path, Content: code}}
	if s.SourceMap != api.SourceMapNone && s.SourceMap != api.SourceMapInline {
		result.Files = append(result.Files, output.File{Path: path + ".map", Content: sourceMap})
	}
	return result
}

const (
	mapComment       = "//# sourceMappingURL="
	inlineMapComment = mapComment + "data:application/json;base64,"
)

func linkToMap(path string) string {
	return mapComment + url.PathEscape(filepath.Base(path)) + ".map\n"
}

// InlineMapComment returns the line that gives a source map to the code above it.
func InlineMapComment(sourceMap string) string {
	return inlineMapComment + base64.StdEncoding.EncodeToString([]byte(sourceMap)) + "\n"
}

// EscapeURL writes a relative path as a URL. It leaves alone what every reader takes as it is.
func EscapeURL(path string) string {
	if !strings.ContainsAny(path, "%#?") {
		return path
	}
	return strings.NewReplacer("%", "%25", "#", "%23", "?", "%3F").Replace(path)
}
