package macro

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// The two macros of @hql/test that need the compiler: is and compiled.

// An assertion is one use of is. Its test is expanded as it would be anywhere, except that each
// operand passes through a function that logs it. So the order of evaluation stays, and a short circuit too.
type assertion struct {
	log      *core.Binding
	operands map[*reader.Form]bool
	truths   map[*reader.Form]bool // the operands of and, or and not
}

// is expands (%is test message).
func (x *expander) is(f *reader.Form) core.Node {
	written, outer, stack := f.Items[1], x.assertion, x.stack
	a := &assertion{x.temporary("operands", f.Pos), map[*reader.Form]bool{}, map[*reader.Form]bool{}}
	nodes := []core.Node{core.NewLet(a.log, &core.Array{At: at(f)})}

	test, head := written, ""
	if d := x.macroOf(test); d != nil && !x.isForm(test, "match?") {
		test = x.expandCalls(test, d, x.macroOf)
	}
	if x.chooseOperands(a, test) {
		head = test.Items[0].Text
	}
	if root, d := x.receiverRoot(test); d != nil {
		nodes = append(nodes, x.logged(a, root, core.NewRef(root.Pos, x.reach(root, d))))
	}
	x.assertion = a
	value := x.test(test)
	x.assertion, x.stack = outer, stack

	file := x.module.core.File
	line, column := file.Position(f.Pos)
	heading := fmt.Sprintf("%s:%d:%d: (is %s)", filepath.Base(file.Path), line, column, x.textOf(written))
	check := core.NewCall(x.libraryRef("checkIs", f.Pos), value, core.NewRef(f.Pos, a.log),
		core.NewString(f.Pos, heading), core.NewString(f.Pos, head), x.expr(f.Items[2]))
	return core.NewBlock(f.Pos, append(nodes, check)...)
}

// chooseOperands notes the forms in test whose values explain a failure. It reports whether they are those of one call.
func (x *expander) chooseOperands(a *assertion, test *reader.Form) (isCall bool) {
	if test.Kind != reader.List || len(test.Items) < 2 || !x.descend(test) {
		return false
	}
	defer func() { x.depth-- }()
	operands, d := test.Items[1:], x.headOf(test)
	isLogical := x.isForm(test, "not") || x.isForm(test, "and") || x.isForm(test, "or") ||
		test.IsCall("!") || test.IsCall("&&") || test.IsCall("||")
	switch {
	case x.isForm(test, "match?"):
		operands = operands[:1]
	case isLogical, d == nil, test.IsCall("instanceof"), test.IsCall("in"):
	case d.variable == nil, d.form != nil && !x.library.operators[test.Items[0].Text]:
		return false
	}
	for _, operand := range operands {
		if a.truths[operand] = isLogical; isLogical {
			x.chooseOperands(a, operand)
		}
		if operand.Kind == reader.Spread {
			operand = operand.Items[0]
		}
		// The expander looks at what these become: a callback, or a default.
		a.operands[operand] = operand.Kind != reader.Keyword && !operand.Is("_")
	}
	return !isLogical
}

// receiverRoot returns the variable of the program on which test calls a method, as in (xs.includes 1).
func (x *expander) receiverRoot(test *reader.Form) (*reader.Form, *denotation) {
	if test.Kind != reader.List || len(test.Items) == 0 {
		return nil, nil
	}
	root := test.Items[0]
	if root.Kind == reader.Path {
		root = root.Items[0]
	} else if len(test.Items) < 2 || test.Items[1].Kind != reader.Selector {
		return nil, nil
	}
	if root.Kind != reader.Symbol {
		return nil, nil
	}
	if d := x.lookup(root); d != nil && d.variable != nil && d.namespace == nil && !d.variable.Foreign {
		return root, d
	}
	return nil, nil
}

// logged has node, the expansion of operand, add its value to the log.
func (x *expander) logged(a *assertion, operand *reader.Form, node core.Node) core.Node {
	if a.truths[operand] {
		x.checkCondition(node) // which cannot see through the call
	}
	pos := operand.Pos
	return core.NewCall(x.libraryRef("logOperand", pos), core.NewRef(pos, a.log), core.NewString(pos, x.textOf(operand)), node)
}

// textOf returns a form on one line, as it was written if that can be.
func (x *expander) textOf(f *reader.Form) string {
	const width = 200
	file := x.module.core.File
	if f.Written() {
		if text := file.Text[file.Offset(f.Pos):file.Offset(f.End())]; len(text) <= width && !strings.Contains(text, "\n") {
			return text
		}
	}
	return reader.Abbreviate(f, width)
}

// compiled expands (%compiled form...) to a string. The forms see the scope around them, and are never run.
func (x *expander) compiled(f *reader.Form) core.Node {
	options := &x.module.options
	if options.Generate == nil {
		return x.errorf(source.MisplacedForm, f, "compiled is not available here")
	}
	// The text must depend neither on -O nor on the rest of the file.
	outer, optimize, gensyms, constants := x.context, options.Optimize, x.gensyms, x.constants
	x.fn, x.targets, x.class = &function{macroBody: x.fn.macroBody}, nil, nil
	options.Optimize, x.gensyms, x.constants = false, 0, nil
	errors, uses := x.module.errors, len(x.uses)

	s := x.openBody()
	nodes := x.expandBody(x.declareBody(x.itemsOf(f.Items[1:])))
	x.closeScope()
	x.freezeConstants()
	x.context, options.Optimize, x.gensyms, x.constants = outer, optimize, gensyms, constants

	for i := uses; i < len(x.uses); i++ {
		x.uses[i].explained = true // a sample of code may name what does not exist
	}
	if x.module.errors > errors || x.halted {
		return undefined(f)
	}
	return core.NewString(f.Pos, options.Generate(&core.Block{At: at(f), Hoisted: s.hoisted, Body: nodes}))
}
