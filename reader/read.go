// Package reader turns HQL text into forms, and forms back into text.
//
// Reading is one recursive descent over bytes, with no token stream. Every form records
// the position of its first character, its Text is a slice of the source wherever no escape
// prevents that, and forms and their item lists are carved from slabs. Reading stops at
// the first error, as a wrong bracket makes nonsense of all that follows it.
//
// Three things depend on context: ~ is an unquote only inside a backquote, an atom in a
// map's key position ends at a colon, and a result type or type parameters may hold brackets
// and spaces only where the language has a place for them. Two need to look ahead: a backtick,
// and a bracket in a type. Both look-aheads are bounded so that reading stays linear.
package reader

import (
	"strings"

	"github.com/hqlc/hqlc/internal/source"
)

// maxNesting bounds the depth of what is read, and so the recursion of every later stage.
const maxNesting = 2000

// Read returns the forms of a text, or its first error. The error's File is nil.
func Read(text string) ([]*Form, *source.Diagnostic) {
	p := parser{text: text}
	forms, err := p.run()
	switch {
	case err != nil && p.falseTemplate > 0:
		err = err.WithNote(source.Pos(p.falseTemplate-1), "%s", TemplateHint)
	case p.unclosedBracket:
		suggestCloser(text, err)
	}
	return forms, err
}

// Unfinished reports whether an error from Read means only that the text ended too soon,
// so that more input might put it right.
func Unfinished(d *source.Diagnostic) bool {
	if d == nil {
		return false
	}
	switch d.Code {
	case source.UnclosedBracket, source.UnterminatedString, source.UnterminatedTemplate, source.UnterminatedComment, source.UnterminatedPrefix:
		return true
	}
	return false
}

type parser struct {
	text       string
	at         int
	depth      int
	backquotes int // the backquotes around p.at, less the unquotes that cancel them

	inTypeDeclaration bool
	genericName       int // one past where the latest name that may have type parameters starts

	pending  []*Form // the items of the brackets that are still open
	formSlab []Form
	itemSlab []*Form

	lastBacktick    int   // one past the last unescaped backtick; 0 until it is needed
	falseTemplate   int   // one past the first backquote that was probably meant as a template
	unclosedBracket bool  // whether the error is a bracket left open
	tallString      *Form // the first string that spans lines
	outdent         *outdentFinder
}

// A role is the part that a form plays in its surroundings, where that changes how it reads.
type role bool

const (
	asValue role = false
	asKey   role = true
)

// bailout carries an error from any depth to run.
type bailout struct{ err *source.Diagnostic }

func fail(err *source.Diagnostic) { panic(bailout{err}) }

func span(start, end int) source.Span {
	return source.Span{Pos: source.Pos(start), End: source.Pos(end)}
}

func (p *parser) run() (forms []*Form, err *source.Diagnostic) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case bailout:
			forms, err = nil, r.err
		default:
			panic(r)
		}
	}()
	if rest := strings.TrimPrefix(p.text, "\uFEFF"); strings.HasPrefix(rest, "#!") {
		p.skipLine()
	}
	for p.skipSpace(); p.at < len(p.text); p.skipSpace() {
		forms = append(forms, p.form(asValue))
	}
	return forms, nil
}

// form reads the form that starts at p.at.
func (p *parser) form(r role) *Form {
	start := p.at
	switch c := p.text[start]; c {
	case '(':
		return p.sequence(List, 1)
	case '[':
		return p.sequence(Vector, 1)
	case '{':
		return p.mapForm()
	case ')', ']', '}':
		fail(source.UnexpectedCloser.Errorf(span(start, start+1), "unexpected %c with no bracket open", c).WithHint("remove it, or add the bracket that it closes"))
	case '"':
		return p.stringForm()
	case '\'':
		return p.prefixed("quote", 1, 0, r)
	case '`':
		if p.startsBackquote() {
			if p.falseTemplate == 0 && MeantAsTemplate(p.text[start:]) {
				p.falseTemplate = start + 1
			}
			return p.prefixed("syntax-quote", 1, +1, r)
		}
		return p.template()
	case '~':
		return p.tilde(r)
	case '#':
		if next := p.byteAt(start + 1); next == '[' || next == '{' {
			return p.sequence(Set, 2)
		}
	case '.':
		if p.startsSpread() {
			p.enter(start)
			p.at += len("...")
			operand := p.form(asValue)
			p.depth--
			return p.branch(Spread, start, "", operand)
		}
	}
	if r == asKey {
		return p.keyAtom()
	}
	return p.atom()
}

// sequence reads a list, vector or set, whose opening bracket is width bytes long.
func (p *parser) sequence(kind Kind, width int) *Form {
	b, outer := p.open(width), p.inTypeDeclaration
	for p.more(&b) {
		var item *Form
		if before := p.pending[b.base:]; kind == List && len(before) > 0 {
			p.expectTypes(before)
			item = p.resultType(before)
		}
		if item == nil {
			item = p.form(asValue)
		}
		p.pending = append(p.pending, item)
	}
	p.inTypeDeclaration = outer
	return p.close(kind, &b)
}

