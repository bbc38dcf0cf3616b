package core

import "github.com/hqlc/hqlc/internal/source"

// A Node is a core form.
type Node interface{ Position() source.Pos }

// At gives a node its position.
type At source.Pos

// Position returns where the node's form starts.
func (at At) Position() source.Pos { return source.Pos(at) }

// LiteralKind is the type of a Literal.
type LiteralKind uint8

// The kinds of literal.
const (
	Null LiteralKind = iota
	Undefined
	True
	False
	Number
	BigInt
	String
)

// Values.
type (
	// A Literal is a primitive constant.
	Literal struct {
		At
		Kind   LiteralKind
		Number float64
		Text   string // a String in WTF-8, or a BigInt in signed decimal
	}
	// A Ref reads a variable.
	Ref struct {
		At
		Binding *Binding
	}
	// This is the receiver of the nearest function or member that is not LexicalThis.
	This struct{ At }
	// Super stands only as a Call's callee, a Member's object or a Chain's head.
	Super struct{ At }
	// NewTarget is new.target, of the function whose This is in force.
	NewTarget struct{ At }
	// A PrivateName stands only as the left operand of in.
	PrivateName struct {
		At
		Name string // without its #
	}
	// ImportMeta is import.meta.
	ImportMeta struct{ At }
	// A Template joins Strings[0], Values[0], Strings[1], ...
	Template struct {
		At
		Strings []string
		Values  []Node
	}
	// TemplateStrings is the array that the tag of a template gets, the same each time. A tagged
	// template is a call with it as the first argument, and the values as the others.
	TemplateStrings struct {
		At
		Raw []string // as written, so with no backtick or ${ that is not escaped
	}
	// A RegExp makes a new regular expression.
	RegExp struct {
		At
		Literal string // /pattern/flags, which has been checked and escaped
	}
	// An Array makes a new array.
	Array struct {
		At
		Items  []Node
		Frozen bool
	}
	// An Object makes a new object. Every key becomes an own property, "__proto__" too.
	Object struct {
		At
		Properties []Property
		Frozen     bool
	}
	// A Property is Key: Value, or with no Key the spread of Value.
	Property struct{ Key, Value Node }
	// A Spread stands only among an Array's items or among arguments.
	Spread struct {
		At
		Value Node
	}
	// A Phase means one thing in the program and another in compile-time code. Only one side is
	// ever compiled, so the two may share nodes.
	Phase struct {
		At
		RunTime, CompileTime Node
	}
)

// IsLiteral reports whether n is a Literal.
func IsLiteral(n Node) bool {
	_, ok := n.(*Literal)
	return ok
}

// Operations.
type (
	// A Unary applies one of + - ! ~ typeof void delete.
	Unary struct {
		At
		Op      string
		Operand Node
	}
	// A Binary applies a JavaScript binary operator. && || and ?? short-circuit.
	Binary struct {
		At
		Op          string
		Left, Right Node
	}
	// An Assign stores into a Ref or a Member with = or a compound operator such as += or ??=.
	Assign struct {
		At
		Op            string
		Target, Value Node
	}
	// A Destructure takes Value apart into the Places of Target, and has that value.
	Destructure struct {
		At
		Target Pattern
		Value  Node
	}
	// A Member reads Object[Key].
	Member struct {
		At
		Object, Key Node
		Private     bool // Key is a String: the HQL name of a private member, without its #
	}
	// A Call of a Member passes the receiver; no other callee does.
	Call struct {
		At
		Callee Node
		Args   []Node
		Lookup bool // one argument, to be looked up in the callee if that is no function
	}
	// A New constructs.
	New struct {
		At
		Class Node
		Args  []Node
	}
	// A Chain is a run of steps that Member and Call cannot express: one of them is
	// optional, and so may skip all the rest, or calls only what turns out to be a function.
	Chain struct {
		At
		Head  Node
		Steps []Step
	}
	// A DynamicImport is import(Specifier, Options). Options may be nil.
	DynamicImport struct {
		At
		Specifier, Options Node
	}
)

// StepMode says what a Step does with the property that it reads.
type StepMode uint8

// The modes of a step.
const (
	Read       StepMode = iota
	Invoke              // calls it with Args
	ReadOrCall          // calls it with no arguments if it is a function, unless the next step wants the function itself
	CallValue           // reads none: it calls the result so far with Args, and no receiver
)

// A Step acts on the result of the step before it.
type Step struct {
	At
	Name           string // of a private member, without its #
	Private        bool
	Mode           StepMode
	Optional       bool // the chain is undefined if the receiver is nil
	Dotted         bool // the next step is part of the same path or selector
	OptionalMember bool // the chain is undefined if the property is nil
	Args           []Node
}

