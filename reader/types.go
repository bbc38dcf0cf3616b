package reader

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxTypeNesting bounds the brackets open in a type. A scan that fails is repeated from the
// next atom, so this is also about the most times that one byte is scanned.
const maxTypeNesting = 32

// expectTypes notes whether the next item of a list is a place for types, given those before it.
func (p *parser) expectTypes(before []*Form) {
	last := before[len(before)-1]
	if last.Kind != Symbol {
		return
	}
	p.inTypeDeclaration = p.inTypeDeclaration || len(before) == 1 && DeclaresType(last.Text)
	switch last.Text {
	case "fn", "fn*", "defn", "fx", "class", "enum", "extends", "new":
		p.genericName = p.at + 1
	}
}

// DeclaresType reports whether a list with this head is about types alone.
func DeclaresType(head string) bool {
	switch head {
	case "type", "deftype", "interface", "declare", "fn-overload":
		return true
	}
	return false
}

// typed reads name:Type, name<T> or name<T>:Type, given the atom from start to p.at.
// It returns nil if the atom is none of these.
func (p *parser) typed(start int) *Form {
	atom := p.text[start:p.at]
	length := strings.IndexAny(atom, ".:<")
	if length == 0 || atom[length] == '.' || isGlobal(atom) {
		return nil
	}
	nameEnd := start + length
	end := nameEnd
	if atom[length] == '<' {
		mayPassAtom := p.inTypeDeclaration || p.genericName == start+1
		if end = p.typeParametersEnd(nameEnd); end < 0 || end > p.at && !mayPassAtom {
			if length = strings.IndexAny(atom, ".:"); length < 0 || atom[length] == '.' {
				return nil
			}
			nameEnd, end = start+length, start+length
		}
	}
	if p.byteAt(end) == ':' {
		typeStart := end + 1
		end = max(p.typeEnd(typeStart, false), p.at)
		if end <= typeStart {
			return nil
		}
	}
	name, text := p.leaf(Symbol, start, p.text[start:nameEnd]), p.text[nameEnd:end]
	name.setEnd(nameEnd)
	p.at = end
	if typeEnd, seen := scanAtom(p.text, nameEnd+1, isColon|isAngle); text[0] == ':' && typeEnd == end {
		if t := p.classify(nameEnd+1, end, seen); t.Kind == Symbol || t.Kind == Global || t.Kind == Path {
			return p.branch(Typed, start, text, name, t)
		}
	}
	return p.branch(Typed, start, text, name)
}

// TypeParametersLength returns the length of the <T, U> that starts the Text of a Typed, or 0 if none does.
func TypeParametersLength(text string) int {
	if !strings.HasPrefix(text, "<") {
		return 0
	}
	p := parser{text: text}
	return max(p.typeBracketEnd(0), 0)
}

// typeParametersEnd returns the end of the <T, U> at a position, or -1 if the < is just
// part of a name, as in a<b, x<->y and a<b>c.
func (p *parser) typeParametersEnd(at int) int {
	if first, _ := utf8.DecodeRuneInString(p.text[at+1:]); !unicode.IsLetter(first) {
		return -1
	}
	end := p.typeBracketEnd(at)
	if end < 0 || p.text[end-2] == ' ' {
		return -1
	}
	if atomEnd, _ := scanAtom(p.text, end, isColon); atomEnd != end {
		return -1
	}
	return end
}

// resultType reads the type in (fn f [x] :Type ...) or (fn f [x] -> Type ...), given the
// items before it. It returns nil unless the type would otherwise read as several forms.
func (p *parser) resultType(before []*Form) *Form {
	start, last := p.at, before[len(before)-1]
	switch {
	case p.text[start] == ':' && (endsFunctionHead(before) || p.inTypeDeclaration && last.Kind == String):
		atomEnd, _ := scanAtom(p.text, start, 0)
		if end := p.typeEnd(start+1, true); end > atomEnd {
			p.at = end
			return p.leaf(Keyword, start, p.text[start+1:end])
		}
	case last.Is("->") && len(before) > 1 && endsFunctionHead(before[:len(before)-1]):
		return p.compoundType(start)
	}
	return nil
}

