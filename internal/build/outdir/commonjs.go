package outdir

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
)

// Node guesses the named exports of CommonJS from its text, and misses many, such as those of
// module.exports = { a: 1 }. A bundler looks at the value. So that a tree does what a bundle does,
// the names that HQL asks for are spelled out at the end of the file, in code that never runs.

// findWantedExports tells each CommonJS unit which of its exports HQL names.
func (t *tree) findWantedExports() {
	if !t.IsESM() {
		return
	}
	for _, u := range t.units {
		if u.module == nil {
			continue
		}
		for _, statement := range u.module.Core().Imports {
			if t.IsExternal(statement.Specifier) {
				continue
			}
			target := t.byPath[u.module.Resolve(statement.Specifier)]
			if target == nil || target.foreign == nil || !target.commonJS {
				continue
			}
			for _, name := range statement.Names {
				target.want(name.External)
			}
			if statement.Namespace != nil {
				eachMember(u.module.Core().Body, statement.Namespace, target.want)
			}
		}
	}
}

func (f *foreign) want(export string) {
	if f.wanted == nil {
		f.wanted = map[string]bool{}
	}
	if export != "default" {
		f.wanted[export] = true
	}
}

// eachMember visits the names that n reads from a namespace.
func eachMember(n core.Node, namespace *core.Binding, visit func(name string)) {
	isNamespace := func(n core.Node) bool {
		ref, ok := n.(*core.Ref)
		return ok && ref.Binding == namespace
	}
	switch n := n.(type) {
	case *core.Member:
		if key, ok := n.Key.(*core.Literal); ok && key.Kind == core.String && isNamespace(n.Object) {
			visit(key.Text)
		}
	case *core.Chain:
		if isNamespace(n.Head) {
			visit(n.Steps[0].Name)
		}
	}
	core.Children(n, func(child core.Node) { eachMember(child, namespace, visit) })
}

// exportsAnnotation returns the text that shows Node the wanted exports.
func (f *foreign) exportsAnnotation() string {
	if len(f.wanted) == 0 {
		return ""
	}
	var assignments strings.Builder
	for _, name := range slices.Sorted(maps.Keys(f.wanted)) {
		key, _ := json.Marshal(name) // a string cannot fail
		assignments.WriteString("exports[" + string(key) + "] = ")
	}
	return "\n// Names the exports for Node.\n;0 && (" + assignments.String() + "0);\n"
}
