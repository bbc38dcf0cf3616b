package macro

import (
	"testing"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

func TestEveryCoreFormIsDescribed(t *testing.T) {
	loadLibrary().public.each(func(k key, d *denotation) {
		if _, listed := coreFormDocs()[k.text]; d.isOnlyForm() && !listed {
			t.Errorf("forms.txt lacks %s", k.text)
		}
	})
	for name := range coreFormDocs() {
		if d := DescribeBuiltIn(name); d == nil || d.Kind != DescribesCoreForm || d.Doc == "" {
			t.Errorf("forms.txt has %s, which is described as %v", name, d)
		}
	}
}

func TestDescribe(t *testing.T) {
	const text = `(import [upper-case as shout] from "@hql/string")
(async fn area "The area.
    In metres,
      squared." [side:number & more] 1)
(fn span ([to] 0) ([from to] 1))
(macro twice "Doubles." [&form e] e)
(define-syntax swap "Swaps." (syntax-rules () ((_ a b) 1) ((_ a) (syntax-error "two"))))
(const limit "At most." 3)
(const title "just a value")
(let scale (=> [x] x))
(class Point "A place." (constructor [x y]) (static fn origin "At zero." [] 0) (var label "text"))`
	forms, _ := reader.Read(text)
	m := NewModule(&source.File{Path: "a.hql", Text: text}, forms, Options{})
	if Expand(m); m.Failed() {
		t.Fatal(m.Diagnostics()[0].Message)
	}
	for name, want := range map[string]string{
		"area":         "area: function\n  (area side:number & more)\nThe area.\nIn metres,\n  squared.\n",
		"span":         "span: function\n  (span to)\n  (span from to)\n",
		"twice":        "twice: macro\n  (twice e)\nDoubles.\n",
		"swap":         "swap: macro\n  (swap a b)\nSwaps.\n",
		"limit":        "limit: constant\nAt most.\n",
		"title":        "title: constant\n",
		"scale":        "scale: variable\n  (scale x)\n",
		"Point":        "Point: class\n  (new Point x y)\nA place.\n",
		"Point.origin": "Point.origin: method\n  (Point.origin)\nAt zero.\n",
		"Point.label":  "Point.label: property\n",
		"throw":        "throw: core form\n  (throw value)\nThrows any value.\n",
	} {
		if got := m.Describe(name); got == nil || got.String() != want {
			t.Errorf("%s is described as\n%v\nand not as\n%s", name, got, want)
		}
	}
	if d := m.Describe("shout"); d == nil || d.Kind != DescribesFunction || len(d.Signatures) != 1 {
		t.Errorf("a renamed package function is described as %v", d)
	}
	for _, name := range []string{"absent", "Point.absent", "area.length", "", "..", "Point."} {
		if d := m.Describe(name); d != nil {
			t.Errorf("%q is described as %v", name, d)
		}
	}
}
