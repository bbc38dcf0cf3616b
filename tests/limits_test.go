package tests

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/testenv"
)

// times joins n copies of a format, each given its index wherever it says %[1]d.
func times(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func TestRunawayInputEndsInAShortError(t *testing.T) {
	testenv.Slow(t)
	const twice = "(define-syntax twice (syntax-rules () ((_ x) [x x])))\n"
	for name, c := range map[string]struct{ program, want string }{
		"open brackets": {strings.Repeat("(", 1_000_000), "1:2001"},
		"quotes":        {strings.Repeat("'", 1_000_000) + "x", "1:2001"},
		"long path":     {"(print a" + strings.Repeat(".b", 1_000_000) + ")", "1:1"},
		"long chain":    {`("a"` + strings.Repeat(" .trim", 1_000_000) + ")", "1:1"},
		"long sum":      {"(let x 1)\n(+" + strings.Repeat(" x", 1_000_000) + ")", "2:1"},
		"doubled text": {
			"(define-syntax m (syntax-rules () ((_ () x) x) ((_ (a b ...) x) (m (b ...) [x x]))))\n(m (" + strings.Repeat("1 ", 18) + `) "` + strings.Repeat("a", 4000) + `")`, "2:1"},
		"undecided definitions": {"(macro m [] `(do (unknown b) (m)))\n(m)", "2:1"},
		"rules recursion":       {"(define-syntax m (syntax-rules () ((_) (+ 1 (m)))))\n(when true (m))", "2:12"},
		"rules doubling":        {"(define-syntax m (syntax-rules () ((_ x ...) (m x ... x ...))))\n(m 1)", "2:1"},
		"shared doubling":       {twice + strings.Repeat("(twice ", 60) + "1" + strings.Repeat(")", 60), "2:1"},
		"doubled quotation": {
			"(define-syntax m (syntax-rules () ((_ () x) 'x) ((_ (a b ...) x) (m (b ...) (x x)))))\n(m (" + strings.Repeat("1 ", 60) + ") 1)", "2:1"},
		"endless definitions": {"(define-syntax m (syntax-rules () ((_) (do (let a 1) (m) (m)))))\n(m)", "2:1"},
		"hopeless pattern": {
			"(define-syntax m (syntax-rules () ((_ a ... b ... c ... d ... e ... f ... 0 g ...) 1)))\n(m " + strings.Repeat("1 ", 300) + ")", "2:1"},
		"macro recursion":  {"(macro m [] `(+ 1 (m)))\n(m)", "2:1"},
		"macro doubling":   {"(macro m [& xs] `(m ~@xs ~@xs))\n(m 1)", "2:1"},
		"helper recursion": {"(fn down [] (+ 1 (down))) (macro m [] (down))\n(m)", "2:1"},
		"eval recursion":   {"(macro m [] (%eval '(m)))\n(m)", "2:1"},
		"cyclic array":     {"(macro m [] (let a []) (.push a a) a)\n(m)", "2:1"},
		"cyclic object":    {"(macro m [] (let o {}) (= o.a o) o)\n(m)", "2:1"},
		"cyclic argument":  {"(macro m [v] (.push v v) v)\n(m [1])", "2:1"},
		"doubled data":     {"(macro m [] (loop [i 0 x 1] (if (< i 60) (recur (+ i 1) [x x]) x)))\n(m)", "2:1"},
		"endless sequence": {"(macro m [] (range))\n(m)", "2:1"},
		"sparse array":     {"(macro m [] (new Array 4000000000))\n(m)", "2:1"},
		"doubled string":   {"(macro m [] (loop [s \"x\"] (recur (+ s s))))\n(m)", "2:1"},
		"endless loop":     {"(macro m [] (while true 1))\n(m) (m) (m)", "2:1"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := filepath.Join(t.TempDir(), "main.hql")
			writeFile(t, path, c.program)
			r := runHqlc("build", path)
			if r.status != 1 || !strings.HasPrefix(r.stderr, path+":"+c.want+": error: ") || len(r.stderr) > 1500 ||
				strings.Contains(r.stderr, "internal compiler error") {
				t.Errorf("want a short error at %s; got exit status %d and\n%.2000s", c.want, r.status, r.stderr)
			}
		})
	}
}

func TestLargeHonestInputWorks(t *testing.T) {
	testenv.Slow(t)
	const either = "(define-syntax either (syntax-rules () ((_ e) e) ((_ e more ...) (let (t e) (if t t (either more ...))))))\n"
	folder := t.TempDir()
	var programs []program
	for name, c := range map[string]struct{ text, output string }{
		"cond":          {"(fn f [n] (cond " + times(2000, "((=== n %[1]d) %[1]d)") + "))\n(print (f 1999) (f -1))", "1999 null"},
		"cond-operand":  {"(let n 1999)\n(print (cond " + times(2000, "((=== n %[1]d) (let k %[1]d) k)") + "))", "1999"},
		"case":          {"(print (case 1999 " + times(2000, "%[1]d %[1]d ") + "))", "1999"},
		"match":         {"(print (match [1999 1] " + times(2000, "(case [%[1]d x] (if x) %[1]d)") + "))", "1999"},
		"literal":       {"(print (.-length [" + times(100_000, "%d ") + "]))", "100000"},
		"map-literal":   {"(print (count {" + times(100_000, "k%[1]d: %[1]d ") + "}))", "100000"},
		"quoted":        {"(macro m [x] `'~x)\n(print (count (m (" + times(100_000, "s%d ") + "))))", "100000"},
		"rules":         {either + "(print (either " + strings.Repeat("nil ", 1999) + "7))", "7"},
		"rules-tail":    {either + "(fn f [] (either " + strings.Repeat("nil ", 1999) + "7))\n(print (f))", "7"},
		"procedural":    {"(macro sum [& xs] (if (%empty? xs) 0 `(+ ~(%first xs) (sum ~@(%rest xs)))))\n(print (sum " + times(2000, "%d ") + "))", "1999000"},
		"library-rest":  {"(macro sum [& xs] (if (empty? xs) 0 `(+ ~(first xs) (sum ~@(rest xs)))))\n(print (sum " + times(2000, "%d ") + "))", "1999000"},
		"cons":          {"(macro sum [& xs] (if (next xs) (list '+ (first xs) (cons 'sum (rest xs))) (first xs)))\n(print (sum " + times(2000, "%d ") + "))", "1999000"},
		"slice":         {"(macro sum [& xs] (if xs.length `(+ ~xs.0 (sum ~@(.slice xs 1))) 0))\n(print (sum " + times(2000, "%d ") + "))", "1999000"},
		"definitions":   {"(define-syntax all (syntax-rules () ((_) (do)) ((_ n more ...) (do (let n 1) (all more ...)))))\n(all " + times(2000, "v%d ") + ")\n(print v1999)", "1"},
		"sum":           {"(print (+ " + strings.Repeat("1 ", 100_000) + "))", "100000"},
		"threading":     {"(print (-> 0 " + strings.Repeat("(+ 1) ", 2000) + "))", "2000"},
		"deep-brackets": {"(print (count " + strings.Repeat("[", 1990) + strings.Repeat("]", 1990) + "))", "1"},
	} {
		path := filepath.Join(folder, name+".hql")
		writeFile(t, path, c.text)
		programs = append(programs, program{name, path, c.output})
	}
	checkPrograms(t, programs)
}
