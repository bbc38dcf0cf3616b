package annotation

import (
	"regexp"
	"strconv"
	"sync"

	"github.com/hqlc/hqlc/internal/core"
)

func (p *parser) anyType() phrase {
	checked := p.unconditional()
	if !p.take("extends") {
		return checked
	}
	bound := p.unconditional()
	p.need("?")
	then := p.nested(p.anyType)
	p.need(":")
	return conditional(checked, bound, then, p.nested(p.anyType))
}

func conditional(checked, bound, then, otherwise phrase) phrase {
	return join(checked.within(union), " extends ", bound.within(union), " ? ", then, " : ", otherwise).as(arrow)
}

func (p *parser) nested(rule func() phrase) phrase {
	if p.depth++; p.depth > maxDepth {
		panic(fault("it is nested too deeply"))
	}
	defer func() { p.depth-- }()
	return rule()
}

func (p *parser) unconditional() phrase {
	return p.nested(func() phrase {
		if !p.sees("<", "new") && !p.seesArrowParameters() {
			return p.infix("|", union, func() phrase { return p.infix("&", intersection, p.prefixed) })
		}
		head := join(p.optional("new", "new "), p.parameters())
		p.need("=>")
		return join(head, " => ", p.result()).as(arrow)
	})
}

func (p *parser) seesArrowParameters() bool {
	for n, open := 0, 0; p.sees("(") && p.ahead(n).kind != end; n++ {
		switch p.ahead(n).text {
		case "(":
			open++
		case ")":
			if open--; open == 0 {
				return p.ahead(n+1).text == "=>"
			}
		}
	}
	return false
}

func (p *parser) infix(operator string, l looseness, operand func() phrase) phrase {
	p.take(operator)
	operands := []phrase{operand()}
	for p.take(operator) {
		operands = append(operands, operand())
	}
	if len(operands) == 1 {
		return operands[0]
	}
	return separated(operands, " "+operator+" ", l)
}

func (p *parser) prefixed() phrase {
	switch {
	case p.sees("keyof", "readonly", "unique"):
		return join(p.next().text, " ", p.nested(p.prefixed).within(prefixed)).as(prefixed)
	case p.take("infer"):
		return join("infer ", part(core.TypeParameter, p.name())).as(prefixed)
	}
	t := p.primary()
	for p.peek().touches {
		switch {
		case p.take("["):
			t = p.indexed(t)
		case p.sees("?") && p.ahead(1).kind == end:
			p.next()
			return join(t.within(union), " | null | undefined").as(union)
		default:
			return t
		}
	}
	return t
}

func (p *parser) indexed(t phrase) phrase {
	if p.take("]") {
		return join(t.within(primary), "[]")
	}
	key := p.anyType()
	p.need("]")
	return join(t.within(primary), "[", key, "]")
}

