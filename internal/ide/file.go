package ide

import (
	"regexp"
	"slices"
	"sort"
	"sync"

	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// A File is a Text that has been expanded.
type File struct {
	*Text
	path   string
	exact  bool               // its procedural macros were run
	module *driver.Module     // nil after a crash
	index  *macro.Index       // nil if there is no expansion
	crash  *source.Diagnostic // a panic outside the driver's own guards

	// Worked out on first use, as diagnostics need none of them.
	allOnce, usesOnce, enumsOnce sync.Once
	all, uses                    []macro.Use
	enumNames                    []*macro.Name
	implied                      map[source.Pos]*macro.Name // the enum of each selector that the expander took for a case
}

// allUses returns the uses in f's expansion, wherever they are written, and those in its type annotations.
func (f *File) allUses() []macro.Use {
	f.allOnce.Do(func() {
		if f.index != nil {
			f.all = append(slices.Clip(f.index.Uses), f.typeUses()...)
		}
	})
	return f.all
}

// written returns the uses that are written in f, by position.
func (f *File) written() []macro.Use {
	f.usesOnce.Do(func() {
		expanded := expandedSpots([]*File{f})
		f.uses = slices.DeleteFunc(slices.Clone(f.allUses()), func(u macro.Use) bool { return u.Place.File != f.Source || expanded.overrules(u) })
		f.uses = sortedBy(f.uses, func(u *macro.Use) source.Pos { return u.Place.Pos })
	})
	return f.uses
}

// sortedBy is a stable sort that moves numbers about, and not the large items.
func sortedBy[T any](items []T, pos func(*T) source.Pos) []T {
	keys := make([]uint64, len(items))
	for i := range items {
		keys[i] = uint64(pos(&items[i]))<<32 | uint64(i)
	}
	slices.Sort(keys)
	sorted := make([]T, len(items))
	for i, key := range keys {
		sorted[i] = items[uint32(key)]
	}
	return sorted
}

// spots are a set of them.
type spots map[spot]bool

// expandedSpots returns where the template symbols are written that the macro calls in files have used.
func expandedSpots(files []*File) spots {
	found := spots{}
	for _, f := range files {
		if f.index != nil {
			for place := range f.index.Copied() {
				if place.File != nil {
					found[spotOf(place)] = true
				}
			}
		}
	}
	return found
}

func (expanded spots) overrules(u macro.Use) bool { return u.Guessed && expanded[spotOf(u.Place)] }

// rank orders what is false before what is true.
func rank(late bool) int {
	if late {
		return 1
	}
	return 0
}

// usesAt returns the uses of the symbol that pos touches.
func (f *File) usesAt(pos source.Pos) []macro.Use {
	uses := f.written()
	end := sort.Search(len(uses), func(i int) bool { return uses[i].Place.Pos > pos })
	if end == 0 || uses[end-1].Place.End < pos {
		return nil
	}
	start := sort.Search(end, func(i int) bool { return uses[i].Place.Pos >= uses[end-1].Place.Pos })
	return uses[start:end]
}

// nameAt returns what the symbol that pos touches means, and its span. A symbol that the expander
// never took as a name, as in a faulty form, is looked up in the scope around it.
func (f *File) nameAt(pos source.Pos) (*macro.Name, source.Span) {
	if uses := f.usesAt(pos); uses != nil {
		return uses[0].Name, uses[0].Place.Span
	}
	nest := f.formsAt(pos)
	if len(nest) == 0 || nest[len(nest)-1].Kind != reader.Symbol {
		return nil, source.Span{}
	}
	symbol := nest[len(nest)-1]
	if _, _, isWord := f.wordAt(pos); isWord || !f.mayBeName(symbol) || slices.ContainsFunc(nest, isQuoted) {
		return nil, source.Span{}
	}
	return f.lookup(symbol.Text, symbol.Pos), symbol.Span()
}

func isQuoted(f *reader.Form) bool { return f.IsCall("quote") }

// mayBeName reports whether a symbol is neither a map's key nor the name of a member or a case.
func (f *File) mayBeName(symbol *reader.Form) bool {
	nest := f.formsAt(symbol.Pos)
	_, holder, index := f.symbolAt(symbol.Pos)
	isMember := len(nest) > 2 && (nest[len(nest)-3].IsCall("class") || nest[len(nest)-3].IsCall("enum"))
	return (holder.Kind != reader.Entry || index > 0) && (!isMember || index == 0 && !symbol.Is("case"))
}

func (f *File) lookup(text string, pos source.Pos) *macro.Name {
	if f.index == nil {
		return macro.BuiltInName(text)
	}
	return f.index.Lookup(text, pos)
}

func (f *File) visible(pos source.Pos) []*macro.Name {
	if f.index == nil {
		return nil
	}
	return f.index.Visible(pos)
}

// typeWord matches a name in a type, or else something in which no name is one of the file's.
var typeWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|\.?[\pL_$][\pL\pN_$-]*(\??:)?`) })

// typeUses finds the classes, enums and imports that type annotations name. The expander ignores those.
func (f *File) typeUses() (uses []macro.Use) {
	types := map[string]*macro.Name{}
	for _, u := range f.index.Uses {
		if kind := u.Name.Kind; u.Declares && u.Name.TopLevel() && (kind() == macro.ClassName || kind() == macro.EnumName || u.Name.Specifier != "") {
			types[u.Name.Text] = u.Name
		}
	}
	scan := func(from, to source.Pos) {
		for _, at := range typeWord().FindAllStringIndex(f.Source.Text[from:to], -1) {
			span := source.Span{Pos: from + source.Pos(at[0]), End: from + source.Pos(at[1])}
			if name := types[f.slice(span)]; name != nil {
				uses = append(uses, macro.Use{Name: name, Place: Place{File: f.Source, Span: span}, Pos: span.Pos})
			}
		}
	}
	walk(f.forms, func(form *reader.Form) bool {
		if form.Kind == reader.Typed {
			scan(form.Items[0].End(), form.End())
		} else if result := resultType(form); result != nil && result.Kind != reader.Typed {
			scan(result.Pos, result.End())
		}
		return len(types) > 0
	})
	return uses
}

func isFunctionForm(f *reader.Form) bool {
	return slices.ContainsFunc([]string{"fn", "fn*", "defn", "fx", "async", "=>", "static", "getter", "constructor", "macro"}, f.IsCall)
}

// resultType returns the T of (fn name [parameters] :T body) or (fn name [parameters] -> T body), or nil.
func resultType(f *reader.Form) *reader.Form {
	if !isFunctionForm(f) {
		return nil
	}
	switch body := f.Items[slices.IndexFunc(f.Items, isBracketed)+1:]; {
	case len(body) > 1 && body[0].Kind == reader.Keyword:
		return body[0]
	case len(body) > 2 && body[0].Is("->"):
		return body[1]
	}
	return nil
}

// A Kind says what a name, or anything else that an editor lists, stands for.
type Kind uint8

// The kinds.
const (
	Variable Kind = iota
	Constant
	FunctionParameter
	Function
	Class
	Enum
	EnumCase
	Macro
	CoreForm
	Operator
	Namespace
	Method
	Constructor
	Field
	Type
	FileName
	FolderName
)

func kindOf(name *macro.Name) Kind {
	if name.IsOperator() {
		return Operator
	}
	return [...]Kind{
		macro.VariableName: Variable, macro.ConstantName: Constant, macro.ParameterName: FunctionParameter,
		macro.FunctionName: Function, macro.ClassName: Class, macro.EnumName: Enum, macro.MacroName: Macro,
		macro.CoreFormName: CoreForm, macro.NamespaceName: Namespace, macro.GlobalName: Variable,
	}[name.Kind()]
}
