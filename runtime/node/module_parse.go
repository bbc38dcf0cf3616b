package node

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/token"
	"github.com/dop251/goja/unistring"

	"github.com/hqlc/hqlc/runtime/internal/engine"
	"github.com/hqlc/hqlc/runtime/internal/repair"
)

// A Module is a parsed script. One host may run it.
type Module struct {
	unit
	Requests []*Request // its import and export-from statements

	tree     *ast.Program
	function *ast.FunctionLiteral // in tree, around the code
	exports  map[string]string    // the variable of each export
	imports  map[string]imported  // by variable; that of a re-export is no identifier
	mutable  map[string]bool      // the exported variables that may change after the module has run
	awaits   bool
}

// A Request asks for a module.
type Request struct {
	Specifier  string
	Attributes map[string]string
	Style      Style
	Names      []Alias // what a statement imports; the name "*" is the namespace
	ExportsAll bool

	offset int // of the specifier, in the code as it was parsed
}

// A Style is a way of asking for a module.
type Style uint8

// The styles.
const (
	Static Style = iota
	Dynamic
	Require
)

// An Alias is "Name as As".
type Alias struct{ Name, As string }

type imported struct {
	request int
	name    string
}

// The code of a module is the body of a function, whose first line it does not share.
const (
	moduleHead   = "(async function($link){;\n"
	commonJSHead = "(function(" + repair.Importer + "){return function(exports,require,module,__filename,__dirname){\n"
)

var errNotTopLevel = errors.New("an import or export is not at top level")

// Parse reads a script. Its error is a *SyntaxError. esbuild runs only if goja cannot take the code as it is.
func Parse(s Script) (*Module, error) {
	s.findFile()
	if s.Code = strings.TrimPrefix(s.Code, "\uFEFF"); strings.HasPrefix(s.Code, "#!") {
		s.Code = "//" + s.Code[2:]
	}
	if s.Format != Ambiguous {
		return parseAs(s, s.Format)
	}
	if !mayBeModule(s.Code) {
		if m, err := parseAs(s, CommonJS); err == nil {
			return m, nil
		}
	}
	m, err := parseAs(s, ESModule)
	if err == nil && (m.exports != nil || m.awaits || m.readsMeta()) {
		return m, nil
	}
	m, commonJSErr := parseAs(s, CommonJS)
	if commonJSErr != nil {
		return nil, cmp.Or(err, commonJSErr)
	}
	return m, nil
}

// IsCommonJS reports whether Parse would find s to be CommonJS, mostly without parsing it.
func IsCommonJS(s Script) bool {
	if s.Format != Ambiguous || !mayBeModule(s.Code) && !strings.Contains(s.Code, "await") {
		return s.Format != ESModule
	}
	m, err := Parse(s)
	return err == nil && m.Format == CommonJS
}

func parseAs(s Script, format Format) (*Module, error) {
	s.Format = format
	if m := newModule(s); m.parse(s.Code) == nil {
		return m, nil
	}
	return parseLowered(s)
}

func parseLowered(s Script) (*Module, error) {
	m := newModule(s)
	lowered, err := lower(s.Code, s.Format, false)
	if err == nil {
		m.lowered = true
		err = m.parse(string(lowered.Code))
	}
	return m, asSyntaxError(err)
}

func newModule(s Script) *Module {
	return &Module{unit: unit{Script: s, name: uniqueName(s.Path), header: 1}}
}

func (m *Module) parse(code string) (err error) {
	if m.Format == CommonJS {
		m.tree, err = m.parseText(commonJSHead + code + "\n}})")
		return err
	}
	var statements []statement
	if !m.Plain {
		code, statements = unlink(code)
	}
	if m.tree, err = m.parseText(moduleHead + code + "\n})"); err != nil {
		return err
	}
	// Code with a stray bracket could close the function.
	whole, _ := m.tree.Body[0].(*ast.ExpressionStatement)
	if m.function, _ = whole.Expression.(*ast.FunctionLiteral); m.function == nil || len(m.tree.Body) > 1 {
		return errNotTopLevel
	}
	m.awaits = strings.Contains(code, "await") && awaits(m.function.Body)
	if statements == nil {
		return nil
	}
	m.exports, m.imports = map[string]string{}, map[string]imported{}
	body := m.function.Body.List
	for _, s := range statements {
		at := slices.IndexFunc(body, isEmptyAt(len(moduleHead)+s.mark))
		if at < 0 {
			return errNotTopLevel
		}
		body = body[at+1:]
		m.declare(s, body)
	}
	if m.lowered && m.exports["default"] == loweredAnonymous {
		m.exports["default"] = "default"
		rename(m.function, loweredAnonymous, "default")
	}
	m.findMutable()
	return nil
}

func isEmptyAt(offset int) func(ast.Statement) bool {
	return func(s ast.Statement) bool {
		empty, ok := s.(*ast.EmptyStatement)
		return ok && int(empty.Semicolon) == offset+1
	}
}

func awaits(body ast.Node) (found bool) {
	engine.Editor{Enter: func(node ast.Node) bool {
		_, isAwait := node.(*ast.AwaitExpression)
		loop, isLoop := node.(*ast.ForOfStatement)
		found = found || isAwait || isLoop && loop.Await
		return !found && engine.InSameFunction(node)
	}}.Walk(body)
	return found
}

