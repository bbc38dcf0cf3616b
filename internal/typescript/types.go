package typescript

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// aliases are names that mean something else in an annotation, unless the module declares them or gives them arguments.
var aliases = map[string]string{
	"Int": "number", "Integer": "number", "Float": "number", "Double": "number", "Real": "number", "Number": "number",
	"String": "string", "Bool": "boolean", "Boolean": "boolean", "BigInt": "bigint", "Any": "any", "Void": "void",
	"Array": "any[]", "Map": "Map<any, any>", "Set": "Set<any>", "Promise": "Promise<any>", "Iterable": "Iterable<any>",
}

// text prints a type. A nil one gives nothing.
func (m *module) text(t *core.Type) string {
	if t == nil {
		return ""
	}
	var text strings.Builder
	for _, part := range t.Parts {
		switch part.Kind {
		case core.TypeSyntax:
			text.WriteString(part.Text)
		case core.TypeSpecifier:
			text.WriteString(js.Quote(m.rewrite(part.Text)))
		case core.TypeParameter:
			text.WriteString(core.Spelling(part.Text))
		default:
			text.WriteString(m.typeName(part))
		}
	}
	return text.String()
}

func (m *module) typeName(part core.TypePart) string {
	name := part.Text
	switch b := m.top[name]; {
	case m.declaresType(name) && part.Kind == core.TypeName:
	case b != nil:
		return m.need(b)
	case part.Kind == core.TypeValue:
	case name == "Seq":
		return m.fromLibrary(name)
	case aliases[name] != "" && !part.Applied:
		return aliases[name]
	}
	return core.Spelling(name)
}

func (m *module) declaresType(name string) bool {
	return slices.ContainsFunc(m.Types.Declarations, func(d *core.TypeDeclaration) bool { return d.Name == name && d.Kind <= core.Interface }) ||
		slices.ContainsFunc(m.Types.Imports, func(i core.TypeImport) bool { return i.As == name && !i.IsExport })
}

// need returns the identifier of a top-level name, which must then be declared.
func (m *module) need(b *core.Binding) string {
	m.needed = append(m.needed, b)
	return m.names[b]
}

// entityName returns n as a type may name it, if it is a top-level name, a global or a path from one; and otherwise "".
func (m *module) entityName(n core.Node) string {
	switch n := bare(n).(type) {
	case *core.Ref:
		switch b := n.Binding; {
		case b.Kind == core.Global:
			return m.global(b.Name)
		case b.IsLibrary():
			return m.fromLibrary(b.Name)
		case m.names[b] != "":
			return m.need(b)
		}
	case *core.Member:
		if name, _ := keyName(n.Key); core.IsIdentifierName(name) && !n.Private {
			if object := m.entityName(n.Object); object != "" {
				return object + "." + name
			}
		}
	}
	return ""
}

// literalText returns a primitive as TypeScript writes it.
func literalText(n *core.Literal) string {
	switch {
	case n.Kind == core.String:
		return js.Quote(n.Text)
	case n.Kind == core.BigInt:
		return n.Text + "n"
	case n.Kind != core.Number:
		return [...]string{core.Null: "null", core.Undefined: "undefined", core.True: "true", core.False: "false"}[n.Kind]
	case math.Abs(n.Number) < 1e21 && n.Number == math.Trunc(n.Number):
		return strconv.FormatFloat(n.Number, 'f', -1, 64)
	}
	return strings.NewReplacer("+Inf", "Infinity", "Inf", "Infinity").Replace(strconv.FormatFloat(n.Number, 'g', -1, 64))
}

// exactType is literalType, except that a primitive is its own type.
func (m *module) exactType(n core.Node) string {
	if literal, ok := bare(n).(*core.Literal); ok && literal.Kind > core.Undefined && !math.IsInf(literal.Number, 0) && !math.IsNaN(literal.Number) {
		return literalText(literal)
	}
	return m.literalType(n)
}

