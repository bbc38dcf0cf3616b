package node

import (
	"errors"

	"github.com/evanw/esbuild/pkg/api"
)

// The two ways in which lower can read its code.
const (
	asScript = api.FormatDefault
	asModule = api.FormatESModule
)

// lower has esbuild rewrite the syntax that goja lacks.
func lower(code string, format api.Format, withMap bool) (api.TransformResult, error) {
	options := api.TransformOptions{
		Format:        format,
		LogLevel:      api.LogLevelSilent,
		LegalComments: api.LegalCommentsNone,
		TreeShaking:   api.TreeShakingFalse,
		Supported: map[string]bool{
			"decorators":        false,
			"using":             false,
			"import-attributes": false,
			"import-assertions": false,
			// Without templates no line starts inside a string, so imports can be found by line.
			"template-literal": format != asModule,
			// These become calls of RegExp, so they fail only if they are reached.
			"regexp-match-indices": false,
			"regexp-set-notation":  false,
		},
	}
	if withMap {
		options.Sourcemap, options.SourcesContent = api.SourceMapExternal, api.SourcesContentExclude
	}
	result := api.Transform(code, options)
	if len(result.Errors) > 0 {
		return result, errors.New(result.Errors[0].Text)
	}
	return result, nil
}
