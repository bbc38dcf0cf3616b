package format

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/hqlc/hqlc/reader"
)

func formatted(t testing.TB, text string, imports Imports) string {
	t.Helper()
	edits, errors := Edits(text, imports)
	if errors != nil {
		t.Fatalf("%v at %d in\n%s", errors[0], errors[0].Pos, text)
	}
	return Apply(text, edits)
}

// samples returns the files of testdata/layout.txtar, and a way to import them.
func samples(t *testing.T) (map[string]string, Imports) {
	archive, err := txtar.ParseFile("testdata/layout.txtar")
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, file := range archive.Files {
		files[file.Name] = string(file.Data)
	}
	var imports Imports
	forms := map[string][]*reader.Form{}
	for name, text := range files {
		forms["./"+name], _ = reader.Read(text)
	}
	imports = func(specifier string) ([]*reader.Form, Imports) {
		return forms[specifier], imports
	}
	return files, imports
}

// Each .hql sample is formatted already, and is what its .in gives, or else itself without indentation.
func TestLayout(t *testing.T) {
	files, imports := samples(t)
	for name, want := range files {
		stem, isResult := strings.CutSuffix(name, ".hql")
		if !isResult {
			continue
		}
		input, given := files[stem+".in"]
		for line := range strings.Lines(want) {
			if !given {
				input += strings.TrimLeft(line, " ")
			}
		}
		for _, text := range []string{input, want} {
			if got := formatted(t, text, imports); got != want {
				t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
			}
		}
	}
}