// endsFunctionHead reports whether the last of a list's first items is the parameters of a function.
func endsFunctionHead(items []*Form) bool {
	words, params := items[:len(items)-1], items[len(items)-1]
	if params.Kind != Vector && params.Kind != List && params.Kind != Map {
		return false
	}
	if len(words) == 0 {
		return params.Kind == Vector // one of several arities
	}
	for len(words) > 1 && (words[0].Is("static") || words[0].Is("async")) {
		words = words[1:]
	}
	if last := len(words) - 1; last > 0 && words[last].Kind == String { // a docstring
		words = words[:last]
	}
	if words[0].Kind != Symbol || len(words) > 2 {
		return false
	}
	switch words[0].Text {
	case "=>", "constructor":
		return len(words) == 1
	case "fn", "fn*", "defn", "fx", "getter", "setter", "macro":
		return len(words) == 1 || mayNameFunction(words[1], params)
	}
	return false
}

// mayNameFunction tells (fn name params) from (fn params body).
func mayNameFunction(name, params *Form) bool {
	switch name.Kind {
	case List:
		return name.IsCall("unquote")
	case Vector: // a computed key
		return len(name.Items) == 1 && params.Kind == Vector
	}
	return name.Kind != Map
}

// compoundType reads a type such as number[] or (n:number)=>string as one Symbol.
// It returns nil if what is at start is no type, or is a single form anyway.
func (p *parser) compoundType(start int) *Form {
	var formEnd int
	switch first, _ := utf8.DecodeRuneInString(p.text[start:]); {
	case first == '(' || first == '[' || first == '{':
		formEnd = p.typeBracketEnd(start)
		if rest := p.text[max(formEnd, 0):]; formEnd < 0 || !continuesType(rest) {
			return nil
		}
	case unicode.IsLetter(first):
		formEnd, _ = scanAtom(p.text, start, 0)
	default:
		return nil
	}
	end := p.typeEnd(start, true)
	if end <= formEnd {
		return nil
	}
	p.at = end
	return p.leaf(Symbol, start, p.text[start:end])
}

func continuesType(text string) bool {
	return strings.HasPrefix(text, "[]") || strings.HasPrefix(text, "=>") || strings.HasPrefix(text, "|")
}

// typeEnd returns the end of the type at start: the next separator or closer outside its
// own brackets, or the first bracket that does not close. If the text might as well be
// ordinary code, then a bracket that touches a name, as in :a[1], ends it too, unless it is [].
func (p *parser) typeEnd(start int, mightBeCode bool) int {
	for at := start; ; {
		at, _ = scanAtom(p.text, at, isAngle)
		switch c := p.byteAt(at); c {
		case '(', '[', '{', '"', '\'':
			startsOperand := at == start || strings.HasSuffix(p.text[:at], "=>") || p.text[at-1] == '|' || p.text[at-1] == '&'
			if mightBeCode && !startsOperand && !strings.HasPrefix(p.text[at:], "[]") {
				return at
			}
		case '<':
		default:
			return at
		}
		end := p.typeBracketEnd(at)
		if end < 0 {
			return at
		}
		at = end
	}
}

// typeBracketEnd returns the end of the bracketed or quoted part of a type that opens at
// a position, or -1 if it does not close as one.
func (p *parser) typeBracketEnd(at int) int {
	closers := make([]byte, 0, maxTypeNesting)
	for ; at < len(p.text); at++ {
		switch c := p.text[at]; c {
		case '(', '[', '{', '<':
			if len(closers) == maxTypeNesting {
				return -1
			}
			closers = append(closers, closerOf(c))
		case ')', ']', '}', '>':
			if c == '>' && (p.text[at-1] == '=' || p.text[at-1] == '-') {
				continue
			}
			if closers[len(closers)-1] != c {
				return -1
			}
			closers = closers[:len(closers)-1]
		case '"', '\'':
			length := strings.IndexAny(p.text[at+1:], "\"'\\\n")
			if length < 0 || p.text[at+1+length] != c {
				return -1
			}
			at += length + 1
		case ';':
			if closers[len(closers)-1] != '}' { // between braces it separates members
				return -1
			}
		case '`':
			return -1
		}
		if len(closers) == 0 {
			return at + 1
		}
	}
	return -1
}
