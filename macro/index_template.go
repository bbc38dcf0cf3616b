package macro

import (
	"slices"

	"github.com/hqlc/hqlc/reader"
)

// A template need never be expanded, or only in files that an editor has not opened. So the index
// also reads each one by itself. A symbol is a pattern variable, or is bound by one of the
// template's built-in forms, or else means what it does where the macro is defined.

// A templateReader indexes the templates of one module.
type templateReader struct {
	*expander
	ix        *Index
	read      map[*reader.Form]bool // the backquotes that stand in the holes of others
	variables map[key]*Name         // of the current rule
	bound     []*Name               // by the template, around the current form
	gensyms   map[string]*Name
	inRules   bool
}

func (x *expander) indexTemplates() {
	r := templateReader{expander: x, ix: x.module.index, read: map[*reader.Form]bool{}, inRules: true}
	for _, indexed := range r.ix.rules {
		x.scope = indexed.scope
		r.rules(indexed)
	}
	x.scope, r.inRules, r.variables = x.module.top, false, nil
	for _, t := range slices.Backward(x.module.templates) { // an outer one is finished last
		if root := t.root.form; t.resolved && !r.read[root] {
			r.bound, r.gensyms = nil, map[string]*Name{}
			r.form(root)
		}
	}
}

func (r *templateReader) rules(indexed indexedRules) {
	read, clauses := r.form, indexed.spec.Items[1:]
	if slices.ContainsFunc(r.topMacros, func(m *macro) bool { return m.isPattern && slices.Contains(m.definition.Items, indexed.spec) }) {
		read = r.bind
	}
	for i, rule := range clauses[slices.IndexFunc(clauses, isBracketed)+1:] {
		r.bound, r.variables = nil, map[key]*Name{}
		for _, symbol := range indexed.rules.Variables(i) {
			name := r.ix.newName(symbol, nil)
			name.kind, r.variables[key{symbol.Text, symbol.Mark}] = ParameterName, name
		}
		pattern, template := rule.Items[len(rule.Items)-2], rule.Items[len(rule.Items)-1]
		for _, part := range pattern.Items[min(1, len(pattern.Items)):] {
			r.patternVariables(part, true)
		}
		r.patternVariables(template, false)
		read(template)
	}
}

func (r *templateReader) variable(symbol *reader.Form) *Name {
	return r.variables[key{symbol.Text, symbol.Mark}]
}

// patternVariables indexes those in f, wherever they stand.
func (r *templateReader) patternVariables(f *reader.Form, declares bool) {
	if name := r.variable(f); name != nil && f.Kind == reader.Symbol {
		r.ix.add(Use{Name: name, Place: r.ix.placeOf(f), Pos: f.Pos, Declares: declares}, nil)
	}
	for _, part := range f.Items {
		r.patternVariables(part, declares)
	}
}

func (r *templateReader) guess(symbol *reader.Form, name *Name, declares bool) {
	u := r.ix.use(symbol, name)
	u.Guessed, u.Declares = symbol.Written(), declares // of a copy, nothing better will be known
	r.ix.add(u, nil)
}

func (r *templateReader) forms(forms []*reader.Form) {
	for _, f := range forms {
		r.form(f)
	}
}

func (r *templateReader) form(f *reader.Form) {
	switch {
	case f.Kind == reader.Symbol:
		r.symbol(f)
	case f.Kind == reader.Path && f.Items[0].Kind == reader.Symbol:
		if r.symbol(f.Items[0]) {
			r.indexPath(f, f.Written())
		}
	case isTextKey(f, 0):
		r.form(f.Items[1])
	case f.IsCall("quote"):
	case r.isHole(f):
		r.hole(f)
	case f.Kind == reader.List && len(f.Items) > 1 && f.Items[0].Kind == reader.Symbol:
		r.list(f)
	default:
		r.forms(f.Items)
	}
}

func (r *templateReader) isHole(f *reader.Form) bool {
	return !r.inRules && (isUnquote(f) || isSplice(f))
}

// hole reads the backquotes in compile-time code, which see what the template around them binds.
func (r *templateReader) hole(f *reader.Form) {
	if isTemplate(f) {
		r.read[f.Items[1]] = true
		r.form(f.Items[1])
		return
	}
	for _, part := range f.Items {
		r.hole(part)
	}
}

