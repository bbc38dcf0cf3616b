package js

import (
	"cmp"
	"slices"
	"strconv"
)

// The renamer walks the tree once, keeping for each name the stack of symbols in scope that ask
// for it. Two of them conflict if they share a scope, or if the outer is used while the inner is
// above it; the weaker is displaced and leaves the stack, so the walk is linear. Afterwards each
// displaced symbol gets a suffix that no symbol asked for and that no scope around it has taken.
// A global that is a property of globalThis is reached that way, rather than cost the user a name.
//
// The walk also notes which variables are assigned and which jumps must name their label.
type renamer struct {
	names     map[string]*holders
	scopeEnds []int32   // for each scope, numbered in order of entry, the first scope after it
	scope     int32     // the current one
	declared  []*Symbol // in the open scopes
	displaced []*Symbol
	numbered  []*Symbol
	loop      *Label // the innermost
}

// holders are the symbols that ask for one name.
type holders struct{ top *Symbol }

// suffixes are the names for those of them that are displaced.
type suffixes struct {
	suffixed []string // the free names of the form name_N that have been found
	tried    int      // the last N looked at
	takenBy  []int32  // the scopes, one inside the other, that hold the first names of suffixed
}

const globalObject = "globalThis"

func rename(program *Program) {
	r := renamer{names: make(map[string]*holders, len(program.Body))}
	outer := r.enter()
	for _, imported := range program.Imports {
		r.declare(imported.Namespace)
		for _, name := range imported.Names {
			r.declare(name.Local)
		}
	}
	r.statements(program.Body)
	r.leave(outer)
	r.nameNumbered()
	r.nameDisplaced()
}

type openScope struct {
	scope    int32
	declared int
}

func (r *renamer) enter() openScope {
	outer := openScope{r.scope, len(r.declared)}
	r.scope = int32(len(r.scopeEnds))
	r.scopeEnds = append(r.scopeEnds, 0)
	return outer
}

func (r *renamer) leave(outer openScope) {
	for _, s := range r.declared[outer.declared:] {
		for h := s.holders; h.top != nil && h.top.scope == r.scope; {
			h.top = h.top.shadowed
		}
	}
	r.scopeEnds[r.scope] = int32(len(r.scopeEnds))
	r.scope, r.declared = outer.scope, r.declared[:outer.declared]
}

func (r *renamer) holdersOf(s *Symbol) *holders {
	if s.holders == nil {
		if s.holders = r.names[s.Name]; s.holders == nil {
			s.holders = &holders{}
			r.names[s.Name] = s.holders
		}
	}
	return s.holders
}

// innermost returns the symbol that the name means at this point, or nil.
func (h *holders) innermost() *Symbol {
	for h.top != nil && h.top.displaced {
		h.top = h.top.shadowed
	}
	return h.top
}

func (r *renamer) declare(s *Symbol) {
	if s == nil || s.Rank == Global {
		return
	}
	s.scope = r.scope
	if s.Rank == Numbered {
		r.numbered = append(r.numbered, s)
		return
	}
	h := r.holdersOf(s)
	if s.Name == string(Undefined) || s.Name == "NaN" || s.Name == "Infinity" || s.Name == globalObject {
		r.displace(s) // the printer writes these of its own accord
	} else if rival := h.innermost(); rival != nil && rival.scope == r.scope {
		r.displace(weaker(rival, s))
	}
	s.shadowed, h.top = h.top, s
	r.declared = append(r.declared, s)
}

func (r *renamer) use(name *Ident) {
	s := name.Symbol
	if s.Rank == Numbered {
		return
	}
	for h := r.holdersOf(s); !s.displaced; {
		rival := h.innermost()
		if rival == s || rival == nil {
			return
		}
		if name.Property && rival.Rank >= Introduced {
			name.hidden = true
			return
		}
		r.displace(weaker(s, rival))
	}
}

// weaker returns the symbol that gives way; of equals, the second.
func weaker(first, second *Symbol) *Symbol {
	if first.Rank < second.Rank || first.Rank == second.Rank && first.Depth > second.Depth {
		return first
	}
	return second
}

func (r *renamer) displace(s *Symbol) {
	s.displaced = true
	r.displaced = append(r.displaced, s)
}

func (r *renamer) nameNumbered() {
	slices.SortStableFunc(r.numbered, func(a, b *Symbol) int { return cmp.Compare(a.Pos, b.Pos) })
	next := 0
	for _, s := range r.numbered {
		for base := s.Name; s.Name == base || r.names[s.Name] != nil; next++ {
			s.Name = base + "_" + strconv.Itoa(next)
		}
		r.holdersOf(s)
	}
}

