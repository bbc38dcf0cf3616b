package reader

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hqlc/hqlc/internal/source"
)

// A Comment is text that the reader skips: the rest of a line, a /* block */, or #_ and a form.
type Comment struct {
	source.Span       // without the line end
	Form        *Form // what #_ skips; nil for the others
}

// skipping is what the parser knows about #_.
type skipping struct {
	skippedTo   map[int]int     // by the position of each #_, as a look-ahead may pass one again
	inSkipped   int             // the number of skipped forms around p.at
	memberDepth int             // the depth of the items of the innermost class's members
	privates    map[string]bool // the private names that start with #_; nil until it is needed
}

func (p *parser) warn(d *source.Diagnostic) {
	if p.inSkipped == 0 {
		p.warnings = append(p.warnings, d)
	}
}

// skipSpace moves past separators and comments.
func (p *parser) skipSpace() {
	text, at := p.text, p.at
	for at < len(text) && classes[text[at]]&isSpace != 0 {
		at++
	}
	if p.at = at; at < len(text) && mayStartComment[text[at]] {
		p.skipComments()
	}
}

// mayStartComment has the first bytes of comments, and of the spaces beyond ASCII.
var mayStartComment = [256]bool{';': true, '/': true, '#': true, 0xC2: true, 0xE1: true, 0xE2: true, 0xE3: true, 0xEF: true}

func (p *parser) skipComments() {
	for p.at < len(p.text) {
		switch c := p.text[p.at]; {
		case classes[c]&isSpace != 0:
			p.at++
		case c == ';', c == '/' && p.byteAt(p.at+1) == '/':
			p.skipLine()
		case c == '/' && p.byteAt(p.at+1) == '*':
			p.skipBlock()
		case c == '#' && p.byteAt(p.at+1) == '_' && !p.atPrivateName():
			p.skipForm()
		case c >= utf8.RuneSelf && wideSpace(p.text[p.at:]) > 0:
			p.at += wideSpace(p.text[p.at:])
		default:
			return
		}
	}
}

// keep notes the comment from start to p.at. A look-ahead may note it twice.
func (p *parser) keep(start int, skipped *Form) {
	if p.Comments {
		p.comments = append(p.comments, Comment{span(start, p.at), skipped})
	}
}

func (p *parser) skipLine() {
	start := p.at
	p.at = lineEnd(p.text, start)
	p.keep(start, nil)
}

func lineEnd(text string, at int) int {
	if length := strings.IndexByte(text[at:], '\n'); length >= 0 {
		return at + length
	}
	return len(text)
}

func (p *parser) skipBlock() {
	start := p.at
	if length := strings.Index(p.text[start+len("/*"):], "*/"); length >= 0 {
		p.at += length + len("/**/")
	} else {
		p.at = len(p.text)
		p.fail(source.UnterminatedComment.Errorf(span(start, p.at), "unterminated comment: the text ends before its */"))
	}
	p.keep(start, nil)
}

func (p *parser) skipForm() {
	start := p.at
	if end, known := p.skippedTo[start]; known {
		p.at = end
		return
	}
	p.survey.item(start)
	p.at += len("#_")
	p.inSkipped++
	skipped := p.operand(start, "#_", asValue)
	p.inSkipped--
	if !isAtom(skipped) && p.byteAt(p.at) == ':' && !p.startsForm(p.at+1) {
		p.at++ // it was the key of an entry
	}
	if p.skippedTo == nil {
		p.skippedTo = map[int]int{}
	}
	p.skippedTo[start] = p.at
	p.keep(start, skipped)
}

// atPrivateName reports whether the #_ at p.at starts the name of a private member, as in
// (var #_count 0): one that a class declares here, or that the text uses after a dot.
func (p *parser) atPrivateName() bool {
	name := privateNameAt(p.text, p.at)
	if name == "#_" || strings.HasPrefix(name, "#_#") {
		return false
	}
	if p.privates == nil {
		p.privates = privateNamesUsed(p.text)
	}
	if p.depth == p.memberDepth && p.depth > 0 && !slices.ContainsFunc(p.pending[p.base:], isNoMemberWord) {
		p.privates[name] = true
	}
	return p.privates[name]
}

func isNoMemberWord(f *Form) bool {
	return !slices.ContainsFunc([]string{"static", "var", "let", "const", "async", "fn", "fn*", "defn", "getter", "setter"}, f.Is)
}

func privateNameAt(text string, at int) string {
	end, _ := scanAtom(text, at, isDot|isColon|isAngle)
	return strings.TrimSuffix(text[at:end], "?")
}

func privateNamesUsed(text string) map[string]bool {
	names := map[string]bool{}
	for _, dot := range []string{".", ".?", ".-"} {
		for _, rest := range strings.Split(text, dot+"#_")[1:] {
			names["#_"+privateNameAt(rest, 0)] = true
		}
	}
	return names
}
