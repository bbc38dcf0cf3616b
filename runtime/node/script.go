package node

import (
	"strings"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"
	"github.com/evanw/esbuild/pkg/api"

	"github.com/hqlc/hqlc/runtime/internal/engine"
	"github.com/hqlc/hqlc/runtime/internal/repair"
)

// A Script is JavaScript for a host to run.
type Script struct {
	// Path is used for process.argv, import.meta and messages.
	Path string
	// Code is an ES module that imports only Node's built-in modules. It may have
	// exports, top-level await, import(), import.meta and async generators.
	Code string
	// Plain promises that Code has none of those, which saves looking.
	Plain bool
	// SourceMap, if not nil, returns a version 3 source map with sourcesContent.
	// It is called only when a stack is shown. Its names give the source names of
	// functions. Frames with no mapping, or in a source that starts "hql:", are hidden.
	SourceMap func() string
}

// A unit is a compiled script, with what it takes to trace a position back to its source.
type unit struct {
	Script
	name    string // unique in the host; goja's frames carry it
	program *goja.Program
	text    string // what goja compiled
	header  int    // lines of text before the code
	format  api.Format
	lowered bool

	mapsRead            bool
	lowering, sourceMap *sourceMap
}

// showStack names the function that puts an error's stack in source terms.
const showStack = "$hqlShowStack"

// compileModule compiles the script to a function of the importer and require.
// esbuild runs only if goja cannot take the code as it is.
func (u *unit) compileModule() error {
	u.format, u.header = asModule, 1
	if strings.HasPrefix(u.Code, "#!") {
		u.Code = "//" + u.Code[2:]
	}
	wrap := func(prologue, body string) error {
		function := "async function"
		if u.Plain {
			function = "function"
		}
		// Two functions, so that the module may declare its own require.
		return u.compile("((" + repair.Importer + ",require)=>" + function + "(){" + prologue + "\n" + body + "\n})")
	}
	if (u.Plain || !hasLinkage(u.Code)) && wrap("", u.Code) == nil {
		return nil
	}
	lowered, err := lower(u.Code, asModule, false)
	if err != nil {
		return err
	}
	u.lowered, u.Plain = true, false
	return wrap(unlink(string(lowered.Code)))
}

// hasLinkage guesses whether code has import or export statements. A wrong guess only costs time.
func hasLinkage(code string) bool {
	return strings.HasPrefix(code, "import ") || strings.Contains(code, "\nimport ") || strings.Contains(code, "\nexport ")
}

// compileGlobal compiles the script as a global one, whose declarations persist.
func (u *unit) compileGlobal() error {
	u.format = asScript
	if u.compile(u.Code) == nil {
		return nil
	}
	lowered, err := lower(u.Code, asScript, false)
	if err != nil {
		return err
	}
	u.lowered = true
	return u.compile(string(lowered.Code))
}

func (u *unit) compile(text string) error {
	tree, err := repair.Parse(u.name, text)
	if err != nil {
		return err
	}
	if strings.Contains(text, ".stack") {
		engine.Rewrite(tree, interceptStack)
	}
	if strings.Contains(text, `".concat(`) {
		engine.Rewrite(tree, restoreTemplate)
	}
	u.text = text
	u.program, err = goja.CompileAST(tree, true)
	return err
}

// restoreTemplate undoes esbuild's lowering of `a${x}b` to "a".concat(x, "b"), which takes three times as long.
func restoreTemplate(x ast.Expression) ast.Expression {
	call, ok := x.(*ast.CallExpression)
	if !ok || len(call.ArgumentList) == 0 || len(call.ArgumentList) > 2 {
		return x
	}
	dot, ok := call.Callee.(*ast.DotExpression)
	if _, spread := call.ArgumentList[0].(*ast.SpreadElement); !ok || spread || dot.Identifier.Name != "concat" {
		return x
	}
	tail := &ast.TemplateElement{Valid: true}
	if len(call.ArgumentList) == 2 {
		text, ok := call.ArgumentList[1].(*ast.StringLiteral)
		if !ok {
			return x
		}
		tail.Parsed = text.Value
	}
	template, ok := dot.Left.(*ast.TemplateLiteral)
	if head, isText := dot.Left.(*ast.StringLiteral); isText {
		template = &ast.TemplateLiteral{OpenQuote: head.Idx, Elements: []*ast.TemplateElement{{Parsed: head.Value, Valid: true}}}
	} else if !ok || template.Tag != nil {
		return x
	}
	template.Expressions, template.Elements = append(template.Expressions, call.ArgumentList[0]), append(template.Elements, tail)
	template.CloseQuote = call.RightParenthesis
	return template
}

// interceptStack turns e.stack into showStack(e).stack. goja has no hook for
// the text of a stack, and this way errors cost nothing until one is read.
func interceptStack(x ast.Expression) ast.Expression {
	if dot, ok := x.(*ast.DotExpression); ok && dot.Identifier.Name == "stack" {
		object := &dot.Left
		if optional, ok := dot.Left.(*ast.Optional); ok {
			object = &optional.Expression
		}
		if _, isSuper := (*object).(*ast.SuperExpression); !isSuper && !repair.InOptionalChain(*object) {
			*object = engine.Through(showStack, *object)
		}
	}
	return x
}
