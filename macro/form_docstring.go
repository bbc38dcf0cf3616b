package macro

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

// cutDocstring takes a docstring, if there is one, off the front of forms.
func cutDocstring(forms []*reader.Form) (doc string, rest []*reader.Form) {
	if len(forms) == 0 || forms[0].Kind != reader.String {
		return "", forms
	}
	return dedent(forms[0].Text), forms[1:]
}

// dedent removes the indentation that the lines after the first have from standing in a form.
func dedent(text string) string {
	first, others, _ := strings.Cut(text, "\n")
	if others == "" {
		return strings.TrimSpace(first)
	}
	lines, margin := strings.Split(others, "\n"), len(others)
	for _, line := range lines {
		if strings.TrimSpace(line) != "" {
			margin = min(margin, len(line)-len(strings.TrimLeft(line, " \t")))
		}
	}
	for i, line := range lines {
		lines[i] = line[min(margin, len(line)):]
	}
	return strings.TrimSpace(first + "\n" + strings.Join(lines, "\n"))
}

// isDocumentedConstant reports whether f is (const name "doc" value).
func isDocumentedConstant(f *reader.Form) bool {
	return len(f.Items) == 4 && letKind(f) == core.Constant && plainName(f.Items[1]) != nil && f.Items[2].Kind == reader.String
}

// declarationDoc returns the docstring of a constant, a class or an enum.
func declarationDoc(f *reader.Form) (doc string) {
	switch {
	case f.IsCall("class"):
		doc, _, _ = classParts(f.Items[2:])
	case f.IsCall("enum") || isDocumentedConstant(f):
		doc, _ = cutDocstring(f.Items[2:])
	}
	return doc
}

// withoutDocstring returns (head name "doc" rest…) as it would be with none.
func withoutDocstring(f *reader.Form) *reader.Form {
	if len(f.Items) < 4 || f.Items[2].Kind != reader.String {
		return f
	}
	bare := *f
	bare.Items = slices.Concat(f.Items[:2], f.Items[3:])
	return &bare
}

// cutDirectives takes strings such as "use client" out of those that open a body, and adds them to directives.
func cutDirectives(body []core.Node, directives *[]string) []core.Node {
	for len(body) > 1 {
		opening, ok := body[0].(*core.Literal)
		if !ok || opening.Kind != core.String {
			break
		}
		text := opening.Text
		if (strings.HasPrefix(text, "use ") || text == "worklet") && text != "use strict" && !slices.Contains(*directives, text) {
			*directives = append(*directives, text)
		}
		body = body[1:]
	}
	return body
}
