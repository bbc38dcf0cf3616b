package reader

import (
	"cmp"
	"slices"

	"github.com/hqlc/hqlc/internal/source"
)

// Options says what Parse keeps besides forms.
type Options struct {
	Comments bool
}

// A Tree is all that was read from a text. The File of each diagnostic is nil.
//
// If there are Errors, Forms is a guess at what was meant, in which a bracket that lacks its
// closer reaches up to the next token outside it. It is empty if the text passes a limit.
type Tree struct {
	Forms    []*Form
	Comments []Comment // in order, those inside a skipped form included
	Errors   []*source.Diagnostic
	Warnings []*source.Diagnostic
	damage
}

// Read returns the forms of a text, or its first error. The error's File is nil.
func Read(text string) ([]*Form, *source.Diagnostic) {
	tree := Parse(text, Options{})
	if len(tree.Errors) > 0 {
		return nil, tree.Errors[0]
	}
	return tree.Forms, nil
}

// Each shows visit the forms of a text, which it must not keep, and reports whether they had no error.
// It takes only the memory of one form.
func Each(text string, visit func(*Form)) (ok bool) {
	p := parser{text: text, each: visit}
	_, complete := p.run()
	return complete && p.errors == nil && !p.unbalanced
}

// Unfinished reports whether an error from Read means only that the text ended too soon,
// so that more input might put it right.
func Unfinished(d *source.Diagnostic) bool {
	return d != nil && (d.Code == source.UnclosedBracket || d.Code == source.UnterminatedPrefix || swallowsText(d))
}

// swallowsText reports whether d is about a string, template or comment that has no end.
func swallowsText(d *source.Diagnostic) bool {
	return d.Code == source.UnterminatedString || d.Code == source.UnterminatedTemplate || d.Code == source.UnterminatedComment
}

// Parse reads a text, and goes on after errors.
func Parse(text string, options Options) *Tree {
	r := readWith(text, options, repairs{}, nil)
	uncut := r
	if r.runawayString > 0 && (r.unbalanced || r.errors != nil) {
		// If that string does have its quote, cutting it short leaves another without one.
		if cut := readWith(text, options, repairs{cutString: r.runawayString}, nil); cut.complete && len(cut.unterminated()) == 1 {
			r = cut
		}
	}
	var faults []bracketFault
	if r.unbalanced && r.complete {
		s, plan := &survey{text: text}, r.repairs
		readWith(text, Options{}, plan, s)
		faults = s.repair(&plan)
		r = readWith(text, options, plan, nil)
	}
	tree := &Tree{Forms: r.forms, Comments: r.comments, Warnings: r.warnings}
	slices.SortStableFunc(tree.Comments, func(a, b Comment) int { return cmp.Compare(a.Pos, b.Pos) })
	tree.Comments = slices.Compact(tree.Comments)
	if r.errors != nil || faults != nil {
		tree.assess(r, faults)
	}
	if lone := uncut.unterminated(); r.cutString > 0 && len(lone) > 0 {
		// As with brackets, the error is what counting finds, and the guess is a note.
		for _, d := range r.unterminated() {
			*d = *lone[0].WithNote(d, "this string runs over a line end, so the missing quote may be its own")
		}
	}
	return tree
}

// A reading is one pass over a text.
type reading struct {
	parser
	forms    []*Form
	complete bool
}

func (r *reading) unterminated() []*source.Diagnostic {
	return slices.DeleteFunc(slices.Clone(r.errors), func(d *source.Diagnostic) bool { return !swallowsText(d) })
}

func readWith(text string, options Options, plan repairs, s *survey) *reading {
	r := &reading{parser: parser{text: text, Options: options, repairs: plan, survey: s}}
	r.forms, r.complete = r.run()
	return r
}
