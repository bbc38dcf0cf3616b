package macro

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
)

// React calls whatever an effect returns, and Immer takes what a recipe returns for the new state,
// unless that is undefined. A JavaScript function with no return gives undefined, but one in HQL
// gives the value of its last form, which is often nil.

var effectHooks = []string{"useEffect", "useLayoutEffect", "useInsertionEffect"}

// isPackage reports whether a statement imports the npm package of that name.
func isPackage(statement *core.Import, name string) bool {
	specifier := strings.TrimPrefix(statement.Specifier, "npm:")
	return specifier == name || strings.HasPrefix(specifier, name+"@")
}

// checkEffects looks at the effects and recipes of a file that imports their libraries.
func (x *expander) checkEffects() {
	x.eachCallOf("react", func(name string, args []core.Node) {
		if slices.Contains(effectHooks, name) {
			x.checkEffect(args[0])
		}
	})
	x.eachCallOf("immer", func(name string, args []core.Node) {
		if name == "produce" || name == "produceWithPatches" {
			for _, arg := range args[:min(len(args), 2)] {
				x.checkRecipe(arg)
			}
		}
	})
}

// eachCallOf visits the calls, with arguments, of what a package exports.
func (x *expander) eachCallOf(pack string, check func(name string, args []core.Node)) {
	exports := map[*core.Binding]string{}
	for _, statement := range x.module.core.Imports {
		if !isPackage(statement, pack) {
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
			check(name, call.Args)
		}
		core.Children(n, visit)
	}
	visit(x.module.core.Body)
}

// ownFunction returns the function of this file that n is or names, or nil.
func (x *expander) ownFunction(n core.Node) *core.Function {
	if ref, ok := n.(*core.Ref); ok && ref.Binding.Owner == x.module.core && !ref.Binding.Assigned {
		n = ref.Binding.Init
	}
	fn, _ := n.(*core.Function)
	return fn
}

func (x *expander) checkRecipe(recipe core.Node) {
	fn, file := x.ownFunction(recipe), x.module.core.File
	if fn == nil {
		return
	}
	var culprit core.Node
	eachReturned(fn, func(result *core.Node) {
		switch n := (*result).(type) {
		case *core.If, *core.Block, *core.While, *core.Count, *core.ForOf, *core.Assign:
			culprit = cmp.Or(culprit, n)
		case *core.Literal: // a nil that is spelled out is meant
			if n.Kind == core.Null && strings.HasPrefix(file.Text[file.Offset(n.Position()):], "(") {
				culprit = cmp.Or(culprit, *result)
			}
		}
	})
	if culprit != nil {
		x.report(source.RecipeResult.Warnf(culprit.Position(), "this recipe gives the value of this form, which Immer takes for the new state").
			WithHint("end the function with undefined"))
	}
}

func (x *expander) checkEffect(effect core.Node) {
	fn := x.ownFunction(effect)
	if fn == nil {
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
