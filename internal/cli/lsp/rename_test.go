package lsp

import (
	"regexp"
	"strings"
	"testing"
)

const either = "(define-syntax either (syntax-rules () ((_ a b) (let (t a) (if t t b)))))\n"

// Each project has the name to be replaced in «», and ‹› around what is to be written beside it.
func TestRename(t *testing.T) {
	for name, project := range map[string]files{
		"shadowing":            {"main.hql": `(let «‸x» 1) (fn f [x] x) (let (x «x») x) (print «x» "x" 'x {x: «x»} «x».x)`},
		"macro arguments":      {"main.hql": either + `(let «t» 1) (print (either «‸t» (-> «t» (+ «t»))))`},
		"template's own":       {"main.hql": `(define-syntax m (syntax-rules () ((_ a) (let («‸t» a) «t»)))) (let t 1) (m t) (m 2)`},
		"uncalled template":    {"main.hql": "(let «‸t» 1)\n" + either + "(macro m [] `(+ «t» (let (t 2) t)))"},
		"procedural":           {"main.hql": "(macro twice [e] `(do ~e ~e)) (fn f [«‸n»] (twice (let (k «n») (+ k «n»))))"},
		"repeated binder":      {"main.hql": "(macro twice [e] `(do ~e ~e)) (twice (let («k» 1) «‸k»))"},
		"anaphor":              {"main.hql": "(macro aif [c e] `(let («it» ~c) (if «it» ~e))) (let it 0) (aif it (print «‸it»))"},
		"caller's name":        {"main.hql": "(macro m [] `(* «w» 2)) (fn f [«‸w»] (m)) (fn g [«w»] (m)) (fn h [w] w)"},
		"method in a template": {"main.hql": "(fn «‸send» [] 1) (macro m [] `(class C (fn send [x] («send» x))))"},
		"nested template":      {"main.hql": "(fn «‸h» [] 1) (define-syntax def (syntax-rules () ((_ m) (define-syntax m (syntax-rules () ((_) («h»))))))) (def m)"},
		"uncalled pattern":     {"main.hql": `(let «‸x» 1) (define-pattern twins (syntax-rules () ((_) [(? «x») x x])))`},
		"bound twice":          {"main.hql": `(let (n 1 m 2 «‸n» (+ n m)) «n»)`},
		"pattern variable":     {"main.hql": `(let a 1) (define-syntax m (syntax-rules () ((_ «a» ...) [«‸a» ...]) ((_) a)))`},
		"macro's parameter":    {"main.hql": "(macro m [«‸e»] `(f e ~«e»))"},
		"gensym":               {"main.hql": "(macro m [e] `(let («‸v#» ~e) [«v#» «v#»])) (m 1)"},
		"macro":                {"main.hql": "(macro «m» [n] (if n `(«m» 0) 1)) («‸m» 1) (macro «m» [] 2)"},
		"definition by macro":  {"main.hql": "(macro def2 [n] `(let ~n 2)) (fn f [] «two») (def2 «‸two») (print «two»)"},
		"shorthand":            {"main.hql": `(let «‸k» 1) (print {‹k: ›«k» ...«k»}) (= {‹k: ›«k»} {k: 2})`},
		"shorthand pattern":    {"main.hql": `(fn f [{‹k: ›«‸k» = 1 j}] (+ j «k»))`},
		"match":                {"main.hql": `(match 1 (case (| [«‸x» «x»] {‹x: ›«x»}) (if «x») «x») (case x x))`},
		"pattern macro":        {"main.hql": `(define-pattern pair (syntax-rules () ((_ a b) [a b]))) (match 1 (case (pair «x» y) (+ «‸x» y)))`},
		"string pattern":       {"main.hql": `(when-match [(str «‸k» "=" v) "a=b"] (print «k» v))`},
		"loop":                 {"main.hql": `(loop [[«‸a» b] [1 2]] (if «a» (recur [0 «a»]) b))`},
		"own initialiser":      {"main.hql": `(fn f [«‸xs»] (let (xs (.map «xs» (fn [x] «xs».length))) xs))`},
		"template literal":     {"main.hql": "(let «‸n» 1) (print `n ${«n»}`)"},
		"class":                {"main.hql": `(class «‸P» (static fn make [] :«P» (new «P»))) (fn f [p:«P» q:Array<«P»>] (match p (case («P» {x}) x) (case r:«P» r)))`},
		"enum":                 {"main.hql": `(enum «‸R» (case ok v) (case no)) (match («R».ok 1) (case («R».ok 1) 1) (case («R».ok v) v) (case «R».no 0))`},
		"foreign import":       {"main.hql": `(import [‹join as ›«‸join» sep] from "node:path") («join» sep)`},
		"package import":       {"main.hql": `(import [‹split as ›«split»] from "@hql/string") («‸split» "a" "")`},
		"namespace":            {"main.hql": `(import «‸s» from "@hql/string") («s».split "a" "")`},
		"astral":               {"main.hql": "(print \"😀\" (let («é» 1)\r\n [\"😀\" «‸é»]))"},
		"unclosed bracket":     {"main.hql": "(fn f [«‸n»]\n  (print «n»\n\n(fn g [n] n)"},
		"across files": {
			"lib.hql":      "(export (fn «‸area» [] 1))\n(export (macro m [] `(«area»)))",
			"main.hql":     `(import [«area» m] from "./lib.hql") («area») (m) (fn f [area] area)`,
			"sub/as.hql":   `(import [«area» as a] from "../lib.hql") (a)`,
			"ns.hql":       `(import lib from "./lib.hql") (lib.«area») (print lib.«area».name)`,
			"forward.hql":  `(export [«area»] from "./lib.hql")`,
			"star.hql":     `(export * from "./forward.hql")`,
			"distant.hql":  `(import [«area»] from "./star.hql") (print {‹area: ›«area»})`,
			"stranger.hql": `(fn area [] 2) (export [area])`,
		},
		"enum case": {
			"lib.hql":  `(enum R (case «ok» v) (case no)) (enum S (case ok)) (export [R]) (print S.ok)`,
			"main.hql": `(import [R] from "./lib.hql") (fn f [r:R res] (match r (case (.«‸ok» v) res.ok) (case .no (R.«ok» 1))))`,
			"ns.hql":   "(import lib from \"./lib.hql\") (macro m [] `(lib.R.«ok» 1)) (m)",
		},
		"from an importer": {"lib.hql": `(let «n» 1) (export [«n» «n» as m])`, "main.hql": `(import [«n» m] from "./lib.hql") (+ «‸n» m)`},
		"alias only":       {"lib.hql": `(let n 1) (export [n as «m»])`, "main.hql": `(import [«‸m»] from "./lib.hql") «m»`},
		"local alias":      {"lib.hql": `(export (let n 1))`, "main.hql": `(import [n as «m»] from "./lib.hql") «‸m»`},
		"imported macro":   {"lib.hql": "(export (macro «m» [] 1))", "main.hql": `(import [«m»] from "./lib.hql") (import l from "./lib.hql") («‸m») (l.«m»)`},
		"cycle":            {"a.hql": `(import [g] from "./main.hql") (export (fn «f» [] (g)))`, "main.hql": `(import [«f»] from "./a.hql") (export (fn g [] («‸f»)))`},
		"installed": {
			"node_modules/p/package.json": `{"exports": "./p.hql"}`, "node_modules/p/p.hql": `(export (let n 1))`,
			"main.hql": `(import [‹n as ›«n»] from "p") «‸n»`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			fresh := "fresh"
			if name == "gensym" {
				fresh += "#"
			}
			plain, want := unmarked(project)
			for name, text := range plain {
				plain[name] = regexp.MustCompile("‹.*?›").ReplaceAllString(text, "")
			}
			for name, text := range want {
				want[name] = strings.NewReplacer("‹", "", "›", "").Replace(regexp.MustCompile("«.*?»").ReplaceAllString(text, fresh))
			}
			c := start(t, plain)
			c.expect(c.changed(call[workspaceEdit](c, "textDocument/rename", c.here("newName", fresh))), want)
		})
	}
}

