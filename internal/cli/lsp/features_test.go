package lsp

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

const shapes = `(export (fn area "The area of a square." [side:number scale = 1] :number (* side side scale)))
(export (enum Shape (case circle radius) (case square side)))
(export (macro twice "Runs it twice." [& body] ` + "`" + `(do ~@body ~@body)))
(fn private [] 1)`

const importShapes = `(import [area Shape twice] from "./shapes.hql") (import s from "./shapes.hql")` + "\n"

func withShapes(main string) files { return files{"shapes.hql": shapes, "main.hql": main} }

func TestHover(t *testing.T) {
	for text, want := range map[string][]string{
		`(‸area 1)`:                                {"(area side:number scale = 1) -> number", "The area of a square.", `function from "./shapes.hql"`},
		`(s.ar‸ea 1)`:                              {"The area of a square."},
		`(tw‸ice 1)`:                               {"(twice & body)", "Runs it twice.", "macro"},
		`(fn f [n:number] (twice ‸n))`:             {"n:number", "parameter"},
		`(const limit "At most." 3) ‸limit`:        {"limit:number", "At most.", "constant"},
		`(let (f (fn [a b] a)) (‸f 1 2))`:          {"(f a b)"},
		`(Shape.‸circle 1)`:                        {"(Shape.circle radius) -> Shape"},
		`‸Shape`:                                   {"(case square side)"},
		`(‸map inc [])`:                            {"(map ", "function"},
		`(‸when 1 2)`:                              {"(when ", "macro"},
		`(‸let a 1)`:                               {"(let name value?)", "core form"},
		`(fn f [n:string] (if ‸n))`:                {"n:string"},
		`(print ‸"area")`:                          nil,
		`(print {‸area: 1})`:                       nil,
		`(class P (fn ‸norm "Its length." [] 1))`:  {"(P.norm)", "Its length."},
		`(class P (static fn of [x] 1)) (P.‸of 1)`: {"(P.of x)"},
		`(match 1 (case (‸str a "=") a))`:          {"(str part…)", "pattern"},
		`(match? 1 $r [(‸run a b) ...])`:           {"(run pattern…)"},
		`(match 1 (case (? (fn [x] (‸str x))) 1))`: {"function"},
		`(match 1 (‸case a a))`:                    {"(case pattern result…)", "clause"},
		`(match (‸case 1 2 3) (default 1))`:        {"macro"},
		`(class P (fn a "First." [] (this.‸a)))`:   {"(P.a)", "First."},
		`(print ‸unknown)`:                         nil,
	} {
		t.Run(text, func(t *testing.T) {
			c := start(t, withShapes(importShapes+text))
			got := call[struct{ Contents markup }](c, "textDocument/hover", c.here()).Contents.Value
			if want == nil && got != "" || slices.ContainsFunc(want, func(part string) bool { return !strings.Contains(got, part) }) {
				t.Errorf("want %q in:\n%s", want, got)
			}
		})
	}
}

func (c *client) complete() []completionItem {
	return call[struct{ Items []completionItem }](c, "textDocument/completion", c.here()).Items
}

// Each case lists labels that must be offered, and after a minus those that must not.
func TestCompletion(t *testing.T) {
	for text, want := range map[string]string{
		`(fn f [total] (let (tally 1) (+ t‸)))`:                     "total tally take true -area",
		`(fn f [total] ‸) (fn g [other] 1)`:                         "total f g map let when -other",
		`(fn f [] (print ‸) (let later 1))`:                         "f -later",
		`(fn f [total] (when-let [found 1] (print ‸)))`:             "total found",
		`(match 1 (case [head & tail] ‸))`:                          "head tail",
		either + `(either 1 ‸)`:                                     "either -t -a",
		either + `(fn f [total] (either to‸))`:                      "total",
		"(macro aif [c e] `(let (it ~c) ~e)) (aif 1 i‸)":            "it",
		"(fn f [total]\n  (let (tally 1)\n    (print (+ ‸":          "total tally",
		"(fn f [total]\n  (print to‸\n\n(fn top [] 1)":              "total top",
		"(fn f [total] `a ${to‸}`)":                                 "total",
		`(fn f [total] {sum: to‸})`:                                 "total",
		`(fn f [total] [...to‸])`:                                   "total",
		`(define-syntax m (syntax-rules () ((_ test) (if te‸ 1))))`: "test",
		`(group-b‸)`:                                         "group-by",
		`(js/setT‸)`:                                         "setTimeout",
		importShapes + `(s.‸)`:                               "area Shape twice -private -map",
		importShapes + `(print s.Shape.c‸`:                   "circle -square",
		importShapes + `(Shape.‸)`:                           "circle square -area",
		importShapes + `(match 1 (case (.‸`:                  "circle square",
		`(import [area ‸] from "./shapes.hql")`:              "Shape twice -area -private -map",
		`(import [upp‸] from "@hql/string")`:                 "upper-case",
		`(import [a] from "./‸")`:                            "shapes.hql -main.hql",
		`(import [a] from "./sh‸`:                            "shapes.hql",
		`(import [a] from "‸")`:                              "./shapes.hql @hql/string",
		`(match 1 (case (‸`:                                  "has seq longest",
		`(match 1 (case 1 (lon‸`:                             "-longest",
		`(print (a‸`:                                         "abs -%eval -__hql_hash_map",
		`(class P (static fn of [] 1) (fn norm [] 1)) (P.‸)`: "of -norm",
		`(class P (#n 1) (static fn of [] 1) (constructor [] (= this.x 1)) (fn norm [] this.‸`: "#n x norm -of -constructor",
		`(print "ma‸")`: "-map",
		"(print `ma‸`)": "-map",
		`; ma‸`:         "-map",
	} {
		t.Run(text, func(t *testing.T) {
			c := start(t, withShapes(text))
			labels := convert(c.complete(), func(item completionItem) string { return item.Label })
			for label := range strings.FieldsSeq(want) {
				if label, absent := strings.CutPrefix(label, "-"); slices.Contains(labels, label) == absent {
					t.Errorf("%s is wrong among %.300s", label, strings.Join(labels, " "))
				}
			}
		})
	}
}