// declare records a statement. next is what follows its mark.
func (m *Module) declare(s statement, next []ast.Statement) {
	for _, export := range s.exports {
		if m.exports[export.As] = export.Name; s.request != nil {
			m.exports[export.As] = " " + export.As
			s.request.Names = append(s.request.Names, Alias{export.Name, " " + export.As})
		}
	}
	if s.request != nil {
		for _, name := range s.request.Names {
			m.imports[name.As] = imported{len(m.Requests), name.Name}
		}
		m.Requests = append(m.Requests, s.request)
	}
	if s.declares == declaresNothing || len(next) == 0 {
		return
	}
	eachDeclared(next[0], func(variable *ast.Identifier) {
		// The variable gives its name to the function or class.
		if variable.Name == anonymous {
			variable.Name = "default"
		}
		if name := variable.Name.String(); s.declares == declaresDefault {
			m.exports["default"] = name
		} else {
			m.exports[name] = name
		}
	})
}

func rename(root ast.Node, from, to unistring.String) {
	engine.Editor{Enter: func(node ast.Node) bool {
		if variable, ok := node.(*ast.Identifier); ok && variable.Name == from {
			variable.Name = to
		}
		return true
	}}.Walk(root)
}

func eachDeclared(s ast.Statement, visit func(*ast.Identifier)) {
	var list []*ast.Binding
	switch s := s.(type) {
	case *ast.FunctionDeclaration:
		visit(s.Function.Name)
	case *ast.ClassDeclaration:
		visit(s.Class.Name)
	case *ast.LexicalDeclaration:
		list = s.List
	case *ast.VariableStatement:
		list = s.List
	}
	for _, b := range list {
		eachTarget(b.Target, visit)
	}
}

// eachTarget visits the variables that a pattern binds or assigns.
func eachTarget(pattern ast.Expression, visit func(*ast.Identifier)) {
	switch p := pattern.(type) {
	case *ast.Identifier:
		visit(p)
	case *ast.PropertyShort:
		visit(&p.Name)
	case *ast.PropertyKeyed:
		eachTarget(p.Value, visit)
	case *ast.AssignExpression: // with a default
		eachTarget(p.Left, visit)
	case *ast.ArrayPattern:
		for _, element := range p.Elements {
			eachTarget(element, visit)
		}
		eachTarget(p.Rest, visit)
	case *ast.ObjectPattern:
		for _, property := range p.Properties {
			eachTarget(property, visit)
		}
		eachTarget(p.Rest, visit)
	}
}

// findMutable goes by names alone, so an assignment to a namesake counts too. That costs only speed.
func (m *Module) findMutable() {
	doubtful := map[string]bool{}
	for _, variable := range m.exports {
		if _, isImport := m.imports[variable]; !isImport && !m.Pure {
			doubtful[variable] = true
		}
	}
	for _, s := range m.function.Body.List {
		if d, ok := s.(*ast.LexicalDeclaration); ok && d.Token == token.CONST {
			eachDeclared(s, func(variable *ast.Identifier) { delete(doubtful, variable.Name.String()) })
		}
	}
	if len(doubtful) == 0 || strings.Contains(m.text, "eval(") {
		m.mutable = doubtful
		return
	}
	m.mutable = map[string]bool{}
	assigned := func(variable *ast.Identifier) {
		if name := variable.Name.String(); doubtful[name] {
			m.mutable[name] = true
		}
	}
	engine.Editor{Enter: func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.AssignExpression:
			eachTarget(node.Left, assigned)
		case *ast.ForIntoExpression:
			eachTarget(node.Expression, assigned)
		case *ast.UnaryExpression:
			if node.Operator == token.INCREMENT || node.Operator == token.DECREMENT {
				eachTarget(node.Operand, assigned)
			}
		}
		return true
	}}.Walk(m.function.Body)
}

func isNamed(x ast.Expression, name string) bool {
	variable, ok := x.(*ast.Identifier)
	return ok && string(variable.Name) == name
}

func (m *Module) readsMeta() (found bool) {
	engine.Editor{Enter: func(node ast.Node) bool {
		dot, ok := node.(*ast.DotExpression)
		found = found || ok && isNamed(dot.Left, repair.Importer)
		return !found
	}}.Walk(m.tree)
	return found
}

// Calls returns the calls of import() and require() whose one argument is a string.
// It must come before the module is run.
func (m *Module) Calls() (requests []*Request) {
	if !strings.Contains(m.text, "import(") && !strings.Contains(m.text, "require(") {
		return nil
	}
	engine.Editor{Enter: func(node ast.Node) bool {
		call, ok := node.(*ast.CallExpression)
		if !ok || len(call.ArgumentList) != 1 {
			return true
		}
		if text, ok := call.ArgumentList[0].(*ast.StringLiteral); ok && isNamed(call.Callee, repair.Importer) {
			requests = append(requests, &Request{Specifier: text.Value.String(), Style: Dynamic})
		} else if ok && isNamed(call.Callee, "require") {
			requests = append(requests, &Request{Specifier: text.Value.String(), Style: Require})
		}
		return true
	}}.Walk(m.tree)
	return requests
}

// Declares reports whether an ES module has a variable of that name at its top level.
func (m *Module) Declares(name string) bool {
	_, found := m.imports[name]
	for _, s := range m.function.Body.List {
		eachDeclared(s, func(variable *ast.Identifier) { found = found || isNamed(variable, name) })
	}
	return found
}
