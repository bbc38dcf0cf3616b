package js

import (
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/go-sourcemap/sourcemap"

	"github.com/hqlc/hqlc/internal/source"
)

// place returns the 1-based line and the UTF-16 column at which text has its first needle.
func place(t *testing.T, text, needle string) (line, column int) {
	t.Helper()
	before, _, found := strings.Cut(text, needle)
	if !found {
		t.Fatalf("no %s in %s", needle, text)
	}
	lastLine := before[strings.LastIndexByte(before, '\n')+1:]
	return strings.Count(before, "\n") + 1, len(utf16.Encode([]rune(lastLine)))
}

func TestSourceMap(t *testing.T) {
	wide := strings.Repeat("é😀", 40)
	file := &source.File{Text: "; \"\\\t\n(show \"" + wide + "\" max-len)\n\n(throw (new Oops))\n"}
	at := func(needle string) Pos { return At(source.Pos(strings.Index(file.Text, needle))) }
	name := func(hql, js string) *Ident {
		return &Ident{Pos: at(hql), Symbol: &Symbol{Name: js, Original: hql, Rank: Global}}
	}
	code, text := Print(&Program{Body: []Stmt{
		run(global("unmapped")),
		block(run(&Call{Pos: at("(show"), Callee: name("show", "show"), Args: []Expr{str("😀" + wide), name("max-len", "max_len")}})),
		&Throw{Pos: at("(throw"), Value: &New{Pos: at("(new"), Class: name("Oops", "Oops")}},
	}}, file, `dir\a.hql`)

	m, err := sourcemap.Parse("", []byte(text))
	if err != nil {
		t.Fatal(err, text)
	}
	for _, c := range []struct{ generated, original, name string }{
		{"show", "show", ""}, {`("`, "(show", ""}, {"max_len", "max-len", "max-len"},
		{"}", "max-len", ""}, {"throw", "(throw", ""}, {"new", "(new", ""}, {"Oops", "Oops", ""},
	} {
		path, name, line, column, _ := m.Source(place(t, code, c.generated))
		wantLine, wantColumn := place(t, file.Text, c.original)
		if line != wantLine || column != wantColumn || name != c.name {
			t.Errorf("%s maps to %d:%d %q, want %d:%d %q", c.generated, line, column, name, wantLine, wantColumn, c.name)
		}
		if m.SourceContent(path) != file.Text {
			t.Errorf("the content of %q is %q", path, m.SourceContent(path))
		}
	}
	if _, _, _, _, mapped := m.Source(place(t, code, "unmapped")); mapped {
		t.Error("code with no position has a mapping")
	}
}