func TestCompletionImports(t *testing.T) {
	for text, want := range map[string]string{
		"; Shapes.\n\n; Prints.\n(print (ar‸))":         "; Shapes.\n\n(import [area] from \"./shapes.hql\")\n\n; Prints.\n(print (area))",
		"\"use client\"\n(ar‸)":                         "\"use client\"\n(import [area] from \"./shapes.hql\")\n\n(area)",
		"(import [Shape] from \"./shapes.hql\")\n(ar‸)": "(import [Shape area] from \"./shapes.hql\")\n(area)",
		"(import fs from \"node:fs\") ; files\r\n(ar‸)": "(import fs from \"node:fs\") ; files\r\n(import [area] from \"./shapes.hql\")\r\n(area)",
	} {
		c := start(t, withShapes(text))
		items := c.complete()
		item := items[slices.IndexFunc(items, func(item completionItem) bool { return item.Label == "area" })]
		c.expect(c.applied("main.hql", append(item.AdditionalEdits, item.TextEdit)), want)
	}
}

func TestSignatureHelp(t *testing.T) {
	for text, want := range map[string]string{
		`(area ‸)`:                         "side:number",
		`(area 1‸)`:                        "side:number",
		`(area 1 ‸)`:                       "scale = 1",
		`(area (inc 1) ‸`:                  "scale = 1",
		`(area 1 [2 ‸])`:                   "scale = 1",
		`(twice 1 2 ‸)`:                    "& body",
		`(s.area ‸)`:                       "side:number",
		`(Shape.circle ‸)`:                 "radius",
		either + `(either 1 ‸)`:            "b",
		`(fn f ([a] 1) ([b c] 2)) (f 1 ‸)`: "c",
		`(class P (constructor [x y] 1)) (new P 1 ‸)`: "y",
		`(match 1 (case [a] ‸`:                        "result…",
		`(area 1)‸`:                                   "",
	} {
		t.Run(text, func(t *testing.T) {
			c := start(t, withShapes(importShapes+text))
			help := call[struct {
				Signatures                       []struct{ Parameters []struct{ Label string } }
				ActiveSignature, ActiveParameter int
			}](c, "textDocument/signatureHelp", c.here())
			got := ""
			if help.Signatures != nil {
				got = help.Signatures[help.ActiveSignature].Parameters[help.ActiveParameter].Label
			}
			c.expect(got, want)
		})
	}
}

