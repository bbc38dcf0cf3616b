package js

import (
	"strconv"
	"unsafe"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
)

// indentation is the deepest indentation. The cap keeps the output linear in the input.
const indentation = "                                                                "

// Print names the symbols of program and returns its text. If file is not nil it also returns a
// source map from that text to file, which the map calls sourceName.
func Print(program *Program, file *source.File, sourceName string) (code, sourceMap string) {
	rename(program)
	p := printer{statementStart: -1, arrowBodyStart: -1}
	if file != nil {
		p.out = make([]byte, 0, 2*len(file.Text))
		p.mapper = newMapper(file)
	}
	p.program(program)
	p.write(program.Footer)
	if file != nil {
		sourceMap = p.mapper.finish(sourceName)
	}
	return unsafe.String(unsafe.SliceData(p.out), len(p.out)), sourceMap // as strings.Builder does
}

type printer struct {
	out    []byte
	depth  int
	mapper *mapper        // nil without a source map
	labels map[string]int // for each label around this point, the last suffix that it lent to an inner one

	furthest Pos // the greatest that has been mapped inside the innermost open bracket
	targets  int // how many loops and labelled blocks are around this point

	// Offsets in out at which { function or class would be misread.
	statementStart, arrowBodyStart int
	inForHead                      bool // where the operator in would be misread
}

func (p *printer) write(text string) { p.out = append(p.out, text...) }

func (p *printer) writeIf(condition bool, text string) {
	if condition {
		p.write(text)
	}
}

// newline is the only writer of line ends.
func (p *printer) newline() {
	p.out = append(p.out, '\n')
	if p.mapper != nil {
		p.mapper.newline(len(p.out))
	}
}

func (p *printer) nextLine() {
	p.newline()
	p.write(indentation[:min(2*p.depth, len(indentation))])
}

// indent starts what lies between two brackets, and returns what outdent needs.
func (p *printer) indent() (outer Pos) {
	p.depth++
	outer, p.furthest = p.furthest, 0
	return outer
}

// outdent goes on to the closing bracket, and maps it to the last place in the source of what it encloses.
// Coverage tools drop a function or a branch whose end has no mapping, and so count it as run.
func (p *printer) outdent(outer Pos, onNewLine bool) {
	if p.depth--; onNewLine {
		p.nextLine()
	}
	p.mark(p.furthest)
	p.furthest = max(p.furthest, outer)
}

// mark maps the text that comes next to pos.
func (p *printer) mark(pos Pos) { p.markSymbol(pos, nil) }

// markSymbol is mark for text that stands for s, which may be nil.
func (p *printer) markSymbol(pos Pos, s *Symbol) {
	if p.mapper == nil || pos == 0 {
		return
	}
	name := ""
	if s != nil && s.Original != s.Name {
		name = s.Original
	}
	p.furthest = max(p.furthest, pos)
	p.mapper.add(p.out, source.Pos(pos-1), name)
}

func (p *printer) symbol(pos Pos, s *Symbol) {
	p.markSymbol(pos, s)
	p.write(s.Name)
}

func (p *printer) program(program *Program) {
	for _, directive := range program.Directives {
		p.quoted(directive)
		p.write(";")
		p.newline()
	}
	for i := range program.Imports {
		p.imports(&program.Imports[i])
	}
	exports := exportInPlace(program)
	for i, s := range program.Body {
		if i == 0 && len(program.Imports) > 0 || i > 0 && standApart(program.Body[i-1], s) {
			p.newline()
		}
		p.doc(docOf(s))
		if name := declaredName(s); name != nil && name.exported {
			p.write("export ")
		}
		p.statement(s)
		p.newline()
	}
	if len(exports) > 0 {
		p.write("export ")
		p.aliases(exports, func(a Alias) {
			p.symbol(a.Local.Pos, a.Local)
			if a.External != a.Local.Name {
				p.write(" as ")
				p.externalName(a.External)
			}
		})
		p.write(";")
		p.newline()
	}
}

// exportInPlace marks the symbols whose declarations can export them, and returns the other exports.
func exportInPlace(program *Program) (others []Alias) {
	if len(program.Exports) == 0 {
		return nil
	}
	declared := map[*Symbol]bool{}
	for _, s := range program.Body {
		declared[declaredName(s)] = true
	}
	for _, export := range program.Exports {
		if declared[export.Local] && export.External == export.Local.Name {
			export.Local.exported = true
		} else {
			others = append(others, export)
		}
	}
	return others
}

