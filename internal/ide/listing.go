package ide

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/hqlc/hqlc/codegen"
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/fuse"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/unparse"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// A Listing is what a part of a file becomes.
type Listing struct {
	Of   source.Span
	Text string
}

const (
	listingWidth    = 80
	maxListingBytes = 1 << 20
)

// stepAt returns the innermost macro call around span.
func (f *File) stepAt(span source.Span) (found macro.Step, err error) {
	if f.index != nil {
		for _, step := range f.index.Steps {
			if contains(step.Call.Span(), span) && (found.Call == nil || step.Call.Pos > found.Call.Pos) {
				found = step
			}
		}
	}
	switch {
	case found.Call != nil:
		return found, nil
	case !f.exact:
		return found, errStalled
	}
	return found, errors.New("there is no macro call here that could be expanded")
}

var errStalled = errors.New("a macro of this file has not finished")

// HasMacroCall reports whether span is in a macro call.
func (f *File) HasMacroCall(span source.Span) bool {
	_, err := f.stepAt(span)
	return err == nil
}

// ExpandOnce returns what the innermost macro call around span gave.
func (f *File) ExpandOnce(span source.Span) (Listing, error) {
	step, err := f.stepAt(span)
	if err != nil {
		return Listing{}, err
	}
	text := reader.Abbreviate(step.Result, maxListingBytes) // forms may be shared, and so far larger as text
	if len(text) < maxListingBytes/2 {
		text = reader.Pretty([]*reader.Form{f.disambiguated(step)}, listingWidth)
	}
	return Listing{step.Call.Span(), text}, nil
}

// disambiguated returns the result of a step, with a suffix on each variable of the macro's own
// that is spelled like one of the caller's symbols.
func (f *File) disambiguated(step macro.Step) *reader.Form {
	callers, clashes := map[string]bool{}, map[string]bool{}
	walk([]*reader.Form{step.Result}, func(form *reader.Form) bool {
		callers[form.Text] = callers[form.Text] || form.Kind == reader.Symbol && form.Mark == nil
		return true
	})
	for _, u := range f.index.Uses {
		if u.Declares && u.Pos == step.Call.Pos && callers[u.Name.Text] {
			clashes[u.Name.Text] = true
		}
	}
	var respelled func(*reader.Form) *reader.Form
	respelled = func(form *reader.Form) *reader.Form {
		copied := *form
		if form.Kind == reader.Symbol && form.Mark != nil && clashes[form.Text] {
			for n := 0; callers[copied.Text]; n++ {
				copied.Text = form.Text + "_" + strconv.Itoa(n)
			}
		}
		copied.Items = slices.Clone(form.Items)
		for i, item := range form.Items {
			if form.Kind != reader.Entry || i > 0 {
				copied.Items[i] = respelled(item)
			}
		}
		return &copied
	}
	return respelled(step.Result)
}

// ExpandAll returns the innermost macro call around span with no macros left, as "hqlc expand" shows it.
func (f *File) ExpandAll(span source.Span) (Listing, error) {
	step, err := f.stepAt(span)
	if err != nil {
		return Listing{}, err
	}
	call := step.Call.Span()
	if err := f.errorIn(call); err != nil {
		return Listing{}, err
	}
	var nodes []core.Node
	var find func(core.Node)
	find = func(n core.Node) {
		if phase, ok := n.(*core.Phase); ok {
			find(phase.RunTime)
		} else if call.Pos <= n.Position() && n.Position() < call.End {
			nodes = append(nodes, n)
		} else {
			core.Children(n, find)
		}
	}
	core.Children(f.module.Expansion().Core().Body, find)
	if nodes == nil || f.isPatternCall(step.Call) { // it gave a macro, a pattern or compile-time code
		return f.ExpandOnce(span)
	}
	return Listing{call, reader.Pretty(unparse.Excerpt(nodes), listingWidth)}, nil
}

func (f *File) isPatternCall(call *reader.Form) bool {
	name, _ := f.nameAt(call.Items[0].End())
	return name != nil && name.IsPattern()
}

// errorIn returns the first error in span, if there is one.
func (f *File) errorIn(span source.Span) error {
	if !f.exact {
		return errStalled
	}
	for _, d := range f.ownDiagnostics() {
		if !d.Warning && (f.index == nil || d.Pos < span.End && span.Pos <= d.Pos) {
			return errors.New("there is an error at " + where(Place{File: f.Source, Span: d.Span()}) + ": " + d.Message)
		}
	}
	return nil
}

// topLevel returns the span of the top-level forms that span touches.
func (t *Text) topLevel(span source.Span) (whole source.Span, found bool) {
	if nest := t.formsAt(span.Pos); span.Pos == span.End && nest != nil {
		return nest[0].Span(), true
	}
	for _, form := range t.forms {
		if form.Pos < span.End && span.Pos < form.End() {
			if !found {
				whole, found = form.Span(), true
			}
			whole.End = form.End()
		}
	}
	return whole, found
}

// HasJavaScript reports whether span touches a form.
func (f *File) HasJavaScript(span source.Span) bool {
	_, found := f.topLevel(span)
	return found
}

// JavaScript returns the code for the top-level forms that span touches, without the library's.
func (f *File) JavaScript(span source.Span) (Listing, error) {
	whole, found := f.topLevel(span)
	if !found {
		return Listing{}, errors.New("there is no form here")
	}
	if err := f.errorIn(whole); err != nil {
		return Listing{}, err
	}
	outside := func(pos source.Pos) bool { return pos < whole.Pos || whole.End <= pos }
	part, body := *f.module.Expansion().Core(), *f.module.Expansion().Core().Body
	body.Body = slices.DeleteFunc(slices.Clone(body.Body), func(n core.Node) bool { return outside(n.Position()) })
	body.Hoisted = slices.DeleteFunc(slices.Clone(body.Hoisted), func(b *core.Binding) bool { return outside(b.Pos) })
	part.Imports = slices.DeleteFunc(slices.Clone(part.Imports), func(i *core.Import) bool { return outside(i.Pos) })
	part.Exports = slices.DeleteFunc(slices.Clone(part.Exports), func(e core.Export) bool { return outside(e.Local.Pos) })
	part.Body = &body
	code := codegen.Module(&part, codegen.Options{
		Body: fuse.Body(&part, macro.Library(), false), Library: macro.Library(), LibrarySpecifier: driver.LibrarySpecifier,
	}).Code
	if strings.TrimSpace(code) == "" {
		code = "// This makes no JavaScript.\n"
	}
	return Listing{whole, code}, nil
}
