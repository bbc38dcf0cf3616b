package macro

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
	"github.com/hqlc/hqlc/stdlib"
	"github.com/hqlc/hqlc/syntaxrules"
)

// The library is one module, shared by every compilation in the process. Loading it only
// indexes its text; a definition is read and expanded when a program first reaches it.
type library struct {
	module    *Module
	public    *scope                 // around every file: forms, built-in macros and library functions
	fixed     map[string]*denotation // the heads that nothing hides
	operators map[string]bool        // the symbols that cannot be bound
	patterns  map[string]*denotation // the built-in pattern macros
	variables []*core.Binding
	exported  []string
	spellings map[string]bool // those of the exported names that are in kebab case for one in camel case
	packages  func() map[string]*pack
	objects   int // how many packages have their namespace object

	mutex    sync.Mutex // held while expanding
	expander *expander
}

// A pack is a built-in package.
type pack struct {
	names   []string
	exports map[string]*denotation
	object  *core.Binding // its namespace
}

var theLibrary struct {
	sync.Once
	library
}

func loadLibrary() *library {
	theLibrary.Do(theLibrary.load)
	return &theLibrary.library
}

// Library returns the library's definitions.
func Library() core.Library { return loadLibrary() }

// LibraryBindings returns every definition that a program's code can refer to.
func LibraryBindings() []*core.Binding {
	l := loadLibrary()
	all := slices.Clone(l.variables)
	for _, name := range slices.Sorted(maps.Keys(l.packages())) {
		if object := l.packages()[name].object; !slices.Contains(all, object) {
			all = append(all, object)
		}
	}
	return all
}

// PublicName returns the name by which programs know a library definition, or "" if it is private.
func PublicName(b *core.Binding) string {
	l := loadLibrary()
	for _, op := range operators() {
		if op.function == b.Name {
			return op.name
		}
	}
	for _, name := range l.exported {
		if l.public.get(key{text: name}).variable == b {
			return name
		}
	}
	return ""
}

// PackageExport returns a built-in package that exports b, and its name there, or else two empty strings.
func PackageExport(b *core.Binding) (specifier, name string) {
	packages := loadLibrary().packages()
	for _, title := range slices.Sorted(maps.Keys(packages)) {
		for _, name := range packages[title].names {
			if packages[title].exports[name].variable == b {
				return "@hql/" + title, name
			}
		}
	}
	return "", ""
}

// IsBuiltIn reports whether name means a form, macro or library function unless a program binds it.
func IsBuiltIn(name string) bool { return loadLibrary().public.get(key{text: name}) != nil }

// Lookup returns a definition by its own name, which is not always the one that programs use.
func (l *library) Lookup(name string) *core.Binding { return l.definition(name).variable }

// Defines reports whether Lookup would find name.
func (l *library) Defines(name string) bool {
	d := l.module.top.get(key{text: name})
	return d != nil && d.variable != nil
}

func (l *library) definition(name string) *denotation {
	d := l.module.top.get(key{text: name})
	if d == nil {
		panic("the library does not define " + name)
	}
	return d
}

func (x *expander) libraryRef(name string, pos source.Pos) core.Node {
	return core.NewRef(pos, x.library.Lookup(name))
}

func (l *library) load() {
	const expectedNames = 640
	m := &Module{core: &core.Module{Library: true}, options: Options{Optimize: true, Strict: true}, expanded: true}
	l.module, l.patterns = m, map[string]*denotation{}
	l.public = &scope{module: m, names: names{index: newNameIndex(expectedNames)}}
	m.top = &scope{parent: l.public, module: m, names: names{index: newNameIndex(expectedNames)}}
	m.top.host, m.top.cursor, l.public.cursor = m.top, new(order), new(order)

	var exports, packages []string
	for form := range stdlib.Forms() {
		switch form.Head {
		case "export":
			exports = append(exports, form.Text)
		case "%package":
			packages = append(packages, form.Text)
		case "define-syntax":
			l.define(form.Name, l.newMacro(form))
		case "define-pattern":
			l.patterns[form.Name] = l.newMacro(form)
		default:
			l.defineVariable(form)
		}
	}
	for _, text := range exports {
		for _, r := range renamings(readLibraryForm(text).Items[1]) {
			l.public.index.plain[r.to.Text] = l.definition(r.from.Text)
			l.exported = append(l.exported, r.to.Text)
		}
	}
	l.defineForms()
	l.spellings = make(map[string]bool, 128)
	l.exported = withKebabCase(l.exported, func(spelling, name string) bool {
		if l.public.get(key{text: spelling}) == nil {
			l.public.index.plain[spelling] = l.public.get(key{text: name})
			l.spellings[spelling] = true
		}
		return l.spellings[spelling]
	})
	l.packages = sync.OnceValue(func() map[string]*pack { return l.loadPackages(packages) })
}

func readLibraryForm(text string) *reader.Form {
	forms, fault := reader.Read(text)
	if fault != nil || len(forms) != 1 {
		panic(fmt.Sprintf("the library cannot be read (%v): %s", fault, text))
	}
	return forms[0]
}

