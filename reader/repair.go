package reader

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
)

// repairs are what a second reading takes the writer to have meant.
type repairs struct {
	cutString int          // one past a quote whose string ends with its line
	endsAt    map[int]int  // by the position of an opener that lacks its closer, that of the token after its items
	surplus   map[int]bool // the closers that close nothing
}

// A survey lists the brackets of a text, and the items that start a line. A nil one lists nothing.
type survey struct {
	text    string
	tokens  []token
	indent  int  // of the latest line that an item starts
	lastEnd int  // of the latest form or bracket
	ranOut  bool // the text has ended inside brackets, whose forms take in the space before that
}

type tokenKind uint8

const (
	lineStart tokenKind = iota
	opener
	closer
)

type token struct {
	kind        tokenKind
	closer      byte // that it is, or that it needs
	start, end  int
	indent      int // of its line
	previousEnd int
	partner     int // of an opener whose brackets, and all inside them, pair up: the index of its closer
}

func (s *survey) add(kind tokenKind, start, end int, closer byte) {
	s.tokens = append(s.tokens, token{kind: kind, closer: closer, start: start, end: end, indent: s.indent, previousEnd: s.lastEnd})
	s.lastEnd = max(s.lastEnd, end)
}

func (s *survey) open(start, end int, closer byte) {
	if s != nil {
		s.add(opener, start, end, closer)
	}
}

func (s *survey) close(at int, c byte) {
	if s != nil {
		s.add(closer, at, at+1, c)
	}
}

func (s *survey) reached(end int) {
	if s != nil && !s.ranOut {
		s.lastEnd = end
	}
}

func (s *survey) item(at int) {
	if s != nil {
		s.noteLineStart(at)
	}
}

func (s *survey) noteLineStart(at int) {
	before := strings.TrimRight(s.text[:at], " \t\u00A0")
	if before != "" && !strings.HasSuffix(before, "\n") {
		return
	}
	s.indent = 0
	for _, r := range s.text[len(before):at] {
		if s.indent++; r == '\t' {
			s.indent += 7 - (s.indent-1)%8
		}
	}
	s.add(lineStart, at, s.lastEnd, 0)
}

// pair finds the partners. A wrong closer casts doubt on all that is open around it.
func (s *survey) pair() {
	var open []int
	for i, t := range s.tokens {
		switch last := len(open) - 1; {
		case t.kind == opener:
			open = append(open, i)
		case t.kind == closer && last >= 0 && s.tokens[open[last]].closer == t.closer:
			s.tokens[open[last]].partner, open = i, open[:last]
		case t.kind == closer:
			open = open[:0]
		}
	}
}

// paragraphEnd returns the index of the token after the paragraph that starts at first: what the
// writer took for one top-level form. It ends at the next line that is indented no further,
// unless that line lies between brackets that pair up.
func (s *survey) paragraphEnd(first int) int {
	for i := first + 1; i < len(s.tokens); i++ {
		t := s.tokens[i]
		if t.kind == lineStart && t.indent <= s.tokens[first].indent {
			return i
		}
		i = max(i, t.partner)
	}
	return len(s.tokens)
}

// A bracketFault is a paragraph whose brackets do not pair up.
type bracketFault struct {
	err       *source.Diagnostic
	paragraph source.Span
	damage    []source.Span
}

// repair decides how to read each paragraph, and returns a fault for each that needs repairs.
func (s *survey) repair(r *repairs) (faults []bracketFault) {
	r.endsAt, r.surplus = map[int]int{}, map[int]bool{}
	s.add(lineStart, len(s.text), len(s.text), 0)
	s.tokens[len(s.tokens)-1].indent = 0
	s.pair()
	for first := 0; first < len(s.tokens)-1; {
		next := s.paragraphEnd(first)
		if err := s.countingError(s.tokens[first:next]); err != nil {
			fault := bracketFault{err: err, paragraph: span(s.tokens[first].start, s.tokens[next].start)}
			fault.mend(r, s.tokens[first:next], s.tokens[next])
			faults = append(faults, fault)
		}
		first = next
	}
	return faults
}

// countingError returns the first fault that counting brackets finds, with no regard to layout.
func (s *survey) countingError(tokens []token) *source.Diagnostic {
	var open []token
	for _, t := range tokens {
		switch last := len(open) - 1; {
		case t.kind == opener:
			open = append(open, t)
		case t.kind != closer:
		case last < 0:
			return source.UnexpectedCloser.Errorf(t, "unexpected %c with no bracket open", t.closer).
				WithHint("remove it, or add the bracket that it closes")
		case open[last].closer != t.closer:
			return source.UnexpectedCloser.Errorf(t, "unexpected %c: expected %c", t.closer, open[last].closer).
				WithNote(open[last], "this %s is still open", s.text[open[last].start:open[last].end])
		default:
			open = open[:last]
		}
	}
	if len(open) == 0 {
		return nil
	}
	t := open[len(open)-1]
	return source.UnclosedBracket.Errorf(t, "unclosed %s: the text ends before its %c", s.text[t.start:t.end], t.closer)
}

// Span makes a token a place for a diagnostic.
func (t token) Span() source.Span { return span(t.start, t.end) }

// mend adds as many closers as the paragraph lacks, each before the first line that is indented no
// further than the line of its opener, or else drops as many as it has too many.
func (f *bracketFault) mend(r *repairs, tokens []token, next token) {
	lacking := 0
	for _, t := range tokens {
		lacking += [...]int{opener: +1, closer: -1}[t.kind]
	}
	var open []token
	closeBefore := func(t token) {
		last := open[len(open)-1]
		r.endsAt[last.start], open, lacking = t.start, open[:len(open)-1], lacking-1
		f.damage = append(f.damage, span(last.start, t.start))
		f.suggest(source.Pos(t.previousEnd), "the indentation suggests that a "+string(last.closer)+" is missing by here")
	}
	for i, t := range tokens {
		switch t.kind {
		case opener:
			open = append(open, t)
		case lineStart:
			for lacking > 0 && len(open) > 0 && t.indent <= open[len(open)-1].indent {
				closeBefore(t)
			}
			if before := tokens[max(i-1, 0)]; lacking < 0 && len(open) == 0 && before.kind == closer && t.start < int(f.err.Pos) {
				f.suggest(before, "the indentation suggests that the form should not end here")
			}
		case closer:
			needs := func(o token) bool { return o.closer == t.closer }
			for lacking > 0 && slices.ContainsFunc(open, needs) && !needs(open[len(open)-1]) {
				closeBefore(t)
			}
			if len(open) == 0 || lacking < 0 && !needs(open[len(open)-1]) {
				r.surplus[t.start], lacking = true, lacking+1
			} else {
				open = open[:len(open)-1]
			}
		}
	}
	for len(open) > 0 {
		closeBefore(next)
	}
	if f.err.Code == source.UnexpectedCloser {
		f.damage = []source.Span{f.paragraph}
	}
}

// suggest notes the first place where the layout disagrees with the brackets, unless the error shows a second place already.
func (f *bracketFault) suggest(at source.Place, message string) {
	if len(f.err.Notes) == 0 {
		_ = f.err.WithNote(at, "%s", message)
	}
}