// declaredName returns the one symbol that s declares, or nil.
func declaredName(s Stmt) *Symbol {
	switch s := s.(type) {
	case *Function:
		return s.Name
	case *Class:
		return s.Name
	case *Declare:
		if name, ok := s.Target.(*Ident); ok {
			return name.Symbol
		}
	}
	return nil
}

// standApart reports whether a blank line goes between two statements.
func standApart(before, after Stmt) bool {
	_, first := before.(Expr)
	_, second := after.(Expr)
	return first || second // only functions and classes are both
}

func (p *printer) imports(imported *Import) {
	line := func(start string, clause func()) {
		p.mark(imported.Pos)
		p.write(start)
		if clause != nil {
			clause()
			p.write(" from ")
			p.mark(imported.Pos) // where a bundler points if it cannot find the module
		}
		p.quoted(imported.Specifier)
		if attributes := imported.Attributes; len(attributes) > 0 {
			p.list(" with { ", " }", len(attributes), false, func(i int) {
				p.externalName(attributes[i].Key)
				p.write(": ")
				p.quoted(attributes[i].Value)
			})
		}
		p.write(";")
		p.newline()
	}
	names := imported.Names
	if len(names) > 0 {
		line("import ", func() {
			if names[0].External == "default" {
				p.symbol(names[0].Local.Pos, names[0].Local)
				if names = names[1:]; len(names) == 0 {
					return
				}
				p.write(", ")
			}
			p.aliases(names, func(a Alias) {
				if a.External != a.Local.Name {
					p.externalName(a.External)
					p.write(" as ")
				}
				p.symbol(a.Local.Pos, a.Local)
			})
		})
	}
	if imported.Namespace != nil {
		line("import * as ", func() { p.symbol(imported.Namespace.Pos, imported.Namespace) })
	}
	if imported.ExportAll {
		line("export ", func() { p.write("*") })
	} else if len(imported.Names) == 0 && imported.Namespace == nil {
		line("import ", nil)
	}
}

func (p *printer) aliases(list []Alias, each func(Alias)) {
	p.list("{", "}", len(list), len(list) > longList, func(i int) { each(list[i]) })
}

func (p *printer) externalName(name string) {
	if core.IsIdentifierName(name) {
		p.write(name)
	} else {
		p.quoted(name)
	}
}

func (p *printer) block(body []Stmt, directives ...string) {
	p.write("{")
	outer := p.indent()
	for _, directive := range directives {
		p.nextLine()
		p.quoted(directive)
		p.write(";")
	}
	for i, s := range body {
		if i > 0 && standApart(body[i-1], s) {
			p.newline()
		}
		p.nextLine()
		p.doc(docOf(s))
		p.statement(s)
	}
	p.outdent(outer, len(body)+len(directives) > 0)
	p.write("}")
}

func (p *printer) statement(s Stmt) {
	switch s := s.(type) {
	case *Evaluate:
		p.mark(s.Pos)
		p.statementStart = len(p.out)
		p.expression(s.Value, precComma)
		p.write(";")
	case *Declare:
		p.mark(s.Pos)
		p.write(declarationKeyword(s, s.Init != nil))
		p.write(" ")
		p.declarator(s)
		p.write(";")
	case *Function:
		p.function(s)
	case *Class:
		p.class(s)
	case *Block:
		p.labeled(s.Label, func() { p.block(s.Body) })
	case *If:
		p.ifStatement(s)
	case *Loop:
		p.mark(s.Pos)
		p.labeled(s.Label, func() { p.loop(s) })
	case *Jump:
		p.mark(s.Pos)
		p.writeIf(s.Continue, "continue")
		p.writeIf(!s.Continue, "break")
		if s.named {
			p.write(" ")
			p.write(s.Label.Name)
		}
		p.write(";")
	case *Return:
		p.keywordStatement(s.Pos, "return", s.Value)
	case *Throw:
		p.keywordStatement(s.Pos, "throw", s.Value)
	case *Try:
		p.try(s)
	}
}

func (p *printer) keywordStatement(pos Pos, keyword string, value Expr) {
	p.mark(pos)
	p.write(keyword)
	if value != nil {
		p.write(" ")
		p.expression(value, precComma)
	}
	p.write(";")
}

