package tests

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A termSource makes random forms for one place in a program.
type termSource struct {
	*rand.Rand
	scope       *termScope
	targets     []*termTarget // of this function, outermost first
	level       int           // how many functions are around
	suspend     string        // "await" or "yield" if this function may
	closing     bool          // in a for-of whose iterator notes that it is closed
	inClassBody bool          // directly in a field or a static block, which cannot return
	size        int           // how much deeper forms may nest
	budget      *int          // how many more compound forms the program may have
}

// A termTarget is a loop or a label.
type termTarget struct {
	label     string          // empty for a loop
	variables []*termVariable // of a loop form, the first of which counts
}

func pick[T any](s termSource, options ...T) T { return options[s.IntN(len(options))] }

// form writes a list from words and terms.
func form(eval func(*frame) scalar, parts ...any) term {
	return term{"(" + words(parts...) + ")", eval}
}

func words(parts ...any) string {
	var texts []string
	for _, part := range parts {
		switch part := part.(type) {
		case term:
			texts = append(texts, part.text)
		case []term:
			for _, t := range part {
				texts = append(texts, t.text)
			}
		default:
			texts = append(texts, fmt.Sprint(part))
		}
	}
	return strings.Join(texts, " ")
}

func constantTerm(value scalar) term {
	return term{scalarText(value), func(*frame) scalar { return value }}
}

func readTerm(v *termVariable) term {
	return term{v.name, func(f *frame) scalar { return f.get(v) }}
}

func noted(t term) term { return form(func(f *frame) scalar { return f.note(t.eval(f)) }, "note", t) }

func operation(op string, a, b term) term {
	return form(func(f *frame) scalar { return operate(op, a.eval(f), b.eval(f)) }, op, a, b)
}

func choice(test, yes, no term) term {
	return form(func(f *frame) scalar {
		if truthy(test.eval(f)) {
			return yes.eval(f)
		}
		return no.eval(f)
	}, "if", test, yes, no)
}

func moreTerm() term {
	return form(func(f *frame) scalar { f.turns++; return f.turns%4 != 0 }, "more")
}

func (s termSource) terms(count int) []term {
	terms := make([]term, count)
	for i := range terms {
		terms[i] = s.term()
	}
	return terms
}

func (s termSource) term() term {
	if s.size -= 1 + s.IntN(2); s.size <= 0 || *s.budget <= 0 {
		return s.leaf()
	}
	*s.budget--
	return pick(s,
		s.leaf, s.arithmetic, s.arithmetic, s.shortCircuit, s.conditional, s.conditional, s.assignment, s.assignment,
		s.literal, s.method, s.pairs, s.do, s.do, s.match, s.try, s.loop, s.loop, s.plainLoop, s.label,
		s.jump, s.jump, s.jump, s.call, s.call, s.lambda, s.keep, s.keep, s.suspension,
		s.unpack, s.unpack, s.optionalCall, s.class, s.generator, s.constant,
		func() term { return noted(s.term()) })()
}

func (s termSource) leaf() term {
	v := s.variable(variableNames)
	switch n := s.IntN(12); {
	case n < 7 && v != nil:
		return pick(s, readTerm(v), readTerm(v), noted(readTerm(v)))
	case n == 7:
		return constantTerm(pick[scalar](s, nil, undefined, true, false))
	case n == 8:
		return pick(s,
			term{"cells.0", func(f *frame) scalar { return f.cell }},
			form(func(f *frame) scalar { return f.recall() }, "recall"),
			form(func(f *frame) scalar { f.flips++; return 2.0 }, "flip"),
			moreTerm())
	}
	number := constantTerm(float64(s.IntN(5)))
	return pick(s, number, noted(number))
}

func (s termSource) arithmetic() term {
	return operation(pick(s, "+", "+", "-", "<", "==="), s.term(), s.term())
}

