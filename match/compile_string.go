package match

import "github.com/hqlc/hqlc/internal/source"

// str consumes a string from both ends, as array does an array. Positions count UTF-16 units.
func (c *compiler) str(n *node, r register) {
	w := newWindow(r, n.parts)
	c.emit(instruction{op: opString, in: r, form: n.form})
	w.edge[back] = c.length(r, w.minimum, !some(n.parts, func(part *node) bool { return part.kind == pieceNode }), n)
	for len(w.parts) > 0 {
		switch {
		case w.peek(front).kind == textNode:
			c.text(&w, front)
		case w.peek(back).kind == textNode:
			c.text(&w, back)
		case len(w.parts) == 1:
			piece := w.pop(front)
			names := c.cut(instruction{op: opCheck, in: r, from: w.edge[front], to: w.edge[back]}, piece)
			c.piece(r, w.advance(front, piece, w.edge[back]), names)
		default:
			c.searchPiece(&w, c.near())
		}
	}
}

func (c *compiler) text(w *window, s side) {
	text := w.pop(s)
	placed := w.advance(s, text, w.edge[s].plus(s.sign()*text.count))
	c.emit(instruction{op: opText, in: w.array, from: placed.from, form: text.form})
}

// searchPiece emits the search for the end of the outermost piece on one side.
func (c *compiler) searchPiece(w *window, s side) {
	piece, mark := w.pop(s), c.newPosition()
	if w.peek(s).kind != textNode || piece.count > 1 || piece.bounded || piece.choices != nil || piece.testsEach() {
		names := c.cut(instruction{op: opCut, in: w.array, mark: mark.base, from: w.edge[s], to: w.limit(s), backward: s == back}, piece)
		c.piece(w.array, w.advance(s, piece, mark), names)
		return
	}
	// Only the text that follows decides where the piece can end, so the engine looks for that.
	nearest, furthest := w.edge[s].plus(s.sign()*piece.count), w.limit(s)
	text := w.pop(s)
	ends := [2]position{mark, mark.plus(text.count)}
	if s == back {
		nearest, furthest = nearest.plus(-text.count), furthest.plus(-text.count)
	}
	find := instruction{op: opFind, in: w.array, mark: mark.base, from: nearest, to: furthest, backward: s == back, form: text.form}
	if piece.longest {
		find.from, find.to, find.backward = furthest, nearest, !find.backward
	}
	c.emit(find)
	c.piece(w.array, w.advance(s, piece, ends[s]), nil)
	w.edge[s] = ends[1-s]
}

// testsEach reports whether the pattern of a piece is one for each of its code points.
func (n *node) testsEach() bool { return n.written && !n.optional && !n.parts[0].isVariable() }

// cut completes an opCut or an opCheck. It returns the names in the test for each code point, if there is one.
func (c *compiler) cut(in instruction, piece *node) (names []occurrence) {
	in.of, in.form = piece, piece.form
	if piece.testsEach() {
		in.out = c.newRegister()
		in.body, names = c.wholeOnly(piece, in.out)
	}
	if in.op == opCut || piece.count > 1 || piece.bounded || len(in.body) > 0 {
		c.emit(in)
	}
	return names
}

// piece matches a piece within its bounds, and binds names to it.
func (c *compiler) piece(subject register, p placement, names []occurrence) {
	pattern := p.part.parts[0]
	if pattern.kind == anyNode || p.part.testsEach() && len(names) == 0 {
		return
	}
	text := c.newRegister()
	c.emit(instruction{op: opPiece, in: subject, out: text, from: p.from, to: p.to, form: p.part.form})
	switch {
	case p.part.optional:
		maybe := instruction{op: opMaybe, in: text, out: c.newRegister(), form: p.part.form}
		maybe.body, names = c.wholeOnly(p.part, text)
		c.emit(maybe)
		text = maybe.out
	case !p.part.testsEach():
		c.match(pattern, text)
	}
	for _, o := range names {
		o.register = text
		c.bind(o)
	}
}

// wholeOnly compiles the pattern of a piece that has an ellipsis. Its names will stand for the piece.
func (c *compiler) wholeOnly(piece *node, r register) ([]instruction, []occurrence) {
	code, names := c.repeated(func() { c.match(piece.parts[0], r) })
	for _, o := range names {
		if symbol := c.variables[o.variable].symbol; o.register != r {
			c.fail(source.BadPattern.Errorf(symbol, "under an ellipsis in str a name binds the whole run, but %s names something else", symbol.Text).
				WithHint("without the ellipsis, the pattern is matched against the whole run"))
		}
	}
	return code, names
}