func declarationKeyword(d *Declare, constant bool) string {
	if d.Kind == Var {
		return "var"
	}
	eachSymbol(d.Target, func(s *Symbol) { constant = constant && !s.assigned })
	if constant && d.Kind == ConstOrLet {
		return "const"
	}
	return "let"
}

func (p *printer) declarator(d *Declare) {
	p.expression(d.Target, precAssign)
	if d.Init != nil {
		p.write(" = ")
		p.expression(d.Init, precAssign)
	}
}

// labeled prints a statement, with its label if that is needed, named apart from those around it.
func (p *printer) labeled(label *Label, statement func()) {
	if label != nil {
		p.targets++
		defer func() { p.targets-- }()
	}
	if label == nil || !label.needed {
		statement()
		return
	}
	if p.labels == nil {
		p.labels = map[string]int{}
	}
	base := label.Name
	lent, taken := p.labels[base]
	for suffix := lent + 1; taken; suffix++ {
		label.Name, p.labels[base] = base+"_"+strconv.Itoa(suffix), suffix
		_, taken = p.labels[label.Name]
	}
	p.labels[label.Name] = 0
	p.write(label.Name)
	p.write(": ")
	statement()
	p.labels[base] = lent
	delete(p.labels, label.Name)
}

func (p *printer) ifStatement(s *If) {
	for first := true; ; first = false {
		p.mark(s.Pos)
		p.write("if (")
		p.test(s.Test)
		p.write(") ")
		if first && len(s.Else) == 0 && isOneJump(s.Then) {
			p.statement(s.Then[0])
			return
		}
		p.block(s.Then)
		if len(s.Else) == 0 {
			return
		}
		p.write(" else ")
		next, chained := s.Else[0].(*If)
		if !chained || len(s.Else) > 1 {
			p.block(s.Else)
			return
		}
		s = next
	}
}

// test prints the test of a statement. goja miscompiles a break or continue in code that it
// finds unreachable, so where there may be one a constant test is hidden from it.
func (p *printer) test(e Expr) {
	p.writeIf(p.targets > 0 && mayBeConstant(e), "0, ")
	p.expression(e, precAssign)
}

func mayBeConstant(e Expr) bool {
	switch e := e.(type) {
	case Keyword:
		return e == True || e == False || e == Null
	case *Number, *BigInt, *String:
		return true
	case *Template:
		return len(e.Values) == 0
	case *Unary:
		return e.Op != "await" && mayBeConstant(e.Operand)
	case *Binary:
		shortCircuits := e.Op == "&&" || e.Op == "||" || e.Op == "??"
		return (shortCircuits || mayBeConstant(e.Right)) && mayBeConstant(e.Left)
	}
	return false
}

func isOneJump(body []Stmt) bool {
	if len(body) == 1 {
		switch body[0].(type) {
		case *Return, *Throw, *Jump:
			return true
		}
	}
	return false
}

func (p *printer) loop(s *Loop) {
	switch {
	case s.Source != nil:
		p.write("for ")
		p.writeIf(s.Await, "await ")
		p.write("(")
		p.write(declarationKeyword(s.Init[0], true))
		p.write(" ")
		p.declarator(s.Init[0])
		p.write(" of ")
		p.expression(s.Source, precAssign)
	case len(s.Init) > 0:
		p.write("for (let ")
		outer := p.inForHead
		p.inForHead = true
		for i, init := range s.Init {
			p.writeIf(i > 0, ", ")
			p.declarator(init)
		}
		p.inForHead = outer
		p.write("; ")
		p.expression(s.Test, precComma)
		p.write("; ")
		p.expression(s.Update, precComma)
	default:
		p.write("while (")
		if s.Test == True {
			p.write("true")
		} else {
			p.test(s.Test)
		}
	}
	p.write(") ")
	p.block(s.Body)
}

func (p *printer) try(s *Try) {
	p.mark(s.Pos)
	p.write("try ")
	p.block(s.Body)
	if s.Catches {
		p.write(" catch ")
		if s.Caught != nil {
			p.write("(")
			p.symbol(s.Caught.Pos, s.Caught)
			p.write(") ")
		}
		p.block(s.Catch)
	}
	if !s.Catches || len(s.Finally) > 0 {
		p.write(" finally ")
		p.block(s.Finally)
	}
}
