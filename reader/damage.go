package reader

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
)

// damage is the part of a text whose forms are a guess.
type damage struct {
	text      string
	spans     []source.Span
	mentioned map[string]bool // the atoms in them, any of which the writer may have meant to define
	defined   map[string]bool // what the top-level forms around them seem to define
}

// assess chooses the errors worth reporting, one for each slip, and notes the damage around them.
func (t *Tree) assess(r *reading, faults []bracketFault) {
	t.text, t.mentioned, t.defined = r.text, map[string]bool{}, map[string]bool{}
	errors := r.errors
	if !r.complete {
		t.Errors = errors[:1]
		if last := errors[len(errors)-1]; last.Code == source.LimitExceeded {
			t.Errors = []*source.Diagnostic{last}
		}
		t.Warnings, t.spans = nil, []source.Span{span(0, len(r.text))}
		return
	}
	for _, fault := range faults[:min(len(faults), maxErrors)] {
		within := func(d *source.Diagnostic) bool { return overlap(fault.paragraph, d.Span()) }
		if slices.ContainsFunc(errors, func(d *source.Diagnostic) bool { return within(d) && swallowsText(d) }) {
			t.spans = append(t.spans, fault.paragraph) // the closers went into that text
			continue
		}
		errors = slices.DeleteFunc(errors, func(d *source.Diagnostic) bool {
			return within(d) && d.Code != source.BadRegExp && d.Code != source.StrayCharacter
		})
		t.Errors, t.spans = append(t.Errors, fault.err), append(t.spans, fault.damage...)
	}
	if len(faults) > maxErrors {
		t.spans = append(t.spans, span(int(faults[maxErrors].paragraph.Pos), len(r.text)))
	}
	for _, d := range errors {
		around := d.Span()
		if d.Code != source.BadRegExp {
			around = bracketsAround(t.Forms, around)
		}
		if !slices.ContainsFunc(t.Errors, func(e *source.Diagnostic) bool { return e.Code == d.Code && overlap(around, e.Span()) }) {
			t.Errors = append(t.Errors, d)
		}
		t.spans = append(t.spans, around)
	}
	slices.SortStableFunc(t.Errors, func(a, b *source.Diagnostic) int { return cmp.Compare(a.Pos, b.Pos) })
	if r.falseTemplate != nil {
		t.blameFalseTemplate(r.falseTemplate)
	}
	t.noteNames()
	t.Warnings = slices.DeleteFunc(t.Warnings, t.Doubts)
}

// blameFalseTemplate explains the errors that follow a backquote that was meant as a template.
// Its closing backtick opens a template in turn, so nothing after it can be trusted.
func (t *Tree) blameFalseTemplate(backquote *Form) {
	rest := span(int(backquote.Pos), len(t.text))
	first := slices.IndexFunc(t.Errors, func(d *source.Diagnostic) bool {
		return d.End > bracketsAround(t.Forms, backquote.Span()).Pos
	})
	if first < 0 {
		first = len(t.Errors) - 1
	}
	t.Errors[first] = t.Errors[first].WithNote(backquote, "%s", TemplateHint)
	t.Errors, t.spans = t.Errors[:first+1], append(t.spans, rest)
}

func overlap(a, b source.Span) bool { return a.Pos < max(b.End, b.Pos+1) && b.Pos < a.End }

// formAround returns the one of forms that holds a position, or nil.
func formAround(forms []*Form, pos source.Pos) *Form {
	after := sort.Search(len(forms), func(i int) bool { return forms[i].Pos > pos })
	if after == 0 || forms[after-1].End() <= pos {
		return nil
	}
	return forms[after-1]
}

// bracketsAround returns the innermost brackets around a span, or else the span itself.
func bracketsAround(forms []*Form, inner source.Span) source.Span {
	around := inner
	for f := formAround(forms, inner.Pos); f != nil; f = formAround(f.Items, inner.Pos) {
		if !isAtom(f) && f.Pos < inner.Pos && !isQuoting(f) {
			around = f.Span()
		}
	}
	return source.Span{Pos: around.Pos, End: max(around.End, inner.End)}
}

func (t *Tree) noteNames() {
	slices.SortFunc(t.spans, func(a, b source.Span) int { return cmp.Compare(a.Pos, b.Pos) })
	var covered source.Pos
	for _, s := range t.spans {
		for at := int(max(s.Pos, covered)); at < int(s.End); at++ {
			name := leadingName(t.text[at:])
			t.mentioned[name], at = true, at+len(name)
		}
		covered = max(covered, s.End)
		f := formAround(t.Forms, s.Pos)
		if f != nil && f.IsCall("export") && len(f.Items) > 1 {
			f = f.Items[1]
		}
		if f != nil && f.Kind == List && len(f.Items) > 1 {
			t.defined[leadingName(t.text[f.Items[1].Pos:])] = true
		}
	}
	delete(t.defined, "")
}

func leadingName(text string) string {
	end, _ := scanAtom(text, 0, isDot|isColon)
	return text[:end]
}

// Doubts reports whether a diagnostic about the forms may be no more than the result of a wrong guess.
func (t *Tree) Doubts(d *source.Diagnostic) bool {
	if len(t.spans) == 0 {
		return false
	}
	damaged := func(at source.Span) bool {
		return slices.ContainsFunc(t.spans, func(s source.Span) bool { return overlap(s, at) })
	}
	if damaged(d.Span()) || slices.ContainsFunc(d.Notes, func(n source.Note) bool { return n.Placed && n.File == nil && damaged(n.Span()) }) {
		return true
	}
	text := t.text[min(int(d.Pos), len(t.text)):]
	switch d.Code {
	case source.Unused, source.MissingCase:
		return true
	case source.UndefinedName, source.UndefinedExport, source.UnknownCase:
		if t.mentioned[leadingName(strings.TrimPrefix(text, "."))] {
			return true
		}
	}
	call, isCall := strings.CutPrefix(text, "(")
	return isCall && t.defined[leadingName(call)]
}