func TestRenameIsRefused(t *testing.T) {
	for name, c := range map[string]struct{ main, other, to, want string }{
		"captured by an inner name": {main: `(let ‸x 1) (fn f [y] (+ x y))`, to: "y", want: "capture"},
		"captures an outer name":    {main: `(let y 1) (fn f [‸x] (+ x y))`, to: "y", want: "capture"},
		"captures the library":      {main: `(fn f [‸x] (map inc x))`, to: "map", want: "capture"},
		"captures a global":         {main: `(fn f [‸x] (console.log x))`, to: "console", want: "capture"},
		"captured by an anaphor":    {main: "(macro aif [c e] `(let (it ~c) ~e)) (fn f [‸x] (aif 1 x))", to: "it", want: "capture"},
		"captured in a template":    {main: "(fn ‸h [] 1) (define-syntax m (syntax-rules () ((_ a) (let (t a) (h)))))", to: "t", want: "capture"},
		"captured in another file":  {main: `(export (let ‸x 1))`, other: `(import [x] from "./main.hql") (fn f [y] x)`, to: "y", want: "other.hql"},
		"becomes a core form":       {main: `(fn ‸f [a b] 1) (f 1 2)`, to: "if", want: "capture"},
		"duplicate":                 {main: `(let ‸x 1) (let y 2)`, to: "y", want: "already declared"},
		"computed use":              {main: `(let ‸x 1) (macro m [] (symbol "x")) (m)`, to: "y", want: "capture"},
		"key made by a macro":       {main: `(define-syntax o (syntax-rules () ((_ k) {k}))) (let ‸x 1) (o x)`, to: "y", want: "property"},
		"keyword parameter":         {main: `(fn f {‸x: 1} x)`, to: "y", want: "property"},
		"made-up name":              {main: `(macro m [] (list 'let (symbol "x") 1)) (m) ‸x`, to: "y", want: "makes up"},
		"use in a faulty form":      {main: `(let ‸x 1) (if x)`, to: "y", want: "because of an error"},
		"hides an outer name":       {main: `(let (y 1) (let (‸x 2) y))`, to: "y", want: "capture"},
		"repeats in a pattern":      {main: `(match 1 (case [‸x y] 1))`, to: "y", want: "capture"},
		"special parameter":         {main: `(macro m [‸&form] 1)`, to: "y", want: "meaning of its own"},
		"namespace as a value":      {main: `(export (let ‸x 1))`, other: `(import m from "./main.hql") (let {x} m)`, to: "y", want: "property of its module"},
		"dynamic import":            {main: `(export (let ‸x 1))`, other: `(let m (await (import-dynamic "./main.hql"))) m.x`, to: "y", want: "property of its module"},
		"library":                   {main: `(‸map inc [])`, to: "y", want: "not defined in this project"},
		"case as a string":          {main: `(enum E (case a)) (=== E.‸a "a")`, to: "y", want: "as a string"},
		"case of an alias":          {main: `(enum E (case ‸a)) (let F E) F.a`, to: "y", want: "a property"},
		"case of a module's value":  {main: `(export (enum E (case ‸a)))`, other: `(let m (await (import-dynamic "./main.hql"))) m.E.a`, to: "y", want: "other.hql"},
		"case that exists":          {main: `(enum E (case ‸a) (case y))`, to: "y", want: "an error"},
		"case of another enum":      {main: `(enum E (case ‸a)) (enum F (case y)) (print .y)`, to: "y", want: "both"},
		"case from a macro":         {main: "(macro def1 [n c] `(enum ~n (case ~c))) (def1 E a) E.‸a", to: "y", want: "a macro makes"},
		"no name":                   {main: `(print ‸1)`, to: "y", want: "no variable"},
		"bad spelling":              {main: `(let ‸x 1)`, to: "a.b", want: "not a name"},
		"gensym loses its mark":     {main: "(macro m [e] `(let (‸v# 1) ~e))", to: "w", want: "could capture"},
	} {
		t.Run(name, func(t *testing.T) {
			editor := start(t, files{"main.hql": c.main, "other.hql": c.other})
			edit, err := try[workspaceEdit](editor, "textDocument/rename", editor.here("newName", c.to))
			if err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("want an error with %q; got %v and %v", c.want, err, editor.changed(edit))
			}
		})
	}
}

