package repair

import (
	"errors"
	"strings"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/parser"
	"github.com/evanw/esbuild/pkg/api"
)

// The two ways in which Lower can read its code.
const (
	AsScript = api.FormatDefault
	AsModule = api.FormatESModule
)

// Importer stands for the keyword in import() and import.meta, and is as long.
const Importer = "$mport"

// Lower has esbuild rewrite the syntax that goja lacks.
func Lower(code string, format api.Format, withMap bool) (api.TransformResult, error) {
	options := api.TransformOptions{
		Format:        format,
		LogLevel:      api.LogLevelSilent,
		LegalComments: api.LegalCommentsNone,
		TreeShaking:   api.TreeShakingFalse,
		Supported: map[string]bool{
			"optional-chain":    false, // see breaksChain
			"decorators":        false,
			"using":             false,
			"import-attributes": false,
			"import-assertions": false,
			// Without templates no line starts inside a string, so imports can be found by line.
			"template-literal": format != AsModule,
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

// Parse parses and repairs a script in which the keyword import may start an expression.
// goja's parser rejects each such keyword, which is how they are told from the
// same letters in a string.
func Parse(name, code string) (*ast.Program, error) {
	for {
		tree, err := parser.ParseFile(nil, name, code, 0, parser.WithDisableSourceMaps)
		list, _ := errors.AsType[parser.ErrorList](err)
		if err == nil {
			return tree, repair(tree, code)
		} else if len(list) == 0 {
			return nil, err
		}
		at := list[0].Offset
		rest := code[min(max(at, 0), len(code)):]
		if !strings.HasPrefix(rest, "import(") && !strings.HasPrefix(rest, "import.meta") {
			return nil, list[0]
		}
		code = code[:at] + Importer + rest[len(Importer):]
	}
}