func TestDefinition(t *testing.T) {
	for name, project := range map[string]files{
		"local":          {"main.hql": either + `(let «t» 1) (either nil ‸t)`},
		"template":       {"main.hql": "(fn «h» [] 1) (macro m [] `(‸h))"},
		"anaphor":        {"lib.hql": "(export (macro aif [c e] `(let («it» ~c) ~e)))", "main.hql": `(import [aif] from "./lib.hql") (aif 1 ‸it)`},
		"re-export":      {"lib.hql": `(export (fn «f» [] 1))`, "all.hql": `(export [f as g] from "./lib.hql")`, "main.hql": `(import [g] from "./all.hql") (‸g)`},
		"default":        {"lib.hql": `(export default (fn «f» [] 1))`, "main.hql": `(import [default as g] from "./lib.hql") (‸g)`},
		"JavaScript":     {"main.hql": `(import [«join»] from "node:path") (‸join)`},
		"case":           {"lib.hql": `(export (enum E (case «a» v)))`, "main.hql": `(import [E] from "./lib.hql") (match 1 (case (.‸a v) v))`},
		"file":           {"lib.hql": `«»(let a 1)`, "main.hql": `(import "./li‸b.hql")`},
		"made up":        {"main.hql": `(macro m [] (list 'let (symbol "x") 1)) «»(m) ‸x`},
		"core form":      {"main.hql": `(‸if 1 2)`},
		"pattern's word": {"main.hql": `(match 1 (case (‸seq) 1))`},
		"static":         {"lib.hql": `(export (class P (fn of [] 1) (static fn «of» [] 1)))`, "main.hql": `(import [P] from "./lib.hql") (P.‸of)`},
		"field":          {"main.hql": `(class P (constructor [x] (= this.«x» x)) (fn f [] this.‸x.length))`},
	} {
		t.Run(name, func(t *testing.T) {
			plain, want := unmarked(project)
			c := start(t, plain)
			c.expect(c.marked(call[[]location](c, "textDocument/definition", c.here())), want)
		})
	}
}

func TestDefinitionInTheLibrary(t *testing.T) {
	for text, want := range map[string]string{
		`(‸map inc [])`:                                    "fn «map»",
		`(‸group-by inc [])`:                               "fn «groupBy»",
		`(‸when 1 2)`:                                      "(define-syntax «when»",
		`(match 1 (case (‸-> inc n) n))`:                   "(define-pattern «->»",
		`(import [join] from "@hql/string") (‸join [] "")`: "fn «stringJoin»",
	} {
		c := start(t, files{"main.hql": text})
		found := call[[]location](c, "textDocument/definition", c.here())
		if len(found) != 1 {
			t.Fatalf("%s: got %v", text, found)
		}
		library, err := os.ReadFile(pathOf(found[0].URI))
		c.must(err)
		name := c.name(found[0].URI)
		if c.texts[name] = string(library); !strings.Contains(c.marked(found)[name], want) {
			t.Errorf("%s: got %v, not %s", text, found, want)
		}
		c.expect(call[[]location](c, "textDocument/definition", c.here()), found)
	}
}

func TestReferences(t *testing.T) {
	for name, project := range map[string]files{
		"aliases and templates": {
			"main.hql":   "(export (fn «‸f» [] 1)) (export (macro m [] `(«f»))) (fn g [f] f)",
			"closed.hql": `(import [«f» as «g» m] from "./main.hql") («g») (m) (m)`,
			"other.hql":  `(fn f [] 2)`,
		},
		"case":           {"main.hql": `(export (enum E (case «‸a») (case b))) (print .«a» (.a []))`, "closed.hql": `(import [E] from "./main.hql") E.«a»`},
		"not a method":   {"main.hql": `(enum E (case «‸trim»)) (let s "") (print (s .trim) .«trim»)`},
		"own enum first": {"lib.hql": `(export (enum F (case a)))`, "main.hql": `(import [F] from "./lib.hql") (enum E (case «a»)) (print F.a .«‸a»)`},
		"library":        {"main.hql": `(«‸inc» 1) (fn f [inc] inc)`, "closed.hql": `(map «inc» [])`},
	} {
		t.Run(name, func(t *testing.T) {
			plain, want := unmarked(project)
			c := start(t, plain)
			c.expect(c.marked(call[[]location](c, "textDocument/references", c.here("context", object{"includeDeclaration": true}))), want)
		})
	}
	c := start(t, files{"main.hql": `(let ‸x 1) (print x)`})
	c.expect(c.marked(call[[]location](c, "textDocument/references", c.here())), files{"main.hql": `(let x 1) (print «x»)`})
}

func TestHighlights(t *testing.T) {
	c := start(t, files{"main.hql": `(let ‸x 1) (+= x 1) (=== x 2) (fn f [x] x)`})
	type highlight struct {
		Range textRange
		Kind  int
	}
	got := convert(call[[]highlight](c, "textDocument/documentHighlight", c.here()), func(h highlight) [2]int { return [2]int{h.Range.Start.Character, h.Kind} })
	c.expect(got, [][2]int{{5, 3}, {14, 3}, {24, 2}})
}

