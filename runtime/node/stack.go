package node

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/runtime/internal/engine"
	"github.com/hqlc/hqlc/runtime/internal/inspect"
	"github.com/hqlc/hqlc/runtime/internal/repair"
)

const (
	innerFrames = 12 // lines kept at the start of a long stack
	outerFrames = 4  // and at its end
	longestLoop = 8  // frames in a cycle that is folded
)

// A place is a frame of a stack, in the terms of the source.
type place struct {
	function, path string
	line           int    // from 1
	text           string // of that line, if known
	offset         int    // in text
	column         int    // from 1, in code points
	callsSuper     bool
}

func (p place) String() string {
	position := fmt.Sprintf("%s:%d:%d", p.path, p.line, p.column)
	if p.function == "" {
		return "at " + position
	}
	return "at " + p.function + " (" + position + ")"
}

// locate traces a frame back through lowering and the source map. It fails for library code.
func (u *unit) locate(frame goja.StackFrame) (place, bool) {
	u.readMaps()
	position := frame.Position()
	compiled := lineAt(u.text, position.Line-1)
	before := compiled[:min(max(position.Column-1, 0), len(compiled))]
	line, column := position.Line-1-u.header, inspect.UTF16Length(before)
	p := place{path: u.Path, function: strings.TrimPrefix(frame.FuncName(), "<anonymous>")}
	p.callsSuper = strings.HasSuffix(before, "super")
	content := u.Code
	for _, m := range [...]*sourceMap{u.lowering, u.sourceMap} {
		if m == nil {
			continue
		}
		s, ok := m.find(line, column)
		if !ok {
			return p, false
		}
		line, column = s.line, s.column
		if m == u.sourceMap {
			p.path, p.function, content = m.Sources[s.source], m.sourceName(p.function, u.Code), ""
			if s.source < len(m.SourcesContent) {
				content = m.SourcesContent[s.source]
			}
		}
	}
	p.line, p.column, p.text = line+1, column+1, lineAt(content, line)
	if p.text != "" {
		p.offset = byteOffset(p.text, column)
		p.column = utf8.RuneCountInString(p.text[:p.offset]) + 1
	}
	return p, line >= 0 && !strings.HasPrefix(p.path, "hql:")
}

func (u *unit) readMaps() {
	if u.mapsRead {
		return
	}
	u.mapsRead = true
	if u.lowered {
		again, _ := lower(u.Code, u.Format, true) // it succeeded before
		u.lowering = readSourceMap(string(again.Map))
	}
	if u.SourceMap != nil {
		u.sourceMap = readSourceMap(u.SourceMap())
	}
}

// places returns the frames of a stack that are in the user's code.
func (h *Host) places(frames []goja.StackFrame) []place {
	var places []place
	located := map[goja.StackFrame]*place{} // a recursion repeats a few frames many times
	for _, frame := range frames {
		p, seen := located[frame]
		if u := h.units[frame.SrcName()]; !seen && u != nil {
			if found, ok := u.locate(frame); ok {
				p = &found
			}
			located[frame] = p
		}
		// An error belongs to the code that made it, not to the constructors of its class.
		if p != nil && (len(places) > 0 || !p.callsSuper) {
			places = append(places, *p)
		}
	}
	// The call that starts a script's wrapper has no mapping of its own, and borrows the last.
	if last := len(places) - 1; last > 0 && places[last].function == "" && places[last] == places[last-1] {
		return places[:last]
	}
	return places
}

// formatStack gives a line for each place, folding cycles and cutting out the middle of a long stack.
func formatStack(places []place) string {
	var lines []string
	for len(places) > 0 {
		period, repeats := leadingCycle(places)
		for _, p := range places[:period] {
			lines = append(lines, p.String())
		}
		if repeats > 0 {
			what := "the frame above repeats"
			if period > 1 {
				what = fmt.Sprintf("the %d frames above repeat", period)
			}
			lines = append(lines, fmt.Sprintf("... %s %d more times", what, repeats))
		}
		places = places[period*(repeats+1):]
	}
	if omitted := len(lines) - innerFrames - outerFrames; omitted > 1 {
		lines = slices.Replace(lines, innerFrames, innerFrames+omitted, fmt.Sprintf("... %d more lines", omitted))
	}
	return strings.Join(append([]string{""}, lines...), "\n    ")
}

