package tests

import "slices"

// Few names, so that they shadow one another, and among them some that the compiler likes for itself.
var (
	variableNames = []string{"a", "b", "c", "a-1", "result", "value", "next_a", "match_0"}
	functionNames = []string{"f", "g", "h"}
	fuelName      = []string{"n"} // the first parameter of a named function, which falls at each call
)

type termScope struct {
	outer     *termScope
	level     int
	variables []*termVariable
}

type termVariable struct {
	name  string
	scope *termScope
	state variableState
	// Of a function: how many arguments it takes after its fuel.
	required, optional int
}

func (v *termVariable) String() string { return v.name }

// A variableState says what the variable's name means at the point being generated.
type variableState int

const (
	ready     variableState = iota
	early                   // only a nested function may use it
	awaiting                // a later pair binds it: a nested function sees it, and other code the outer name
	recursive               // only a nested function uses the name in its initialiser, and so sees it
	shadowing               // its initialiser reads the outer name, which a nested function then means too
	unusable
)

func (s termSource) opened() termSource {
	s.scope = &termScope{outer: s.scope, level: s.level}
	return s
}

func (scope *termScope) find(name string) *termVariable {
	if at := slices.IndexFunc(scope.variables, func(v *termVariable) bool { return v.name == name }); at >= 0 {
		return scope.variables[at]
	}
	return nil
}

// declare adds count names to the current scope.
func (s termSource) declare(names []string, count int, state variableState) (added []*termVariable) {
	for len(added) < count {
		if name := pick(s, names...); s.scope.find(name) == nil {
			v := &termVariable{name: name, scope: s.scope, state: state}
			added, s.scope.variables = append(added, v), append(s.scope.variables, v)
		}
	}
	return added
}

// lookUp returns the variable that name means here, or nil if it must not be used.
func (s termSource) lookUp(name string) *termVariable {
	for scope := s.scope; scope != nil; scope = scope.outer {
		switch v := scope.find(name); {
		case v == nil, v.state == shadowing:
		case v.state == ready || v.state != unusable && s.level > scope.level:
			return v
		case v.state != awaiting:
			return nil
		}
	}
	return nil
}

func (s termSource) variable(names []string) *termVariable {
	for _, i := range s.Perm(len(names)) {
		if v := s.lookUp(names[i]); v != nil {
			return v
		}
	}
	return nil
}

// initialiser makes the value of v. One that may use the outer name is sure to, before or after its functions do.
func (s termSource) initialiser(v *termVariable) term {
	v.state = shadowing
	outer := s.lookUp(v.name)
	if outer == nil || s.IntN(2) == 0 {
		v.state = recursive
		return s.term()
	}
	if s.IntN(2) == 0 {
		return operation("+", readTerm(outer), s.term())
	}
	return operation("-", s.term(), readTerm(outer))
}

// body makes the forms of a body, with declarations among them.
func (s termSource) body() term {
	s = s.opened()
	variables := s.declare(variableNames, s.IntN(3), early)
	functions := s.declare(functionNames, pick(s, 0, 0, 0, 0, 1, 2, 3)*min(1, s.size/3, *s.budget/3), ready)
	for _, f := range functions {
		f.required, f.optional = s.IntN(2), s.IntN(2)
	}
	var forms, hoisted []term
	for len(variables)+len(functions) > 0 || s.IntN(3) == 0 {
		switch n := s.IntN(3); {
		case n == 0 && len(variables) > 0:
			v := variables[0]
			init := s.initialiser(v)
			v.state, variables = ready, variables[1:]
			forms = append(forms, form(func(f *frame) scalar { f.cells[v] = init.eval(f); return nil }, "let", v.name, init))
		case n == 1 && len(functions) > 0:
			declaration := s.function(functions[0])
			hoisted, functions = append(hoisted, declaration), functions[1:]
			forms = append(forms, term{declaration.text, constantTerm(nil).eval})
		case s.IntN(2) == 0:
			forms = append(forms, s.term())
		}
	}
	last := s.term()
	if len(hoisted) > 0 {
		last = s.call()
	}
	forms = append(forms, last)
	return term{words(forms), func(f *frame) scalar {
		f = f.open(s.scope)
		evalAll(f, hoisted)
		return evalAll(f, forms)[len(forms)-1]
	}}
}

// A binder takes values apart into variables, with a default for each after the required ones.
type binder struct {
	variables []*termVariable
	defaults  []term
}

