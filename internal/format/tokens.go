package format

import (
	"strings"
	"unicode"

	"github.com/hqlc/hqlc/reader"
)

// offSwitch is the comment that keeps the next form as it is.
const offSwitch = "hqlc-fmt-off"

type tokenKind uint8

const (
	atom   tokenKind = iota // or a string, a template or any other text that is kept whole
	opener                  // ( [ { #[ #{
	closer
	mark        // ' ` ~ ~@ ... #_
	comma       // or a form feed, which is also white space that people put there on purpose
	colon       // of an entry
	comment     // /* */
	lineComment // which nothing can follow on its line
	endOfText
)

type token struct {
	kind       tokenKind
	verbatim   bool // the gap before it stays as it is
	number     bool
	aligned    bool // with a token in the row above or below
	remark     bool // a comment that goes on from one after code, on the line above
	start, end int
	in         *frame // the innermost brackets around it, or that it closes
	opens      *frame
	breaks     int // the line ends that come before it
	spaces     int // or else the spaces
	column     int
}

// A frame is a pair of brackets, or the file.
type frame struct {
	parent   *frame
	wrapper  *frame // the export whose definition it is
	form     *reader.Form
	role     role
	depth    int
	opener   int // the index of its token
	head     int // of the first token of its first item; 0 until there is one
	argument int // of that of its second item, if that is on the line where the first ends
	items    int
	style    *style // nil until it is needed

	lineIndent int // of the line of its opener
	row        int // grows with each line that one of its own items starts
}

// A document is a text as tokens.
type document struct {
	text   string
	tokens []token
	file   *frame
	styles *styles
}

// A scanner flattens forms and comments into a document.
type scanner struct {
	*document
	comments []reader.Comment // those that are still ahead
	at       int              // the end of the latest token
	in       *frame
	off      bool // the next form is kept as it is
}

func scan(text string, tree *reader.Tree, imports Imports) *document {
	d := &document{text: text, tokens: make([]token, 0, tokensIn(tree.Forms)+len(tree.Comments)+strings.Count(text, ",")+1), file: &frame{}, styles: newStyles(tree.Forms, imports)}
	s := scanner{document: d, comments: tree.Comments, in: d.file}
	for _, f := range tree.Forms {
		s.item(f, code)
	}
	s.skipTo(len(text))
	s.add(endOfText, len(text), len(text))
	return d
}

// tokensIn returns about how many tokens forms have, and seldom too few.
func tokensIn(forms []*reader.Form) int {
	count := len(forms)
	for _, f := range forms {
		if len(f.Items) > 0 || f.Text == "" {
			count += 1 + tokensIn(f.Items)
		}
	}
	return count
}

// skipTo adds the comments and punctuation that lie before a position.
func (s *scanner) skipTo(end int) {
	for at := s.at; at < end; at = max(at+1, s.at) {
		for len(s.comments) > 0 && int(s.comments[0].Pos) < at {
			s.comments = s.comments[1:] // it was inside a token
		}
		switch c := s.text[at]; {
		case len(s.comments) > 0 && int(s.comments[0].Pos) == at:
			s.comment(s.comments[0])
		case c == ',' || c == '\f':
			s.add(comma, at, at+1)
		case c == ':':
			s.add(colon, at, at+1)
		}
	}
}

func (s *scanner) comment(c reader.Comment) {
	start, end := int(c.Pos), int(c.End)
	text := s.text[start:end]
	switch {
	case c.Form != nil && !s.off:
		s.add(mark, start, start+len("#_"))
		s.skipTo(int(c.Form.Pos))
		s.form(c.Form, code)
	case c.Form != nil:
		s.keep(start, end)
	case strings.HasPrefix(text, "/*"):
		s.add(comment, start, end)
	default:
		s.add(lineComment, start, end)
	}
	if word, _, _ := strings.Cut(strings.TrimLeft(text, ";/* \t"), " "); strings.TrimSpace(word) == offSwitch {
		s.off = true
	}
}

// keep adds text that stays as it is. Its lines are indented to suit the first, so that stays too.
func (s *scanner) keep(start, end int) {
	t := s.add(atom, start, end)
	t.verbatim, s.off = t.breaks > 0, false
}

// item adds one of the items of the current brackets.
func (s *scanner) item(f *reader.Form, r role) {
	s.skipTo(int(f.Pos))
	in, first := s.in, len(s.tokens)
	s.form(f, r)
	if first == len(s.tokens) {
		return
	}
	switch in.items++; {
	case in.items == 1:
		in.head = first
	case in.items == 2 && in != s.file && s.tokens[first].breaks == 0 && !s.breaksAfterHead(in, first):
		in.argument = first
	}
}

