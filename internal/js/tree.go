// Package js is a JavaScript syntax tree and the printer that turns it into text.
//
// The tree has no parentheses and no variable names. A variable is a *Symbol and the target
// of a jump a *Label; Print works out the scopes from the tree itself, gives each symbol the
// name that it asks for unless that would capture or clash, and then writes the text, adding
// parentheses by precedence. So whoever builds a tree may move declarations between scopes
// freely, and no text of the program's (a string, a key, a docstring) can ever become code.
//
// Printing takes two passes, each linear in the size of the tree. It writes to the symbols and
// labels, so a tree is printed once.
package js

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
)

// Pos is the place in the source that a node comes from. The zero Pos is no place.
type Pos int32

// At returns the Pos for a source position.
func At(pos source.Pos) Pos { return Pos(pos) + 1 }

// Rank decides which of two symbols keeps a name that both ask for: the higher.
type Rank uint8

// The ranks, from the first to give way to the last.
const (
	Numbered   Rank = iota // always renamed: Name_0, Name_1, ... in order of Pos, each used once
	Temporary              // made by the compiler
	Marked                 // made by a macro, or local to the library
	Library                // a library definition
	Introduced             // a function or class that a macro made, whose name shows at run time
	Variable               // the user's own
	Named                  // the user's function or class, whose name shows at run time
	Global                 // declared outside the tree; never renamed
)

// A Symbol is one variable. Unless it is Global, the tree declares it exactly once.
type Symbol struct {
	Name     string // the identifier that it asks for; after Print, the one that it got
	Original string // its name in the source, for the source map; may be empty
	Pos      Pos
	Depth    int32 // between equal ranks, the deeper gives way
	Rank     Rank

	displaced bool // it cannot have the name that it asks for
	assigned  bool
	exported  bool // by the word export before its declaration
	scope     int32
	holders   *holders
	shadowed  *Symbol // the next holder of its name, further out
}

// A Label is the target of jumps. It is printed only if some jump has to name it.
type Label struct {
	Name   string
	SameAs *Label // the label that stands for this one, if any

	needed bool
}

// A Program is a module or a script.
type Program struct {
	Directives []string
	Imports    []Import
	Body       []Stmt
	Exports    []Alias
	Footer     string // text to end with, which the source map does not cover
}

// An Import loads a module.
type Import struct {
	Pos        Pos
	Specifier  string
	Attributes []core.Attribute
	Names      []Alias
	Namespace  *Symbol
	ExportAll  bool
}

// An Alias pairs a variable with its name in an import or export, which may be any string.
type Alias struct {
	External string
	Local    *Symbol
}

// An Expr is an expression or a destructuring pattern.
type Expr interface{ expr() }

// A Stmt is a statement.
type Stmt interface{ stmt() }

type isExpr struct{}
type isStmt struct{}

func (isExpr) expr() {}
func (isStmt) stmt() {}

// A Keyword is an expression of fixed text.
type Keyword string

func (Keyword) expr() {}

// The keywords.
const (
	Null       Keyword = "null"
	Undefined  Keyword = "undefined"
	True       Keyword = "true"
	False      Keyword = "false"
	This       Keyword = "this"
	Super      Keyword = "super"
	NewTarget  Keyword = "new.target"
	ImportMeta Keyword = "import.meta"
	ImportCall Keyword = "import" // only as a callee
)

