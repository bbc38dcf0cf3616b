package runtime

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/parser"
	"github.com/evanw/esbuild/pkg/api"
)

// This file turns modern JavaScript into what goja can run. esbuild lowers the
// missing syntax and prints imports and exports in a few regular shapes, which
// are then replaced without moving any other text, so that positions survive.

const (
	asScript = api.FormatDefault
	asModule = api.FormatESModule

	// importer stands for the keyword in import() and import.meta, and is as long.
	importer = "$mport"
)

func lower(code string, format api.Format, withMap bool) (api.TransformResult, error) {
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
			// Without templates no line starts inside a string, which unlink relies on.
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

// parse parses and repairs a script in which the keyword import may start an expression.
// goja's parser rejects each such keyword, which is how they are told from the
// same letters in a string.
func parse(name, code string) (*ast.Program, error) {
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
		code = code[:at] + importer + rest[len(importer):]
	}
}

// lineStart returns the offset of a line, counted from 0.
func lineStart(text string, line int) int {
	offset := 0
	for ; line > 0; line-- {
		length := strings.IndexByte(text[offset:], '\n')
		if length < 0 {
			return len(text)
		}
		offset += length + 1
	}
	return offset
}

func lineAt(text string, line int) string {
	content, _, _ := strings.Cut(text[lineStart(text, line):], "\n")
	return strings.TrimSuffix(content, "\r")
}

// unlink blanks the import and export statements of a module that esbuild
// printed, and returns one line of statements that does their work.
func unlink(module string) (prologue, body string) {
	var head strings.Builder
	lines := strings.Split(module, "\n")
	for i := 0; i < len(lines); i++ {
		if !strings.HasPrefix(lines[i], "import ") && !strings.HasPrefix(lines[i], "export ") {
			continue
		}
		var statement strings.Builder
		for ; ; i++ {
			statement.WriteString(lines[i])
			last := strings.HasSuffix(lines[i], ";") || i == len(lines)-1
			if lines[i] = ""; last {
				break
			}
		}
		link(&head, strings.TrimSuffix(statement.String(), ";"))
	}
	return head.String(), strings.Join(lines, "\n")
}

// link writes the replacement of one import or export statement.
func link(out *strings.Builder, statement string) {
	keyword, clause, _ := strings.Cut(statement, " ")
	from := ""
	if i := strings.LastIndex(clause, ` from "`); i >= 0 {
		clause, from = clause[:i], clause[i+len(" from "):]
	} else if clause[0] == '"' {
		fmt.Fprintf(out, "%s.link(%s);", importer, clause)
		return
	}
	bind := func(name, alias string) {
		value := name
		switch {
		case name == "*":
			value = fmt.Sprintf("%s.link(%s)", importer, from)
		case from != "":
			value = fmt.Sprintf("%s.link(%s,%s)", importer, from, quoteName(name))
		}
		switch {
		case keyword == "import":
			fmt.Fprintf(out, "const %s=%s;", alias, value)
		case alias == "*":
			fmt.Fprintf(out, "%s.exportAll(%s);", importer, value)
		default:
			fmt.Fprintf(out, "%s.export(%s,()=>%s);", importer, quoteName(alias), value)
		}
	}
	outside, inside, _ := strings.Cut(strings.TrimSuffix(clause, "}"), "{")
	for i, list := range [...]string{outside, inside} {
		for item := range strings.SplitSeq(list, ",") {
			switch name, alias, renamed := strings.Cut(strings.TrimSpace(item), " as "); {
			case name == "":
			case renamed:
				bind(name, alias)
			case i == 0 && name != "*":
				bind("default", name)
			default:
				bind(name, name)
			}
		}
	}
}

func quoteName(name string) string {
	if name[0] == '"' {
		return name
	}
	return strconv.Quote(name)
}