// symbol indexes a use, and reports whether it is of something outside the template.
func (r *templateReader) symbol(f *reader.Form) (free bool) {
	if r.variable(f) != nil || r.gensym(f) {
		return false
	}
	for _, name := range slices.Backward(r.bound) {
		if name.Text == f.Text {
			r.guess(f, name, false)
			return false
		}
	}
	r.guess(f, r.ix.nameOf(f.Text, r.lookup(f)), false)
	return true
}

// gensym indexes f if it is an x# of a backquote.
func (r *templateReader) gensym(f *reader.Form) bool {
	if r.inRules || !isAutoGensym(f) {
		return false
	}
	if name := r.gensyms[f.Text]; name != nil {
		r.guess(f, name, false)
	} else {
		r.gensyms[f.Text] = r.declare(f)
	}
	return true
}

func (r *templateReader) declare(symbol *reader.Form) *Name {
	name := r.ix.newName(symbol, nil)
	r.guess(symbol, name, true)
	return name
}

// bind reads a name, a parameter list, or a pattern of let or match.
func (r *templateReader) bind(f *reader.Form) {
	switch {
	case r.isHole(f):
		r.hole(f)
	case f.Kind == reader.Symbol:
		if r.variable(f) == nil && !r.gensym(f) && r.unbindable(f) == nil && f.Text != "_" {
			r.bound = append(r.bound, r.declare(f))
		}
	case f.Kind == reader.Entry:
		r.bind(f.Items[1])
	case f.Kind == reader.Typed, f.Kind == reader.Spread:
		r.bind(f.Items[0])
		r.forms(f.Items[1:])
	case f.Kind == reader.List || f.Kind == reader.Path: // a default, a predicate or a constant
		r.form(f)
	default:
		r.bindAll(f.Items)
	}
}

func (r *templateReader) bindAll(forms []*reader.Form) {
	for i, f := range forms {
		if i > 0 && forms[i-1].Is("=") {
			r.form(f)
		} else {
			r.bind(f)
		}
	}
}

// list reads a form with a name at its head. What it declares for the forms after it stays bound.
func (r *templateReader) list(f *reader.Form) {
	head, operands := f.Items[0], f.Items[1:]
	r.symbol(head)
	if head.Is("async") && len(operands) > 1 {
		head, operands = operands[0], operands[1:]
	}
	first, outer := operands[0], len(r.bound)
	switch head.Text {
	case "let", "var", "const", "def":
		if first.Kind != reader.List || r.isHole(first) {
			if len(operands) <= 2 || first.Kind != reader.Vector {
				r.forms(operands[1:])
				r.bind(first)
				return
			}
		}
		fallthrough
	case "loop", "if-let", "when-let", "if-some", "when-some", "dotimes", "for-of", "for-await-of":
		for pair := range slices.Chunk(first.Items, 2) {
			r.forms(pair[1:])
			r.bind(pair[0])
		}
		operands = operands[1:]
	case "for":
		if isBracketed(first) && len(first.Items) > 0 {
			r.forms(first.Items[1:])
			r.bind(first.Items[0])
			operands = operands[1:]
		}
	case "fn", "fn*", "defn", "macro", "define-syntax", "=>":
		if !head.Is("=>") && (!isParameterList(first) || r.isHole(first)) {
			r.bind(first)
			operands, outer = operands[1:], len(r.bound)
		}
		if len(operands) > 1 && operands[0].Kind == reader.Vector {
			r.bind(operands[0])
			operands = operands[1:]
		}
	case "class", "enum":
		if first.Kind != reader.List && !first.Is("extends") || r.isHole(first) {
			r.bind(first)
			operands, outer = operands[1:], len(r.bound)
		}
		for i, f := range operands {
			if f.Kind == reader.List && !r.isHole(f) && (i == 0 || !operands[i-1].Is("extends")) {
				r.member(f.Items)
			} else {
				r.form(f)
			}
		}
		operands = nil
	case "catch", "case":
		if len(operands) > 1 && first.Kind != reader.List {
			r.bind(first)
			operands = operands[1:]
		}
	}
	r.forms(operands)
	r.bound = r.bound[:outer]
}

// member reads one of a class or an enum. Its keywords and its own name are no variables.
func (r *templateReader) member(words []*reader.Form) {
	outer, named := len(r.bound), false
	for len(words) > 0 && plainName(words[0]) != nil && !named {
		named = !slices.Contains([]string{"static", "async", "fn", "fn*", "getter", "setter", "var", "let", "const", "case"}, words[0].Text)
		words = words[1:]
	}
	if len(words) > 1 && words[0].Kind == reader.Vector {
		r.bind(words[0])
		words = words[1:]
	}
	r.forms(words)
	r.bound = r.bound[:outer]
}
