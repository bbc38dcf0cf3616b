package macro

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

// An itemKind says what a form of a body declares.
type itemKind uint8

const (
	expression itemKind = iota
	variableDefinition
	functionDefinition
	classDefinition
	enumDefinition
	macroDefinition
	typeDefinition
	importDeclaration
	exportDeclaration
)

func (x *expander) classify(it *item) itemKind {
	f := it.form
	if f.Kind != reader.List || len(f.Items) == 0 || f.Items[0].Kind != reader.Symbol {
		return expression
	}
	switch head := f.Items[0].Text; head {
	case "let", "var", "const", "def":
		if !x.letHasBody(f, !it.last || it.export != nil) {
			return variableDefinition
		}
	case "fn", "fn*", "defn", "async", "fx":
		if functionName(f) != nil && x.isForm(f, head) {
			return functionDefinition
		}
	case "class", "enum":
		if len(f.Items) < 2 || typeName(f.Items[1]) == nil {
			break
		}
		if head == "class" {
			return classDefinition
		}
		return enumDefinition
	case "macro", "define-syntax", "define-pattern":
		if x.isForm(f, head) {
			return macroDefinition
		}
	case "import":
		return importDeclaration
	case "export", "export-default":
		if x.isForm(f, head) {
			return exportDeclaration
		}
	default:
		if reader.DeclaresType(head) && x.isForm(f, head) {
			return typeDefinition
		}
	}
	return expression
}

func isDefiningWord(head string) bool {
	switch head {
	case "let", "var", "const", "def", "fn", "fn*", "defn", "async", "class", "enum", "macro", "define-syntax", "define-pattern", "import":
		return true
	}
	return false
}

// declareItem declares the names that it defines. It returns the items that take its place,
// or nil if it stays.
func (x *expander) declareItem(it *item) []*item {
	kind := x.classify(it)
	switch kind {
	case expression, typeDefinition: // type is a common word, which the body may yet declare
		return nil
	case importDeclaration, exportDeclaration:
		if !x.scope.top || it.export != nil {
			return nil
		}
		if p := x.scope.tentative; p != nil {
			p.moduleForms = append(p.moduleForms, it.form)
		}
	}
	it.declared = true
	switch kind {
	case variableDefinition:
		return x.declareVariables(it)
	case functionDefinition:
		x.declareFunction(it)
	case classDefinition:
		x.declareType(it, x.classOf)
		it.postponable, it.shell = !hasComputedParent(it.form), &core.Let{}
	case enumDefinition:
		x.declareEnum(it)
	case macroDefinition:
		x.declareMacro(it)
	case importDeclaration:
		x.declareImport(it.form)
	case exportDeclaration:
		return x.declareExport(it)
	}
	return nil
}

// declareName declares one of the variables that it defines.
func (x *expander) declareName(it *item, symbol *reader.Form, kind core.BindingKind) *denotation {
	x.checkBindable(symbol)
	d := x.declare(x.scope, symbol, it.form.Pos, x.newVariable(symbol, kind))
	d.definition = it.form
	x.exportDefined(it, symbol)
	return d
}

// declareType declares a class or an enum, whose value build makes.
func (x *expander) declareType(it *item, build func(*reader.Form, *core.Binding) core.Node) *denotation {
	d := x.declareName(it, typeName(it.form.Items[1]), core.Variable)
	x.define(it, []*denotation{d}, func() core.Node {
		d.variable.Init = build(it.form, d.variable)
		d.bound = true
		return &core.Let{At: at(it.form), Target: d.variable, Init: d.variable.Init, Doc: declarationDoc(it.form)}
	})
	return d
}

// define sets how it is expanded. At the top level, compile-time code may ask for that early.
func (x *expander) define(it *item, names []*denotation, expand func() core.Node) {
	if !x.scope.top {
		it.node = expand
		return
	}
	deferred := x.deferExpansion(expand)
	it.node = deferred.expand
	definition := &core.Definition{Owner: x.module.core, Order: int(it.order), Node: deferred.sound}
	for _, d := range names {
		d.variable.Definition = definition
	}
}

// A deferred is an expansion that runs once, in its own context, whenever it is first needed.
type deferred struct {
	x       *expander
	context context
	cursor  order
	run     func() core.Node // nil once started
	node    core.Node
	failed  bool
}

func (x *expander) deferExpansion(run func() core.Node) *deferred {
	return &deferred{x: x, context: x.context, cursor: *x.scope.cursor, run: run}
}

// expand returns the node, or nil while it is being made.
func (d *deferred) expand() core.Node {
	if run := d.run; run != nil {
		x, s := d.x, d.context.scope
		outer, cursor, errors := x.context, *s.cursor, x.module.errors
		x.context, *s.cursor, d.run = d.context, d.cursor, nil
		d.node = run()
		d.failed = x.module.errors > errors
		x.context, *s.cursor = outer, cursor
		d.x, d.context = nil, context{}
	}
	return d.node
}

// sound is expand for code that is about to run, which must be free of errors.
func (d *deferred) sound() core.Node {
	if node := d.expand(); !d.failed {
		return node
	}
	return nil
}
