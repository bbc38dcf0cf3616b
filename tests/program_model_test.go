package tests

import (
	"math"
	"strconv"
	"strings"
)

// The reference evaluator for random programs. A form is made together with the Go function
// that evaluates it, straight from the language's rules, and jumps are panics.

// A term is a form and its meaning.
type term struct {
	text string
	eval func(*frame) scalar
}

// A scalar is a float64, a bool, nil, undefined, or a *closure held by a function's name.
type scalar any

type undefinedValue struct{}

var undefined = undefinedValue{}

type closure struct{ call func(args []scalar) scalar }

// hostError stands for any Error: the prelude's code maps them all to this.
const hostError = -1.0

// programPrelude defines what random programs call. The machine does the same in Go.
const programPrelude = `(let trace [])
(let kept [])
(let cells [0])
(let turns 0)
(fn note [x] (.push trace (String x)) x)
(fn show [x] (note x) 1)
(fn code [e] (if (instanceof e Error) -1 e))
(fn more [] (!== (% (+= turns 1) 4) 0))
(fn keep [thunk] (.push kept thunk))
(fn recall [] (if (> kept.length 0) ((.shift kept)) 0))
(fn* closing [xs] (try (yield* xs) (finally (note "closed"))))
(fn drain [run] (loop [sent 0] (let step (.next run sent)) (if step.done step.value (recur (note step.value)))))
(let box {step: 1, add: (fn [x] (+ x this.step))})
(fn flip [] (let old box.add) (= box.add (fn [x] (+ 1 (old.call this x)))) 2)
`

// A machine is the state of one run.
type machine struct {
	trace        []string
	kept         []func() scalar
	cell         scalar
	turns, flips int
	steps        int
}

// A frame holds the variables of one scope. One that is absent from cells is not initialised yet.
type frame struct {
	*machine
	outer *frame
	scope *termScope
	cells map[*termVariable]scalar
}

func (f *frame) open(scope *termScope) *frame {
	return &frame{f.machine, f, scope, map[*termVariable]scalar{}}
}

func (f *frame) home(v *termVariable) map[*termVariable]scalar {
	for f.scope != v.scope {
		f = f.outer
	}
	return f.cells
}

func (f *frame) get(v *termVariable) scalar {
	value, initialised := f.home(v)[v]
	if !initialised {
		panic(leap{kind: throwing, value: hostError})
	}
	return value
}

func (f *frame) set(v *termVariable, value scalar) scalar {
	f.get(v)
	f.home(v)[v] = value
	return value
}

// A leap is a jump in progress.
type leap struct {
	kind   leapKind
	target *termTarget
	value  scalar
	args   []scalar
}

type leapKind int

const (
	completing leapKind = iota
	throwing
	returning
	breaking
	continuing
	recurring
)

// tooLong is the panic that abandons a program which may never end.
type tooLong struct{}

func (m *machine) step() {
	if m.steps++; m.steps > 400 {
		panic(tooLong{})
	}
}

// attempt returns how run ends.
func attempt(run func() scalar) (end leap) {
	defer func() {
		if r := recover(); r != nil {
			var ok bool
			if end, ok = r.(leap); !ok {
				panic(r)
			}
		}
	}()
	return leap{value: run()}
}

// resume carries on as the attempt would have.
func (l leap) resume() scalar {
	if l.kind != completing {
		panic(l)
	}
	return l.value
}

// caught is the value of run, or what it throws.
func caught(run func() scalar) scalar {
	end := attempt(run)
	if end.kind == throwing {
		return end.value
	}
	return end.resume()
}

// pass runs one pass of the loop t, and reports whether the loop goes on.
func (f *frame) pass(t *termTarget, run func() scalar) (end leap, goesOn bool) {
	f.step()
	if end = attempt(run); end.target != t {
		end.resume()
	}
	return end, end.kind != breaking
}

func (m *machine) note(value scalar) scalar {
	m.trace = append(m.trace, scalarText(value))
	return value
}

func (m *machine) show(text string) scalar {
	m.trace = append(m.trace, text)
	return 1.0
}

func (m *machine) recall() scalar {
	if len(m.kept) == 0 {
		return 0.0
	}
	thunk := m.kept[0]
	m.kept = m.kept[1:]
	return thunk()
}

func evalAll(f *frame, terms []term) []scalar {
	values := make([]scalar, len(terms))
	for i, t := range terms {
		values[i] = t.eval(f)
	}
	return values
}

func isNullish(v scalar) bool { return v == nil || v == undefined }

func truthy(v scalar) bool { return !math.IsNaN(toNumber(v)) && toNumber(v) != 0 }

func toNumber(v scalar) float64 {
	switch v {
	case nil, false:
		return 0
	case true:
		return 1
	case undefined:
		return math.NaN()
	}
	if math.Abs(v.(float64)) > 1e12 {
		panic(tooLong{})
	}
	return v.(float64)
}

func operate(op string, a, b scalar) scalar {
	switch op {
	case "+":
		return toNumber(a) + toNumber(b)
	case "-":
		return toNumber(a) - toNumber(b)
	case "<":
		return toNumber(a) < toNumber(b)
	}
	return a == b
}

// decides reports whether a short-circuit stops at its left operand.
func decides(op string, left scalar) bool {
	if op == "??" {
		return !isNullish(left)
	}
	return truthy(left) == (op == "||")
}

func scalarText(v scalar) string {
	switch v {
	case nil:
		return "null"
	case undefined:
		return "undefined"
	case true, false:
		return strconv.FormatBool(v.(bool))
	}
	return strconv.FormatFloat(v.(float64), 'f', -1, 64)
}

// arrayText is the string of an array.
func arrayText(values ...scalar) string {
	texts := make([]string, len(values))
	for i, v := range values {
		if !isNullish(v) {
			texts[i] = scalarText(v)
		}
	}
	return strings.Join(texts, ",")
}