func (r *renamer) nameDisplaced() {
	slices.SortStableFunc(r.displaced, func(a, b *Symbol) int { return cmp.Compare(a.scope, b.scope) })
	byName := map[*holders]*suffixes{}
	for _, s := range r.displaced {
		h := byName[s.holders]
		if h == nil {
			h = &suffixes{}
			byName[s.holders] = h
		}
		taken := len(h.takenBy)
		for taken > 0 && r.scopeEnds[h.takenBy[taken-1]] <= s.scope {
			taken--
		}
		h.takenBy = append(h.takenBy[:taken], s.scope)
		for len(h.suffixed) <= taken {
			h.tried++
			if name := s.Name + "_" + strconv.Itoa(h.tried); r.names[name] == nil {
				h.suffixed = append(h.suffixed, name)
			}
		}
		s.Name = h.suffixed[taken]
	}
}

func (r *renamer) block(body []Stmt) {
	if len(body) > 0 {
		outer := r.enter()
		r.statements(body)
		r.leave(outer)
	}
}

// statements declares what body declares in the current scope, and then walks it.
func (r *renamer) statements(body []Stmt) {
	for _, s := range body {
		switch s := s.(type) {
		case *Declare:
			eachSymbol(s.Target, r.declare)
		case *Function:
			r.declare(s.Name)
		case *Class:
			r.declare(s.Name)
		}
	}
	for _, s := range body {
		r.statement(s)
	}
}

func (r *renamer) statement(s Stmt) {
	switch s := s.(type) {
	case *Evaluate:
		r.expression(s.Value)
	case *Declare:
		r.expression(s.Target)
		r.expression(s.Init)
	case *Function:
		r.function(s)
	case *Class:
		r.class(s)
	case *Block:
		r.block(s.Body)
	case *If:
		r.expression(s.Test)
		r.block(s.Then)
		r.block(s.Else)
	case *Loop:
		outer, outerLoop := r.enter(), r.loop
		r.loop = s.Label
		for _, init := range s.Init {
			eachSymbol(init.Target, r.declare)
		}
		for _, init := range s.Init {
			r.statement(init)
		}
		r.expressions(s.Source, s.Test, s.Update)
		r.block(s.Body)
		r.loop = outerLoop
		r.leave(outer)
	case *Jump:
		for s.Label.SameAs != nil {
			s.Label = s.Label.SameAs
		}
		if s.Label != r.loop {
			s.named, s.Label.needed = true, true
		}
	case *Return:
		r.expression(s.Value)
	case *Throw:
		r.expression(s.Value)
	case *Try:
		r.block(s.Body)
		outer := r.enter()
		r.declare(s.Caught)
		r.statements(s.Catch)
		r.leave(outer)
		r.block(s.Finally)
	}
}

// function gives the parameters and the body one scope: JavaScript forbids a let of a parameter's name.
func (r *renamer) function(f *Function) {
	outer := r.enter()
	eachSymbol(&f.Params, r.declare)
	r.statements(f.Body)
	// Walk the defaults while the body's names are in scope, so that none can hide what they use.
	r.expression(&f.Params)
	r.leave(outer)
}

func (r *renamer) class(c *Class) {
	r.expression(c.Extends)
	for _, member := range c.Members {
		r.expressions(member.Key, member.Value)
	}
}

func (r *renamer) expressions(list ...Expr) {
	for _, e := range list {
		r.expression(e)
	}
}

func (r *renamer) expression(e Expr) {
	switch e := e.(type) {
	case *Ident:
		r.use(e)
	case *Template:
		r.expressions(e.Values...)
	case *Array:
		r.expressions(e.Items...)
	case *Object:
		for _, property := range e.Properties {
			r.expressions(property.Key, property.Value)
		}
	case *Spread:
		r.expression(e.Value)
	case *Unary:
		r.expression(e.Operand)
	case *Update:
		e.Target.Symbol.assigned = true
		r.use(e.Target)
	case *Binary:
		r.expression(e.Left)
		r.expression(e.Right)
	case *Assign:
		eachSymbol(e.Target, func(s *Symbol) { s.assigned = true })
		r.expressions(e.Target, e.Value)
	case *Conditional:
		r.expressions(e.Test, e.Then, e.Else)
	case *Yield:
		r.expression(e.Value)
	case *Member:
		r.expression(e.Object)
		r.expression(e.Key)
	case *Call:
		r.expression(e.Callee)
		r.expressions(e.Args...)
	case *New:
		r.expression(e.Class)
		r.expressions(e.Args...)
	case *Chain:
		r.expression(e.Value)
	case *Function:
		outer := r.enter()
		r.declare(e.Name)
		r.function(e)
		r.leave(outer)
	case *Class:
		outer := r.enter()
		r.declare(e.Name)
		r.class(e)
		r.leave(outer)
	case *Pattern:
		for _, element := range e.Elements {
			r.expressions(element.Key, element.Target, element.Default)
		}
		r.expression(e.Rest)
	}
}
