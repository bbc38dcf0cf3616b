package reader

import (
	"strings"

	"github.com/hqlc/hqlc/internal/source"
)

// IndexHint is the advice for a vector that touches what stands before it.
const IndexHint = "brackets after a name do not index it: for xs[i], write (get xs i)"

// mapForm reads {...}.
func (p *parser) mapForm() *Form {
	b := p.open(1)
	for p.more(&b) {
		start := p.at
		key := p.form(asKey)
		p.entry(&b, key, start)
	}
	return p.close(Map, &b)
}

// entry reads the rest of the entry whose key lies between start and p.at, and adds it to the map.
func (p *parser) entry(b *bracket, key *Form, start int) {
	end := p.at
	switch {
	case key.Kind == Path && len(p.pending) > b.base && p.pending[len(p.pending)-1].Is("&") && p.byteAt(end) != ':':
		p.pending = append(p.pending, key) // the place that takes the rest
	case key.Kind == Keyword:
		p.addEntry(key, p.entryValue(b, key))
	case key.Kind == Symbol && p.text[start] == ':':
		if key.Text == ":" {
			p.fail(source.BadMapEntry.Errorf(key, "this : has no key before it"))
		}
		p.pending = append(p.pending, key)
	case standsAlone(key) && (key.Kind != Symbol || p.byteAt(end) != ':'):
		if key.Is("__") || key.Is("___") { // which are names too
			p.shorthand(b, key)
		} else {
			p.pending = append(p.pending, key)
		}
	case key.Is("=") && len(p.pending) > b.base && p.byteAt(end) != ':' && p.more(b) && !p.atLoneColon():
		p.pending = append(p.pending, key)
		fallback := p.entryValue(b, key)
		p.pending = append(p.pending, fallback)
	case p.skipColon():
		if isAtom(key) {
			key.Kind, key.Text, key.Items = Symbol, p.text[start:end], nil
		}
		p.addEntry(key, p.entryValue(b, key))
	case key.Kind == String:
		p.addEntry(key, p.entryValue(b, key))
	case key.Kind == Symbol:
		p.shorthand(b, key)
	case key.IsCall("unquote"):
		p.pending = append(p.pending, key)
	default:
		hint := "write a colon between a key and its value: {key: value}"
		if before := p.pending[b.base:]; key.Kind == Vector && len(before) > 0 && before[len(before)-1].End() == key.Pos {
			hint = IndexHint
		}
		p.fail(missingValue(key).WithHint("%s", hint))
	}
}

// shorthand adds a bare symbol, either alone or as the key of the vector or map after it.
func (p *parser) shorthand(b *bracket, name *Form) {
	if !p.more(b) || p.text[p.at] != '[' && p.text[p.at] != '{' {
		p.pending = append(p.pending, name)
		return
	}
	next := p.form(asValue)
	if !p.skipColon() {
		p.addEntry(name, next)
		return
	}
	p.pending = append(p.pending, name)
	p.addEntry(next, p.entryValue(b, next))
}

func (p *parser) entryValue(b *bracket, key *Form) *Form {
	if !p.more(b) {
		p.fail(missingValue(key))
		return p.standIn()
	}
	start := p.at
	value := p.form(asValue)
	if value.Kind == Tag {
		p.fail(missingValue(key))
	}
	if strings.HasPrefix(p.text[p.at:], "[]") { // no key is [], so this is a type: {xs: number[]}
		if arrayType := p.compoundType(start); arrayType != nil {
			return arrayType
		}
	}
	return value
}

func (p *parser) addEntry(key, value *Form) {
	p.pending = append(p.pending, p.branch(Entry, int(key.Pos), "", key, value))
}

// atLoneColon reports whether the next token is a colon, and not a keyword.
func (p *parser) atLoneColon() bool {
	end, _ := scanAtom(p.text, p.at, 0)
	return p.text[p.at:end] == ":"
}

// skipColon moves past the next token if it starts with a colon, and reports whether it does.
func (p *parser) skipColon() bool {
	start := p.at
	if p.skipSpace(); p.byteAt(p.at) == ':' {
		p.at++
		return true
	}
	p.at = start
	return false
}

func missingValue(key *Form) *source.Diagnostic {
	return source.BadMapEntry.Errorf(key, "the key %s has no value", Abbreviate(key, 40))
}

func isAtom(f *Form) bool {
	switch f.Kind {
	case List, Vector, Set, Map, String, Template, Tagged, RegExp:
		return false
	}
	return true
}

// standsAlone reports whether f is an item of a map that is neither a key nor a shorthand:
// a spread, a splice, a default, or the & or ellipsis of a pattern.
func standsAlone(f *Form) bool {
	switch f.Kind {
	case Spread:
		return true
	case List:
		return f.IsCall("...") || f.IsCall("unquote-splicing") || f.IsCall("=") && len(f.Items) == 2
	case Symbol:
		return f.Text == "&" || f.Text == "__" || f.Text == "___" || strings.HasPrefix(f.Text, "..")
	}
	return false
}
