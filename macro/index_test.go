package macro

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

func expandText(t *testing.T, text string, options Options) *Module {
	t.Helper()
	forms, fault := reader.Read(text)
	if fault != nil {
		t.Fatal(fault)
	}
	m := NewModule(&source.File{Path: "a.hql", Text: text}, forms, options)
	Expand(m)
	return m
}

// usesOf lists the uses of a spelling, each as: where it is written, where it took effect, where its name is declared.
func usesOf(m *Module, text string) (uses []string) {
	at := func(pos source.Pos) string {
		line, column := m.core.File.Position(pos)
		return fmt.Sprintf("%d:%d", line, column)
	}
	for _, u := range m.Index().Uses {
		if u.Name.Text == text && !u.Guessed {
			uses = append(uses, strings.Join([]string{at(u.Place.Pos), at(u.Pos), at(u.Name.Place.Pos)}, " "))
		}
	}
	return uses
}

func TestTemplateSymbolKeepsBothPlaces(t *testing.T) {
	m := expandText(t, `(let t 1)
(define-syntax either (syntax-rules () ((_ a) (let (t a) t))))
(either t)`, Options{Index: true})
	want := []string{"1:6 1:6 1:6", "2:53 3:1 2:53", "3:9 3:9 1:6", "2:58 3:1 2:53"}
	if got := usesOf(m, "t"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got, want := usesOf(m, "either"), []string{"2:16 2:16 2:16", "3:2 3:2 2:16"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestIndexFollowsALateDefinition(t *testing.T) {
	m := expandText(t, "(print (fn [] late))\n(print (let late 1))", Options{Index: true})
	if got, want := usesOf(m, "late"), []string{"1:15 1:15 2:13", "2:13 2:13 2:13"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestIndexIsKeptOnlyOnRequest(t *testing.T) {
	if expandText(t, "(let a 1)", Options{}).Index() != nil {
		t.Error("there is an index")
	}
}
