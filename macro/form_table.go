package macro

import (
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A coreForm expands a list whose head names it.
type coreForm func(*expander, *reader.Form) core.Node

type formSpec struct {
	names string // separated by spaces
	form  coreForm
}

// fixedForms are the heads that no binding hides.
func fixedForms() []formSpec {
	return []formSpec{
		{"fn fn* defn async", (*expander).functionValue},
		{"=>", (*expander).arrow},
		{"let var const def", (*expander).let},
		{"if", (*expander).ifForm},
		{"?", (*expander).ternary},
		{"do", (*expander).do},
		{"loop", (*expander).loop},
		{"recur", (*expander).recur},
		{"break", (*expander).breakForm},
		{"continue", (*expander).continueForm},
		{"return", (*expander).returnForm},
		{"throw", (*expander).throw},
		{"try", (*expander).try},
		{"await", (*expander).await},
		{"yield yield*", (*expander).yield},
		{"new", (*expander).newForm},
		{"class", (*expander).classValue},
		{"enum", (*expander).enumValue},
		{"typeof void", (*expander).unary},
		{"delete", (*expander).delete},
		{"instanceof in", (*expander).relation},
		{"quote quasiquote", (*expander).quote},
		{"macro", (*expander).macroAsOperand},
		{"import export", (*expander).belowTopLevel},
		{"js-get", (*expander).jsGet},
		{"js-set", (*expander).jsSet},
		{"js-call", (*expander).jsCall},
		{"js-new", (*expander).jsNew},
		{"= += -= *= /= %= **= &= |= ^= <<= >>= >>>= ??= &&= ||=", (*expander).assign},
	}
}

// hideableForms are the heads that a program may use as its own names.
func hideableForms() []formSpec {
	return []formSpec{
		{"cond", (*expander).cond},
		{"switch", (*expander).switchForm},
		{"while", (*expander).while},
		{"for", (*expander).forForm},
		{"for-of for-await-of", (*expander).forOf},
		{"label", (*expander).label},
		{".", (*expander).dot},
		{"...", (*expander).misplacedSpread},
		{"js-get-invoke js-method", (*expander).jsMethod},
		{"syntax-quote", (*expander).quote},
		{"unquote unquote-splicing", (*expander).misplacedUnquote},
		{"define-syntax define-pattern", (*expander).macroAsOperand},
		{"let-syntax letrec-syntax", (*expander).letSyntax},
		{"syntax-rules", (*expander).misplacedRules},
		{"syntax-error", (*expander).syntaxError},
		{"import-dynamic", (*expander).importDynamic},
		{"export-default", (*expander).belowTopLevel},
		{"fx", (*expander).functionValue},
		{"type deftype interface declare fn-overload", (*expander).typeDeclaration},
		{"abstract-class abstract-method namespace const-enum decorator", (*expander).reserved},
	}
}

// primitives are the forms that only the library sees.
func primitives() []formSpec {
	return []formSpec{
		{"%let", (*expander).bareLet},
		{"%while", (*expander).bareWhile},
		{"%phase", (*expander).phase},
		{"%match-scope", (*expander).matchScope},
		{"%first-match", (*expander).firstMatch},
		{"%any-match", (*expander).anyMatch},
		{"%every-match", (*expander).everyMatch},
		{"%jsx", (*expander).jsx},
		{"%is", (*expander).is},
		{"%compiled", (*expander).compiled},
	}
}

// overloads are library functions that mean more at the head of a list.
func overloads() []formSpec {
	return []formSpec{
		{"set", (*expander).setForm},
		{"repeat", (*expander).repeat},
		{"hash-map", (*expander).hashMap},
	}
}

func eachForm(specs []formSpec, visit func(name string, form coreForm)) {
	for _, spec := range specs {
		for name := range strings.SplitSeq(spec.names, " ") {
			visit(name, spec.form)
		}
	}
}

func (x *expander) phase(f *reader.Form) core.Node {
	return &core.Phase{At: at(f), RunTime: x.expr(f.Items[1]), CompileTime: x.expr(f.Items[2])}
}

func (x *expander) reserved(f *reader.Form) core.Node {
	return x.errorf(source.ReservedName, f, "%s is reserved, and is not supported", f.Items[0].Text)
}

func (x *expander) belowTopLevel(f *reader.Form) core.Node {
	d := source.MisplacedForm.Errorf(f, "%s can stand only at the top level of a file", f.Items[0].Text)
	if f.IsCall("import") {
		d = d.WithHint(`to load a module later, write (await (import-dynamic "..."))`)
	}
	return x.fail(d)
}
