package reader

import (
	"strings"
	"unicode"

	"github.com/hqlc/hqlc/internal/source"
)

// backtick reads a backquoted form or a template literal.
func (p *parser) backtick(r role) *Form {
	if !p.startsBackquote() {
		return p.template(nil)
	}
	doubtful := p.falseTemplate == nil && MeantAsTemplate(p.text[p.at:])
	f := p.prefixed("syntax-quote", 1, +1, r)
	if doubtful {
		p.falseTemplate = f
	}
	return f
}

// startsBackquote decides whether the backtick at p.at is a backquote or opens a template literal.
func (p *parser) startsBackquote() bool {
	rest := p.text[p.at+1:]
	if rest == "" || rest[0] == '(' || rest[0] == '[' {
		return true
	}
	stop := strings.IndexAny(rest, "`\n")
	if stop >= 0 && rest[stop] == '\n' && looksLikeCode(rest, rest[:stop]) {
		return true
	}
	return p.neverClosed()
}

// neverClosed reports whether nothing after the backtick at p.at could close a template.
func (p *parser) neverClosed() bool {
	if p.lastBacktick == 0 {
		p.lastBacktick = lastUnescapedBacktick(p.text) + 1
	}
	return p.lastBacktick <= p.at+1
}

// TemplateHint is the advice for a backquote of which MeantAsTemplate holds.
const TemplateHint = "a backtick before ( or [ is a backquote; to start a template with one, write \\( or \\["

// MeantAsTemplate reports whether text starts with a backquote that looks like a template literal, as `[${level}]` does.
func MeantAsTemplate(text string) bool {
	if !strings.HasPrefix(text, "`(") && !strings.HasPrefix(text, "`[") {
		return false
	}
	end := 1 + strings.IndexAny(text[1:], "`\n")
	before, _, interpolates := strings.Cut(text[:end], "${")
	return interpolates && text[end] == '`' && !strings.ContainsAny(before, `";`)
}

// looksLikeCode reports whether the text after the last backtick of a line is likelier
// to be code than the first line of a template literal.
func looksLikeCode(rest, line string) bool {
	switch {
	case rest[0] == '~' || strings.HasPrefix(rest, "#["):
		return true
	case rest[0] == '{':
		return strings.TrimSpace(line) != "{"
	}
	end, _ := scanAtom(rest, 0, 0)
	if rest[0] == '"' {
		end = stringEnd(rest, 0)
	}
	return end > 0 && strings.HasPrefix(rest[end:], ")")
}

// lastUnescapedBacktick returns the position of the last backtick that could close a template, or 0.
func lastUnescapedBacktick(text string) int {
	for {
		at := strings.LastIndexByte(text, '`')
		if at < 0 {
			return 0
		}
		text = strings.TrimRight(text[:at], `\`)
		if (at-len(text))%2 == 0 {
			return at
		}
	}
}

// isTag reports whether f, which has just been read, is the tag of a template at the backtick that
// touches it. A backquote seldom touches a name, so here the doubt goes the other way.
func (p *parser) isTag(f *Form) bool {
	return mayBeTag(f) && (!p.startsBackquote() || p.seemsClosed())
}

func mayBeTag(f *Form) bool {
	switch f.Kind {
	case Symbol:
		return f.Text != "else" && f.Text != "_" && strings.ContainsFunc(f.Text, func(r rune) bool { return unicode.IsLetter(r) || r == '$' || r == '_' })
	case Global, Path:
		return true
	case Typed:
		return f.Text[0] == '<'
	}
	return f.IsCall("unquote") && len(f.Items) == 2 && f.Items[0].Pos == f.Pos
}

// seemsClosed reports whether the backtick at p.at is followed by a ${, or by a backtick that ends a form.
func (p *parser) seemsClosed() bool {
	if p.neverClosed() {
		return false
	}
	end := textEnd(p.text, p.at+1)
	return end < len(p.text) && (p.text[end] == '$' || !p.startsForm(end+1))
}

// textEnd returns where the text of a template that goes on at a position meets a backtick, a ${ or the end.
func textEnd(text string, at int) int {
	for ; at < len(text); at++ {
		switch c := text[at]; {
		case c == '\\':
			at++
		case c == '`' || c == '$' && strings.HasPrefix(text[at:], "${"):
			return at
		}
	}
	return len(text)
}

// template reads a template literal, whose tag may be nil.
func (p *parser) template(tag *Form) *Form {
	kind, start, backtick, base := Template, p.at, p.at, len(p.pending)
	if tag != nil {
		kind, start = Tagged, int(tag.Pos)
		p.pending = append(p.pending, tag)
	}
	for p.at++; ; {
		from := p.at
		p.at = textEnd(p.text, from)
		text := p.text[from:p.at]
		if p.at == len(p.text) {
			p.fail(source.UnterminatedTemplate.Errorf(span(backtick, p.at), "unterminated template literal: the text ends before its closing `"))
			p.pending = append(p.pending, p.leaf(String, from, ""))
			return p.collect(kind, start, base)
		}
		if tag == nil {
			text = p.unescape(from, p.at)
		}
		p.pending = append(p.pending, p.leaf(String, from, text))
		if p.text[p.at] == '`' {
			p.at++
			return p.collect(kind, start, base)
		}
		hole := p.hole()
		p.pending = append(p.pending, hole)
	}
}

// hole reads ${form}.
func (p *parser) hole() *Form {
	b := p.open(len("${"))
	var first *Form
	count := 0
	for ; p.more(&b); count++ {
		if f := p.form(asValue); count == 0 {
			first = f
		}
	}
	if first == nil {
		first = p.standIn()
	}
	p.leave(&b)
	switch whole := span(b.start, p.at); {
	case count == 0:
		p.fail(source.BadInterpolation.Errorf(whole, "${} must hold a form").WithHint(`for the text itself, write \${}`))
	case count > 1:
		p.fail(source.BadInterpolation.Errorf(whole, "${...} must hold exactly one form").WithHint("write a call in brackets: ${(+ a b)}"))
	}
	return first
}
