package tests

// The random forms that make or take apart objects: patterns of places, optional calls, classes,
// generators and constants. Each gives a scalar, as the others do.

// A placePart is one element of a pattern that is assigned to.
type placePart struct {
	text string
	// take evaluates the place, and returns what stores an item, or its default, there.
	take func(*frame) func(scalar)
}

func (s termSource) placePart() placePart {
	place, set := s.place()
	locate := constantTerm(nil)
	if s.IntN(3) == 0 {
		locate = noted(s.term())
		place.text, set = "(js-get cells (& 0 "+locate.text+"))", func(f *frame, v scalar) scalar { f.cell = v; return v }
	}
	fallback := constantTerm(undefined)
	if s.IntN(2) == 0 {
		fallback = s.term()
		place.text += s.defaultText(fallback)
	}
	return placePart{place.text, func(f *frame) func(scalar) {
		locate.eval(f)
		return func(item scalar) {
			if item == undefined {
				item = fallback.eval(f)
			}
			set(f, item)
		}
	}}
}

// unpack assigns to a pattern, from an object or from an iterator that notes when it is closed.
func (s termSource) unpack() term {
	items := []term{pick(s, s.term(), constantTerm(undefined)), pick(s, s.term(), constantTerm(undefined))}
	closes := s.IntN(2) == 0
	s.closing = s.closing || closes
	parts := []placePart{s.placePart(), s.placePart()}
	text := words("{x:", parts[0].text, "y:", parts[1].text, "} {x:", items[0], "y:", items[1], "}")
	if closes {
		text = words("[", parts[0].text, parts[1].text, "] (closing [", items, "])")
	}
	return form(func(f *frame) scalar {
		values := evalAll(f, items)
		for i, part := range parts {
			store := part.take(f)
			if closes && i == 0 {
				defer f.show("closed") // a generator that never started has nothing to close
			}
			store(values[i])
		}
		return true
	}, "!== nil (=", text, ")")
}

func (s termSource) optionalCall() term {
	test, arg := s.term(), s.term()
	call := term{eval: choice(test, noted(arg), constantTerm(undefined)).eval}
	callee := "(if " + test.text + " note nil)"
	return pick(s,
		form(call.eval, "let (callee", callee, ") (callee?.", arg, ")"),
		form(call.eval, "let (holder {call:", callee, "}) (holder.call?.", arg, ")"),
		form(call.eval, "{call:", callee, "} .call?.", arg))
}

// member makes code that runs as a function of a class, and its meaning given the frame around the class.
func (s termSource) member(canReturn bool) term {
	s = s.entered()
	s.size, s.inClassBody = min(s.size, 4), !canReturn
	body := s.term()
	return term{body.text, func(f *frame) scalar { return s.closureOf(f, binder{}, body).call(nil) }}
}

// class makes a class, with a name or without, and uses one instance. Its parent and its computed
// key belong to the code around it, so they may jump and suspend.
func (s termSource) class() term {
	parent, key := s.term(), s.term()
	static, field, constructor, method := s.member(false), s.member(false), s.member(true), s.member(true)
	arg := s.term()
	return form(func(f *frame) scalar {
		parent.eval(f)
		key.eval(f)
		static.eval(f)
		f.note(true)
		held := field.eval(f)
		constructor.eval(f)
		f.note(arg.eval(f))
		f.note(true)
		return operate("+", method.eval(f), held)
	}, ".run (new (class", pick(s, "", "Made"), "extends (do", parent, "Object)",
		"(#held", field, ")",
		"(static (do", static, "))",
		"(constructor [] (note (!== new.target undefined)) (super) ((=> []", constructor, ")))",
		"(fn [(do", key, `"run")] [sent] (note (in #held this)) (+ ((fn []`, method, ")) this.#held))",
		")) (note", arg, ")")
}

// generator runs one to its end, which notes each value that it yields and sends that back.
func (s termSource) generator() term {
	s = s.entered()
	s.suspend = "yield"
	body := s.body()
	return form(func(f *frame) scalar { return s.closureOf(f, binder{}, body).call(nil) }, "drain ((fn* []", body, "))")
}

// constant freezes a literal with a new instance in it, or one that needs no helper.
func (s termSource) constant() term {
	first, second := s.term(), s.term()
	eval := func(f *frame) scalar {
		value := first.eval(f)
		second.eval(f)
		f.note(true)
		return value
	}
	return pick(s,
		form(eval, "const (held [", first, "(new (class)", second, ")]) (note (Object.isFrozen held.1)) held.0"),
		form(eval, "let (kept-first", first, ") (const (held [(do", second, "[1])]) (note (Object.isFrozen held.0)) kept-first)"))
}
