package tests

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/core"
)

// A namespace that is held in a variable finds its members by a spelling of the library's own.
func TestNamespaceViewSpellsAsTheCompilerDoes(t *testing.T) {
	names := strings.Fields(`a-b ok? go! *all* a->b a→b →a größe größe-2 a😀 𝒳-y 2nd-try ٣a ́a a·b a‿b $-x <=> % a&b`)
	for r := rune(0xA1); r < 0x3000; r += 97 {
		names = append(names, "n-"+string(r))
	}
	// Each of these is exported as _word. Only those that are reserved answer to the bare word.
	words := strings.Fields(`arguments await break case catch class const continue debugger delete do else enum eval
		export extends false finally for function if implements import in instanceof interface let new null package
		private protected public return static super switch this throw true try typeof var void while with yield
		async get of set undefined plain`)

	var module, keys, want strings.Builder
	probe := func(name, external string, found bool) {
		fmt.Fprintf(&module, "export { one as %q };\n", external)
		fmt.Fprintf(&keys, " \"%s\"", name)
		fmt.Fprintln(&want, name, found)
	}
	for _, name := range names {
		probe(name, core.Spelling(name), true)
	}
	for _, word := range words {
		probe(word, "_"+word, core.Spelling(word) != word)
	}
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "names.js"), "const one = 1;\n"+module.String())
	writeFile(t, filepath.Join(folder, "main.hql"), `(let view (await (import-dynamic "./names.js")))
(for [name [`+keys.String()+`]] (print name (=== (js-get view name) 1)))`)
	checkPrograms(t, []program{{"view", filepath.Join(folder, "main.hql"), want.String()}})
}