func TestRenameToATemplatesNameIsNoCapture(t *testing.T) {
	c := start(t, files{"main.hql": either + `(let ‸x 1) (either nil x)`})
	c.expect(call[struct{ Placeholder string }](c, "textDocument/prepareRename", c.here()).Placeholder, "x")
	c.expect(c.changed(call[workspaceEdit](c, "textDocument/rename", c.here("newName", "t"))), files{"main.hql": either + `(let t 1) (either nil t)`})
}

func TestMovingFilesUpdatesImports(t *testing.T) {
	c := start(t, files{
		"main.hql":  `(import [a] from "./a.hql") (import-dynamic "./a.hql") (export * from "./lib/b.hql") (import "pkg") (print "./a.hql")`,
		"a.hql":     `(import data from "./data.json" with {type: "json"}) (import "./main.hql?worker") (export (let a 1))`,
		"lib/b.hql": `(import "./c.hql") (import "../a.hql")`,
		"lib/c.hql": "",
	})
	move := func(from, to string) files {
		moves := []object{{"oldUri": c.uri(from), "newUri": c.uri(to)}}
		return c.changed(call[workspaceEdit](c, "workspace/willRenameFiles", object{"files": moves}))
	}
	c.expect(move("a.hql", "lib/z.hql"), files{
		"main.hql":  `(import [a] from "./lib/z.hql") (import-dynamic "./lib/z.hql") (export * from "./lib/b.hql") (import "pkg") (print "./a.hql")`,
		"a.hql":     `(import data from "../data.json" with {type: "json"}) (import "../main.hql?worker") (export (let a 1))`,
		"lib/b.hql": `(import "./c.hql") (import "./z.hql")`,
	})
	c.expect(move("lib", "src/lib"), files{
		"main.hql":  `(import [a] from "./a.hql") (import-dynamic "./a.hql") (export * from "./src/lib/b.hql") (import "pkg") (print "./a.hql")`,
		"lib/b.hql": `(import "./c.hql") (import "../../a.hql")`,
	})
}