func (l *library) defineForms() {
	l.fixed, l.operators = make(map[string]*denotation, 128), make(map[string]bool, 64)
	define := func(s *scope, name string, d *denotation) *denotation {
		d.scope, d.hoisted = s, true
		s.index.plain[name] = d
		return d
	}
	eachForm(fixedForms(), func(name string, form coreForm) {
		l.fixed[name] = define(l.public, name, &denotation{form: form})
		l.operators[name] = strings.HasSuffix(name, "=")
	})
	eachForm(hideableForms(), func(name string, form coreForm) { define(l.public, name, &denotation{form: form}) })
	eachForm(primitives(), func(name string, form coreForm) { define(l.module.top, name, &denotation{form: form}) })
	eachForm(overloads(), func(name string, form coreForm) {
		function := *l.public.get(key{text: name})
		function.form = form
		define(l.public, name, &function)
	})
	for _, op := range operators() {
		d := define(l.public, op.name, &denotation{form: op.form, variable: l.Lookup(op.function), traits: traits{function: true}})
		if !core.IsIdentifierName(op.name) {
			l.fixed[op.name], l.operators[op.name] = d, true
		}
	}
}

func (l *library) newMacro(form stdlib.Form) *denotation {
	m := &macro{name: form.Name, scope: l.module.top, builtIn: true, isPattern: form.Head == "define-pattern", operands: builtInOperands(form.Name)}
	m.rules = sync.OnceValue(func() *syntaxrules.Rules {
		rules, fault := syntaxrules.Compile(withoutDocstring(readLibraryForm(form.Text)).Items[2])
		if fault != nil {
			panic(fmt.Sprintf("the built-in macro %s is faulty: %v", form.Name, fault))
		}
		return rules
	})
	return &denotation{macros: []*macro{m}, scope: l.module.top}
}

func (l *library) define(name string, d *denotation) {
	if l.module.top.get(key{text: name}) != nil {
		panic("the library defines " + name + " twice")
	}
	d.scope, d.hoisted = l.module.top, true
	l.module.top.index.plain[name] = d
}

func (l *library) defineVariable(form stdlib.Form) {
	kind := core.Func
	if form.Head == "let" || form.Head == "class" {
		kind = core.Variable
	}
	b := l.module.core.NewBinding(form.Name, kind, 0)
	b.Captured = true
	var node core.Node
	b.Definition = &core.Definition{Owner: l.module.core, Order: len(l.variables), Node: func() core.Node {
		l.mutex.Lock()
		defer l.mutex.Unlock()
		if node == nil {
			node = l.expand(form, b)
			l.expander.uses = l.expander.uses[:0]
		}
		return node
	}}
	l.variables = append(l.variables, b)
	l.define(form.Name, &denotation{variable: b, traits: traits{function: form.Head != "class"}})
}

func (l *library) expand(form stdlib.Form, b *core.Binding) core.Node {
	if l.expander == nil {
		l.expander = newExpander(l.module)
	}
	node := l.expander.withScratch(func() core.Node { return l.expander.libraryDefinition(form, b) })
	if l.module.errors > 0 {
		panic(fmt.Sprintf("the library's %s is faulty: %s", b.Name, l.module.diagnostics[0].Message))
	}
	return node
}

func (x *expander) libraryDefinition(form stdlib.Form, b *core.Binding) core.Node {
	switch f := readLibraryForm(form.Text); {
	case form.Variadic:
		return core.NewLet(b, x.enclosed(&reader.Form{Kind: reader.List, Items: []*reader.Form{{Kind: reader.Symbol, Text: "%variadic"}, f}}))
	case f.IsCall("let"):
		return declaration{core.NewLet(b, x.enclosed(withoutDocstring(f).Items[2]))}.known()
	case f.IsCall("class"):
		return declaration{core.NewLet(b, x.classOf(f, b))}.known()
	default:
		fn, rest := functionHead(f.Items)
		return x.declaredFunction(f, fn, rest, b)
	}
}

// loadPackages reads forms such as (%package ["assert" "test"] [assertTruthy as assert]).
func (l *library) loadPackages(texts []string) map[string]*pack {
	all := &pack{exports: map[string]*denotation{}}
	for _, name := range l.exported {
		if d := l.public.get(key{text: name}); d.variable != nil {
			all.names, all.exports[name] = append(all.names, name), d
		}
	}
	packages := map[string]*pack{"stdlib": l.withObject("stdlib", all)}
	for _, text := range texts {
		f := readLibraryForm(text)
		p := &pack{exports: map[string]*denotation{}}
		for _, r := range renamings(f.Items[2]) {
			p.names, p.exports[r.to.Text] = append(p.names, r.to.Text), l.definition(r.from.Text)
		}
		p.names = withKebabCase(p.names, func(spelling, name string) bool {
			p.exports[spelling] = p.exports[name]
			return !slices.Contains(p.names, spelling)
		})
		l.withObject(f.Items[1].Items[0].Text, p)
		for _, name := range f.Items[1].Items {
			packages[name.Text] = p
		}
	}
	return packages
}

// withObject defines the namespace object of p.
func (l *library) withObject(name string, p *pack) *pack {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	object := &core.Object{}
	for _, member := range slices.Sorted(slices.Values(p.names)) {
		if b := p.exports[member].variable; b != nil { // a macro has no value
			object.Properties = append(object.Properties, core.Property{Key: core.NewString(0, member), Value: core.NewRef(0, b)})
		}
	}
	p.object = l.module.core.NewBinding(name+"Package", core.Constant, 0)
	let := core.NewLet(p.object, object)
	l.objects++
	p.object.Definition = &core.Definition{Owner: l.module.core, Order: len(l.variables) + l.objects, Node: func() core.Node { return let }}
	return p
}

func (l *library) packageNames() string {
	return strings.Join(slices.Sorted(maps.Keys(l.packages())), ", ")
}
