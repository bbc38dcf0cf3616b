package core

// Children calls visit for each node directly inside n, the keys and defaults of its patterns
// included. Both sides of a Phase are children. Absent parts are skipped.
func Children(n Node, visit func(Node)) {
	each := func(nodes ...Node) {
		for _, child := range nodes {
			if child != nil {
				visit(child)
			}
		}
	}
	switch n := n.(type) {
	case *Template:
		each(n.Values...)
	case *Array:
		each(n.Items...)
	case *Object:
		for _, property := range n.Properties {
			each(property.Key, property.Value)
		}
	case *Spread:
		each(n.Value)
	case *Phase:
		each(n.RunTime, n.CompileTime)
	case *Unary:
		each(n.Operand)
	case *Binary:
		each(n.Left, n.Right)
	case *Assign:
		each(n.Target, n.Value)
	case *Destructure:
		each(n.Value)
		PatternNodes(n.Target, visit)
	case *Member:
		each(n.Object, n.Key)
	case *Call:
		each(n.Callee)
		each(n.Args...)
	case *New:
		each(n.Class)
		each(n.Args...)
	case *Chain:
		each(n.Head)
		for _, step := range n.Steps {
			each(step.Args...)
		}
	case *DynamicImport:
		each(n.Specifier, n.Options)
	case *Block:
		each(n.Body...)
	case *Let:
		each(n.Init)
		PatternNodes(n.Target, visit)
	case *Function:
		PatternNodes(&ArrayPattern{Elements: n.Params, Rest: n.Rest}, visit)
		each(n.Body)
	case *Class:
		each(n.Extends)
		for _, member := range n.Members {
			each(member.Key, member.Value)
		}
	case *If:
		each(n.Test, n.Then, n.Else)
	case *Loop:
		each(n.Body)
	case *Recur:
		each(n.Args...)
	case *While:
		each(n.Test, n.Body)
	case *Count:
		each(n.From, n.To, n.Step, n.Body)
	case *ForOf:
		each(n.Source)
		PatternNodes(n.Target, visit)
		each(n.Body)
	case *Labeled:
		each(n.Body)
	case *Exit:
		each(n.Value)
	case *Return:
		each(n.Value)
	case *Throw:
		each(n.Value)
	case *Try:
		each(n.Body, n.Catch, n.Finally)
	case *Await:
		each(n.Value)
	case *Yield:
		each(n.Value)
	case *MatchScope:
		each(n.Body)
	}
}

// PatternNodes calls visit for each key, default and place in p, which may be nil.
func PatternNodes(p Pattern, visit func(Node)) {
	if place, ok := p.(*Place); ok {
		visit(place.Target)
	}
	elements, rest := PatternParts(p)
	for _, element := range elements {
		if element.Key != nil {
			visit(element.Key)
		}
		if element.Default != nil {
			visit(element.Default)
		}
		PatternNodes(element.Target, visit)
	}
	if rest != nil {
		PatternNodes(rest, visit)
	}
}

// PatternBindings calls visit for each name that p binds. p may be nil.
func PatternBindings(p Pattern, visit func(*Binding)) {
	if b, ok := p.(*Binding); ok {
		visit(b)
		return
	}
	elements, rest := PatternParts(p)
	for _, element := range elements {
		PatternBindings(element.Target, visit)
	}
	if rest != nil {
		PatternBindings(rest, visit)
	}
}

// PatternParts returns the elements and the rest of an array or object pattern.
func PatternParts(p Pattern) (elements []Element, rest Pattern) {
	switch p := p.(type) {
	case *ArrayPattern:
		return p.Elements, p.Rest
	case *ObjectPattern:
		return p.Elements, p.Rest
	}
	return nil, nil
}

// DefinedFunctions calls visit for the functions that a form of a block defines: itself if it is declared,
// the anonymous one that it names, or the methods of the class that it declares.
func DefinedFunctions(form Node, visit func(*Function)) {
	switch form := form.(type) {
	case *Function:
		if form.Declared {
			visit(form)
		}
	case *Let:
		if f, ok := form.Init.(*Function); ok && f.Name == nil {
			visit(f)
		} else if class, ok := form.Init.(*Class); ok && class.Name == form.Target && !form.Hoisted {
			for _, member := range class.Members {
				if member.Kind != Field {
					visit(member.Value.(*Function))
				}
			}
		}
	}
}
