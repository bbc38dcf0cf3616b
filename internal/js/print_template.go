package js

import "slices"

func (p *printer) template(t *Template) {
	p.backticks(t.Strings, t.Values, func(text string) { p.escaped(text, '`') })
}

func (p *printer) backticks(texts []string, values []Expr, write func(string)) {
	p.write("`")
	for i, text := range texts {
		write(text)
		if i < len(values) {
			p.write("${")
			p.expression(values[i], precComma)
			p.write("}")
		}
	}
	p.write("`")
}

// raw writes the text of a tagged template, in which nothing can be escaped, not even a line end.
func (p *printer) raw(text string) {
	for _, r := range text {
		p.write(string(r))
		if p.mapper != nil && (r == '\n' || r == '\u2028' || r == '\u2029') {
			p.mapper.newline(len(p.out))
		}
	}
}

// taggedBy returns the strings of a call that can be printed as a tagged template, or nil.
func taggedBy(call *Call) *TemplateStrings {
	if len(call.Args) == 0 {
		return nil
	}
	strings, ok := call.Args[0].(*TemplateStrings)
	if !ok || len(call.Args) != len(strings.Raw) || isInOptionalChain(call) {
		return nil
	}
	return strings
}

func isInOptionalChain(e Expr) bool {
	switch e := e.(type) {
	case *Member:
		return e.Optional || isInOptionalChain(e.Object)
	case *Call:
		return e.Optional || isInOptionalChain(e.Callee)
	}
	return false
}

// templateStrings prints the strings of a template by themselves, by way of a tag that returns them.
func (p *printer) templateStrings(e *TemplateStrings) {
	p.write("((strings) => strings)")
	p.backticks(e.Raw, slices.Repeat([]Expr{Null}, len(e.Raw)-1), p.raw)
}
