package format

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/hqlc/hqlc/reader"
	"github.com/hqlc/hqlc/stdlib"
)

// styles finds the style of a head from the definition of its macro. It runs no macro, and
// knows nothing of scopes: a macro that is defined anywhere in a file sets the style throughout.
type styles struct {
	forms    []*reader.Form
	imports  Imports
	own      map[string]*style
	known    map[[2]string]*style
	searched map[search]bool // as exports may be passed round a cycle
}

// A search is for a name in the file that starts with a form.
type search struct {
	file *reader.Form
	name string
}

func newStyles(forms []*reader.Form, imports Imports) *styles {
	s := &styles{forms: forms, imports: imports, own: map[string]*style{}, known: map[[2]string]*style{}}
	for _, f := range forms {
		if f = withoutExport(f); (f.IsCall("fn") || f.IsCall("defn")) && len(f.Items) > 1 {
			s.own[f.Items[1].Text] = callStyle // it hides a built-in macro
		}
	}
	defineAll(s.own, forms)
	return s
}

// named returns the style of a name, or of a member such as ".m" of the namespace with that name.
func (s *styles) named(name, member string) *style {
	key := [2]string{name, member}
	found := s.known[key]
	if found != nil {
		return found
	}
	if s.searched = map[search]bool{}; member != "" {
		found = s.ofMember(name, member[1:])
	} else if found = cmp.Or(coreStyle(name), s.own[name]); found == nil {
		found = cmp.Or(s.imported(s.forms, s.imports, name), builtInStyle(name))
	}
	s.known[key] = cmp.Or(found, callStyle)
	return s.known[key]
}

// builtIns has the text of each of the library's macros.
var builtIns = sync.OnceValue(func() map[string]string {
	texts := map[string]string{}
	for form := range stdlib.Forms() {
		if form.Head == "define-syntax" || form.Head == "macro" {
			texts[form.Name] = form.Text
		}
	}
	return texts
})

func builtInStyle(name string) *style {
	text, found := builtIns()[name]
	if !found {
		return nil
	}
	forms, _ := reader.Read(text)
	return definedBy(forms, name)
}

// defineAll notes the styles of the macros in forms, at any depth.
func defineAll(styles map[string]*style, forms []*reader.Form) {
	for _, f := range forms {
		if len(f.Items) < 2 {
			defineAll(styles, f.Items)
			continue
		}
		switch name := f.Items[1]; {
		case f.IsCall("macro") && name.Kind == reader.Symbol:
			if at := slices.IndexFunc(f.Items, isCollection); at > 0 {
				styles[name.Text] = ofParameters(f.Items[at].Items, nil)
			}
		case f.IsCall("define-syntax"):
			defineRules(styles, name, f.Items[len(f.Items)-1])
		case f.IsCall("let-syntax") || f.IsCall("letrec-syntax"):
			for _, binding := range name.Items {
				if len(binding.Items) == 2 {
					defineRules(styles, binding.Items[0], binding.Items[1])
				}
			}
		}
		defineAll(styles, f.Items)
	}
}

// ofParameters returns the style for a macro's parameters, or for a pattern without its head. It has a body if
// it takes some forms and then any number more, or one that it calls body.
func ofParameters(parameters, literals []*reader.Form) *style {
	rest := slices.IndexFunc(parameters, func(f *reader.Form) bool { return f.Is("&") || f.Is(".") || f.Kind == reader.Spread })
	last := len(parameters) - 1
	switch {
	case rest >= 0 || last < 0:
	case isEllipsis(parameters[last]):
		rest = last - 1
	case parameters[last].Is("body"):
		rest = last
	}
	if rest <= 0 {
		return callStyle
	}
	found := *bodyStyle
	found.bindings = 1 + slices.IndexFunc(parameters[:rest], func(f *reader.Form) bool {
		return f.Kind == reader.List && !isClause(f, literals) || f.Is("bindings") || f.Is("binding") || f.Is("params")
	})
	return &found
}

// isClause reports whether a literal heads a pattern.
func isClause(pattern *reader.Form, literals []*reader.Form) bool {
	return slices.ContainsFunc(literals, func(literal *reader.Form) bool { return pattern.IsCall(literal.Text) })
}