func (s termSource) shortCircuit() term {
	op, left, right := pick(s, "&&", "||", "??"), s.term(), s.term()
	return form(func(f *frame) scalar {
		if value := left.eval(f); decides(op, value) {
			return value
		}
		return right.eval(f)
	}, op, left, right)
}

func (s termSource) conditional() term {
	if s.IntN(3) > 0 {
		return choice(s.term(), s.term(), s.term())
	}
	test, body := s.term(), s.body()
	return form(choice(test, body, constantTerm(nil)).eval, "when", test, body)
}

// place returns a variable or a property, and how to store into it.
func (s termSource) place() (place term, set func(*frame, scalar) scalar) {
	if v := s.variable(variableNames); v != nil && s.IntN(4) > 0 {
		return readTerm(v), func(f *frame, value scalar) scalar { return f.set(v, value) }
	}
	return term{"cells.0", func(f *frame) scalar { return f.cell }}, func(f *frame, v scalar) scalar { f.cell = v; return v }
}

func (s termSource) assignment() term {
	place, set := s.place()
	op, value := pick(s, "", "", "", "+", "-", "&&", "||", "??"), s.term()
	return form(func(f *frame) scalar {
		switch op {
		case "":
			return set(f, value.eval(f))
		case "+", "-":
			return set(f, operate(op, place.eval(f), value.eval(f)))
		}
		if old := place.eval(f); decides(op, old) {
			return old
		}
		return set(f, value.eval(f))
	}, op+"=", place, value)
}

// literal shows an array, a template or an object, in which cells is spread or converted in its turn.
func (s termSource) literal() term {
	a, b := s.term(), s.term()
	return pick(s,
		form(func(f *frame) scalar {
			first := a.eval(f)
			middle := f.cell
			return f.show(arrayText(first, middle, b.eval(f)))
		}, "show [", a, "...cells", b, "]"),
		form(func(f *frame) scalar {
			start := "|" + scalarText(a.eval(f)) + "|"
			start += arrayText(f.cell)
			return f.show(start + "|" + scalarText(b.eval(f)))
		}, "show", "`|${"+a.text+"}|${cells}|${"+b.text+"}`"),
		form(func(f *frame) scalar {
			key := arrayText(f.cell)
			first := a.eval(f)
			copied := f.cell
			b.eval(f)
			if key == "0" {
				first = copied
			}
			f.show(scalarText(first))
			return f.show(key)
		}, "let (key (String cells) o {[cells]:", a, "...cells last:", b, "}) (show (js-get o key)) (show key)"))
}

func (s termSource) method() term {
	arg := s.term()
	add := func(f *frame) scalar {
		step := float64(1 + f.flips)
		return operate("+", arg.eval(f), step)
	}
	if s.IntN(2) == 0 {
		return form(add, "box.add", arg)
	}
	test := s.term()
	return form(choice(test, term{eval: add}, constantTerm(undefined)).eval, "(if", test, "box nil) .?add", arg)
}

func (s termSource) do() term {
	body := s.body()
	return form(body.eval, "do", body)
}

func (s termSource) try() term {
	result := s.body()
	parts := []any{"try", result}
	clauses := 1 + s.IntN(3)
	if clauses&1 != 0 {
		inner := s.opened()
		thrown := inner.declare(variableNames, 1, ready)[0]
		body, handler := result, inner.body()
		parts = append(parts, "(catch", thrown.name, "(=", thrown.name, "(code", thrown.name, ")) (do", handler, "))")
		result.eval = func(f *frame) scalar {
			end := attempt(func() scalar { return body.eval(f) })
			if end.kind != throwing {
				return end.resume()
			}
			f = f.open(inner.scope)
			f.cells[thrown] = end.value
			return handler.eval(f)
		}
	}
	if clauses&2 != 0 {
		body, cleanup := result, s.body()
		parts = append(parts, "(finally", cleanup, ")")
		result.eval = func(f *frame) scalar {
			end := attempt(func() scalar { return body.eval(f) })
			cleanup.eval(f)
			return end.resume()
		}
	}
	return form(result.eval, parts...)
}

