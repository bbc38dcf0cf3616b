package js

import (
	"regexp"
	"strings"
	"sync"
	"unicode"
)

// docOf returns the docstring of a declaration, or "".
func docOf(s Stmt) string {
	switch s := s.(type) {
	case *Function:
		return s.Doc
	case *Class:
		return s.Doc
	case *Declare:
		return s.Doc
	}
	return ""
}

// commentHazards finds the text that would end a comment or an HTML script element around it, and
// the annotations, such as @__NO_SIDE_EFFECTS__, by which a bundler drops code.
var commentHazards = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)\*/|</script|<!--|[@#]__|[@#] sourceMappingURL`)
})

// DocLines returns text as lines that are safe inside a block comment. What it escapes, Markdown shows as it was.
func DocLines(text string) []string {
	text = strings.Map(func(r rune) rune {
		switch {
		case r == '\r' || r == '\u2028' || r == '\u2029':
			return '\n'
		case unicode.IsControl(r) && r != '\n' && r != '\t':
			return ' '
		}
		return r
	}, strings.ReplaceAll(text, "\r\n", "\n"))
	if strings.ContainsAny(text, "*<@#") {
		text = commentHazards().ReplaceAllStringFunc(text, func(hazard string) string { return hazard[:1] + `\` + hazard[1:] })
	}
	return strings.Split(text, "\n")
}

// doc prints text, unless it is empty, as a JSDoc comment on lines of its own.
func (p *printer) doc(text string) {
	if text == "" {
		return
	}
	if lines := DocLines(text); len(lines) == 1 {
		p.write("/** " + lines[0])
	} else {
		p.write("/**")
		for _, line := range lines {
			p.nextLine()
			p.write(strings.TrimRight(" * "+line, " \t"))
		}
		p.nextLine()
	}
	p.write(" */")
	p.nextLine()
}
