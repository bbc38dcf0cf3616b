// Package esbuildplugin lets esbuild's Go API bundle HQL.
//
// With the plugin, JavaScript and TypeScript can import .hql files and the other way round.
// The library is one tree-shaken module of the bundle. Source maps lead to the HQL text,
// and compile errors and warnings are esbuild's own messages. In watch mode a build follows
// any change to a source or to a file whose macros it uses, and recompiles only what that affects.
package esbuildplugin

import (
	"io"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/hqlc/hqlc/internal/build/bundle"
	"github.com/hqlc/hqlc/internal/driver"
)

// Options configure the plugin. The zero value suits most builds.
type Options struct {
	// Unoptimized gives the code of "hqlc build" without -O.
	Unoptimized bool

	// Stderr receives what macros print while they run. If it is nil, that is dropped.
	Stderr io.Writer

	// Strict turns strict mode on for every file outside node_modules, as the flag --strict does.
	Strict bool
}

// New returns the plugin. Builds that share one, even at the same time, share its work.
func New(options Options) api.Plugin {
	compiler := driver.New(driver.Options{Optimize: !options.Unoptimized, Strict: options.Strict, Stderr: options.Stderr})
	return bundle.Plugin(bundle.PluginOptions{Begin: compiler.Begin, ForOthers: true})
}
