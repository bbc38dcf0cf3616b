package reader

import "github.com/hqlc/hqlc/internal/source"

// Kind says what a Form is, and so what its Text and Items hold.
type Kind uint8

// The kinds of form. 'x, `x, ~x and ~@x read as lists headed by the symbols quote,
// syntax-quote, unquote and unquote-splicing. (... x) stays a list.
const (
	Symbol   Kind = iota // Text is the name; null, undefined, &, . and ... are symbols too
	List                 // Items
	Vector               // Items
	Set                  // Items
	Map                  // Items: Entry, Spread, a bare Symbol (also & and ...), or a List such as (= d)
	Entry                // Items: key, value. A key written as text is a Symbol or Keyword; any but those, String, Number and BigInt is computed
	Nil                  // nil
	Bool                 // Text is "true" or "false"
	Number               // Text is the spelling; see Float
	BigInt               // Text is the spelling, with its n; see Big
	String               // Text is the value, with any lone surrogate encoded as in WTF-8
	Keyword              // :name; Text is the name
	Tag                  // name: outside a map; Text is the name
	Selector             // .name .?name .-name .a.b; Text is all of it
	Global               // js/name; Text is the name
	Path                 // a.b?.c; Items: the root, a Symbol or Global as read; Text is the rest, ".b?.c"; see Steps
	Spread               // ...x; Items: x
	Typed                // name:Type or name<T>; Items: the name, then the type if it is itself a Symbol, Global or Path; Text is all that follows the name
	Template             // `a${x}b`; Items: String, form, String, ..., String
	RegExp               // #"a/b"i; Text is the literal as JavaScript spells it, /a\/b/i; see Pattern
	Tagged               // tag`a${x}b`; Items: the tag, then as for a Template, but each String is the raw text
)

// A Form is a piece of syntax. Forms are never changed once made, so expansions share them freely.
type Form struct {
	Kind   Kind
	length length
	Pos    source.Pos // a form that a macro made has the position of the call; see Span for the end
	Text   string
	Items  []*Form
	Mark   *Mark // of a Symbol that a macro introduced; nil as read
}

// A Mark tells a symbol that one expansion introduced from all others of the same spelling.
// Only the expander looks inside.
type Mark struct {
	Prev   *Mark // the mark that the symbol had in the template
	Origin any
}

// Is reports whether f is a symbol with this spelling, whatever its mark.
func (f *Form) Is(name string) bool { return f.Kind == Symbol && f.Text == name }

// IsCall reports whether f is a list that starts with a symbol with this spelling.
func (f *Form) IsCall(name string) bool {
	return f.Kind == List && len(f.Items) > 0 && f.Items[0].Is(name)
}

// SameName reports whether binding one of two symbols would bind the other.
func SameName(a, b *Form) bool { return a.Text == b.Text && a.Mark == b.Mark }

// A Step is one property access in a Path or Selector.
type Step struct {
	Name     string
	Optional bool // after ?. in a path, or written .?name
	ReadOnly bool // written .-name
}
