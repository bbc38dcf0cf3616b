package macro

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// literal converts nil, a boolean, a number, a BigInt or a string.
func literal(f *reader.Form) *core.Literal {
	switch f.Kind {
	case reader.Nil:
		return core.NewConstant(f.Pos, core.Null)
	case reader.Bool:
		return boolean(f, f.Text == "true")
	case reader.Number:
		return core.NewNumber(f.Pos, f.Float())
	case reader.BigInt:
		return &core.Literal{At: at(f), Kind: core.BigInt, Text: f.Big().String()}
	}
	return core.NewString(f.Pos, f.Text)
}

func boolean(f *reader.Form, value bool) *core.Literal {
	if value {
		return core.NewConstant(f.Pos, core.True)
	}
	return core.NewConstant(f.Pos, core.False)
}

func newSet(f *reader.Form, items []core.Node) core.Node {
	set := &core.New{At: at(f), Class: core.NewGlobal(f.Pos, "Set")}
	if len(items) > 0 {
		set.Args = []core.Node{&core.Array{At: at(f), Items: items}}
	}
	return set
}

func regExp(f *reader.Form) core.Node { return &core.RegExp{At: at(f), Literal: f.Text} }

// spreadOperand returns the x of ...x or (... x), and nil for any other form.
func spreadOperand(f *reader.Form) *reader.Form {
	switch {
	case f.Kind == reader.Spread:
		return f.Items[0]
	case len(f.Items) == 2 && f.IsCall("..."):
		return f.Items[1]
	}
	return nil
}

func isSpread(f *reader.Form) bool { return spreadOperand(f) != nil }

// arguments expands forms among which spreads may stand.
func (x *expander) arguments(forms []*reader.Form) []core.Node {
	nodes := make([]core.Node, len(forms))
	for i, f := range forms {
		if operand := spreadOperand(f); operand != nil {
			nodes[i] = &core.Spread{At: at(f), Value: x.expr(operand)}
		} else {
			nodes[i] = x.expr(f)
			x.checkLoopValue(f, nodes[i], true)
		}
	}
	return nodes
}

func (x *expander) misplacedSpread(f *reader.Form) core.Node {
	if !isSpread(f) {
		return x.malformed(f, "form")
	}
	return x.errorf(source.MisplacedForm, f, "a spread can stand only in a collection literal or among the arguments of a call")
}

func (x *expander) object(f *reader.Form) core.Node {
	node := &core.Object{At: at(f), Properties: make([]core.Property, 0, len(f.Items))}
	for i := 0; i < len(f.Items); i++ {
		var property core.Property
		switch entry := f.Items[i]; {
		case entry.Is("=") && i+1 < len(f.Items) && isDestructuring(f.Items[i+1]): // short for =: [x]
			i++
			property = core.Property{Key: writtenKey(entry), Value: x.expr(f.Items[i])}
		case entry.Is("=") && i+1 < len(f.Items):
			i++
			x.report(source.MisplacedForm.Errorf(entry, "= gives a default, and can stand in a map only when the map is a pattern").
				WithHint("write a colon between a key and its value: {key: value}"))
			continue
		case entry.Kind == reader.Entry:
			property.Key = x.propertyKey(entry.Items[0])
			property.Value = x.propertyValue(entry.Items[1])
		case isSpread(entry):
			property.Value = x.expr(spreadOperand(entry))
		case entry.Is("&") || entry.IsCall("="):
			x.errorf(source.MisplacedForm, entry, "%s can stand in a map only when the map is a pattern", show(entry))
			continue
		case entry.Kind == reader.Symbol:
			x.indexKey(entry)
			property = core.Property{Key: core.NewString(entry.Pos, entry.Text), Value: x.expr(entry)}
		default:
			x.errorf(source.BadMapEntry, entry, "the key %s has no value", show(entry))
			continue
		}
		node.Properties = append(node.Properties, property)
	}
	return node
}

// writtenKey returns the literal for a key that is not computed, and otherwise nil.
func writtenKey(key *reader.Form) *core.Literal {
	switch key.Kind {
	case reader.Symbol, reader.Keyword, reader.String:
		return core.NewString(key.Pos, key.Text)
	case reader.Number:
		return literal(key)
	case reader.BigInt:
		return core.NewString(key.Pos, key.Big().String())
	}
	return nil
}

func (x *expander) propertyKey(key *reader.Form) core.Node {
	if written := writtenKey(key); written != nil {
		x.indexKey(key)
		return written
	}
	if key.Kind != reader.Vector {
		return x.expr(key)
	}
	if len(key.Items) != 1 {
		return x.fail(source.MalformedForm.Errorf(key, "a computed key holds exactly one form").WithHint("write [key]: value"))
	}
	return x.expr(key.Items[0])
}

// propertyValue expands a value that is stored in an object, where a fn is a method of that object.
func (x *expander) propertyValue(f *reader.Form) core.Node {
	x.ownThis = f
	node := x.expr(f)
	x.ownThis = nil
	return node
}

// hashMap builds the object in place, which is what lets a spread stand for a key and a value.
func (x *expander) hashMap(f *reader.Form) core.Node {
	if !isKeysAndValues(f.Items[1:]) {
		return x.call(f, x.headOf(f))
	}
	x.logSyntax(f.Items[0])
	node := &core.Object{At: at(f)}
	for rest := f.Items[1:]; len(rest) > 0; {
		if operand := spreadOperand(rest[0]); operand != nil {
			node.Properties = append(node.Properties, core.Property{Value: x.expr(operand)})
			rest = rest[1:]
			continue
		}
		node.Properties = append(node.Properties, core.Property{Key: x.expr(rest[0]), Value: x.propertyValue(rest[1])})
		rest = rest[2:]
	}
	return node
}

func isKeysAndValues(forms []*reader.Form) bool {
	wantValue := false
	for _, f := range forms {
		if !isSpread(f) {
			wantValue = !wantValue
		} else if wantValue {
			return false
		}
	}
	return !wantValue
}
