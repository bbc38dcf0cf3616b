// Package bundle is hqlc's side of esbuild: the plugin that loads HQL, the bundles that the
// command line makes with it, and the lowering and minifying of single files.
//
// esbuild speaks of absolute paths, byte columns and generated JavaScript. Nothing of
// that reaches the user: every message is turned back into a place in a source file.
package bundle

import (
	"fmt"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
	esbuildcli "github.com/evanw/esbuild/pkg/cli"
)

// Flags are the options that have esbuild's meanings, as typed. An empty one was not given.
type Flags struct {
	Platform, Format, Target, SourceMap string
	Minify                              bool
	External                            []string
}

// Settings are Flags that have been checked. The zero value gives a plain ES module.
type Settings struct {
	Platform  api.Platform
	Format    api.Format
	Target    api.Target
	Engines   []api.Engine
	SourceMap api.SourceMap
	Minify    bool
	External  []string
	// Declarations asks Single for a .d.ts file too.
	Declarations bool

	// Lower names features to do without, whatever the target, in esbuild's terms.
	Lower []string
}

// Parse checks flags.
func (f Flags) Parse() (s Settings, err error) {
	s = Settings{Minify: f.Minify, External: f.External}
	if s.Platform, err = choose("platform", f.Platform, "browser node neutral",
		api.PlatformBrowser, api.PlatformNode, api.PlatformNeutral); err != nil {
		return s, err
	}
	if s.Format, err = choose("format", f.Format, "esm cjs iife",
		api.FormatDefault, api.FormatCommonJS, api.FormatIIFE); err != nil {
		return s, err
	}
	if s.SourceMap, err = choose("sourcemap", f.SourceMap, "linked inline external both",
		api.SourceMapLinked, api.SourceMapInline, api.SourceMapExternal, api.SourceMapInlineAndExternal); err != nil {
		return s, err
	}
	for _, pattern := range f.External {
		if strings.Count(pattern, "*") > 1 {
			return s, fmt.Errorf("--external takes at most one *, and %q has more", pattern)
		}
	}
	if f.Target != "" {
		parsed, err := esbuildcli.ParseTransformOptions([]string{"--target=" + f.Target})
		s.Target, s.Engines = parsed.Target, parsed.Engines
		if err != nil || len(api.Transform("", parsed).Errors) > 0 {
			return s, fmt.Errorf("--target takes a list such as es2020 or chrome100,node18, not %q", f.Target)
		}
	}
	return s, nil
}

func choose[T any](flag, given, names string, values ...T) (chosen T, err error) {
	if given == "" {
		return chosen, nil
	}
	for i, name := range strings.Fields(names) {
		if name == given {
			return values[i], nil
		}
	}
	return chosen, fmt.Errorf("--%s takes one of %s, not %q", flag, strings.ReplaceAll(names, " ", ", "), given)
}

// Transforms reports whether generated code has to go through esbuild even when it is not bundled.
func (s Settings) Transforms() bool {
	return s.Minify || !s.IsESM() || s.Target != api.DefaultTarget || len(s.Engines) > 0
}

// IsESM reports whether the output is an ES module.
func (s Settings) IsESM() bool {
	return s.Format == api.FormatDefault || s.Format == api.FormatESModule
}

// IsExternal reports whether --external names a specifier.
func (s Settings) IsExternal(specifier string) bool {
	for _, pattern := range s.External {
		prefix, suffix, wild := strings.Cut(pattern, "*")
		rest, starts := strings.CutPrefix(specifier, prefix)
		if starts && (wild && strings.HasSuffix(rest, suffix) || !wild && rest == "") {
			return true
		}
	}
	return false
}

func (s Settings) format() api.Format {
	if s.IsESM() {
		return api.FormatESModule
	}
	return s.Format
}

func (s Settings) supported() map[string]bool {
	supported := map[string]bool{"import-attributes": true} // without its attribute, an import of JSON loads nowhere
	for _, feature := range s.Lower {
		supported[feature] = false
	}
	return supported
}

// BuildOptions returns the options for a silent bundling build that writes nothing, apart from External.
func (s Settings) BuildOptions() api.BuildOptions {
	return api.BuildOptions{
		Bundle:            true,
		Platform:          s.Platform,
		Format:            s.format(),
		Target:            s.Target,
		Engines:           s.Engines,
		Supported:         s.supported(),
		Sourcemap:         s.SourceMap,
		MinifyWhitespace:  s.Minify,
		MinifyIdentifiers: s.Minify,
		MinifySyntax:      s.Minify,
	}
}
