package ide

import (
	"errors"
	"slices"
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
		text = reader.Pretty([]*reader.Form{step.Result}, listingWidth)
	}
	return Listing{step.Call.Span(), text}, nil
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
	if nodes == nil { // it gave a macro, a pattern or compile-time code
		return f.ExpandOnce(span)
	}
	return Listing{call, reader.Pretty(unparse.Excerpt(nodes), listingWidth)}, nil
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
