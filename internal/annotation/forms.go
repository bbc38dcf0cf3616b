package annotation

import (
	"fmt"
	"strconv"

	"github.com/hqlc/hqlc/internal/core"
)

// bracketed reads what follows a round bracket: a form, or a type that is only grouped.
func (p *parser) bracketed() phrase {
	switch {
	case p.take("|"):
		return separated(p.operands("|", 1, unlimited), " | ", union)
	case p.take("&"):
		return separated(p.operands("&", 1, unlimited), " & ", intersection)
	case p.take("->"):
		return p.functionForm()
	case p.seesApplication():
		return p.application()
	}
	t := p.anyType()
	p.need(")")
	return t
}

const unlimited = 1 << 30

func (p *parser) operands(head string, least, most int) []phrase {
	operands := p.list(")", p.anyType)
	if len(operands) < least || len(operands) > most {
		panic(fault(fmt.Sprintf("%s has the wrong number of operands", head)))
	}
	return operands
}

// seesApplication reports whether a name comes next, then a space and the start of a type.
func (p *parser) seesApplication() bool {
	if p.peek().kind != word || IsKeyword(p.peek().text) || p.sees("keyof", "readonly", "unique", "infer", "typeof", "new") {
		return false
	}
	n := 1
	for p.ahead(n).text == "." {
		n += 2
	}
	switch after := p.ahead(n); after.text {
	case "(", "[", "{", ":", "...":
		return !after.touches
	default:
		return after.kind == literal || after.kind == word && after.text != "extends"
	}
}

func (p *parser) application() phrase {
	switch {
	case p.take("tuple"):
		return tuple(p.list(")", p.element))
	case p.take("array"):
		return join(p.operands("array", 1, 1)[0].within(primary), "[]")
	case p.take("indexed"):
		operands := p.operands("indexed", 2, 2)
		return join(operands[0].within(primary), "[", operands[1], "]")
	case p.take("if-extends"):
		operands := p.operands("if-extends", 4, 4)
		return conditional(operands[0], operands[1], operands[2], operands[3])
	case p.take("mapped"):
		key, operands := part(core.TypeParameter, p.name()), p.operands("mapped", 2, 2)
		return join("{ [", key, " in ", operands[0], "]: ", operands[1], " }")
	}
	path := p.path(core.TypeName)
	return applied(path, join("<", commas(p.list(")", p.anyType)), ">"))
}

// functionForm reads the rest of (-> [parameter…] result), where a parameter is Type or name:Type.
func (p *parser) functionForm() phrase {
	p.need("[")
	count := 0
	parameters := p.list("]", func() phrase {
		rest := p.optional("...", "...") + p.optional("&", "...")
		if count++; p.seesLabel() {
			name := core.Spelling(p.name()) + p.optional("?", "?")
			p.need(":")
			return join(rest, name, ": ", p.unspaced())
		}
		return join(rest, "arg", strconv.Itoa(count), ": ", p.unspaced())
	})
	result := p.result()
	p.need(")")
	return join("(", commas(parameters), ") => ", result).as(arrow)
}

// unspaced reads a type in a place where an & after it starts the rest parameter.
func (p *parser) unspaced() phrase {
	if p.seesArrowParameters() {
		return p.anyType()
	}
	return p.nested(func() phrase { return p.infix("|", union, p.prefixed) })
}
