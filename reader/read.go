// Package reader turns HQL text into forms, and forms back into text.
//
// Reading is one recursive descent over bytes, with no token stream. Every form records
// where it starts and ends, its Text is a slice of the source wherever no escape prevents
// that, and forms and their item lists are carved from slabs.
//
// Three things depend on context: ~ is an unquote only inside a backquote, an atom in a
// map's key position ends at a colon, and a result type or type parameters may hold brackets
// and spaces only where the language has a place for them. Two need to look ahead: a backtick,
// and a bracket in a type. Both look-aheads are bounded so that reading stays linear.
//
// Reading goes on after an error. Most errors are local, and a stand-in takes the place of what
// is missing. A wrong bracket or quote makes nonsense of all that follows it, so such a text is
// read again with the repairs that its layout suggests; correct text pays nothing for that.
package reader

import (
	"strings"

	"github.com/hqlc/hqlc/internal/source"
)

const (
	maxNesting = 2000 // bounds the depth of what is read, and so the recursion of every later stage
	maxErrors  = 100  // a text with more is no program
)

type parser struct {
	Options
	repairs
	text       string
	at         int
	depth      int
	backquotes int // the backquotes around p.at, less the unquotes that cancel them

	inTypeDeclaration bool
	genericName       int // one past where the latest name that may have type parameters starts

	pending  []*Form // the items of the brackets that are still open
	base     int     // where those of the innermost begin
	formSlab []Form
	itemSlab []*Form
	each     func(*Form) // if set, gets each top-level form, whose memory then goes to the next

	errors, warnings []*source.Diagnostic
	comments         []Comment
	skipping

	lastBacktick  int     // one past the last unescaped backtick; 0 until it is needed
	falseTemplate *Form   // the first backquote that was probably meant as a template
	runawayString int     // one past the first string that seems to end at the start of another
	unbalanced    bool    // whether some bracket was not closed by its own closer
	survey        *survey // if set, collects the brackets
}

// A role is the part that a form plays in its surroundings, where that changes how it reads.
type role uint8

const (
	asValue role = iota
	asKey
	asHead // where a name is not the tag of a template that touches it
)

// bailout ends the reading of a text that has passed a limit.
type bailout struct{}

func (p *parser) fail(err *source.Diagnostic) {
	if p.errors = append(p.errors, err); len(p.errors) >= maxErrors {
		panic(bailout{})
	}
}

func span(start, end int) source.Span {
	return source.Span{Pos: source.Pos(start), End: source.Pos(end)}
}

// run reads all the text, and reports whether that stayed within the limits.
func (p *parser) run() (_ []*Form, ok bool) {
	defer func() {
		if r := recover(); r != nil && r != (bailout{}) {
			panic(r)
		}
	}()
	var forms []*Form
	if rest := strings.TrimPrefix(p.text, "\uFEFF"); strings.HasPrefix(rest, "#!") {
		p.skipLine()
	}
	for p.skipSpace(); p.at < len(p.text); p.skipSpace() {
		if classes[p.text[p.at]]&isCloser != 0 {
			p.unbalanced = true
			p.stepOverCloser()
		} else if p.each != nil {
			p.each(p.form(asValue))
			clear(p.formSlab)
			p.formSlab, p.itemSlab = p.formSlab[:0], p.itemSlab[:0]
		} else {
			forms = append(forms, p.form(asValue))
		}
	}
	return forms, true
}

// form reads the form that starts at p.at, where there is no closer.
func (p *parser) form(r role) *Form {
	p.survey.item(p.at)
	f := p.untagged(r)
	if p.byteAt(p.at) == '`' && r == asValue && p.isTag(f) {
		f = p.template(f)
	}
	p.survey.reached(p.at)
	return f
}