func (s termSource) match() term {
	subject := s.terms(1 + s.IntN(2))
	bracketed := func(text string) string {
		if len(subject) > 1 {
			return "[" + text + "]"
		}
		return text
	}
	parts := []any{"match", bracketed(words(subject))}
	var clauses []func(*frame, []scalar) (scalar, bool)
	for range 1 + s.IntN(3) {
		inner := s.opened()
		var patterns []any // variables and numbers
		for range subject {
			if s.IntN(3) == 0 {
				patterns = append(patterns, float64(s.IntN(3)))
			} else {
				patterns = append(patterns, inner.declare(variableNames, 1, ready)[0])
			}
		}
		parts = append(parts, "(case", bracketed(words(patterns...)))
		guard := constantTerm(true)
		if s.IntN(2) == 0 {
			guard = inner.term()
			parts = append(parts, "(if", guard, ")")
		}
		result := inner.term()
		parts = append(parts, result, ")")
		clauses = append(clauses, func(f *frame, values []scalar) (scalar, bool) {
			f = f.open(inner.scope)
			for i, pattern := range patterns {
				if v, binds := pattern.(*termVariable); binds {
					f.cells[v] = values[i]
				} else if pattern != any(values[i]) {
					return nil, false
				}
			}
			if !truthy(guard.eval(f)) {
				return nil, false
			}
			return result.eval(f), true
		})
	}
	fallback := term{eval: func(*frame) scalar { panic(leap{kind: throwing, value: hostError}) }}
	if s.IntN(6) > 0 {
		fallback = s.term()
		parts = append(parts, "(default", fallback, ")")
	}
	return form(func(f *frame) scalar {
		values := evalAll(f, subject)
		for _, clause := range clauses {
			if value, matched := clause(f, values); matched {
				return value
			}
		}
		return fallback.eval(f)
	}, parts...)
}

func (s termSource) within(t *termTarget) termSource {
	s.targets = append(slices.Clip(s.targets), t)
	return s
}

func (s termSource) loop() term {
	outer := s.opened()
	t := &termTarget{variables: outer.declare(variableNames, 1+s.IntN(3), awaiting)}
	var pairs []any
	var inits []term
	for i, v := range t.variables {
		init := constantTerm(0.0)
		if i > 0 {
			init = outer.initialiser(v)
		}
		v.state = ready
		pairs, inits = append(pairs, v.name, init), append(inits, init)
	}
	inner := outer.within(t)
	inner.size++
	test := pick(s, operation("<", readTerm(t.variables[0]), constantTerm(3.0)), moreTerm())
	again := inner.recur(t)
	if s.IntN(2) == 0 {
		first, last := inner.term(), again
		again = form(func(f *frame) scalar { first.eval(f); return last.eval(f) }, "do [", first, "]", last)
	}
	body := choice(test, again, inner.term())
	if s.IntN(3) == 0 {
		body = choice(operation("===", test, constantTerm(false)), inner.term(), pick(s, again, inner.term()))
	}
	return form(func(outside *frame) scalar {
		f := outside.open(outer.scope)
		for i, v := range t.variables {
			f.cells[v] = inits[i].eval(f)
		}
		for end := (leap{kind: continuing}); ; {
			next := outside.open(outer.scope)
			for i, v := range t.variables {
				if next.cells[v] = f.cells[v]; end.kind == recurring {
					next.cells[v] = end.args[i]
				}
			}
			f = next
			if end, _ = f.pass(t, func() scalar { return body.eval(f) }); end.kind == completing || end.kind == breaking {
				return end.value
			}
		}
	}, "loop [", words(pairs...), "]", body)
}

