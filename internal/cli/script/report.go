package script

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/macro"
)

// PrintValue returns a function, for use in m, that prints its argument as print does or as JSON.
func PrintValue(m *core.Module, asJSON bool) core.Node {
	printer := core.NewRef(0, macro.Library().Lookup("print"))
	if !asJSON {
		return printer
	}
	value := m.NewBinding("value", core.Temporary, 0)
	text := core.NewCall(core.NewMember(core.NewGlobal(0, "JSON"), "stringify"), core.NewRef(0, value))
	return &core.Function{Params: []core.Element{{Target: value}}, Body: core.NewCall(printer, text), Arrow: true, LexicalThis: true}
}
