package macro

import (
	"cmp"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
)

// Whose a value is, the program's or that of JavaScript code, as far as its form tells.

// noteForeign passes on to the names in target that their value is JavaScript's, if it is.
func noteForeign(target core.Pattern, value core.Node) {
	if isForeign(value) {
		core.PatternBindings(target, func(b *core.Binding) { b.Foreign = true })
	}
}

// isForeign reports whether n is a name, path or call whose root is imported from JavaScript. A
// function that ends in one counts as such a root, since all that it gives is JavaScript's.
func isForeign(n core.Node) bool {
	for n != nil {
		if b := variableOf(n); b != nil {
			return b.Resolved().Foreign || b.Kind == core.Global && b.Name == "require"
		}
		switch part := n.(type) {
		case *core.ImportMeta:
			return true
		case *core.DynamicImport:
			specifier, ok := part.Specifier.(*core.Literal)
			return !ok || !strings.HasSuffix(specifier.Text, ".hql") && !strings.HasSuffix(specifier.Text, ".json")
		}
		n = rootward(n)
	}
	return false
}

// rootward returns the part of a path or call that is one step nearer its root, or nil.
func rootward(n core.Node) core.Node {
	switch n := n.(type) {
	case *core.Member:
		return n.Object
	case *core.Chain:
		return cmp.Or(namespacedVariable(n.Head), n.Head)
	case *core.New:
		return n.Class
	case *core.Function:
		return n.Body
	case *core.Await:
		return n.Value
	case *core.Phase:
		return n.CompileTime
	case *core.Block:
		if len(n.Body) > 0 {
			return n.Body[len(n.Body)-1]
		}
	case *core.Call:
		if callee, ok := n.Callee.(*core.Ref); ok && callee.Binding.Name == "get" && callee.Binding.IsLibrary() && len(n.Args) == 2 {
			return n.Args[0]
		}
		return n.Callee
	}
	return nil
}

// declaredValue returns what b was declared with, or nil. That of a library definition may be in the making.
func declaredValue(b *core.Binding) core.Node {
	if b = b.Resolved(); b.IsLibrary() {
		return nil
	}
	return b.Init
}

// variableOf returns the variable that n names, also as a member of an HQL namespace, or nil.
func variableOf(n core.Node) *core.Binding {
	switch n := n.(type) {
	case *core.Ref:
		return n.Binding
	case *core.Phase:
		return variableOf(n.CompileTime)
	case *core.Member:
		return variableOf(namespacedVariable(n.Object))
	}
	return nil
}

// namespacedVariable returns the variable that is about to be read from n, if that is an HQL namespace, or nil.
func namespacedVariable(n core.Node) core.Node {
	if phase, ok := n.(*core.Phase); ok {
		if standIn, ok := phase.CompileTime.(*core.Object); ok && len(standIn.Properties) == 1 {
			return standIn.Properties[0].Value
		}
	}
	return nil
}

// maxAncestors stops the search for a class's ancestors, which may name one another.
const maxAncestors = 100

// isOwnClass reports whether n is sure to be a class of HQL's with no foreign ancestor.
func (x *expander) isOwnClass(n core.Node) bool { return isOwnClass(n, x.session != nil) }

// isOwnClass takes an assigned variable for what it was declared with only if redefinable is set.
func isOwnClass(n core.Node, redefinable bool) bool {
	for range maxAncestors {
		if class, ok := n.(*core.Class); ok {
			if n = class.Extends; n == nil {
				return true
			}
		} else if b := variableOf(n); b != nil && (!b.Resolved().Assigned || redefinable) {
			n = declaredValue(b)
		} else {
			return false
		}
	}
	return false
}