// breaksAfterHead reports whether a line ends between the head of a list and the token at an index.
func (s *scanner) breaksAfterHead(in *frame, next int) bool {
	for i := next - 1; i > in.head && s.tokens[i].start >= int(in.form.Items[0].End()); i-- {
		if s.tokens[i].breaks > 0 {
			return true
		}
	}
	return false
}

func (s *scanner) form(f *reader.Form, r role) {
	start, end := int(f.Pos), int(f.End())
	switch {
	case start == end: // it stands in for what is missing
	case s.off:
		s.keep(start, end)
	case f.Kind == reader.Entry:
		s.form(f.Items[0], code)
		s.skipTo(int(f.Items[1].Pos))
		s.form(f.Items[1], code)
	case f.Kind == reader.Spread || f.Kind == reader.List && s.text[start] != '(':
		operand, markEnd := f.Items[len(f.Items)-1], start+len("...")
		if f.Kind == reader.List {
			markEnd = int(f.Items[0].End())
		}
		s.add(mark, start, markEnd)
		s.skipTo(int(operand.Pos))
		s.form(operand, code)
	case isCollection(f):
		s.collection(f, r)
	default:
		s.add(atom, start, end).number = f.Kind == reader.Number
	}
}

func isCollection(f *reader.Form) bool {
	return f.Kind == reader.List || f.Kind == reader.Vector || f.Kind == reader.Set || f.Kind == reader.Map
}

func (s *scanner) collection(f *reader.Form, r role) {
	start, end := int(f.Pos), int(f.End())
	width := 1
	if f.Kind == reader.Set {
		width = len("#[")
	}
	inner := &frame{parent: s.in, depth: s.in.depth + 1, form: f, role: r, opener: len(s.tokens)}
	if r == definition && !strings.Contains(s.text[s.in.form.Pos:start], "\n") {
		inner.wrapper = s.in
	}
	s.add(opener, start, start+width).opens = inner
	s.in = inner
	for i, item := range f.Items {
		s.item(item, s.roleOf(inner, i))
	}
	if s.skipTo(end - 1); s.at < end && strings.IndexByte(")]}", s.text[end-1]) >= 0 {
		s.add(closer, end-1, end)
	}
	s.in, s.off = inner.parent, false
}

// add appends a token, and settles the gap before it as far as its neighbour decides that.
func (s *scanner) add(kind tokenKind, start, end int) *token {
	gap := s.text[s.at:start]
	t := token{kind: kind, start: start, end: end, in: s.in, breaks: strings.Count(gap, "\n")}
	if len(s.tokens) > 0 {
		s.separate(&s.tokens[len(s.tokens)-1], &t, gap)
	}
	s.tokens, s.at = append(s.tokens, t), end
	return &s.tokens[len(s.tokens)-1]
}

func (s *scanner) separate(before, t *token, gap string) {
	switch {
	case t.kind == endOfText:
		t.breaks = 1
	case t.kind == closer && before.kind != lineComment && before.kind != comma:
		t.breaks = 0
	case t.breaks > 0, t.kind == closer:
	case t.kind == lineComment || t.kind == comment:
		t.verbatim, t.spaces = gap != "", 1
		if before.kind == opener {
			t.spaces = 0
		}
	case before.kind == opener, t.kind == comma:
	case before.kind == mark:
		if mark := s.spelling(before); mark == "#_" || mark == "`" {
			t.spaces = min(len(gap), 1)
		}
	case t.kind == colon:
		if !hasWord(s.spelling(before)) && before.kind != closer {
			t.spaces = min(len(gap), 1) // a key such as = or ~ reads otherwise when the colon touches it
		}
	case gap == "" && s.belongTogether(before, t):
	default:
		t.spaces = max(advance(0, gap), 1)
	}
}

// belongTogether reports whether two tokens that touch were meant as one thing, as in xs[0], (tag`a`)
// and #(f). They are not, but a space would hide the slip from the warning about it.
func (s *scanner) belongTogether(before, t *token) bool {
	if before.kind != atom || s.text[before.end-1] == '"' {
		return false
	}
	switch s.text[t.start] {
	case '`':
		return true
	case '[':
		return t.in.form == nil || t.in.form.Kind != reader.List || t.in.items > 2 || t.in.items == 2 && !s.styleOf(t.in).parameters
	}
	return s.spelling(before) == "#" || s.spelling(before) == "@"
}

func hasWord(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
}

func (d *document) spelling(t *token) string { return d.text[t.start:t.end] }

// openAfter returns the innermost brackets that are open after the token at an index.
func (d *document) openAfter(i int) *frame {
	switch {
	case i < 0:
		return d.file
	case d.tokens[i].kind == opener:
		return d.tokens[i].opens
	case d.tokens[i].kind == closer:
		return d.tokens[i].in.parent
	}
	return d.tokens[i].in
}
