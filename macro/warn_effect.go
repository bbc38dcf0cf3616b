package macro

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
)

// React calls whatever an effect returns, unless that is undefined. A JavaScript function with no
// return gives undefined, but one in HQL gives the value of its last form, which is often nil.

var effectHooks = []string{"useEffect", "useLayoutEffect", "useInsertionEffect"}

// checkEffects looks at the effects of a file that imports React.
func (x *expander) checkEffects() {
	exports := map[*core.Binding]string{}
	for _, statement := range x.module.core.Imports {
		if statement.Specifier != "react" && !strings.HasPrefix(statement.Specifier, "npm:react@") && statement.Specifier != "npm:react" {
			continue
		}
		exports[statement.Namespace] = "default"
		for _, name := range statement.Names {
			exports[name.Local] = name.External
		}
	}
	if len(exports) == 0 {
		return
	}
	exportAt := func(n core.Node) string {
		if ref, ok := n.(*core.Ref); ok {
			return exports[ref.Binding]
		}
		return ""
	}
	var visit func(core.Node)
	visit = func(n core.Node) {
		if call, ok := n.(*core.Call); ok && len(call.Args) > 0 {
			name := exportAt(call.Callee)
			if member, ok := call.Callee.(*core.Member); ok && exportAt(member.Object) == "default" {
				name = memberName(member)
			}
			if slices.Contains(effectHooks, name) {
				x.checkEffect(call.Args[0])
			}
		}
		core.Children(n, visit)
	}
	visit(x.module.core.Body)
}

func (x *expander) checkEffect(effect core.Node) {
	if ref, ok := effect.(*core.Ref); ok && ref.Binding.Owner == x.module.core && !ref.Binding.Assigned {
		effect = ref.Binding.Init
	}
	fn, ok := effect.(*core.Function)
	if !ok {
		return
	}
	warned := false
	warn := func(n core.Node, value, hint string) {
		if !warned {
			x.report(source.EffectResult.Warnf(n.Position(), "this effect can give %s, which React would call to clean up", value).WithHint("%s", hint))
		}
		warned = true
	}
	if fn.Async {
		warn(fn, "a promise", "call the async function from a plain one that ends with undefined")
	}
	const hint = "give a function or undefined in every case: (fn [] (when ready (start)) undefined)"
	eachReturned(fn, func(result *core.Node) {
		switch n := (*result).(type) {
		case *core.If, *core.Block, *core.While, *core.Count, *core.ForOf:
			warn(n, "nil", hint)
		case *core.Literal:
			if n.Kind == core.Null {
				warn(n, "nil", hint)
			}
		case *core.Assign:
			warn(n, "the value that it assigns", hint)
		}
	})
}
