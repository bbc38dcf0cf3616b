package typescript

import (
	_ "embed"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/hqlc/hqlc/internal/core"
)

//go:embed library.d.ts
var libraryText string

// allTypes is the key in libraryEntries of the types, which every other entry may use.
const allTypes = ""

// libraryEntries cuts library.d.ts into its declarations, by the name of the value that they declare.
var libraryEntries = sync.OnceValue(func() map[string]string {
	entries, name := map[string]string{}, allTypes
	for line := range strings.Lines(libraryText) {
		if words := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" <(:", r) }); strings.HasPrefix(line, "export ") {
			if name = words[2]; words[1] == "type" || words[1] == "interface" {
				name = allTypes
			}
		}
		if code := strings.TrimSpace(line); code != "" && !strings.HasPrefix(code, "//") {
			entries[name] += "  " + strings.TrimRight(line, "\r\n") + "\n"
		}
	}
	return entries
})

// HasLibraryType reports whether the library's definition of this name has a type.
func HasLibraryType(name string) bool { return libraryEntries()[core.Spelling(name)] != "" }

// fromLibrary returns a use of one of the library's definitions, or of Seq. A private one has the type any.
func (m *module) fromLibrary(name string) string {
	if name = core.Spelling(name); name != "Seq" && !HasLibraryType(name) {
		name = "untyped"
	}
	m.library[allTypes], m.library[name] = true, true
	return namespace + "." + name
}

// libraryTypes declares what the module has used of the library. Types are structural, so each file can have its own copy.
func (m *module) libraryTypes() string {
	if len(m.library) == 0 {
		return ""
	}
	text := "declare namespace " + namespace + " {\n"
	for _, name := range slices.Sorted(maps.Keys(m.library)) {
		text += libraryEntries()[name]
	}
	return text + "}\n"
}
