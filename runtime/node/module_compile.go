package node

import (
	"slices"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/file"
	"github.com/dop251/goja/token"
	"github.com/dop251/goja/unistring"

	"github.com/hqlc/hqlc/runtime/internal/engine"
	"github.com/hqlc/hqlc/runtime/internal/repair"
)

// An ES module is compiled to this, where nothing in its code has to be renamed:
//
//	($mport, require, $live) => { with ($live) return function ($link) {
//	    const {copied...} = $link([() => exported...]);
//	    yield;
//	    code
//	} }
//
// An import that can no longer change when the module starts is copied, and costs what any variable
// does. The others are accessors of $live, which goja finds by name, as it does a global.
// Only a module that is instantiated early has the yield, and so is a generator.

// A layout says how a module's variables are joined to those of others.
type layout struct {
	exported     []string // variables of its own
	copied, live []string // imports
	early        bool     // a cycle can reach its functions before it has started
}

// wrapperPosition is on the line above the code, which stacks leave out.
const wrapperPosition = file.Idx(1)

// compile consumes the tree.
func (m *Module) compile(l layout) error {
	err := m.compileTree(l)
	if err == nil || m.lowered {
		return asSyntaxError(err)
	}
	again, err := parseLowered(m.Script) // esbuild keeps the names at top level
	if err == nil {
		err = again.compile(l)
		m.unit = again.unit
	}
	return err
}

func (m *Module) compileTree(l layout) (err error) {
	if m.Format == ESModule {
		m.tree.Body = []ast.Statement{&ast.ExpressionStatement{Expression: m.wrap(l)}}
	}
	m.program, err = goja.CompileAST(m.tree, false)
	m.tree, m.function = nil, nil
	return err
}

func (m *Module) wrap(l layout) ast.Expression {
	f := m.function
	if f.Async, f.Generator = m.awaits, l.early; l.early && m.awaits {
		repair.AwaitByYielding(f)
	}
	var prologue []ast.Statement
	if len(l.exported)+len(l.copied) > 0 {
		prologue = append(prologue, linkStatement(l))
	}
	if l.early {
		prologue = append(prologue, &ast.ExpressionStatement{Expression: &ast.YieldExpression{Yield: wrapperPosition}})
	}
	// Repairs may have put statements above the one that the head ends in.
	f.Body.List = slices.Insert(f.Body.List, slices.IndexFunc(f.Body.List, isEmptyAt(len(moduleHead)-2)), prologue...)
	scope := ""
	if len(l.live) > 0 {
		scope = "with($live)"
		dropReceivers(f.Body, l.live)
	}
	return engine.Expression(wrapperPosition, "("+repair.Importer+",require,$live)=>{"+scope+`return(()=>{"use strict";return _0})()}`, f)
}

func linkStatement(l layout) ast.Statement {
	variable := func(name string) *ast.Identifier {
		return &ast.Identifier{Name: unistring.NewFromString(name), Idx: wrapperPosition}
	}
	getters := &ast.ArrayLiteral{LeftBracket: wrapperPosition, RightBracket: wrapperPosition}
	for _, name := range l.exported {
		getters.Value = append(getters.Value, &ast.ArrowFunctionLiteral{
			Start: wrapperPosition, ParameterList: &ast.ParameterList{}, Body: &ast.ExpressionBody{Expression: variable(name)},
		})
	}
	copies := &ast.ObjectPattern{LeftBrace: wrapperPosition, RightBrace: wrapperPosition}
	for _, name := range l.copied {
		copies.Properties = append(copies.Properties, &ast.PropertyShort{Name: *variable(name)})
	}
	return &ast.LexicalDeclaration{Idx: wrapperPosition, Token: token.CONST, List: []*ast.Binding{
		{Target: copies, Initializer: engine.Through("$link", getters)},
	}}
}

// dropReceivers turns f() into (0, f)(), as a function that is found through with gets its object as this.
func dropReceivers(body ast.Node, names []string) {
	detach := func(callee *ast.Expression) {
		if optional, ok := (*callee).(*ast.Optional); ok {
			callee = &optional.Expression
		}
		if variable, ok := (*callee).(*ast.Identifier); ok && slices.Contains(names, variable.Name.String()) {
			*callee = &ast.SequenceExpression{Sequence: []ast.Expression{&ast.NullLiteral{Idx: variable.Idx}, variable}}
		}
	}
	engine.Editor{Enter: func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.CallExpression:
			detach(&node.Callee)
		case *ast.TemplateLiteral:
			detach(&node.Tag)
		}
		return true
	}}.Walk(body)
}