func TestSymbols(t *testing.T) {
	c := start(t, withShapes("(macro def2 [n] `(let ~n 2))\n(def2 two)\n(class P (var x 1) (constructor [] 1) (static fn of [] (let local 1)))\n(type Id number)"))
	var outline func(documentSymbol) string
	outline = func(s documentSymbol) string {
		return fmt.Sprintf("%s:%d%v", c.textIn("main.hql", s.SelectionRange), s.Kind, convert(s.Children, outline))
	}
	c.expect(convert(call[[]documentSymbol](c, "textDocument/documentSymbol", c.here()), outline),
		[]string{"def2:12[]", "two:13[]", "P:5[x:8[] constructor:9[] of:6[]]", "Id:11[]"})

	find := func(query string) []string {
		return convert(call[[]symbolInformation](c, "workspace/symbol", object{"query": query}), func(s symbolInformation) string {
			return c.name(s.Location.URI) + " " + c.textIn(c.name(s.Location.URI), s.Location.Range)
		})
	}
	c.expect(find("tw"), []string{"main.hql two", "shapes.hql twice"})
	c.save("shapes.hql", "(let twin 1)")
	c.expect(find("tw"), []string{"main.hql two", "shapes.hql twin"})
}

func TestSemanticTokens(t *testing.T) {
	c := start(t, withShapes(importShapes+"(fn f [when] \"😀\" (twice\n (+ when (area 'q Shape.circle s.area))))"))
	var got []string
	var at position
	for token := range slices.Chunk(call[struct{ Data []int }](c, "textDocument/semanticTokens/full", c.here()).Data, 5) {
		if at.Character += token[1]; token[0] > 0 {
			at = position{at.Line + token[0], token[1]}
		}
		if text := c.textIn("main.hql", textRange{at, position{at.Line, at.Character + token[2]}}); at.Line > 0 {
			got = append(got, fmt.Sprint(text, " ", tokenTypes[token[3]], " ", token[4]))
		}
	}
	c.expect(got, []string{
		"fn keyword 4", "f function 1", "when parameter 1", "twice macro 0", "+ operator 4", "when parameter 0",
		"area function 0", "Shape enum 0", "circle enumMember 0", "s namespace 0", "area function 0",
	})
}

func TestFormatting(t *testing.T) {
	for _, test := range []struct{ method, typed, text, want string }{
		{"formatting", "", "(fn f [x]\r\n(print   x ) )", "(fn f [x]\r\n  (print x))\r\n"},
		{"formatting", "", "(fn f [x]\n(print x", "(fn f [x]\n(print x"},
		{"onTypeFormatting", "\n", "(fn f [x]\n  (when x\n‸", "(fn f [x]\n  (when x\n    "},
		{"onTypeFormatting", "\n", "(print 1\n‸2)", "(print 1\n       2)"},
		{"onTypeFormatting", ")", "(print   1)\n(when  1\n2)‸\n", "(print   1)\n(when 1\n  2)\n"},
	} {
		c := start(t, files{"main.hql": test.text})
		c.expect(c.applied("main.hql", call[[]textEdit](c, "textDocument/"+test.method, c.here("ch", test.typed))), test.want)
	}
}

func TestFoldingAndSelection(t *testing.T) {
	c := start(t, files{"main.hql": "; a\n; b\n(import \"a\")\n(import \"b\")\n(fn f [] (do\n  (print [1\n    ‸a.b])))"})
	type fold struct {
		StartLine, EndLine int
		Kind               string
	}
	c.expect(call[[]fold](c, "textDocument/foldingRange", c.here()), []fold{{0, 1, "comment"}, {2, 3, "imports"}, {4, 6, ""}, {5, 6, ""}})
	var got []string
	for r := call[[]*selectionRange](c, "textDocument/selectionRange", c.here("positions", []position{c.at}))[0]; r != nil; r = r.Parent {
		got = append(got, strings.Fields(c.textIn("main.hql", r.Range))[0])
	}
	c.expect(got, []string{"a", "a.b", "[1", "(print", "(do", "(fn", ";"})
}

func (c *client) actions(more ...any) []codeAction {
	return call[[]codeAction](c, "textDocument/codeAction", c.here(append(more, "range", textRange{c.at, c.at})...))
}

func TestQuickFixes(t *testing.T) {
	for text, want := range map[string]string{
		`(‸area 1)`:                   "(import [area] from \"./shapes.hql\")\n\n(area 1)",
		`(area 1) (‸area 2)`:          "(import [area] from \"./shapes.hql\")\n\n(area 1) (area 2)",
		`(let total 1) (print ‸totl)`: `(let total 1) (print total)`,
		`(import [area ‸Shape] from "./shapes.hql") (area 1)`: `(import [area] from "./shapes.hql") (area 1)`,
		`(import dayjs from "dayjs") (‸dayjs "2020")`:         `(import [default as dayjs] from "dayjs") (dayjs "2020")`,
	} {
		t.Run(text, func(t *testing.T) {
			c := start(t, withShapes(text))
			actions := c.actions("context", object{"only": []string{"quickfix"}})
			if len(actions) != 1 {
				t.Fatalf("got %v for %v", actions, c.diagnostics("main.hql"))
			}
			c.expect(c.changed(*actions[0].Edit), files{"main.hql": want})
		})
	}
}

