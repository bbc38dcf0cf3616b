package macro

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// cutAttributes splits an import or export into the items before "with {…}", and that map or nil.
func cutAttributes(f *reader.Form) (items []*reader.Form, attributes *reader.Form) {
	if n := len(f.Items); n > 3 && f.Items[n-2].Is("with") && f.Items[n-1].Kind == reader.Map {
		return f.Items[:n-2], f.Items[n-1]
	}
	return f.Items, nil
}

// attributes returns those that are written, which may be nil, and the one that a JSON file needs.
func (x *expander) attributes(specifier, written *reader.Form) (list []core.Attribute) {
	has := func(key string) bool {
		return slices.ContainsFunc(list, func(a core.Attribute) bool { return a.Key == key })
	}
	if written != nil {
		for _, entry := range written.Items {
			switch {
			case entry.Kind != reader.Entry || !isText(entry.Items[0]) && entry.Items[0].Kind != reader.Symbol || !isText(entry.Items[1]):
				x.errorf(source.MalformedForm, entry, `an import attribute is written key: "text"`)
			case has(entry.Items[0].Text):
				x.errorf(source.DuplicateName, entry, "the attribute %s is given twice", entry.Items[0].Text)
			default:
				list = append(list, core.Attribute{Key: entry.Items[0].Text, Value: entry.Items[1].Text})
			}
		}
	}
	if strings.HasSuffix(specifier.Text, ".json") && !has(core.JSONAttribute.Key) {
		list = append(list, core.JSONAttribute)
	}
	return list
}

func isText(f *reader.Form) bool { return f.Kind == reader.String || f.Kind == reader.Keyword }

// writtenAttributes returns the map of the options {with: {…}}, and nil for any other form.
func writtenAttributes(options *reader.Form) *reader.Form {
	if options.Kind != reader.Map || len(options.Items) != 1 || options.Items[0].Kind != reader.Entry {
		return nil
	}
	key, value := options.Items[0].Items[0], options.Items[0].Items[1]
	if writtenKey(key) == nil || key.Text != "with" || value.Kind != reader.Map ||
		slices.ContainsFunc(value.Items, func(entry *reader.Form) bool { return entry.Kind != reader.Entry || !isText(entry.Items[1]) }) {
		return nil
	}
	return value
}
