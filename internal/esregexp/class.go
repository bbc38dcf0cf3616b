package esregexp

import "strings"

// class reads what follows the [ of a class.
func (c *checker) class(start int) member {
	c.enter(start)
	negated, holds := c.eat("^"), characterSet
	if c.sets {
		holds = c.setExpression(start)
	} else {
		c.ranges(start)
	}
	if negated && holds == stringSet {
		c.fail(start, "a class that may hold strings cannot be negated")
	}
	c.depth--
	return holds
}

// closes reads the ] of the class that opens at start, if that comes next.
func (c *checker) closes(start int) bool {
	if c.atEnd() {
		c.fail(start, `this class is never closed; for the character, write \[`)
	}
	return c.eat("]")
}

// ranges reads the rest of a class without the flag v.
func (c *checker) ranges(start int) {
	for !c.closes(start) {
		from := c.at
		low := c.classAtom()
		if rest := c.rest(); len(rest) > 1 && rest[0] == '-' && rest[1] != ']' {
			c.at++
			c.checkRange(from, low, c.classAtom())
		}
	}
}

func (c *checker) classAtom() member {
	if c.eat(`\`) {
		return c.classEscape(c.at - 1)
	}
	return c.next()
}

func (c *checker) checkRange(start int, low, high member) {
	switch {
	case (low < 0 || high < 0) && c.unicode:
		c.fail(start, "a range runs between two characters, which %s does not", c.text[start:c.at])
	case low > high && high >= 0:
		c.fail(start, "this range is out of order")
	}
}

// setExpression reads the rest of a class with the flag v: a union, an intersection or a subtraction.
func (c *checker) setExpression(start int) member {
	holds := characterSet
	for first := true; !c.closes(start); first = false {
		from := c.at
		operand := c.setOperand(start)
		switch rest := c.rest(); {
		case first && (strings.HasPrefix(rest, "&&") || strings.HasPrefix(rest, "--")):
			return c.setOperation(start, rest[:2], operand)
		case c.eat("-"):
			c.checkRange(from, operand, c.setOperand(start))
		case operand == stringSet:
			holds = stringSet
		}
	}
	return holds
}

// setOperation reads the rest of a class whose operands are all joined by one operator.
func (c *checker) setOperation(start int, operator string, first member) member {
	holds := min(first, characterSet)
	for !c.closes(start) {
		if !c.eat(operator) || operator == "&&" && c.startsWithAny("&") {
			c.fail(start, "in this class, %s must stand between single operands; put a range or a union in brackets", operator)
		}
		if c.setOperand(start) != stringSet && operator == "&&" {
			holds = characterSet
		}
	}
	return holds
}

func (c *checker) setOperand(start int) member {
	switch from := c.at; {
	case c.eat("["):
		return c.class(from)
	case c.eat(`\q{`):
		return c.strings(from)
	}
	return c.setAtom(start)
}

// strings reads the rest of \q{one|two}.
func (c *checker) strings(start int) member {
	holds := characterSet
	for closed := false; !closed; closed = c.next() == '}' {
		length := 0
		for ; !c.startsWithAny("|}"); length++ {
			if from := c.at; c.setAtom(start) < 0 {
				c.fail(from, `\q{...} holds only characters`)
			}
		}
		if length != 1 {
			holds = stringSet
		}
	}
	return holds
}

func (c *checker) setAtom(start int) member {
	switch from, rest := c.at, c.rest(); {
	case c.atEnd():
		c.closes(start)
	case c.startsWithAny("()[]{}-|"): // and /, which Literal escapes
		c.fail(from, `with the flag v, a %c in a class is written \%[1]c`, c.next())
	case len(rest) > 1 && rest[0] == rest[1] && c.startsWithAny("&!#$%*+,.:;<=>?@^`~"):
		c.at += 2
		c.fail(from, "with the flag v, %s in a class is reserved", rest[:2])
	}
	return c.classAtom()
}
