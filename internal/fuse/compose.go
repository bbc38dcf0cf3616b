package fuse

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// A pipeline may be put together by comp and partial, as in ((comp total (partial map price)) xs).
// Where their operands are constants, the call is the same as (total (map price xs)).

const maxComposedParts = 16

// composition returns the calls that such a call of one argument stands for, from the outermost and
// each without its last argument. For any other call it returns nil.
func (p *pass) composition(call *core.Call) (parts []*core.Call) {
	if len(call.Args) != 1 || isSpread(call.Args[0]) || !isComposer(p.ownValue(call.Callee)) {
		return nil
	}
	var add func(f core.Node) bool
	add = func(f core.Node) bool {
		switch name, args := libraryCallOf(f); {
		case name == "comp":
			return len(args) > 0 && !slices.ContainsFunc(args, func(inner core.Node) bool { return !add(inner) })
		case name == "partial" && len(args) > 0 && p.isConstantFunction(args[0]):
			parts = append(parts, core.NewCall(args[0], args[1:]...))
			for i, arg := range args[1:] {
				_, isLiteral := arg.(*core.Literal)
				isConstantCallback := core.SignatureOf(args[0]).Role(i, len(args)).IsCallback() && p.isConstantFunction(arg)
				if !isLiteral && !isConstantCallback {
					return false
				}
			}
			return true
		}
		parts = append(parts, core.NewCall(f))
		return p.isConstantFunction(f)
	}
	if !add(p.ownValue(call.Callee)) || len(parts) > maxComposedParts {
		return nil
	}
	return parts
}

func isComposer(n core.Node) bool {
	name, _ := libraryCallOf(n)
	return name == "comp" || name == "partial"
}

// composed returns the parts applied to arg, with each of their operands passed through copy.
func (s site) composed(parts []*core.Call, arg core.Node, copy func(core.Node) core.Node) core.Node {
	for _, part := range slices.Backward(parts) {
		call := &core.Call{At: part.At, Callee: copy(part.Callee)}
		for _, fixed := range part.Args {
			call.Args = append(call.Args, copy(fixed))
		}
		call.Args = append(call.Args, arg)
		arg = call
	}
	return arg
}

func same(n core.Node) core.Node { return n }

// readingByComposition tells what the parts do with the argument of the innermost.
func (p *pass) readingByComposition(parts []*core.Call) reading {
	r := shared
	for _, part := range parts {
		call := core.NewCall(part.Callee, append(slices.Clip(part.Args), part.Callee)...) // any last argument will do
		if core.LibraryName(call.Callee) != "" {
			r = readingByLibrary(call, len(part.Args), r)
		} else if inner := p.readingOfArgument(call, len(part.Args)); inner == shared {
			r = shared
		} else {
			r = max(r, inner)
		}
	}
	return r
}

// throughTransducer returns the pipeline that passes coll through the transducer xf, if that is made
// by comp of stages with constant operands, and otherwise nil. It is still to be visited.
func (s site) throughTransducer(xf, coll core.Node) core.Node {
	name, args := libraryCallOf(xf)
	if name == "comp" && len(args) > 0 && len(args) <= maxComposedParts {
		for _, inner := range args {
			if coll = s.throughTransducer(inner, coll); coll == nil {
				break
			}
		}
		return coll
	}
	switch operand := operandOf(xf, name); name {
	case "distinct":
		if len(args) == 0 {
			return s.helper(name, coll)
		}
	case "take", "drop":
		if n, _ := numberOf(operand); n > 0 {
			return s.helper(name, operand, coll)
		}
	case "dropWhile", "filter", "keep", "map", "mapcat", "remove", "takeWhile":
		if s.isConstantFunction(operand) {
			return s.helper(name, s.clone(operand), coll)
		}
	}
	return nil
}

// withoutTransducer returns a call of into or transduce as one of a consumer on a pipeline, if it can.
func (s site) withoutTransducer(name string, args []core.Node) (string, []core.Node) {
	var xf core.Node
	consumer, operands := "vec", []core.Node(nil)
	switch {
	case name == "into" && len(args) == 3 && isEmptyArray(args[0]):
		xf = args[1]
	case name == "transduce" && len(args) == 4 && s.isConstantFunction(args[1]):
		xf, consumer, operands = args[0], "reduce", args[1:3:3]
	}
	if pipeline := s.throughTransducer(s.ownValue(xf), args[len(args)-1]); pipeline != nil {
		return consumer, append(operands, pipeline)
	}
	return name, args
}
