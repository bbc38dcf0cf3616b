package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// Strict mode turns the language's guesses off. Wherever a strict form does not throw, it means
// what it means outside strict mode. The mode belongs to the file in whose text a form stands.

// isStrict reports whether the list or symbol f was written in a strict file.
func (x *expander) isStrict(f *reader.Form) bool { return x.author(f).options.Strict }

// author returns the module in whose text the list or symbol f stands. The built-in macros only
// rearrange their callers' code, so a list of theirs goes by its head.
func (x *expander) author(f *reader.Form) *Module {
	mark := f.Mark
	if mark == nil {
		return x.module
	}
	for mark.Prev != nil {
		mark = mark.Prev
	}
	var author *Module
	switch origin := mark.Origin.(type) {
	case *expansion:
		author = origin.macro.scope.module
	case *backquoted:
		author = origin.home.module
	case *generated:
		author = origin.home.module
	}
	if author == x.library.module && len(f.Items) > 0 {
		return x.author(rootOf(f.Items[0]))
	}
	return author
}

// rootOf returns the name that a path starts with, and any other form as it is.
func rootOf(f *reader.Form) *reader.Form {
	if f.Kind == reader.Path {
		return f.Items[0]
	}
	return f
}

// isOwn reports whether f stands in the text of this file, or is a built-in macro's rearrangement
// of that. The warnings about guesses are for such forms alone.
func (x *expander) isOwn(f *reader.Form) bool {
	if f.Written() || f.Kind != reader.List || f.Mark == nil || len(f.Items) == 0 {
		return f.Written()
	}
	e, ok := f.Mark.Origin.(*expansion)
	return ok && e.macro.builtIn && f.Items[0].Written()
}

// judgeWarning applies the file's say on the warning d, and reports whether it is to be shown.
func (x *expander) judgeWarning(d *source.Diagnostic, strict bool) bool {
	if file := x.module.core.File; file != nil && file.Silences(d) {
		return false
	}
	d.Warning = !strict || !d.Code.FailsStrictMode()
	return true
}

// settleSteps takes the guesses out of a strict chain. A step with no arguments is a call at the
// end of its path or selector, and a read before that.
func settleSteps(steps []core.Step) {
	for i := len(steps) - 1; i >= 0; i-- {
		switch step, rest := &steps[i], steps[i+1:]; {
		case step.Mode != core.ReadOrCall:
		case len(rest) > 0 && !rest[0].Private && slices.Contains(functionMembers, rest[0].Name):
			// A plain step could succeed here with another meaning, so the guess stays.
		case !step.Dotted:
			step.Mode = core.Invoke
		case throwsIfMissing(rest):
			step.Mode = core.Read
		}
	}
}

// throwsIfMissing reports whether steps throw if the first finds nothing. It finds nothing on a
// function that would have been called outside strict mode.
func throwsIfMissing(steps []core.Step) bool {
	return !steps[0].OptionalMember && (steps[0].Mode == core.Invoke || len(steps) > 1 && !steps[1].Optional)
}

// functionMembers are those of Function.prototype, but for apply, bind and call.
var functionMembers = []string{
	"arguments", "caller", "constructor", "hasOwnProperty", "isPrototypeOf", "length", "name", "propertyIsEnumerable",
	"toLocaleString", "toString", "valueOf", "__defineGetter__", "__defineSetter__", "__lookupGetter__",
	"__lookupSetter__", "__proto__",
}

// loopItems names the library function that gives what the for form f walks.
func (x *expander) loopItems(f *reader.Form) string {
	if x.isStrict(f) {
		return "strictLoopItems"
	}
	return "loopItems"
}
