package core

import "github.com/hqlc/hqlc/internal/source"

// NewConstant returns null, undefined, true or false.
func NewConstant(pos source.Pos, kind LiteralKind) *Literal {
	return &Literal{At: At(pos), Kind: kind}
}

// NewNumber returns a number literal.
func NewNumber(pos source.Pos, value float64) *Literal {
	return &Literal{At: At(pos), Kind: Number, Number: value}
}

// NewString returns a string literal.
func NewString(pos source.Pos, text string) *Literal {
	return &Literal{At: At(pos), Kind: String, Text: text}
}

// NewRef returns a use of b.
func NewRef(pos source.Pos, b *Binding) *Ref { return &Ref{At: At(pos), Binding: b} }

// NewGlobal returns a use of a JavaScript global. Globals of one name are one variable.
func NewGlobal(pos source.Pos, name string) *Ref {
	return NewRef(pos, &Binding{Name: name, Kind: Global})
}

// NewMember returns object.name.
func NewMember(object Node, name string) *Member {
	pos := object.Position()
	return &Member{At: At(pos), Object: object, Key: NewString(pos, name)}
}

// NewCall returns callee(args...).
func NewCall(callee Node, args ...Node) *Call {
	return &Call{At: At(callee.Position()), Callee: callee, Args: args}
}

// NewBinary returns left op right.
func NewBinary(left Node, op string, right Node) *Binary {
	return &Binary{At: At(left.Position()), Op: op, Left: left, Right: right}
}

// NewLet returns the declaration of b.
func NewLet(b *Binding, init Node) *Let { return &Let{At: At(b.Pos), Target: b, Init: init} }

// NewBlock returns a scope that holds body.
func NewBlock(pos source.Pos, body ...Node) *Block { return &Block{At: At(pos), Body: body} }

// NewThrow returns throw new class(message), for a global class such as Error.
func NewThrow(class string, message Node) *Throw {
	pos := message.Position()
	return &Throw{At: At(pos), Value: &New{At: At(pos), Class: NewGlobal(pos, class), Args: []Node{message}}}
}

// NewImportOptions returns what a DynamicImport needs to pass attributes, or nil if there are none.
func NewImportOptions(pos source.Pos, attributes ...Attribute) Node {
	if len(attributes) == 0 {
		return nil
	}
	with := &Object{At: At(pos)}
	for _, a := range attributes {
		with.Properties = append(with.Properties, Property{Key: NewString(pos, a.Key), Value: NewString(pos, a.Value)})
	}
	return &Object{At: At(pos), Properties: []Property{{Key: NewString(pos, "with"), Value: with}}}
}
