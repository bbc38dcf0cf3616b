package ide

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A Call is a call that is being written.
type Call struct {
	Signatures    []Signature
	Doc           string
	BuiltInSyntax bool // the callee is a core form or a built-in macro
	Argument      int  // the one at the cursor, from 0
	arguments     int  // how many are written
}

// A Signature is one way to call something.
type Signature struct {
	Label      string
	Parameters []Parameter
}

// A Parameter is a part of a signature's label.
type Parameter struct {
	Start, End int
	repeats    bool
}

// parseSignature finds the parameters in a label such as (f a b = 1 & more), after the words of the callee.
func parseSignature(label string, words int) Signature {
	s := Signature{Label: label}
	forms := reader.Parse(label, reader.Options{}).Forms
	if len(forms) == 0 {
		return s
	}
	joins := false // the next form belongs to the last parameter
	for _, f := range forms[0].Items[min(words, len(forms[0].Items)):] {
		text := label[f.Pos:f.End()]
		isEllipsis, isDefault := f.Kind == reader.Symbol && strings.HasPrefix(text, ".."), f.Is("=") || f.IsCall("=")
		if len(s.Parameters) == 0 || !joins && !isEllipsis && !isDefault && text != "…" && text != "?" {
			s.Parameters = append(s.Parameters, Parameter{Start: int(f.Pos)})
		}
		last := &s.Parameters[len(s.Parameters)-1]
		joins = f.Is("&") || f.Is(".") || f.Is("=")
		last.End = int(f.End())
		last.repeats = last.repeats || joins && !isDefault || isEllipsis || f.Kind == reader.Spread || strings.HasSuffix(text, "…")
	}
	return s
}

// ParameterFor returns the index of the parameter that takes an argument. It is past the last if none does.
func (s Signature) ParameterFor(argument int) int {
	if repeating := slices.IndexFunc(s.Parameters, func(p Parameter) bool { return p.repeats }); repeating >= 0 {
		return min(argument, repeating)
	}
	return argument
}

// ActiveSignature returns the index of the first signature with room for all the arguments so far.
func (c Call) ActiveSignature() int {
	return max(0, slices.IndexFunc(c.Signatures, func(s Signature) bool {
		return c.arguments == 0 || s.ParameterFor(c.arguments-1) < len(s.Parameters)
	}))
}

// CallAt returns the innermost call around pos whose callee has signatures.
func (f *File) CallAt(pos source.Pos) (Call, bool) {
	for _, list := range slices.Backward(f.listsAround(pos)) {
		words := 1
		if list.IsCall("new") && len(list.Items) > 1 && list.Items[1].End() < pos {
			words = 2
		}
		if len(list.Items) == 0 || pos <= list.Items[words-1].End() {
			continue
		}
		d, _, _ := f.Describe(list.Items[words-1].End() - 1)
		if d.Signatures == nil || d.Category == "enum" {
			continue
		}
		arguments := list.Items[words:]
		call := Call{Doc: d.Doc, Argument: len(arguments)}
		if name, _ := f.nameAt(list.Items[words-1].Pos); name != nil && name.Resolved().BuiltIn() {
			call.BuiltInSyntax = slices.Contains([]Kind{CoreForm, Operator, Macro}, kindOf(name))
		}
		if at := slices.IndexFunc(arguments, func(argument *reader.Form) bool { return pos <= argument.End() }); at >= 0 {
			call.Argument = at
		}
		call.arguments = max(len(arguments), call.Argument+1)
		for line := range strings.SplitSeq(d.Code(), "\n") {
			call.Signatures = append(call.Signatures, parseSignature(line, words))
		}
		return call, true
	}
	return Call{}, false
}

// listsAround returns the lists that pos is inside, from the outermost. One that lacks its closer reaches as far as it can.
func (t *Text) listsAround(pos source.Pos) []*reader.Form {
	before := source.Pos(len(strings.TrimRight(t.Source.Text[:pos], " \t\n")))
	return slices.DeleteFunc(t.formsAt(max(before-1, 0)), func(f *reader.Form) bool {
		isClosed := t.Source.Text[f.End()-1] == ')' && (len(f.Items) == 0 || f.Items[len(f.Items)-1].End() < f.End())
		return f.Kind != reader.List || t.Source.Text[f.Pos] != '(' || isClosed && f.End() <= pos
	})
}
