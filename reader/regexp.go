package reader

import (
	"strings"

	"github.com/hqlc/hqlc/internal/esregexp"
	"github.com/hqlc/hqlc/internal/source"
)

// NewRegExp returns a RegExp, or an error if JavaScript would refuse the pattern or the flags.
func NewRegExp(pos source.Pos, pattern, flags string) (*Form, *source.Diagnostic) {
	if _, err := esregexp.Check(pattern, flags); err != nil {
		return nil, badRegExp(pos, err)
	}
	return &Form{Kind: RegExp, Pos: pos, Text: esregexp.Literal(pattern, flags)}, nil
}

// Pattern returns the source and the flags of a RegExp.
func (f *Form) Pattern() (pattern, flags string) {
	slash := strings.LastIndexByte(f.Text, '/')
	return f.Text[1:slash], f.Text[slash+1:]
}

// Groups returns the number of capturing groups in a RegExp.
func (f *Form) Groups() int {
	groups, _ := esregexp.Check(f.Pattern())
	return groups
}

func badRegExp(at source.Place, err *esregexp.Error) *source.Diagnostic {
	return source.BadRegExp.Errorf(at, "invalid regular expression: %s", err.Message)
}

// regExp reads #"pattern"flags.
func (p *parser) regExp() *Form {
	start := p.at
	var pattern, flags string
	if p.at++; p.skipString(start) {
		from, to := start+len(`#"`), p.at-1
		p.at, _ = scanAtom(p.text, p.at, isColon)
		// Each quote inside is escaped, so the backslash before it is never the second of a pair.
		pattern, flags = strings.ReplaceAll(p.text[from:to], `\"`, `"`), p.text[to+1:p.at]
		if _, err := esregexp.Check(pattern, flags); err != nil {
			written := func(offset int) int { return from + offset + strings.Count(pattern[:min(offset, len(pattern))], `"`) }
			at := span(written(err.Start), written(err.End))
			if err.Start >= len(pattern) {
				at.Pos, at.End = at.Pos+1, at.End+1 // past the closing quote
			}
			p.fail(badRegExp(at, err))
			pattern, flags = "", ""
		}
	}
	return p.leaf(RegExp, start, esregexp.Literal(pattern, flags))
}

// escapeQuotes puts a backslash before each quote of a pattern that has none.
func escapeQuotes(pattern string) string {
	return strings.NewReplacer(`\\`, `\\`, `\"`, `\"`, `"`, `\"`).Replace(pattern)
}
