package format

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/reader"
)

// A style says how the items of a list are indented. The zero style puts them under the first.
type style struct {
	call       bool // under the first argument if that is beside the head, and otherwise by a step
	body       bool // by a step in any case
	parameters bool // the first brackets after the head hold parameters
	bindings   int  // if positive, the index of an item whose round brackets hold bindings
}

// A role is what a list is to the one around it.
type role uint8

const (
	code       role = iota
	data            // bindings or parameters, where the first item is no head
	definition      // what an export holds, whose body is indented as if the export were not there
)

var (
	dataStyle = &style{}
	callStyle = &style{call: true}
	bodyStyle = &style{call: true, body: true}
	fnStyle   = &style{call: true, body: true, parameters: true}
)

// coreStyles has the core forms and their clauses that are not laid out as calls. A built-in
// macro gets its style from its definition, as a user's does, unless it is listed here.
var coreStyles = []struct {
	heads string
	style *style
}{
	{"fn fn* defn fx async macro constructor getter setter static", fnStyle},
	{"let var const def loop for for-of for-await-of %let", &style{call: true, body: true, bindings: 1}},
	{"if-let ifLet when-let whenLet if-some when-some dotimes with-gensyms", &style{call: true, body: true, bindings: 1}},
	{"=> if if-not while repeat label switch case catch class enum match match-all if-match import export export-default", bodyStyle},
	{"define-syntax define-pattern syntax-rules let-syntax letrec-syntax type deftype interface declare %package", bodyStyle},
	{"-> ->> some-> some->> method-call", callStyle},
}

func coreStyle(name string) *style {
	for _, row := range coreStyles {
		for head := range strings.SplitSeq(row.heads, " ") {
			if head == name {
				return row.style
			}
		}
	}
	return nil
}

func (d *document) styleOf(in *frame) *style {
	if in.style != nil {
		return in.style
	}
	items := in.form.Items
	switch head := items[0]; {
	case head.Kind == reader.Symbol && len(items) > 2 && items[1].Is("fn"): // the head is a modifier, as async is
		in.style = fnStyle
	case head.Kind == reader.Symbol:
		if in.style = d.styles.named(head.Text, ""); !in.style.body && isWithName(head.Text) && isFunction(items[len(items)-1]) {
			in.style = bodyStyle
		}
	case head.Kind == reader.Path && head.Items[0].Kind == reader.Symbol:
		in.style = d.styles.named(head.Items[0].Text, head.Text)
	case slices.Contains([]reader.Kind{reader.Path, reader.Global, reader.Selector, reader.Keyword, reader.Typed}, head.Kind), head.IsCall("unquote"):
		in.style = callStyle
	default:
		in.style = dataStyle
	}
	return in.style
}

// isWithName reports whether a name is like with-lock or withLock, whose last argument is by custom a body.
func isWithName(name string) bool {
	rest, found := strings.CutPrefix(name, "with")
	return found && rest != "" && (rest[0] == '-' || 'A' <= rest[0] && rest[0] <= 'Z')
}

func isFunction(f *reader.Form) bool { return f.IsCall("fn") || f.IsCall("=>") || f.IsCall("async") }

// roleOf returns the role of item i of some brackets.
func (d *document) roleOf(in *frame, i int) role {
	items := in.form.Items
	if i == 0 || i > maxWords || items[i].Kind != reader.List || in.form.Kind != reader.List || in.role == data {
		return code
	}
	switch style := d.styleOf(in); {
	case items[0].Is("export") || items[0].Is("export-default"):
		return definition
	case style.bindings == i, items[0].Is("syntax-rules") && i == 1:
		return data
	case style.parameters && !slices.ContainsFunc(items[:i], isCollection) && !items[i-1].Is("static"):
		return data
	}
	return code
}

// maxWords is the most items that come before parameters, as in (static async fn name "doc" (a b) ...).
const maxWords = 5