// literalType returns the type that n has on the face of it.
func (m *module) literalType(n core.Node) string {
	switch n := bare(n).(type) {
	case *core.RegExp:
		return m.global("RegExp")
	case *core.Array:
		if item := m.itemType(n); strings.Contains(item, " ") {
			return "(" + item + ")[]"
		} else {
			return item + "[]"
		}
	case *core.Object:
		return m.objectType(n)
	case *core.Function:
		return "{ " + strings.Join(m.signatures(n), "; ") + " }"
	case *core.Class:
		return anyClass
	case *core.New:
		return m.instanceType(n)
	case *core.Ref:
		return m.referenceType(n)
	}
	if kind := primitiveOf(n, nil, ""); kind != "" {
		return kind
	}
	return "any"
}

const anyClass = "new (...args: any[]) => any"

// referenceType gives the type of another name's value, unless that could be defined by this one.
func (m *module) referenceType(ref *core.Ref) string {
	b := ref.Binding
	if m.changes(b) || b.Kind == core.Global || b.Kind != core.Func && b.Owner == m.Module && b.Pos >= ref.Position() {
		return "any"
	}
	if name := m.entityName(ref); name != "" {
		return "typeof " + name
	}
	return "any"
}

func (m *module) itemType(array *core.Array) string {
	var types []string
	seen := map[string]bool{}
	for _, item := range array.Items {
		if t := m.literalType(item); !seen[t] {
			seen[t], types = true, append(types, t)
		}
	}
	if len(types) == 0 || seen["any"] || seen[anyClass] {
		return "any"
	}
	return strings.Join(types, " | ")
}

func (m *module) objectType(object *core.Object) string {
	var members []string
	isOpen, seen := len(object.Properties) == 0, map[string]bool{}
	for _, p := range slices.Backward(object.Properties) {
		key, ok := p.Key.(*core.Literal)
		switch {
		case !ok:
			isOpen = true
		case !seen[memberKey(key)]:
			t := "any" // if a later spread may replace it
			if seen[memberKey(key)] = true; !isOpen {
				t = m.literalType(p.Value)
			}
			members = append(members, memberKey(key)+": "+t)
		}
	}
	if slices.Reverse(members); isOpen {
		members = append(members, "[key: string]: any")
	}
	return "{ " + strings.Join(members, "; ") + " }"
}

func memberKey(key *core.Literal) string {
	if key.Kind == core.String || key.Kind == core.BigInt {
		return propertyName(key.Text)
	}
	return js.Quote(literalText(key))
}

// standardClasses gives the type arguments of the global classes whose instances are described.
var standardClasses = map[string]string{
	"Map": "<any, any>", "WeakMap": "<any, any>", "Set": "<any>", "WeakSet": "<any>", "Array": "<any>", "Promise": "<any>",
	"Date": "", "RegExp": "", "Error": "",
}

func (m *module) instanceType(n *core.New) string {
	class, isName := bare(n.Class).(*core.Ref)
	if !isName {
		return "any"
	}
	arguments, isStandard := standardClasses[class.Binding.Name]
	isStandard = isStandard && class.Binding.Kind == core.Global
	definition, types := m.definitionOf(class)
	_, isClass := definition.(*core.Class)
	switch name := m.entityName(class); {
	case name != "" && m.Types.Arguments[n.Class] != nil:
		return name + m.text(m.Types.Arguments[n.Class])
	case isStandard && class.Binding.Name == "Set" && len(n.Args) == 1:
		if items, ok := bare(n.Args[0]).(*core.Array); ok {
			arguments = "<" + m.itemType(items) + ">"
		}
		return name + arguments
	case isStandard:
		return name + arguments
	case name != "" && isClass:
		return name + anyArguments(types.Parameters[definition])
	}
	return "any"
}

// parameterNames lists the names in <T, U extends V>.
func parameterNames(parameters *core.Type) (names []string) {
	if parameters == nil {
		return nil
	}
	for i, part := range parameters.Parts {
		if part.Kind == core.TypeParameter && parameters.Parts[i-1].Text != "infer " && !strings.HasPrefix(parameters.Parts[i+1].Text, " in ") {
			names = append(names, core.Spelling(part.Text))
		}
	}
	return names
}

func angled(arguments []string) string {
	if len(arguments) == 0 {
		return ""
	}
	return "<" + strings.Join(arguments, ", ") + ">"
}

func anyArguments(parameters *core.Type) string {
	return angled(slices.Repeat([]string{"any"}, len(parameterNames(parameters))))
}
