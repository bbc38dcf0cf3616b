package reader

import (
	"strings"

	"github.com/hqlc/hqlc/internal/source"
)

// Atom returns the form that text would be as an atom: a symbol, keyword, tag, selector,
// global, path, spread or annotated name, with every part of it at pos. Text that would be
// a number, nil, a boolean or no single atom gives a Symbol with that text.
func Atom(text string, pos source.Pos) *Form {
	if _, seen := scanAtom(text, 0, 0); seen != 0 || strings.HasPrefix(text, "js/") {
		p := parser{text: text, inTypeDeclaration: true}
		if forms, _ := p.run(); len(forms) == 1 && p.errors == nil && isName(forms[0]) && spells(forms[0], text) {
			place(forms[0], pos)
			return forms[0]
		}
	}
	return &Form{Kind: Symbol, Pos: pos, Text: text}
}

// isName reports whether f is an atom other than a literal.
func isName(f *Form) bool {
	switch f.Kind {
	case Symbol, Keyword, Tag, Selector, Global, Path, Typed:
		return true
	case Spread:
		return isName(f.Items[0])
	}
	return false
}

// spells reports whether f accounts for all of text, leaving no space, comment or dot out.
func spells(f *Form, text string) bool { return f.String() == text }

func place(f *Form, pos source.Pos) {
	f.Pos, f.length = pos, length{}
	for _, item := range f.Items {
		place(item, pos)
	}
}

// atom reads an atom, with the type that it may carry.
func (p *parser) atom() *Form {
	start := p.at
	end, seen := scanAtom(p.text, start, 0)
	if end == start {
		return p.stray()
	}
	p.at = end
	if seen&(isColon|isAngle) != 0 {
		if typed := p.typed(start); typed != nil {
			return typed
		}
	}
	return p.classify(start, end, seen)
}

// keyAtom reads an atom that ends before its first colon other than a leading one.
func (p *parser) keyAtom() *Form {
	start, from := p.at, p.at
	if p.text[start] == ':' {
		if end, _ := scanAtom(p.text, start, 0); onlyColons(p.text[start:end]) {
			return p.atom()
		}
		from++
	}
	end, seen := scanAtom(p.text, from, isColon)
	if end == start {
		return p.stray()
	}
	p.at = end
	return p.classify(start, end, seen)
}

// classify makes a form of an atom that carries no type.
func (p *parser) classify(start, end int, seen class) *Form {
	text := p.text[start:end]
	switch text[0] {
	case '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '+', '-', 'I', 'N':
		if kind := numberKind(text); kind != Symbol {
			return p.leaf(kind, start, text)
		}
	case '.':
		return p.leaf(dottedKind(text), start, text)
	case ':':
		if onlyColons(text) {
			return p.leaf(Symbol, start, text)
		}
		return p.leaf(Keyword, start, text[1:])
	case 't', 'f':
		if text == "true" || text == "false" {
			return p.leaf(Bool, start, text)
		}
	case 'n':
		if text == "nil" {
			return p.leaf(Nil, start, "")
		}
	}
	if seen&isDot != 0 {
		return p.path(start, text)
	}
	if seen&isColon != 0 && strings.IndexByte(text, ':') == len(text)-1 && !isGlobal(text) {
		return p.leaf(Tag, start, text[:len(text)-1])
	}
	return p.name(start, text)
}

func onlyColons(text string) bool { return strings.TrimLeft(text, ":") == "" }

// dottedKind classifies an atom that starts with a dot and is no spread.
func dottedKind(text string) Kind {
	switch {
	case numberKind(text) == Number:
		return Number
	case text == "." || text == ".?" || text == ".-" || text[1] == '.':
		return Symbol
	}
	return Selector
}

func isGlobal(text string) bool { return len(text) > len("js/") && text[:3] == "js/" }

func (p *parser) name(start int, text string) *Form {
	if isGlobal(text) {
		return p.leaf(Global, start, text[len("js/"):])
	}
	return p.leaf(Symbol, start, text)
}

// path makes a form of an atom with a dot after its first character.
func (p *parser) path(start int, text string) *Form {
	root := strings.TrimSuffix(text[:strings.IndexByte(text, '.')], "?")
	steps := text[len(root):]
	if root == "" || !hasStep(steps) {
		switch plain := root != "" && isPlainName(root); {
		case plain && steps == ".":
			return p.name(start, root)
		case !plain || steps != "?.": // that is an optional call
			return p.leaf(Symbol, start, text)
		}
	}
	return p.branch(Path, start, steps, p.root(start, root))
}

// root makes a form of the name that starts a path.
func (p *parser) root(start int, text string) *Form {
	f := p.name(start, text)
	f.setEnd(start + len(text))
	return f
}

// isPlainName reports whether text, alone, would read as a symbol or global.
func isPlainName(text string) bool {
	return numberKind(text) == Symbol && text != "nil" && text != "true" && text != "false" &&
		!strings.ContainsAny(text, ":<")
}

func hasStep(steps string) bool {
	return steps[len(steps)-1] != '.' || len(Steps(steps)) > 0
}

// Steps splits the Text of a Path or a Selector at each . and ?. and drops empty steps.
// A step may be written .?name or .-name.
func Steps(text string) []Step { return AppendSteps(make([]Step, 0, strings.Count(text, ".")), text) }

// AppendSteps is Steps into the caller's memory.
func AppendSteps(steps []Step, text string) []Step {
	optional := false
	for more := true; more; {
		var name string
		name, text, more = strings.Cut(text, ".")
		nextIsOptional := more && strings.HasSuffix(name, "?")
		if nextIsOptional {
			name = name[:len(name)-1]
		}
		switch {
		case name == "":
			optional = optional || nextIsOptional
			continue
		case len(name) > 1 && name[0] == '?':
			steps = append(steps, Step{Name: name[1:], Optional: true})
		case len(name) > 1 && name[0] == '-' && name[1] != '-':
			steps = append(steps, Step{Name: name[1:], Optional: optional, ReadOnly: true})
		default:
			steps = append(steps, Step{Name: name, Optional: optional})
		}
		optional = nextIsOptional
	}
	return steps
}
