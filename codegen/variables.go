package codegen

import (
	"strconv"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// variables are the side tables for bindings.
type variables struct {
	own              []variable // the module's, by Index
	foreign          map[*core.Binding]*variable
	steps, originals map[*core.Binding]*js.Symbol // the bodies of trampolined functions, and the declarations of shared ones
	globals          map[string]*js.Symbol
	libraryUses      []*core.Binding
	private          privateNames
	idents           slab[js.Ident]
	symbols          slab[js.Symbol]

	depth int32  // how many core scopes are open
	scope *scope // the innermost Block, if it declares functions
	clock int32  // counts the uses and initialisations of variables
}

// A slab allocates the commonest nodes many at a time.
type slab[T any] []T

func (s *slab[T]) add(value T) *T {
	if len(*s) == cap(*s) {
		*s = make([]T, 0, min(16+2*cap(*s), 256))
	}
	*s = append(*s, value)
	return &(*s)[len(*s)-1]
}

// A variable is what is known of a binding at the point being lowered.
type variable struct {
	symbol     *js.Symbol
	function   *function // that declares it
	scope      *scope
	lastUse    int32 // by the clock
	readySince int32 // likewise, or 0 if a fork initialised it

	ready       bool // its initialiser has run
	declared    bool // a declaration has been emitted
	predeclared bool // it was declared ahead of its Let, which so becomes an assignment
	shared      bool // between the scripts of a Session
	closedOver  bool // by a function lowered so far
	exported    bool
	readOnly    bool // forks share it
	number      bool // it was initialised to one

	sameAs *core.Binding // what a temporary that needs no variable of its own stands for
}

// A scope is a Block with hoisted functions, which may run before its Lets.
type scope struct {
	opened     int32 // by the clock
	inFunction bool
}

func isLibrary(b *core.Binding) bool { return b.Owner != nil && b.Owner.Library }

func (c *lowerer) variable(b *core.Binding) *variable {
	var v *variable
	if b.Owner == c.module && int(b.Index) < len(c.own) {
		v = &c.own[b.Index]
	} else if v = c.foreign[b]; v == nil {
		v = c.newForeign(b)
		c.foreign[b] = v
	}
	if v.symbol != nil {
		return v
	}
	if c.session != nil && c.session.names[b] != "" {
		v.symbol = &js.Symbol{Name: c.session.names[b], Original: b.Name, Rank: js.Global}
		v.shared, v.predeclared, v.declared = true, true, true
	} else {
		v.symbol = c.newSymbol(b)
	}
	return v
}

func (c *lowerer) newSymbol(b *core.Binding) *js.Symbol {
	s := c.symbols.add(js.Symbol{Name: core.Spelling(b.Name), Original: b.Name, Depth: c.depth, Rank: js.Variable})
	switch {
	case b.IsLibrary():
		s.Rank = js.Library
		return s
	case b.Kind == core.Subject && isLibrary(b):
		return c.temporary("subject")
	case b.Kind == core.Subject:
		return &js.Symbol{Name: "match", Rank: js.Numbered, Pos: js.At(b.Pos)}
	case b.Kind == core.Temporary:
		s.Rank, s.Original = js.Temporary, ""
	case b.Marked && !isLibrary(b) && showsItsName(b):
		s.Rank = js.Introduced
	case b.Marked || isLibrary(b):
		s.Rank = js.Marked
	case b.Kind == core.Func:
		s.Rank = js.Named
	}
	s.Pos = c.at(b.Pos)
	return s
}

// showsItsName reports whether b names a function or a class.
func showsItsName(b *core.Binding) bool {
	_, isClass := b.Init.(*core.Class)
	return b.Kind == core.Func || isClass || isUnnamed(b.Init)
}

func (c *lowerer) temporary(name string) *js.Symbol {
	return &js.Symbol{Name: name, Rank: js.Temporary, Depth: c.depth}
}

// emptyTemporary declares a temporary with no value.
func (c *lowerer) emptyTemporary(name string) *js.Symbol {
	s := c.temporary(name)
	c.emit(&js.Declare{Target: ident(s)})
	return s
}

// newTemporary declares a temporary that holds value.
func (c *lowerer) newTemporary(name string, value js.Expr) *js.Symbol {
	s := c.temporary(name)
	c.emit(&js.Declare{Target: ident(s), Init: storable(s, value)})
	return s
}

// declared returns b as the target of its declaration.
func (c *lowerer) declared(b *core.Binding) *js.Ident {
	v := c.variable(b)
	v.declared, v.function, v.scope = v.declared || !c.dead, c.function, c.scope
	v.symbol.Depth = c.depth
	return c.idents.add(js.Ident{Symbol: v.symbol, Pos: c.at(b.Pos)})
}

// initialised notes that the code from here on runs after b has got its value.
func (c *lowerer) initialised(b *core.Binding) {
	v := c.variable(b)
	if v.ready = !v.predeclared; c.parent == nil {
		c.clock++
		v.readySince = c.clock
	}
}

// predeclare declares b with no value, ahead of its initialisation.
func (c *lowerer) predeclare(b *core.Binding) {
	if v := c.variable(b); !v.predeclared {
		v.predeclared = true
		c.emit(&js.Declare{Target: c.declared(b), Pos: c.at(b.Pos)})
	}
}

// renewed gives b a new symbol until the returned function is called.
func (c *lowerer) renewed(b *core.Binding) (restore func()) {
	v := c.variable(b)
	outer := *v
	*v = variable{symbol: c.newSymbol(b)}
	return func() { *v = outer }
}

// isCaptured reports whether code that runs out of turn may read b. The flag of another module's
// definition is not final.
func (c *lowerer) isCaptured(b *core.Binding) bool {
	return b.Definition != nil && b.Owner != c.module || b.Captured
}

// isReady reports whether v is certain to be initialised whenever this point is reached.
func (c *lowerer) isReady(v *variable) bool {
	return v.ready && v.readySince <= c.horizon && (v.scope == nil || !v.scope.inFunction)
}

// ref returns a use of b.
func (c *lowerer) ref(b *core.Binding, pos js.Pos) *js.Ident {
	if c.session != nil {
		b = b.Resolved()
	}
	if b.Kind == core.Global {
		name := c.global(b.Name)
		name.Pos = pos
		return name
	}
	v := c.variable(b)
	if v.sameAs != nil {
		return c.ref(v.sameAs, pos)
	}
	name := c.idents.add(js.Ident{Symbol: v.symbol, Pos: pos})
	switch {
	case b.IsLibrary():
		if v.lastUse == 0 {
			c.libraryUses = append(c.libraryUses, b)
		}
		name.Fixed = b.Kind != core.Variable
	case b.Origin != nil:
		origin := b.Resolved()
		name.Fixed = origin.Kind == core.Func && !origin.Assigned
	default:
		name.Fixed = c.isReady(v) && !b.Assigned
		name.Number = name.Fixed && v.number
	}
	if c.clock++; !v.readOnly {
		v.lastUse, v.closedOver = c.clock, v.closedOver || v.function != c.function
	}
	return name
}

func (c *lowerer) global(name string) *js.Ident {
	s := c.globals[name]
	if s == nil {
		s = &js.Symbol{Name: name, Rank: js.Global}
		c.globals[name] = s
	}
	standard := isStandardGlobal(name)
	return &js.Ident{Symbol: s, Fixed: standard && !c.written[name], Property: standard || c.copying}
}

// support returns a call of one of the library functions that generated code relies on.
func (c *lowerer) support(pos js.Pos, name string, args ...js.Expr) js.Expr {
	return &js.Call{Pos: pos, Callee: c.ref(c.options.Library.Lookup(name), pos), Args: args}
}

// privateNames spells private members, keeping distinct names apart.
type privateNames struct {
	byName map[string]*js.PrivateName
	taken  map[string]bool
}

func (p *privateNames) spell(name string) *js.PrivateName {
	if p.byName == nil {
		p.byName, p.taken = map[string]*js.PrivateName{}, map[string]bool{}
	}
	if p.byName[name] == nil {
		spelling := core.Spelling(name)
		for suffix := 1; p.taken[spelling]; suffix++ {
			spelling = core.Spelling(name) + "_" + strconv.Itoa(suffix)
		}
		p.byName[name], p.taken[spelling] = &js.PrivateName{Name: spelling}, true
	}
	return p.byName[name]
}

// isStandardGlobal reports whether every host has name, with methods that stay as they are.
func isStandardGlobal(name string) bool {
	switch name {
	case "console", "Math", "JSON", "Reflect":
		return true
	}
	return isStandardFunction(name)
}

func isStandardFunction(name string) bool {
	switch name {
	case "Array", "BigInt", "Boolean", "Date", "Error", "Function", "Map", "Number", "Object", "Promise",
		"Proxy", "RangeError", "RegExp", "Set", "String", "Symbol", "SyntaxError", "TypeError", "WeakMap",
		"WeakSet", "decodeURI", "decodeURIComponent", "encodeURI", "encodeURIComponent", "isFinite",
		"isNaN", "parseFloat", "parseInt":
		return true
	}
	return false
}