// Declarations.
type (
	// A Block runs Body in a new scope and has the value of its last node, or null.
	Block struct {
		At
		Hoisted []*Binding // declared by Lets in operand position; undefined on entry
		Body    []Node
	}
	// A Let initialises the names of Target, and has the value of Init. Unless Hoisted, it is
	// directly in the Body of the Block whose scope it declares in.
	Let struct {
		At
		Target   Pattern // nil discards the value
		Init     Node    // nil for undefined
		Hoisted  bool
		Constant bool // written with const, so that Init freezes what it must
		Doc      string
	}
	// A Function returns the value of its Body.
	Function struct {
		At
		Name          *Binding // nil if anonymous; visible only inside unless Declared
		Declared      bool     // directly in a Block's Body, and callable from anywhere in that Block
		Params        []Element
		Rest          Pattern
		Body          Node
		Async         bool
		Generator     bool
		Arrow         bool     // written with =>
		LexicalThis   bool     // this and super are those around it
		UsesThis      bool     // this, super or new.target occurs in it, or in a LexicalThis function inside it
		UsesNewTarget bool     // its own new.target is read
		Directives    []string // such as "use server"
		Doc           string
	}
	// A Class is a class expression. A declared class is a Let of the same binding as Name.
	Class struct {
		At
		Name    *Binding // nil if anonymous
		Extends Node
		Members []ClassMember
	}
)

// MemberKind is the kind of a ClassMember.
type MemberKind uint8

// The kinds of class member.
const (
	Field MemberKind = iota
	Method
	Getter
	Setter
	Constructor // its body's value is ignored
	StaticBlock // likewise; it has no parameters
)

// A ClassMember is a field, whose Value may be nil, or else has a *Function as its Value.
type ClassMember struct {
	At
	Kind    MemberKind
	Static  bool
	Private bool // as in Member
	Key     Node // a String unless computed; nil for the constructor and a static block
	Value   Node
	Doc     string
}

// A Pattern is a *Binding, an *ArrayPattern or an *ObjectPattern, as in JavaScript destructuring.
// That of a Destructure has a *Place wherever others have a *Binding.
type Pattern interface{ isPattern() }

// Patterns.
type (
	// An ArrayPattern takes an iterable apart.
	ArrayPattern struct {
		Elements []Element
		Rest     Pattern
	}
	// An ObjectPattern takes an object apart.
	ObjectPattern struct {
		Elements []Element
		Rest     Pattern // a name or a Place
	}
	// A Place is a Ref or a Member to store into.
	Place struct{ Target Node }
	// An Element is a parameter or one part of a pattern.
	Element struct {
		Key     Node    // only in an ObjectPattern
		Target  Pattern // nil discards the value
		Default Node
	}
)

func (*Binding) isPattern()       {}
func (*Place) isPattern()         {}
func (*ArrayPattern) isPattern()  {}
func (*ObjectPattern) isPattern() {}

// Control. A jump never crosses a Function or a class member. Loops other than Loop have the value null.
type (
	// An If chooses. A nil Else is null.
	If struct {
		At
		Test, Then, Else Node
	}
	// A Loop runs Body, whose value it has, again on each Recur or Continue. Vars are declared
	// by Lets just before it in the same Block, and every pass has fresh copies of them.
	Loop struct {
		At
		Label *Label
		Vars  []*Binding
		Body  Node
	}
	// A Recur evaluates Args, leaves everything up to its Loop, and only then rebinds the Vars.
	Recur struct {
		At
		Loop *Loop
		Args []Node
	}
	// A While evaluates Test before each pass. Test is inside the loop as far as jumps go.
	While struct {
		At
		Label      *Label
		Test, Body Node
	}
	// A Count evaluates From, To and Step once, in that order, and counts while below To, or above
	// it if Step is negative. A zero Step throws RangeError. Assigning Var does not affect the count.
	Count struct {
		At
		Label          *Label
		Var            *Binding // nil if nothing reads it
		From, To, Step Node     // a nil Step is 1
		Body           Node
	}
	// A ForOf is for…of or for await…of.
	ForOf struct {
		At
		Label        *Label
		Target       Pattern // nil discards the item
		Source, Body Node
		Await        bool
	}
	// A Labeled has the value of Body, or of the Exit that leaves it.
	Labeled struct {
		At
		Label *Label
		Body  Node
	}
	// An Exit leaves a Labeled with Value, or a loop. A nil Value is null. Value is in tail
	// position if the Labeled is and no Try or ForOf lies between.
	Exit struct {
		At
		Label *Label
		Value Node
	}
	// A Continue starts a loop's next pass.
	Continue struct {
		At
		Label *Label
	}
	// A Return leaves the function. A nil Value is undefined.
	Return struct {
		At
		Value Node
	}
	// A Throw throws.
	Throw struct {
		At
		Value Node
	}
	// A Try has the value of Body, or of Catch if that ran. Catch, Caught and Finally may be nil.
	Try struct {
		At
		Body, Catch, Finally Node
		Caught               *Binding
	}
	// An Await awaits.
	Await struct {
		At
		Value Node
	}
	// A Yield is yield or yield*. Value may be nil.
	Yield struct {
		At
		Value    Node
		Delegate bool
	}
	// A MatchScope means just Body. It is printed as (() => { ... })() unless the output is
	// optimised or a jump, tail call or suspension crosses it.
	MatchScope struct {
		At
		Body Node
	}
)