func (s termSource) recur(t *termTarget) term {
	args := s.terms(len(t.variables))
	if counter := t.variables[0]; s.lookUp(counter.name) == counter {
		args[0] = operation("+", readTerm(counter), constantTerm(1.0))
	}
	return form(func(f *frame) scalar { panic(leap{kind: recurring, target: t, args: evalAll(f, args)}) }, "recur", args)
}

func (s termSource) plainLoop() term {
	t := &termTarget{}
	inner := s.within(t)
	if s.IntN(3) == 0 {
		more, extra, body := moreTerm(), inner.term(), inner.body()
		test := pick(s, more, choice(more, extra, constantTerm(false)))
		return form(func(f *frame) scalar {
			for goesOn := true; goesOn; {
				_, goesOn = f.pass(t, func() scalar {
					if !truthy(test.eval(f)) {
						panic(leap{kind: breaking, target: t})
					}
					return body.eval(f)
				})
			}
			return nil
		}, "while", test, body)
	}
	operands, counts := s.terms(2), s.IntN(2) == 0
	inner = inner.opened()
	inner.closing = s.closing || !counts
	v := inner.declare(variableNames, 1, ready)[0]
	body := inner.body()
	each := func(f *frame, items []scalar) scalar {
		for _, item := range items {
			pass := f.open(inner.scope)
			pass.cells[v] = item
			if _, goesOn := f.pass(t, func() scalar { return body.eval(pass) }); !goesOn {
				break
			}
		}
		return nil
	}
	if counts {
		from, to := choice(operands[0], constantTerm(1.0), constantTerm(0.0)), operands[1]
		return form(func(f *frame) scalar {
			var items []scalar
			for i, end := from.eval(f).(float64), toNumber(to.eval(f)); i < end; i++ {
				f.step()
				items = append(items, i)
			}
			return each(f, items)
		}, "for [", v.name, from, to, "]", body)
	}
	return form(func(f *frame) scalar {
		items := evalAll(f, operands)
		defer f.show("closed")
		return each(f, items)
	}, "for-of [", v.name, "(closing [", operands, "])]", body)
}

func (s termSource) label() term {
	t := &termTarget{label: pick(s, "done", "pass", "outer")}
	s.size++
	body := s.within(t).body()
	return form(func(f *frame) scalar {
		end, _ := f.pass(t, func() scalar { return body.eval(f) })
		return end.value
	}, "label", t.label, body)
}

// jump makes one of the jumps that may stand here, most often behind a test.
func (s termSource) jump() term {
	leaps := func(l leap, parts ...any) func() term {
		return func() term { return form(func(*frame) scalar { panic(l) }, parts...) }
	}
	carries := func(kind leapKind, head string) func() term {
		return func() term {
			value := s.term()
			if s.closing {
				value = noted(value) // a tail call would close the iterator first
			}
			return form(func(f *frame) scalar { panic(leap{kind: kind, value: value.eval(f)}) }, head, value)
		}
	}
	options := []func() term{carries(throwing, "throw")}
	if s.level > 0 && !s.inClassBody {
		options = append(options, carries(returning, "return"))
	}
	seen := map[string]bool{}
	for _, t := range slices.Backward(s.targets) {
		if !seen[t.label] {
			options = append(options, leaps(leap{kind: breaking, target: t}, "break", t.label))
			if seen[t.label] = true; t.label == "" {
				options = append(options, leaps(leap{kind: continuing, target: t}, "continue"))
			}
		}
		if t.variables != nil && !seen["recur"] {
			recur := func() term { return s.recur(t) }
			options, seen["recur"] = append(options, recur, recur), true
		}
	}
	jump := pick(s, options...)()
	if s.IntN(3) == 0 {
		return jump
	}
	return choice(s.term(), jump, s.leaf())
}

func (s termSource) suspension() term {
	value := s.term()
	switch s.suspend {
	case "await":
		return form(value.eval, "await", value)
	case "yield":
		return form(noted(value).eval, "yield", value)
	}
	return value
}