func (s termSource) binder(variables []*termVariable, required int) (b binder, parts []any) {
	b = binder{variables, make([]term, len(variables))}
	for i, v := range variables {
		part := v.name
		if b.defaults[i] = constantTerm(undefined); i >= required {
			b.defaults[i] = s.term()
			part += s.defaultText(b.defaults[i])
		}
		v.state, parts = ready, append(parts, part)
	}
	return b, parts
}

func (s termSource) defaultText(value term) string {
	return pick(s, " (= "+value.text+")", " = "+value.text)
}

func (b binder) bind(f *frame, values []scalar) {
	for i, v := range b.variables {
		if i < len(values) && values[i] != undefined {
			f.cells[v] = values[i]
		} else {
			f.cells[v] = b.defaults[i].eval(f)
		}
	}
}

// pairs binds a name and then a pattern.
func (s termSource) pairs() term {
	s = s.opened()
	first := s.declare(variableNames, 1, awaiting)[0]
	variables := s.declare(variableNames, 2, unusable)
	init := s.initialiser(first)
	first.state = ready
	items := []term{pick(s, s.term(), constantTerm(undefined)), pick(s, s.term(), constantTerm(undefined))}
	b, parts := s.binder(variables, s.IntN(2))
	closes := s.IntN(2) == 0
	pair := words("{x:", parts[0], "y:", parts[1], "} {x:", items[0], "y:", items[1], "}")
	if closes {
		pair = words("[", parts[0], parts[1], "] (closing [", items, "])")
	}
	body := s.body()
	return form(func(f *frame) scalar {
		f = f.open(s.scope)
		f.cells[first] = init.eval(f)
		func(values []scalar) {
			if closes {
				defer f.show("closed")
			}
			b.bind(f, values)
		}(evalAll(f, items))
		return body.eval(f)
	}, "let (", first.name, init, pair, ")", body)
}

// entered returns a source for the inside of a new function.
func (s termSource) entered() termSource {
	s.level, s.targets, s.suspend, s.closing, s.inClassBody = s.level+1, nil, "", false, false
	return s.opened()
}

func (s termSource) closureOf(f *frame, params binder, body term) *closure {
	return &closure{func(args []scalar) scalar {
		f.step()
		end := attempt(func() scalar {
			inner := f.open(s.scope)
			params.bind(inner, args)
			return body.eval(inner)
		})
		if end.kind == returning {
			return end.value
		}
		return end.resume()
	}}
}

// function declares name. Its body often ends in a call, which may be of itself or around a cycle.
func (s termSource) function(name *termVariable) term {
	s = s.entered()
	s.size, s.budget = min(s.size, 5), new(min(*s.budget, 6)) // so that the code after it gets its share
	fuel := s.declare(fuelName, 1, unusable)
	params, parts := s.binder(append(fuel, s.declare(variableNames, name.required+name.optional, unusable)...), 1+name.required)
	body := choice(operation("<", readTerm(fuel[0]), constantTerm(1.0)), s.term(), pick(s, s.call, s.call, s.do, s.term)())
	return form(func(f *frame) scalar {
		f.cells[name] = s.closureOf(f, params, body)
		return nil
	}, "fn", name.name, "[", words(parts...), "]", body)
}

func (s termSource) call() term {
	callee := s.variable(functionNames)
	if callee == nil {
		return s.arithmetic()
	}
	fuel := constantTerm(3.0)
	if left := s.variable(fuelName); left != nil {
		fuel = operation("-", readTerm(left), constantTerm(1.0))
	}
	args := append([]term{fuel}, s.terms(callee.required+s.IntN(callee.optional+1))...)
	text := words(args)
	if s.IntN(8) == 0 {
		text = "...[" + text + "]"
	}
	return form(func(f *frame) scalar { return f.get(callee).(*closure).call(evalAll(f, args)) }, callee.name, text)
}

func (s termSource) lambda() term {
	args := s.terms(s.IntN(3))
	s = s.entered()
	params, parts := s.binder(s.declare(variableNames, s.IntN(3), unusable), s.IntN(2))
	body := s.body()
	return form(func(f *frame) scalar {
		return s.closureOf(f, params, body).call(evalAll(f, args))
	}, "(", pick(s, "fn", "=>"), "[", words(parts...), "]", body, ")", args)
}

// keep stores a closure, to be called after its scope has moved on.
func (s termSource) keep() term {
	s = s.entered()
	s.size = min(s.size, 3)
	body := s.term()
	return form(func(f *frame) scalar {
		f.kept = append(f.kept, func() scalar { return s.closureOf(f, binder{}, body).call(nil) })
		return float64(len(f.kept))
	}, "keep (fn []", body, ")")
}
