package repair

import (
	"errors"
	"strings"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/parser"
)

// Importer stands for the keyword in import() and import.meta, and is as long.
const Importer = "$mport"

// Parse parses and repairs a script in which the keyword import may start an expression.
// goja's parser rejects each such keyword, which is how they are told from the
// same letters in a string.
func Parse(name, code string) (*ast.Program, error) {
	for {
		tree, err := parser.ParseFile(nil, name, code, 0, parser.WithDisableSourceMaps)
		list, _ := errors.AsType[parser.ErrorList](err)
		if err == nil {
			repair(tree, code)
			return tree, nil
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
