// Package match compiles patterns, and runs them on syntax or lowers them to code for values.
//
//	form ─parse→ tree ─compile→ instructions ┬ Machine: runs them on syntax, now
//	                                         └ Lower: plain tests and loops, for run time
//
// Instructions run in order, and each either passes or fails. They name the parts of the
// subject by value registers, and places in an array by a position register plus a constant.
// Every register has one instruction that sets it, so a name is just the register that holds its
// part, and a repeated name is a comparison of two registers.
//
// An array is consumed from both ends. Whatever has a known width is taken from the front and
// the back, and if one sequence remains it gets all that lies between, without backtracking.
// While several remain, a split tries each length for the nearest, shortest first, up to what
// the rest needs; a later failure resumes the latest split. Parts that match in just one way are
// tested as early as possible. The others keep the order of the walk, which is what fixes the
// order of variants.
//
// A run is held as its bounds, and is copied only when something needs it as an array.
//
// A string is consumed in the same way, by pieces. Any other value is matched through a view, a
// function that makes of it something that the instructions can take apart. That is all there
// is to lazy sequences, regular expressions and the patterns that define-pattern adds.
package match

import (
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A Program is a compiled pattern. It never changes, so goroutines may share one that is on the heap.
type Program struct {
	scratch     *Scratch // which holds it
	tree        *node
	code        []instruction
	variables   []variable
	registers   int // how many value registers; 0 is the subject
	positions   int // how many position registers; 0 is always zero
	rightToLeft bool
	repeats     bool // some name occurs twice
	plainDots   bool // in the syntax that it matches, a dot is an element
}

// A variable is a name that a pattern binds.
type variable struct {
	symbol   *reader.Form
	others   []*reader.Form // its further occurrences
	depth    int            // how many ellipses it stands under
	register register
	bound    bool // it occurs outside every negation
	repeated bool
	optional bool // it occurs under ..?, so it may be undefined whatever its depth
}

type register int32

// A position is an index into an array: a position register plus a constant.
type position struct{ base, offset int32 }

func (p position) plus(n int) position { return position{p.base, p.offset + int32(n)} }

type opcode uint8

// In these comments, in, out, from and so on are the fields of an instruction.
const (
	opShape     opcode = iota // in has the brackets of form
	opLength                  // in has count items, or at least count unless exact; mark = its length; of is the whole pattern
	opItem                    // out = in[from]
	opField                   // out = the property of in that form names
	opLiteral                 // in is the constant form
	opNamed                   // in is what the name form refers to
	opKey                     // in is a map key that is spelled as form
	opType                    // in has the type form
	opPredicate               // the function form accepts in
	opEqual                   // in equals the value of form
	opCompare                 // in equals other
	opLoad                    // out = the value of form, which is an array
	opSpan                    // mark = from, moved by the length of other, which does not pass to
	opRun                     // each item of in between from and to, as out, matches body
	opSplit                   // the same up to mark, which is tried at count or more from from, as far as to
	opTail                    // out = a list of the items of in after from
	opEither                  // one of the alternatives matches
	opNot                     // body does not match
	opFit                     // between from and to lie count or more items, as many as the sequence of can take
	opView                    // out = the view of of, applied to in
	opDefault                 // out = in, or the value of form if in is undefined
	opCase                    // in is the enum case of of; out = its record of fields
	opPick                    // out = in[mark], for each mark before to
	opOthers                  // out = the items of in but the one at from, for the pattern of

	// These are for strings, where of is a piece and a body tests each of its code points, as out.
	opString // in is a string
	opText   // in has the string form at from
	opFind   // mark is tried at each occurrence of the string form, from from as far as to
	opCut    // mark is tried wherever the piece that starts at from can end, as far as to
	opCheck  // the piece can reach from from to to
	opPiece  // out = the text of in between from and to
	opMaybe  // in is empty and out = undefined, or body matches and out = in
)

type instruction struct {
	op        opcode
	exact     bool
	backward  bool // it works from the end of the array towards the start
	ambiguous bool // body, or the alternatives, can match in several ways

	in, out, other register
	mark           int32 // the position register that it sets
	count          int32
	serial         int32 // rises through the pattern, to tell how far a match got
	from, to       position
	form           *reader.Form
	of             *node

	// The body of a group takes its items at cursor, and if its width varies it gets to stop.
	cursor int32
	stop   position

	body         []instruction
	alternatives [][]instruction
	exports      []export
}

// An export carries a name out of a body, with an entry for each item, or out of alternatives.
type export struct {
	variable int        // noVariable for the run that a splice compares
	from     []register // one for the body, or one for each alternative
	to       register
	nested   bool // each entry is itself a run
}

const noVariable = -1

// A Scope says what the names in a pattern for values mean.
type Scope interface {
	// Expand runs pattern macros until none heads f.
	Expand(f *reader.Form) *reader.Form
	// Case returns the enum case that f names. If it names none, there is an error only if it ought to.
	Case(f *reader.Form) (*Case, *source.Diagnostic)
	// MayBeClass reports whether f is a name that could be that of a class.
	MayBeClass(f *reader.Form) bool
	// CheckField may warn of one key of an object pattern.
	CheckField(key, pattern *reader.Form)
}

// Compile compiles a pattern for run-time values.
func Compile(pattern *reader.Form, scope Scope, rightToLeft bool) (*Program, *source.Diagnostic) {
	return onHeap.Compile(pattern, scope, rightToLeft)
}

// Compile is the function of that name, for a program that lasts only as long as s keeps it.
func (s *Scratch) Compile(pattern *reader.Form, scope Scope, rightToLeft bool) (*Program, *source.Diagnostic) {
	p := parser{scope: scope, scratch: s}
	return p.finish(p.value(pattern), rightToLeft)
}

// CompileSyntax compiles the pattern of a macro call, a list whose head is ignored.
func CompileSyntax(pattern *reader.Form, notation *Notation, rightToLeft bool) (*Program, *source.Diagnostic) {
	p := parser{notation: notation, scratch: &onHeap}
	program, err := p.finish(p.call(pattern), rightToLeft)
	if program != nil {
		program.plainDots = notation.dotIsLiteral()
	}
	return program, err
}

// Names returns the distinct symbols that the pattern binds, in written order.
func (p *Program) Names() []*reader.Form {
	names := make([]*reader.Form, 0, len(p.variables))
	for _, v := range p.variables {
		if v.bound {
			names = append(names, v.symbol)
		}
	}
	return names
}

// Repeats returns the occurrences of the pattern's names that are not among Names.
func (p *Program) Repeats() (symbols []*reader.Form) {
	for _, v := range p.variables {
		if v.bound {
			symbols = append(symbols, v.others...)
		}
	}
	return symbols
}

// Depth returns how many ellipses the name with this index stands under.
func (p *Program) Depth(name int) int { return p.variables[name].depth }

// comparesExportOf reports whether a name that leaves in must equal another of its occurrences,
// so that a later failure may be mended by matching in another way.
func (p *Program) comparesExportOf(in *instruction) bool {
	for _, e := range in.exports {
		if e.variable != noVariable && p.variables[e.variable].repeated {
			return true
		}
	}
	return false
}

// bindsItem reports whether e names the items of the run in themselves, and so is a slice.
func (in *instruction) bindsItem(e export) bool { return e.from[0] == in.out }

// direction is the sign of the steps that in takes through an array.
func (in *instruction) direction() int {
	if in.backward {
		return -1
	}
	return 1
}

// operators returns those that move a position in the direction of in, and that hold until it passes a limit.
func (in *instruction) operators() (move, within string) {
	if in.backward {
		return "-", ">="
	}
	return "+", "<="
}