func isEllipsis(f *reader.Form) bool {
	return f.Kind == reader.Symbol && (strings.HasPrefix(f.Text, "..") || f.Text == "___")
}

// defineRules notes the style of a syntax-rules macro, and of each kind of clause that a literal heads.
func defineRules(styles map[string]*style, name, spec *reader.Form) {
	at := slices.IndexFunc(spec.Items, isCollection)
	if !spec.IsCall("syntax-rules") || at < 0 {
		return
	}
	literals := spec.Items[at].Items
	define := func(name string, pattern *reader.Form) {
		if styles[name] == nil || !styles[name].body {
			styles[name] = ofParameters(pattern.Items[1:], literals)
		}
	}
	for _, rule := range spec.Items[at+1:] {
		if len(rule.Items) == 0 || len(rule.Items[0].Items) == 0 {
			continue
		}
		define(name.Text, rule.Items[0])
		for _, clause := range rule.Items[0].Items[1:] {
			if isClause(clause, literals) && coreStyle(clause.Items[0].Text) == nil && ofParameters(clause.Items[1:], literals).body {
				define(clause.Items[0].Text, clause)
			}
		}
	}
}

// origin returns the specifier of (import ... from "m") or (export ... from "m"), or "".
func origin(f *reader.Form, head string) string {
	if f.IsCall(head) && len(f.Items) > 3 && f.Items[2].Is("from") && f.Items[3].Kind == reader.String {
		return f.Items[3].Text
	}
	return ""
}

// original returns the name that a list such as [a, b as c] turns into the given one, or "".
func original(names *reader.Form, name string) string {
	for items := names.Items; len(items) > 0 && names.Kind == reader.Vector; items = items[1:] {
		first := items[0]
		if len(items) > 2 && items[1].Is("as") {
			items = items[2:]
		}
		if items[0].Is(name) {
			return first.Text
		}
	}
	return ""
}

func (s *styles) imported(forms []*reader.Form, imports Imports, name string) *style {
	for _, f := range forms {
		if specifier := origin(f, "import"); specifier != "" {
			if external := original(f.Items[1], name); external != "" {
				return s.exported(imports, specifier, external)
			}
		}
	}
	return nil
}

func (s *styles) ofMember(namespace, name string) *style {
	for _, f := range s.forms {
		if specifier := origin(f, "import"); specifier != "" && f.Items[1].Is(namespace) {
			return s.exported(s.imports, specifier, name)
		}
	}
	return nil
}

// exported returns the style of the macro that a module exports under a name, or nil.
func (s *styles) exported(imports Imports, specifier, name string) *style {
	if strings.HasPrefix(specifier, "@hql/") {
		return builtInStyle(name)
	}
	if imports == nil {
		return nil
	}
	forms, imports := imports(specifier)
	if len(forms) == 0 || s.searched[search{forms[0], name}] {
		return nil
	}
	s.searched[search{forms[0], name}] = true
	for _, f := range forms {
		if !f.IsCall("export") || len(f.Items) < 2 {
			continue
		}
		var found *style
		switch what, specifier := f.Items[1], origin(f, "export"); {
		case specifier != "" && what.Is("*"):
			found = s.exported(imports, specifier, name)
		case what.Kind == reader.List:
			found = definedBy([]*reader.Form{what}, name)
		case original(what, name) == "":
		case specifier != "":
			found = s.exported(imports, specifier, original(what, name))
		default:
			found = cmp.Or(definedBy(forms, original(what, name)), s.imported(forms, imports, original(what, name)))
		}
		if found != nil {
			return found
		}
	}
	return nil
}

func withoutExport(f *reader.Form) *reader.Form {
	if f.IsCall("export") && len(f.Items) == 2 {
		return f.Items[1]
	}
	return f
}

// definedBy returns the style that one of some top-level forms defines for a name, or nil.
func definedBy(forms []*reader.Form, name string) *style {
	for _, f := range forms {
		if f = withoutExport(f); len(f.Items) > 1 && f.Items[1].Is(name) {
			defined := map[string]*style{}
			defineAll(defined, []*reader.Form{f})
			return defined[name]
		}
	}
	return nil
}