// Expressions.
type (
	// A Number is any float64.
	Number struct {
		isExpr
		Value float64
	}
	// A BigInt is an integer in signed decimal.
	BigInt struct {
		isExpr
		Digits string
	}
	// A String is text in WTF-8.
	String struct {
		isExpr
		Text string
	}
	// A PrivateName is #Name, as the key of a Member or a ClassMember, or before in.
	PrivateName struct {
		isExpr
		Name string
	}
	// An Ident is a use or the declaration of a symbol.
	Ident struct {
		isExpr
		Symbol *Symbol
		Pos    Pos
		Fixed  bool // reading it later gives the same value, and cannot throw
		Number bool // its value is one
		// Property says that a Global is also one of globalThis, and so need cost no variable its name.
		Property bool

		hidden bool // by a variable, so it is printed as that property
	}
	// A Template joins Strings[0], Values[0], Strings[1], ...
	Template struct {
		isExpr
		Strings []string
		Values  []Expr
	}
	// TemplateStrings is the array that the tag of a template gets. A Call that has it as its
	// first argument is printed as a tagged template.
	TemplateStrings struct {
		isExpr
		Raw []string // with no backtick or ${ that is not escaped
	}
	// A RegExp is a regular expression literal.
	RegExp struct {
		isExpr
		Literal string // /pattern/flags, which has been checked and escaped
	}
	// An Array is an array literal.
	Array struct {
		isExpr
		Items []Expr
	}
	// An Object is an object literal. Every key becomes an own property.
	Object struct {
		isExpr
		Properties []Property
	}
	// A Property is Key: Value, or with no Key the spread of Value.
	Property struct{ Key, Value Expr }
	// A Spread is ...Value among items or arguments.
	Spread struct {
		isExpr
		Value Expr
	}
	// A Unary is a prefix operator or await.
	Unary struct {
		isExpr
		Pos     Pos
		Op      string
		Operand Expr
	}
	// An Update is Target++ or Target--.
	Update struct {
		isExpr
		Op     string
		Target *Ident
	}
	// A Binary is a binary operator, the comma included.
	Binary struct {
		isExpr
		Op          string
		Left, Right Expr
	}
	// An Assign is = or a compound assignment.
	Assign struct {
		isExpr
		Op            string
		Target, Value Expr
	}
	// A Conditional is Test ? Then : Else.
	Conditional struct {
		isExpr
		Test, Then, Else Expr
	}
	// A Yield is yield or yield*. Value may be nil.
	Yield struct {
		isExpr
		Value    Expr
		Delegate bool
	}
	// A Member is Object[Key], printed with a dot where it can be.
	Member struct {
		isExpr
		Object, Key Expr
		Pos         Pos
		Optional    bool
	}
	// A Call calls. Only a Method passes a receiver, and no call is a direct eval.
	Call struct {
		isExpr
		Callee   Expr
		Args     []Expr
		Pos      Pos
		Method   bool
		Optional bool
		Pure     bool // a bundler may drop it if its value is unused
	}
	// A New constructs.
	New struct {
		isExpr
		Class Expr
		Args  []Expr
		Pos   Pos
		Pure  bool
	}
	// A Chain bounds what the Optional members and calls in Value may skip.
	Chain struct {
		isExpr
		Value Expr
	}
	// A Function is a function expression, or as a statement a declaration.
	Function struct {
		isExpr
		isStmt
		Name       *Symbol
		Doc        string // of a statement
		Params     Pattern
		Directives []string
		Body       []Stmt
		Pos        Pos
		Async      bool
		Generator  bool
		Arrow      bool
		Concise    bool // an Arrow whose body, if it is one Return, is printed as an expression
	}
	// A Class is a class expression, or as a statement a declaration.
	Class struct {
		isExpr
		isStmt
		Name    *Symbol
		Doc     string // of a statement
		Extends Expr
		Members []ClassMember
		Pos     Pos
	}
	// A Pattern destructures an iterable or an object. Parameters are one too.
	Pattern struct {
		isExpr
		Object   bool
		Elements []Element
		Rest     Expr
	}
	// An Element is part of a Pattern. A nil Target is a hole in an array pattern.
	Element struct{ Key, Target, Default Expr }
)

// MemberKind is the kind of a ClassMember.
type MemberKind uint8

// The kinds of class member.
const (
	Field MemberKind = iota
	Method
	Getter
	Setter
	Constructor
	StaticBlock
)

// A ClassMember is a field, whose Value may be nil, or else has a *Function as its Value.
type ClassMember struct {
	Pos        Pos
	Kind       MemberKind
	Static     bool
	Key, Value Expr
	Doc        string
}

// DeclareKind is the keyword of a Declare.
type DeclareKind uint8

// The kinds of declaration.
const (
	ConstOrLet DeclareKind = iota // const where that is possible
	Let
	Var
)

// Statements. Every list of statements is a scope.
type (
	// An Evaluate is an expression statement.
	Evaluate struct {
		isStmt
		Pos   Pos
		Value Expr
	}
	// A Declare declares an *Ident or the names of a *Pattern. Init may be nil.
	Declare struct {
		isStmt
		Target, Init Expr
		Doc          string
		Pos          Pos
		Kind         DeclareKind
	}
	// A Block is { Body }, with a Label if jumps leave it.
	Block struct {
		isStmt
		Label *Label
		Body  []Stmt
	}
	// An If chooses.
	If struct {
		isStmt
		Pos        Pos
		Test       Expr
		Then, Else []Stmt
	}
	// A Loop is for…of if it has a Source, for if it has Init, and otherwise while.
	Loop struct {
		isStmt
		Pos          Pos
		Await        bool
		Label        *Label
		Init         []*Declare // of for…of, one without a value
		Source       Expr
		Test, Update Expr
		Body         []Stmt
	}
	// A Jump is break or continue.
	Jump struct {
		isStmt
		Pos      Pos
		Continue bool
		Label    *Label

		named bool
	}
	// A Return returns. Value may be nil.
	Return struct {
		isStmt
		Pos   Pos
		Value Expr
	}
	// A Throw throws.
	Throw struct {
		isStmt
		Pos   Pos
		Value Expr
	}
	// A Try has a catch clause if Catches, and a finally clause if it has no other or Finally is not empty.
	Try struct {
		isStmt
		Pos                  Pos
		Catches              bool
		Caught               *Symbol
		Body, Catch, Finally []Stmt
	}
)

// eachSymbol calls visit for the variables that an identifier or a pattern stores into.
func eachSymbol(target Expr, visit func(*Symbol)) {
	switch target := target.(type) {
	case *Ident:
		visit(target.Symbol)
	case *Pattern:
		for _, element := range target.Elements {
			eachSymbol(element.Target, visit)
		}
		eachSymbol(target.Rest, visit)
	}
}
