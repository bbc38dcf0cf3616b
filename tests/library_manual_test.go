package tests

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
	"github.com/hqlc/hqlc/stdlib"
)

// generatedTable finds a table of docs/library.md, under a comment that names its files of stdlib or its package.
var generatedTable = regexp.MustCompile(`(?m)^<!-- (.*) -->\n(?:\|.*\n)+`)

func TestLibraryManualIsGenerated(t *testing.T) {
	const path = "../docs/library.md"
	sections := librarySections(t)
	page := readFile(t, path)
	generated := generatedTable.ReplaceAllStringFunc(page, func(table string) string {
		sources := generatedTable.FindStringSubmatch(table)[1]
		table = "<!-- " + sources + " -->\n| Call | Result |\n|---|---|\n"
		for source := range strings.FieldsSeq(sources) {
			table += sections[source]
			delete(sections, source)
		}
		return table
	})
	for source := range sections {
		t.Errorf("%s has no table for %s", path, source)
	}
	if *update {
		writeFile(t, path, generated)
	} else if diff := udiff.Unified(path, "generated", page, generated); diff != "" {
		t.Errorf("if this change is meant, run go test ./tests -run LibraryManual -update\n%s", diff)
	}
}

// librarySections returns the rows for each file that has public names, and for each package.
func librarySections(t *testing.T) map[string]string {
	sections := map[string]string{}
	for _, path := range glob(t, "../stdlib/*.hql") {
		forms, fault := reader.Read(readFile(t, path))
		if fault != nil {
			t.Fatal(path, fault.Message)
		}
		for _, f := range forms {
			if f.IsCall("export") {
				sections[stem(path)+".hql"] += libraryRows(t, f.Items[1].Items, macro.DescribeBuiltIn)
			} else if f.IsCall("%package") {
				title := f.Items[1].Items[0].Text
				exports := macro.DescribePackage(title)
				sections["@hql/"+title] = libraryRows(t, f.Items[2].Items, func(name string) *macro.Description {
					return exports[slices.IndexFunc(exports, func(d *macro.Description) bool { return d.Name == name })]
				})
			}
		}
	}
	return sections
}

// libraryRows returns a row for each definition in a list such as [isNil isNil as nil?].
func libraryRows(t *testing.T, list []*reader.Form, describe func(string) *macro.Description) (rows string) {
	var definitions []string
	names := map[string][]string{}
	for i := 0; i < len(list); i++ {
		definition := list[i].Text
		if i+2 < len(list) && list[i+1].Is("as") {
			i += 2
		}
		if names[definition] == nil {
			definitions = append(definitions, definition)
		}
		names[definition] = append(names[definition], list[i].Text)
	}
	for _, definition := range definitions {
		d := describe(names[definition][0])
		if d.Doc == "" {
			t.Errorf("%s has no docstring", d.Name)
		}
		calls := slices.Concat(d.Signatures, names[definition][min(len(d.Signatures), 1):])
		cell := strings.NewReplacer("\n", " ", "|", `\|`).Replace
		rows += fmt.Sprintf("| `%s` | %s |\n", cell(strings.Join(calls, "`, `")), cell(d.Doc))
	}
	return rows
}

// A function that checks a callback must say so in its signature, or a keyword in that place stays a string.
func TestLibrarySignatures(t *testing.T) {
	for name := range core.Signatures() {
		if !macro.Library().Defines(name) {
			t.Errorf("%s has a signature, but is not in the library", name)
		}
	}
	for form := range stdlib.Forms() {
		if form.Head != "fn" || !strings.Contains(form.Text, "(checkFunction") {
			continue
		}
		b := macro.Library().Lookup(form.Name)
		if signature := core.SignatureOf(core.NewRef(0, b)); macro.PublicName(b) != "" && !strings.ContainsAny(string(signature), "fp") &&
			form.Name != "into" && form.Name != "composeTransducers" { // which take transducers
			t.Errorf("%s takes a callback, but its signature is %q", form.Name, signature)
		}
	}
}
