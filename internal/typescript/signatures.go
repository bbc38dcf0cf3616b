package typescript

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/hqlc/hqlc/internal/annotation"
	"github.com/hqlc/hqlc/internal/core"
)

// signatures returns each way of calling fn, as <T>(x: T): U.
func (m *module) signatures(fn *core.Function) (all []string) {
	for _, overload := range overloadsOf(&m.Types, fn) {
		all = append(all, m.text(overload))
	}
	if all != nil {
		return all
	}
	for _, arity := range m.aritiesOf(fn) {
		all = append(all, m.text(m.Types.Parameters[fn])+m.parameterList(arity)+": "+m.resultType(fn, arity))
	}
	return all
}

// aritiesOf returns the clauses of fn in the order in which they are tried, or else fn alone.
func (m *module) aritiesOf(fn *core.Function) []*core.Function {
	arities := slices.Clone(m.Types.Arities[fn])
	if i := slices.IndexFunc(arities, func(arity *core.Function) bool { return arity.Rest != nil }); i >= 0 {
		variadic := arities[i]
		arities = append(slices.Delete(arities, i, i+1), variadic)
	}
	if arities == nil {
		return []*core.Function{fn}
	}
	return arities
}

func (m *module) resultAnnotation(fn, arity *core.Function) *core.Type {
	return cmp.Or(m.Types.Of[arity], m.Types.Of[fn])
}

// resultType lets the annotation of an async function leave out its Promise.
func (m *module) resultType(fn, arity *core.Function) string {
	written := m.text(m.resultAnnotation(fn, arity))
	switch {
	case fn.Generator && fn.Async:
		return cmp.Or(written, m.global("AsyncGenerator")+"<any, any, any>")
	case fn.Generator:
		return cmp.Or(written, m.global("Generator")+"<any, any, any>")
	case fn.Async && !strings.HasPrefix(written, "Promise<"):
		return m.global("Promise") + "<" + cmp.Or(written, "any") + ">"
	}
	return cmp.Or(written, "any")
}

// requiredCount returns how many parameters come before those that may all be left out.
func (m *module) requiredCount(fn *core.Function) int {
	count := len(fn.Params)
	for ; count > 0; count-- {
		param := fn.Params[count-1]
		if t := m.Types.Of[param.Target]; param.Default == nil && (t == nil || !t.Optional) {
			break
		}
	}
	return count
}

func (m *module) parameterList(fn *core.Function) string {
	var list []string
	taken := map[string]bool{}
	name := func(target core.Pattern) string {
		name := "arg"
		if b, ok := target.(*core.Binding); ok {
			name = core.Spelling(b.Name)
		} else if _, ok := target.(*core.ObjectPattern); ok {
			name = "options"
		}
		for taken[name] {
			name += strconv.Itoa(len(list) + 1)
		}
		taken[name] = true
		return name
	}
	required := m.requiredCount(fn)
	for i, param := range fn.Params {
		switch t := m.elementType(param); {
		case i >= required:
			list = append(list, name(param.Target)+"?: "+t)
		case param.Default != nil && t != "any":
			list = append(list, name(param.Target)+": ("+t+") | undefined")
		default:
			list = append(list, name(param.Target)+": "+t)
		}
	}
	if fn.Rest != nil {
		list = append(list, "..."+name(fn.Rest)+": "+m.restType(fn.Rest))
	}
	return "(" + strings.Join(list, ", ") + ")"
}

// restType takes a primitive type for that of each item, since it cannot be that of them all.
func (m *module) restType(rest core.Pattern) string {
	switch t := m.text(m.Types.Of[rest]); {
	case t == "":
		return "any[]"
	case annotation.IsKeyword(t):
		return t + "[]"
	default:
		return t
	}
}

// elementType returns the type of a parameter, or of a part of a pattern.
func (m *module) elementType(e core.Element) string {
	if t := m.Types.Of[e.Target]; t != nil {
		return m.text(t)
	}
	defaults, isMap := e.Default.(*core.Object)
	switch target := e.Target.(type) {
	case *core.Binding:
		if _, isArray := bare(e.Default).(*core.Array); isArray {
			return "any[]"
		}
		return cmp.Or(primitiveOf(e.Default, nil, ""), "any")
	case *core.ObjectPattern:
		if isOptions := isMap && len(defaults.Properties) == 0; isOptions || isAnnotated(&m.Types, target) {
			return m.objectPatternType(target, isOptions)
		}
	case *core.ArrayPattern:
		if isAnnotated(&m.Types, target) {
			return m.arrayPatternType(target)
		}
	}
	return "any"
}

func (m *module) objectPatternType(pattern *core.ObjectPattern, allOptional bool) string {
	var members []string
	isOpen := pattern.Rest != nil
	for _, e := range pattern.Elements {
		switch key, ok := e.Key.(*core.Literal); {
		case !ok:
			isOpen = true
		case allOptional || e.Default != nil:
			members = append(members, memberKey(key)+"?: "+m.elementType(e))
		default:
			members = append(members, memberKey(key)+": "+m.elementType(e))
		}
	}
	if isOpen {
		members = append(members, "[key: string]: any")
	}
	return "{ " + strings.Join(members, "; ") + " }"
}

func (m *module) arrayPatternType(pattern *core.ArrayPattern) string {
	var items []string
	required := m.requiredCount(&core.Function{Params: pattern.Elements})
	for i, e := range pattern.Elements {
		if items = append(items, m.elementType(e)); i >= required {
			items[i] = "(" + items[i] + ")?"
		}
	}
	return "readonly [" + strings.Join(append(items, "..."+m.restType(pattern.Rest)), ", ") + "]"
}