func (p *parser) untagged(r role) *Form {
	start := p.at
	switch c := p.text[start]; c {
	case '(':
		return p.sequence(List, 1)
	case '[':
		return p.sequence(Vector, 1)
	case '{':
		return p.mapForm()
	case '"':
		return p.stringForm()
	case '\'':
		return p.prefixed("quote", 1, 0, r)
	case '`':
		return p.backtick(r)
	case '~':
		return p.tilde(r)
	case '#':
		switch p.byteAt(start + 1) {
		case '[', '{':
			return p.sequence(Set, 2)
		case '"':
			return p.regExp()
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
	b, inTypeDeclaration, memberDepth := p.open(width), p.inTypeDeclaration, p.memberDepth
	for p.more(&b) {
		var item *Form
		switch before := p.pending[b.base:]; {
		case kind != List:
		case len(before) == 0:
			item = p.head()
		default:
			p.expectTypes(before)
			if p.text[p.at] == ':' || before[len(before)-1].Is("->") {
				item = p.resultType(before)
			} else if len(before) == 1 && takesPlace(before[0]) {
				item = p.form(asHead)
			}
		}
		if item == nil {
			item = p.form(asValue)
		}
		p.pending = append(p.pending, item)
	}
	p.inTypeDeclaration, p.memberDepth = inTypeDeclaration, memberDepth
	return p.close(kind, &b)
}

// takesPlace reports whether a name after this head is declared or assigned, and so is no tag.
func takesPlace(head *Form) bool {
	switch head.Text {
	case "let", "var", "const", "def", "=", "+=":
		return head.Kind == Symbol
	}
	return false
}

// head reads the first item of a list.
func (p *parser) head() *Form {
	f := p.form(asHead)
	if f.Is("class") {
		p.memberDepth = p.depth + 1
	}
	if p.byteAt(p.at) == '`' && p.isTag(f) && !p.startsBackquote() {
		name := Abbreviate(f, 40)
		p.warn(source.UntaggedTemplate.Warnf(f, "this calls %s with a string: at the head of a list, a name is no tag", name).
			WithHint("for a tagged template, write %s`...` without the brackets; for a call, put a space after %[1]s", name))
	}
	return f
}

// A bracket is an opening bracket whose items are being read.
type bracket struct {
	start     int
	closer    byte
	base      int // where its items begin in parser.pending
	outerBase int
}

func (p *parser) open(width int) bracket {
	b := bracket{start: p.at, closer: closerOf(p.text[p.at+width-1]), base: len(p.pending), outerBase: p.base}
	p.enter(b.start)
	p.at, p.base = p.at+width, b.base
	p.survey.open(b.start, p.at, b.closer)
	return b
}

// more moves to the next item in b and reports whether there is one before b's end.
func (p *parser) more(b *bracket) bool {
	for p.skipSpace(); !p.lacksCloser(b); p.skipSpace() {
		if classes[p.text[p.at]]&isCloser == 0 {
			return true
		}
		if !p.surplus[p.at] {
			break
		}
		p.at++
	}
	return false
}

// lacksCloser reports whether b must end here without one.
func (p *parser) lacksCloser(b *bracket) bool {
	if p.endsAt != nil {
		if end, repaired := p.endsAt[b.start]; repaired && end <= p.at {
			return true
		}
	}
	return p.at == len(p.text)
}

// leave steps over b's closer. Any closer will do, as repairs judges them afterwards.
func (p *parser) leave(b *bracket) {
	if p.lacksCloser(b) {
		if p.unbalanced = true; p.survey != nil {
			p.survey.ranOut = true
		}
	} else {
		p.unbalanced = p.unbalanced || p.text[p.at] != b.closer
		p.stepOverCloser()
	}
	p.depth--
	p.base = b.outerBase
}

func (p *parser) stepOverCloser() {
	p.survey.close(p.at, p.text[p.at])
	p.at++
}

// close leaves b and returns the form that holds its items.
func (p *parser) close(kind Kind, b *bracket) *Form {
	p.leave(b)
	return p.collect(kind, b.start, b.base)
}

// collect returns a form of the pending items from base on, and takes them off.
func (p *parser) collect(kind Kind, start, base int) *Form {
	f := p.branch(kind, start, "", p.pending[base:]...)
	p.pending = p.pending[:base]
	return f
}

func (p *parser) enter(at int) {
	if p.depth++; p.depth > maxNesting {
		p.fail(source.LimitExceeded.Errorf(span(at, at+1), "forms are nested more than %d deep", maxNesting))
		panic(bailout{})
	}
}

// prefixed reads a quoting mark and its operand, which stands shift backquotes further in.
func (p *parser) prefixed(head string, width, shift int, r role) *Form {
	start := p.at
	p.at += width
	symbol := p.leaf(Symbol, start, head)
	p.backquotes += shift
	operand := p.operand(start, head, r)
	p.backquotes -= shift
	return p.branch(List, start, "", symbol, operand)
}

// operand reads the form that must follow the mark from start to p.at.
func (p *parser) operand(start int, markName string, r role) *Form {
	end := p.at
	p.enter(start)
	defer func() { p.depth-- }()
	if p.skipSpace(); p.at < len(p.text) && classes[p.text[p.at]]&isCloser == 0 {
		return p.form(r)
	}
	err := source.MissingForm.Errorf(span(start, end), "%s must be followed by a form", p.text[start:end])
	if p.at == len(p.text) {
		err.Code, err.Message = source.UnterminatedPrefix, "unterminated "+markName+": "+err.Message
	}
	if p.text[start] == '\'' {
		err.Hint = `there are no single-quoted strings: write "text"`
	}
	p.fail(err)
	return p.standIn()
}

// standIn returns what takes the place of a form that is missing at p.at.
func (p *parser) standIn() *Form { return p.leaf(Nil, p.at, "") }

func (p *parser) tilde(r role) *Form {
	start := p.at
	if r == asValue {
		r = asHead // in ~tag`text`, only the tag is unquoted
	}
	switch splice := p.byteAt(start+1) == '@'; {
	case splice && p.backquotes == 0:
		p.fail(source.MisplacedForm.Errorf(span(start, start+2), "~@ outside a backquote").WithHint("to put the items of xs here, write ...xs"))
		return p.prefixed("unquote-splicing", 2, 0, r)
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