// A bracket is an opening bracket whose items are being read.
type bracket struct {
	start, end int
	closer     byte
	base       int // where its items begin in parser.pending
}

func (p *parser) open(width int) bracket {
	b := bracket{start: p.at, end: p.at + width, base: len(p.pending)}
	b.closer = closerOf(p.text[b.end-1])
	p.enter(b.start)
	p.at = b.end
	return b
}

// more moves to the next item in b and reports whether there is one before b's closer.
func (p *parser) more(b *bracket) bool {
	previousEnd := p.at
	p.skipSpace()
	if p.at < len(p.text) && classes[p.text[p.at]]&isCloser == 0 {
		if p.outdent != nil {
			p.outdent.check(p, b, previousEnd)
		}
		return true
	}
	if p.byteAt(p.at) != b.closer {
		p.failToClose(b)
	}
	return false
}

func (p *parser) failToClose(b *bracket) {
	opener := p.text[b.start:b.end]
	if p.at == len(p.text) {
		p.unclosedBracket = true
		fail(source.UnclosedBracket.Errorf(span(b.start, b.end), "unclosed %s: the text ends before its %c", opener, b.closer))
	}
	fail(source.UnexpectedCloser.Errorf(span(p.at, p.at+1), "unexpected %c: expected %c", p.text[p.at], b.closer).
		WithNote(span(b.start, b.end), "this %s is still open", opener))
}

// close steps over b's closer and returns the form that holds its items.
func (p *parser) close(kind Kind, b *bracket) *Form {
	p.at++
	p.depth--
	f := p.branch(kind, b.start, "", p.pending[b.base:]...)
	p.pending = p.pending[:b.base]
	return f
}

func (p *parser) enter(at int) {
	if p.depth++; p.depth > maxNesting {
		fail(source.LimitExceeded.Errorf(span(at, at+1), "forms are nested more than %d deep", maxNesting))
	}
}

// prefixed reads a quoting mark and its operand, which stands shift backquotes further in.
func (p *parser) prefixed(head string, width, shift int, r role) *Form {
	start := p.at
	mark := p.text[start : start+width]
	p.enter(start)
	p.at += width
	symbol := p.leaf(Symbol, start, head)
	p.skipSpace()
	if p.at == len(p.text) || classes[p.text[p.at]]&isCloser != 0 {
		err := source.MissingForm.Errorf(span(start, start+width), "%s must be followed by a form", mark)
		if p.at == len(p.text) {
			err.Code, err.Message = source.UnterminatedPrefix, "unterminated "+head+": "+err.Message
		}
		if mark == "'" {
			err.Hint = `there are no single-quoted strings: write "text"`
		}
		fail(err)
	}
	p.backquotes += shift
	operand := p.form(r)
	p.backquotes -= shift
	p.depth--
	return p.branch(List, start, "", symbol, operand)
}

func (p *parser) tilde(r role) *Form {
	start := p.at
	switch splice := p.byteAt(start+1) == '@'; {
	case splice && p.backquotes == 0:
		fail(source.MisplacedForm.Errorf(span(start, start+2), "~@ outside a backquote").WithHint("to put the items of xs here, write ...xs"))
	case splice:
		return p.prefixed("unquote-splicing", 2, -1, r)
	case p.backquotes > 0 && p.startsForm(start+1):
		return p.prefixed("unquote", 1, -1, r)
	}
	p.at++
	return p.leaf(Symbol, start, "~")
}

func (p *parser) startsSpread() bool {
	return strings.HasPrefix(p.text[p.at:], "...") && p.byteAt(p.at+3) != '.' && p.startsForm(p.at+3)
}

// slabSize guesses how many more forms the text holds, so that a short text allocates little.
func (p *parser) slabSize() int { return min((len(p.text)-p.at)/4+2, 1024) }

// leaf returns a form whose text runs from start to p.at.
func (p *parser) leaf(kind Kind, start int, text string) *Form {
	if len(p.formSlab) == cap(p.formSlab) {
		p.formSlab = make([]Form, 0, p.slabSize())
	}
	p.formSlab = p.formSlab[:len(p.formSlab)+1]
	f := &p.formSlab[len(p.formSlab)-1]
	f.Kind, f.Pos, f.Text = kind, source.Pos(start), text
	f.setEnd(p.at)
	return f
}

// branch returns a form with a copy of items. The copy has no spare capacity, so appending
// to it never overwrites its neighbours in the slab.
func (p *parser) branch(kind Kind, start int, text string, items ...*Form) *Form {
	f := p.leaf(kind, start, text)
	if len(items) == 0 {
		return f
	}
	if len(items) > cap(p.itemSlab)-len(p.itemSlab) {
		p.itemSlab = make([]*Form, 0, max(len(items), p.slabSize()))
	}
	from := len(p.itemSlab)
	p.itemSlab = append(p.itemSlab, items...)
	f.Items = p.itemSlab[from:len(p.itemSlab):len(p.itemSlab)]
	return f
}