func TestCommands(t *testing.T) {
	c := start(t, files{"main.hql": either + "(fn f [t]\n  (while t (‸either (when t (break)) t)))\n(print (map inc [1]))\n(if)"})
	run := func(name string, argument commandArgument) (string, error) {
		argument.URI = c.uri("main.hql")
		result, err := try[struct{ Text string }](c, "workspace/executeCommand", command{"", name, []commandArgument{argument}})
		return strings.Join(strings.Fields(result.Text), " "), err
	}
	for _, test := range []struct {
		command string
		commandArgument
		want string
	}{
		{commandExpand, commandArgument{Position: &c.at}, "(let (t_0 (when t (break))) (if t_0 t_0 t))"},
		{commandExpand, commandArgument{Position: &c.at, Full: true}, "(do (let t_0 (if t (break))) (if t_0 t_0 t))"},
		{commandShowJavaScript, commandArgument{Position: &c.at}, "function f(t) { while (t) {"},
		{commandShowJavaScript, commandArgument{Position: &position{3, 2}}, `import { inc, mapOne } from "hql:library"; console.log(mapOne(inc, [1]));`},
		{commandShowJavaScript, commandArgument{Position: &position{4, 1}}, "there is an error at line 5"},
		{commandExpand, commandArgument{Position: &position{3, 2}}, "no macro call"},
	} {
		if got, err := run(test.command, test.commandArgument); !strings.Contains(fmt.Sprint(got, err), test.want) {
			t.Errorf("want %s\ngot  %s %v", test.want, got, err)
		}
	}
}

func TestWhatComesUnaskedIsOnlyWhatHelps(t *testing.T) {
	unasked := []any{"context", object{"triggerKind": 2}}
	markdown := object{"signatureInformation": object{"documentationFormat": []string{"markdown"}}}
	type help struct {
		Signatures []struct{ Documentation markup }
	}
	for text, shown := range map[string]bool{`(fn f [] ‸)`: false, `(when 1 ‸)`: false, `(+ 1 ‸)`: false, `(map ‸)`: true, `(macro m [x] x) (m ‸)`: true} {
		c := startWith(t, files{"main.hql": text}, object{"textDocument": object{"signatureHelp": markdown}})
		c.expect(call[help](c, "textDocument/signatureHelp", c.here()).Signatures[0].Documentation.Kind, "markdown")
		c.expect(call[help](c, "textDocument/signatureHelp", c.here(unasked...)).Signatures != nil, shown)
	}
	c := start(t, files{"main.hql": `(let total 1) (unless total ‸totl)`})
	c.expect(convert(c.actions(unasked...), func(a codeAction) string { return a.Title }), []string{"Change to total"})
}

func TestAPatternMacroExpandsToAPattern(t *testing.T) {
	c := start(t, files{"main.hql": `(define-pattern pair (syntax-rules () ((_ a) [a a]))) (match 1 (case (‸pair x) x))`})
	argument := commandArgument{URI: c.uri("main.hql"), Position: &c.at, Full: true}
	c.expect(call[struct{ Text string }](c, "workspace/executeCommand", command{"", commandExpand, []commandArgument{argument}}).Text, "[x x]\n")
}

func TestCodeActionShowsItsResult(t *testing.T) {
	for method, supported := range map[string]bool{"window/showDocument": true, "window/showMessage": false} {
		c := startWith(t, files{"main.hql": `(‸unless 1 2)`}, object{"window": object{"showDocument": object{"support": supported}}})
		actions := c.actions()
		c.expect(convert(actions, func(a codeAction) string { return a.Command.Command }), []string{commandExpand, commandExpand, commandShowJavaScript})
		call[any](c, "workspace/executeCommand", actions[0].Command)
		var shown struct{ URI, Message string }
		c.expect(c.messages[0].Method, method)
		c.must(json.Unmarshal(*c.messages[0].Params, &shown))
		if supported {
			text, err := os.ReadFile(pathOf(shown.URI))
			c.must(err)
			shown.Message = string(text)
		}
		if !strings.HasPrefix(shown.Message, "(if ") {
			t.Errorf("%s showed %q", method, shown.Message)
		}
	}
}