var number = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^-?(\d+n|0[xX][[:xdigit:]]+|0[bB][01]+|0[oO][0-7]+|\d+(_\d+)*(\.\d+)?([eE]-?\d+)?)$`)
})

func (p *parser) literal() phrase {
	if text := p.peek().text; (isDigit(text, 0) || text[0] == '-') && !number().MatchString(text) {
		p.expected("a type")
	}
	return join(p.next().text)
}

func (p *parser) primary() phrase {
	switch {
	case p.peek().kind == literal:
		return p.literal()
	case p.take("("):
		return p.bracketed()
	case p.take("["):
		return tuple(p.list("]", p.element))
	case p.sees("{"):
		return p.object()
	case p.sees(":") && p.ahead(1).kind == word && p.ahead(1).touches:
		p.next()
		return join(strconv.Quote(p.name()))
	case p.take("typeof"):
		return join("typeof ", p.reference(core.TypeValue))
	case p.peek().kind != word:
		p.expected("a type")
	case p.take("nil"):
		return join("null")
	case p.take("function"):
		return join("Function")
	case IsKeyword(p.peek().text):
		return join(p.next().text)
	}
	return p.reference(core.TypeName)
}

// IsKeyword reports whether name is a type that TypeScript's grammar has.
func IsKeyword(name string) bool {
	switch name {
	case "any", "unknown", "never", "void", "null", "undefined", "this", "true", "false",
		"string", "number", "boolean", "bigint", "symbol", "object":
		return true
	}
	return false
}

func (p *parser) reference(kind core.TypePartKind) phrase {
	path := p.path(kind)
	if p.sees("<") {
		return applied(path, p.typeArguments())
	}
	return path
}

func applied(path, arguments phrase) phrase {
	path.parts[0].Applied = true
	return join(path, arguments)
}

func (p *parser) path(kind core.TypePartKind) phrase {
	path := part(kind, p.name())
	switch root := path.parts[0].Text; {
	case root == "js" && p.take("/"):
		path = join("globalThis.", core.Spelling(p.name()))
	case root == "import" && p.take("("):
		specifier := p.peek()
		if specifier.kind != literal || specifier.text[0] != '"' && specifier.text[0] != '\'' {
			p.expected("a string")
		}
		p.next()
		p.need(")")
		path = join("import(", part(core.TypeSpecifier, specifier.text[1:len(specifier.text)-1]), ")")
	}
	for p.take(".") {
		path.parts = append(path.parts, core.TypePart{Text: "." + core.Spelling(p.name())})
	}
	return path
}

func (p *parser) angled(item func() phrase) phrase {
	if p.need("<"); p.sees(">") {
		p.expected("a type")
	}
	return join("<", commas(p.list(">", item)), ">")
}

func (p *parser) typeArguments() phrase { return p.angled(p.anyType) }

func (p *parser) typeParameters() phrase {
	return p.angled(func() phrase {
		modifier := p.optional("const", "const ")
		if IsKeyword(p.peek().text) {
			p.expected("the name of a type parameter")
		}
		parameter := join(modifier, part(core.TypeParameter, p.name()))
		if p.take("extends") {
			parameter = join(parameter, " extends ", p.anyType())
		}
		if p.take("=") {
			parameter = join(parameter, " = ", p.anyType())
		}
		return parameter
	})
}

func tuple(elements []phrase) phrase { return join("[", commas(elements), "]") }

func (p *parser) element() phrase {
	rest := p.optional("...", "...")
	if p.seesLabel() {
		return join(rest, p.parameter())
	}
	t := p.anyType()
	if p.take("?") {
		return join(rest, t.within(primary), "?")
	}
	return join(rest, t)
}

// seesLabel reports whether name: or name?: comes next.
func (p *parser) seesLabel() bool {
	after := p.ahead(1)
	return p.peek().kind == word && after.touches && (after.text == ":" || after.text == "?" && p.ahead(2).text == ":")
}

func (p *parser) parameter() phrase {
	rest, name := p.optional("...", "..."), p.name()
	if name != "this" {
		name = core.Spelling(name)
	}
	head := join(rest, name, p.optional("?", "?"), ": ")
	if p.take(":") {
		return join(head, p.anyType())
	}
	return join(head, "any")
}

// parameters reads <T>(x: T), where the first part is optional.
func (p *parser) parameters() phrase {
	var generics phrase
	if p.sees("<") {
		generics = p.typeParameters()
	}
	p.need("(")
	return join(generics, "(", commas(p.list(")", p.parameter)), ")")
}

func (p *parser) signature() phrase {
	parameters := p.parameters()
	if p.take(":") {
		return join(parameters, ": ", p.result())
	}
	return join(parameters, ": any")
}

func (p *parser) result() phrase {
	var asserts string
	if p.ahead(1).kind == word {
		asserts = p.optional("asserts", "asserts ")
	}
	if asserts == "" && p.ahead(1).text != "is" {
		return p.anyType()
	}
	subject := p.name()
	if subject != "this" {
		subject = core.Spelling(subject)
	}
	if !p.take("is") {
		return join(asserts, subject)
	}
	return join(asserts, subject, " is ", p.anyType()).as(arrow)
}

func (p *parser) object() phrase {
	p.need("{")
	members := p.list("}", p.member)
	if len(members) == 0 {
		return join("{}")
	}
	return join("{ ", separated(members, "; ", arrow), " }").as(primary)
}

func (p *parser) member() phrase {
	if p.sees("(", "<") {
		return p.signature()
	}
	head := join(p.modifier())
	if after := p.ahead(1); p.sees("readonly", "get", "set") && (after.kind == word || after.kind == literal || after.text == "[") {
		head = join(head, p.next().text, " ")
	}
	head = join(head, p.key(), p.modifier(), p.optional("?", "?"))
	if p.sees("(", "<") {
		return join(head, p.signature())
	}
	p.need(":")
	return join(head, ": ", p.anyType())
}

// modifier reads the sign by which a mapped type adds or removes readonly or ?.
func (p *parser) modifier() string { return p.optional("-", "-") + p.optional("+", "+") }

func (p *parser) key() phrase {
	if p.peek().kind == literal {
		return p.literal()
	}
	if !p.take("[") {
		name := p.name()
		if !core.IsIdentifierName(name) {
			name = strconv.Quote(name)
		}
		return join(name)
	}
	var inside phrase
	switch p.ahead(1).text {
	case ":":
		inside = p.parameter()
	case "in":
		inside = part(core.TypeParameter, p.name())
		p.next()
		if inside = join(inside, " in ", p.anyType()); p.take("as") {
			inside = join(inside, " as ", p.anyType())
		}
	default:
		inside = p.path(core.TypeValue)
	}
	p.need("]")
	return join("[", inside, "]")
}
