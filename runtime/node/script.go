package node

import (
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"

	"github.com/hqlc/hqlc/runtime/internal/engine"
	"github.com/hqlc/hqlc/runtime/internal/repair"
)

// A Script is JavaScript for a host to run.
type Script struct {
	// Path is used for process.argv and messages.
	Path string
	// File is the absolute path by which the script knows itself. By default it is that of Path.
	File string
	// Suffix is the query and fragment of its URL, if it has them.
	Suffix string
	Code   string
	Format Format
	// Plain promises that Code has no import or export statement, which saves looking.
	Plain bool
	// Pure promises that Code imports only built-in modules, has no effects, and never assigns to an export.
	Pure bool
	// Tolerant puts off the error for importing what a built-in module lacks until the import is used.
	Tolerant bool
	// Dispensable promises that Code has no effects. What it throws is then put off until an export is used.
	Dispensable bool
	// NodeInterop says that a default import of CommonJS is always its module.exports.
	NodeInterop bool
	// SourceMap, if not nil, returns a version 3 source map with sourcesContent.
	// It is called only when a stack is shown. Its names give the source names of functions.
	// Frames with no mapping, or in a source or script whose name starts "hql:", are hidden.
	SourceMap func() string
}

func (s *Script) findFile() {
	if s.File == "" {
		s.File = resolvePaths([]string{s.Path})
	}
}

// A Format is a kind of module.
type Format uint8

// The formats.
const (
	ESModule Format = iota
	CommonJS
	Ambiguous // CommonJS, unless it has syntax that only an ES module can have
)

// A unit is a compiled script, with what it takes to trace a position back to its source.
type unit struct {
	Script
	name    string // unique; goja's frames carry it
	program *goja.Program
	unfit   error  // why there can be no program
	text    string // what goja compiled
	header  int    // lines of text before the code
	lowered bool

	mapsRead            bool
	lowering, sourceMap *sourceMap
}

var unitCount atomic.Int64

func uniqueName(path string) string { return path + "#" + strconv.FormatInt(unitCount.Add(1), 10) }

// showStack names the function that puts an error's stack in source terms.
const showStack = "$hqlShowStack"

// compileGlobal compiles a script as a global one, whose declarations persist.
func compileGlobal(s Script) (*unit, error) {
	s.Format = CommonJS
	u := &unit{Script: s, name: uniqueName(s.Path)}
	compile := func(text string) error {
		tree, err := u.parseText(text)
		if err == nil {
			u.program, err = goja.CompileAST(tree, true)
		}
		return err
	}
	if compile(u.Code) == nil {
		return u, nil
	}
	lowered, err := lower(u.Code, u.Format, false)
	if err != nil {
		return nil, err
	}
	u.lowered = true
	return u, compile(string(lowered.Code))
}

func (u *unit) parseText(text string) (*ast.Program, error) {
	tree, err := repair.Parse(u.name, text)
	if err != nil {
		return nil, err
	}
	if strings.Contains(text, ".stack") {
		engine.Rewrite(tree, interceptStack)
	}
	if u.lowered && strings.Contains(text, `".concat(`) {
		engine.Rewrite(tree, restoreTemplate)
	}
	u.text = text
	return tree, nil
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
