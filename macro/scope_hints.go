package macro

import (
	"regexp"
	"sync"
)

// hints has the HQL for names and notation from Scheme, Clojure, Common Lisp and JavaScript, which
// read here as a name that nothing defines. The first row whose pattern matches the whole name
// wins. Its advice completes "in HQL, write", and ${1} there is a group of the pattern.
var hints = []struct{ pattern, advice string }{
	// Definitions and assignment.
	{`lambda|function`, `(fn [parameters] body)`},
	{`define`, `(let name value) or (fn name [parameters] body)`},
	{`defun|defn-`, `(fn name [parameters] body)`},
	{`defvar|defparameter|defonce`, `(let name value)`},
	{`defmacro|define-macro`, `(macro name [parameters] body)`},
	{`defrecord|defstruct`, `(class Name members...)`},
	{`let\*|letrec\*?|letfn`, `(let (name value ...) body), whose bindings are sequential and may be recursive`},
	{`set!|setq|setf|reset!`, `(= place value)`},
	{`atom|swap!`, `(let name value), and change it with (= name value)`},
	{`ns`, `(import [names] from "./module.hql")`},
	{`arguments`, `a rest parameter: [& args]`},

	// Control.
	{`begin|progn`, `(do body...)`},
	{`doseq|dolist`, `(for [item items] body)`},
	{`elif|elsif|elseif`, `(cond (test body...) ... (else body...))`},
	{`exit|quit`, `(process.exit), or :quit in the REPL`},

	// Functions and constants.
	{`println|prn|display|writeln`, `(print value...)`},
	{`car`, `(first items)`},
	{`cdr`, `(rest items)`},
	{`eqv?\?|identical\?`, `(=== a b)`},
	{`equal\?`, `(deepEq a b)`},
	{`not=`, `(!== a b)`},
	{`null\?`, `(nil? x) or (empty? items)`},
	{`#t|#f|True|False`, `true or false`},
	{`None`, `nil`},
	{`Int|Float|Bool`, `one of the types Integer, Real, Number and Boolean`},
	{`len|length`, `(count items) or items.length`},
	{`aget|vector-ref|list-ref`, `(get items index)`},
	{`aset|vector-set!|assoc!`, `(= (get items key) value)`},
	{`conj!`, `(.push items value)`},
	{`subs|substring`, `(.slice text start end)`},
	{`instance\?`, `(instanceof value Class)`},
	{`clj->js|js->clj|#js`, `the value alone: vectors and maps are JavaScript's arrays and objects`},
	{`re-find`, `(.match text #"..."), or (.test #"..." text) for true or false`},
	{`re-matches`, `(.match text #"^...$$")`},
	{`re-seq`, `(.matchAll text #"..."g)`},
	{`re-pattern`, `#"...", or (new RegExp text) for a pattern that is made at run time`},
	{`(?:clojure\.string|str|string)/(join|split|replace|trim)`, `the method: (.${1} value ...)`},

	// Notation.
	{`</?(?:[A-Za-z].*|>.*)`, `markup with jsx: (import [jsx] from "@hql/jsx"), then (jsx [:div "text"])`},
	{`#|%[1-9&]`, `(=> (f $$0)) for a short function`},
	{`/.+`, `#"..." for a regular expression`},
	{`@(.+)`, `${1}, or (force ${1}) for a delay, or ~@${1} to splice in a backquote`},
	{`#?\\(.)`, `"${1}"`},
	{`(.+)\+\+|\+\+(.+)`, `(+= ${1}${2} 1)`},
	{`(.+)--|--(.+)`, `(-= ${1}${2} 1)`},
	{`!(\pL.*)`, `(not ${1})`},
	{`(\w+)(===?|!==?|<=|>=|[-+*]?=|[+*%]|&&|\|\|)(\w+)`, `(${2} ${1} ${3})`},
	{`(\d+)/(\w+)|(\w+)/(\d+)`, `(/ ${1}${3} ${2}${4})`},
	{`(\p{Lu}[^/]*)/(\pL[^/]*)`, `${1}.${2}`},
	{`([^/]+)/(\pL[^/]*)`, `${1}.${2} for a member, or (/ ${1} ${2}) to divide`},
}

var hintPatterns = sync.OnceValue(func() []*regexp.Regexp {
	patterns := make([]*regexp.Regexp, len(hints))
	for i, row := range hints {
		patterns[i] = regexp.MustCompile(`^(?:` + row.pattern + `)$`)
	}
	return patterns
})

// habit returns the advice of hints for a name, or "".
func habit(name string) string {
	for i, pattern := range hintPatterns() {
		if groups := pattern.FindStringSubmatchIndex(name); groups != nil {
			return string(pattern.ExpandString(nil, hints[i].advice, name, groups))
		}
	}
	return ""
}
