package ide

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// membersOf returns those that are written in a class or an enum of a file.
func membersOf(definition *reader.Form, file *source.File) (members []Symbol) {
	if !definition.IsCall("class") && !definition.IsCall("enum") {
		return nil
	}
	for i, form := range definition.Items {
		if form.Kind != reader.List || !form.Written() || definition.Items[i-1].Is("extends") {
			continue
		}
		if name, kind := memberName(form.Items); name != nil {
			members = append(members, Symbol{
				Place: Place{File: file, Span: name.Span()}, Form: form.Span(), Text: name.Text, Kind: kind,
				Container: unannotated(definition.Items[1]).Text, isStatic: form.IsCall("static"),
			})
		}
	}
	return members
}

// allMembers returns those of every class and enum that f defines.
func (f *File) allMembers() (members []Symbol) {
	for _, u := range f.written() {
		if u.Declares && u.Name.Specifier == "" && u.Name.Origin == nil && u.Name.Definition() != nil {
			members = append(members, membersOf(u.Name.Definition(), f.Source)...)
		}
	}
	return members
}

func memberName(words []*reader.Form) (*reader.Form, Kind) {
	kind := Field
	for i, word := range words {
		switch word = unannotated(word); {
		case word.Kind != reader.Symbol:
			return nil, kind
		case word.Is("constructor"):
			return word, Constructor
		case i > 0 && kind != Field:
			return word, kind
		case word.Is("case") && i == 0:
			kind = EnumCase
		case slices.Contains([]string{"fn", "fn*", "defn", "fx", "getter", "setter"}, word.Text):
			kind = Method
		case !slices.Contains([]string{"static", "async", "var", "let", "const"}, word.Text):
			return word, kind
		}
	}
	return nil, kind
}

// assignedFields returns the x of each (= this.x …) in a class of f's, outside its static members.
func (f *File) assignedFields(class *reader.Form) (fields []Symbol) {
	walk(class.Items, func(form *reader.Form) bool {
		if form.IsCall("=") && len(form.Items) > 2 {
			target := form.Items[1]
			if text, ok := strings.CutPrefix(f.slice(target.Span()), "this."); ok && !strings.Contains(text, ".") {
				place := Place{File: f.Source, Span: f.stepSpan(target.End())}
				fields = append(fields, Symbol{Place: place, Text: text, Kind: Field, Container: unannotated(class.Items[1]).Text})
			}
		}
		return !form.IsCall("class") && !form.IsCall("static")
	})
	return fields
}

// reachedThrough returns the members that can follow this, or the name of a class, at pos. It leaves out inherited ones.
func (f *File) reachedThrough(root string, pos source.Pos) (reached []Symbol) {
	var members []Symbol
	wantsStatic := true
	if root == "this" {
		nest := f.formsAt(pos)
		for i := 1; i < len(nest); i++ {
			if class := nest[i-1]; class.IsCall("class") && len(class.Items) > 1 {
				members, wantsStatic = append(membersOf(class, f.Source), f.assignedFields(class)...), nest[i].IsCall("static")
			}
		}
	} else if name := f.lookup(root, pos); name != nil && name.Definition() != nil {
		members = membersOf(name.Definition(), name.Resolved().File)
	}
	for _, member := range members {
		isRepeat := slices.ContainsFunc(reached, func(other Symbol) bool { return other.Text == member.Text })
		if member.isStatic == wantsStatic && member.Kind != Constructor && !isRepeat {
			reached = append(reached, member)
		}
	}
	return reached
}

// memberAt returns the member whose name pos touches in this.member or Class.member.
func (f *File) memberAt(pos source.Pos) (Symbol, bool) {
	if nest := f.formsAt(pos); len(nest) > 0 && nest[len(nest)-1].Kind == reader.Path {
		if start, step := nest[len(nest)-1].Pos, f.stepSpan(pos); step.Pos > start {
			for _, member := range f.reachedThrough(f.Source.Text[start:step.Pos-1], start) {
				if member.Text == f.slice(step) {
					return member, true
				}
			}
		}
	}
	return Symbol{}, false
}

// stepSpan returns the span of the name that pos touches, between the dots of a path.
func (t *Text) stepSpan(pos source.Pos) source.Span {
	nest := t.formsAt(pos)
	path := nest[len(nest)-1]
	start := path.Pos + source.Pos(strings.LastIndexByte(t.Source.Text[path.Pos:pos], '.')+1)
	name, _, _ := strings.Cut(t.Source.Text[start:path.End()], ".")
	return source.Span{Pos: start, End: start + source.Pos(len(name))}
}