func TestEndsOfTheText(t *testing.T) {
	for text, want := range map[string]string{
		"": "", " \n\n": "", "a": "a\n", "  a  \n\n\n": "a\n", "; c ": "; c \n", "\ta\u00A0b\n": "a b\n",
		"#!/bin/hqlc  run\n (a)": "#!/bin/hqlc  run\n(a)\n", "a\n\f\nb\n": "a\n\f\nb\n",
	} {
		if got := formatted(t, text, nil); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestAChangeOfMeaningIsNoticed(t *testing.T) {
	forms, _ := reader.Read("(a) (f tag `b`)")
	for text, changed := range map[string]bool{
		"(a)\n(f  tag `b`)": false, "(a) (f tag`b`)": true, "(a)": true, "(a) (f tag `b`) c": true, "(a) (f tag `b`": true,
	} {
		if got := firstChange(forms, text); (got != nil) != changed {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

func TestIndent(t *testing.T) {
	for marked, want := range map[string]int{
		"|":                                 0,
		"(a)\n|":                            0,
		"(fn f [x]\n|":                      2,
		"(fn f [x]\n  (print x\n|\n(other)": 9,
		"(fn f [x]\n      (when x\n|)))":    8,
		"(let (a 1\n  |  b 2) a)":           6,
		"(f [1 2]\n|\n   3)":                3,
		"(let m {\n|":                       2,
		"{key:\n|":                          3,
		"(f \"a\n|b\")":                     -1,
		"(f `a\n|${b}`)":                    -1,
		"; hqlc-fmt-off\n   |(a)":           -1,
	} {
		got, ok := Indent(strings.Replace(marked, "|", "", 1), strings.Index(marked, "|"), nil)
		if ok != (want >= 0) || ok && got != want {
			t.Errorf("%q: got %d, %v; want %d", marked, got, ok, want)
		}
	}
}

// programs returns every readable HQL text of the project's cases, library and examples.
func programs(t testing.TB) (texts []string) {
	for _, pattern := range []string{"tests/testdata/cases/*.txtar", "stdlib/*.hql", "examples/*.hql"} {
		paths, _ := filepath.Glob("../../" + pattern)
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			for _, file := range append(txtar.Parse(data).Files, txtar.File{Name: path, Data: data}) {
				if _, fault := reader.Read(string(file.Data)); fault == nil && strings.HasSuffix(file.Name, ".hql") {
					texts = append(texts, string(file.Data))
				}
			}
		}
	}
	if len(texts) < 500 {
		t.Fatalf("found only %d programs", len(texts))
	}
	return texts
}

// scramble puts random white space and comments in the gaps between tokens.
func scramble(text string, random *rand.Rand) string {
	d := scan(text, reader.Parse(text, reader.Options{Comments: true}), nil)
	noise := []string{" ", "   ", "\t", "\n", "\n      ", " \n\n ", " , ", " ; note \n", " /* x */ ", " #_ (y\n z) ", "\n; " + offSwitch + "\n"}
	var out strings.Builder
	for i := range d.tokens {
		t, gap := &d.tokens[i], d.gapBefore(i)
		out.WriteString(gap)
		if (gap != "" || t.kind == closer || i > 0 && d.tokens[i-1].kind == opener) && random.IntN(3) == 0 {
			out.WriteString(noise[random.IntN(len(noise))])
		}
		out.WriteString(d.spelling(t))
	}
	return out.String()
}

// spellings returns each atom, string and comment of a text as it is written.
func spellings(text string) (all []string) {
	tree := reader.Parse(text, reader.Options{Comments: true})
	var visit func(forms []*reader.Form)
	visit = func(forms []*reader.Form) {
		for _, f := range forms {
			if isCollection(f) || f.Kind == reader.Entry || f.Kind == reader.Spread {
				visit(f.Items)
			} else {
				all = append(all, text[f.Pos:f.End()])
			}
		}
	}
	visit(tree.Forms)
	for _, c := range tree.Comments {
		if c.Form == nil {
			all = append(all, text[c.Pos:c.End])
		}
	}
	return all
}

func TestFormattingIsStableAndChangesOnlyWhiteSpace(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	ink := func(text string) string { return strings.Join(strings.FieldsFunc(text, unicode.IsSpace), "") }
	for _, program := range programs(t) {
		for _, text := range []string{program, scramble(program, random), scramble(program, random)} {
			before, fault := reader.Read(text)
			if fault != nil {
				continue // noise inside a type, or after a backtick, can change how it reads
			}
			once := formatted(t, text, nil)
			after, _ := reader.Read(once)
			switch {
			case !slices.EqualFunc(before, after, func(a, b *reader.Form) bool { return reader.Equal(a, b, nil) }):
				t.Fatalf("the forms of\n%s\nare not those of\n%s", text, once)
			case ink(once) != ink(text) || !slices.Equal(spellings(once), spellings(text)):
				t.Fatalf("more than white space differs between\n%s\nand\n%s", text, once)
			case formatted(t, once, nil) != once:
				t.Fatalf("formatted again,\n%s\nbecomes\n%s", once, formatted(t, once, nil))
			}
		}
	}
}

// An editor asks about text that is being typed, so any prefix of a program must do.
func TestIndentAgreesWithFormatting(t *testing.T) {
	files, imports := samples(t)
	for _, name := range []string{"bodies.hql", "calls.hql", "macros.hql"} {
		text, offset := files[name], 0
		for line := range strings.Lines(text) {
			want := len(line) - len(strings.TrimLeft(line, " "))
			for _, typed := range []string{text, text[:offset]} {
				if got, _ := Indent(typed, offset, imports); got != want && line != "\n" {
					t.Errorf("%s: %d spaces before %q, given %d bytes; want %d", name, got, line, len(typed), want)
				}
			}
			offset += len(line)
		}
	}
}

func BenchmarkEdits(b *testing.B) {
	unit, err := os.ReadFile("../../bench/workload/unit.hql.txt")
	if err != nil {
		b.Fatal(err)
	}
	tidy := strings.Repeat(strings.ReplaceAll(string(unit), "@", "1"), 400)
	for name, text := range map[string]string{"tidy": tidy, "spaced": strings.ReplaceAll(tidy, " ", "  ")} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				formatted(b, text, nil)
			}
		})
	}
}
