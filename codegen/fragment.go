package codegen

import (
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// Fragment returns the code of some forms alone, for people to read. What they use is named and not
// defined. If the last has a value, that is the last statement.
func Fragment(forms *core.Block, library core.Library) string {
	c := newLowerer(Options{Library: library})
	c.analyse(forms)
	if len(forms.Body) == 0 || hasNoValue(forms.Body[len(forms.Body)-1]) {
		c.blockBody(forms, effect)
	} else {
		c.emit(evaluate(c.blockValue(forms)))
	}
	body := c.takeScope(0)
	return strings.TrimSpace(c.print(&js.Program{Body: append(c.helpers, body...)}, nil, nil).Code)
}

// hasNoValue reports whether n is a declaration, or ends in a form whose value is always nil.
func hasNoValue(n core.Node) bool {
	switch n := n.(type) {
	case *core.Let, *core.While, *core.Count, *core.ForOf, *core.Throw:
		return true
	case *core.Function:
		return n.Declared
	case *core.Block:
		return len(n.Body) > 0 && hasNoValue(n.Body[len(n.Body)-1])
	}
	return false
}