// leadingCycle finds a run of frames that starts the stack and then comes again at least three times.
func leadingCycle(places []place) (period, repeats int) {
	for period = 1; period <= longestLoop; period++ {
		end := period
		for end < len(places) && places[end] == places[end-period] {
			end++
		}
		if repeats = end/period - 1; repeats >= 3 {
			return period, repeats
		}
	}
	return 1, 0
}

// rewriteStack replaces the stack text that goja gave an error. Only goja's ends in a newline.
func (h *Host) rewriteStack(o *goja.Object) {
	if engine.KindOf(o) != engine.Error {
		return
	}
	text := engine.Get(o, "stack")
	if !goja.IsString(text) || !strings.HasSuffix(text.String(), "\n") {
		return
	}
	heading, _, _ := strings.Cut(strings.TrimSuffix(text.String(), "\n"), "\n\tat ")
	places := h.places(engine.ErrorFrames(o))
	if class, message, _ := strings.Cut(heading, ": "); class == "TypeError" || class == "ReferenceError" {
		heading = class + ": " + repair.Clarify(withSourceName(message, places))
	}
	_ = o.Set("stack", heading+formatStack(places)) // a frozen error keeps goja's
}

// withSourceName respells the name in "x is not defined" as the source has it.
func withSourceName(message string, places []place) string {
	const missing = " is not defined"
	if name, ok := strings.CutSuffix(message, missing); ok && len(places) > 0 {
		isSeparator := func(r rune) bool { return strings.ContainsRune(" \t,;.()[]{}\"'`", r) }
		for word := range strings.FieldsFuncSeq(places[0].text[places[0].offset:], isSeparator) {
			if core.Spelling(word) == name {
				return word + missing
			}
		}
	}
	return message
}

// report describes an uncaught value: the source line, the value and the stack.
// frames is where it was thrown, which matters only if it is not an Error.
func (h *Host) report(thrown goja.Value, frames []goja.StackFrame) string {
	isError := engine.Is(thrown, engine.Error)
	if isError {
		frames = engine.ErrorFrames(thrown.(*goja.Object))
	}
	places := h.places(frames)
	text := "Uncaught exception"
	_ = h.engine.VM.Try(func() { // showing the value may throw too; the text above then stands
		if text = h.printer.Inspect(thrown, h.stderr().Options()); !isError {
			text = "Uncaught " + text + formatStack(places)
		} else if len(places) == 0 && strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
			text = text[1 : len(text)-1]
		}
	})
	if len(places) == 0 || places[0].text == "" {
		return text
	}
	return places[0].excerpt() + "\n" + text
}

// excerpt shows the source line, or the part of a long one that matters, with a caret.
func (p place) excerpt() string {
	const reach = 100
	before, after := []rune(p.text[:p.offset]), []rune(p.text[p.offset:])
	if len(before) > reach {
		before = append([]rune("..."), before[len(before)-reach/2:]...)
	}
	if len(after) > reach {
		after = append(after[:reach], []rune("...")...)
	}
	var margin strings.Builder
	for _, r := range before {
		if r == '\t' {
			margin.WriteByte('\t')
		} else {
			margin.WriteString(strings.Repeat(" ", inspect.Width(string(r))))
		}
	}
	return fmt.Sprintf("%s:%d:%d\n%s%s\n%s^\n", p.path, p.line, p.column, string(before), string(after), margin.String())
}

// blame gives an error that was made outside the user's code the stack of the call that led to it.
func (h *Host) blame(thrown goja.Value, frames []goja.StackFrame) {
	if o, ok := thrown.(*goja.Object); ok && engine.KindOf(o) == engine.Error {
		if !slices.ContainsFunc(engine.ErrorFrames(o), func(f goja.StackFrame) bool { return h.units[f.SrcName()] != nil }) {
			engine.SetErrorFrames(o, frames)
		}
	}
}
