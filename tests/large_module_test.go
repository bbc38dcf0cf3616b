package tests

import (
	"path/filepath"
	"strings"
	"testing"
)

// A module with this many functions is lowered on several goroutines. Here they all share a
// variable, a class, the library and a private name.
func TestFunctionsOfALargeModuleShareItsTopLevel(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large.hql")
	writeFile(t, path, `(var calls 0) (class Box (constructor [v] (= this.v v)))`+
		times(300, `
(fn f%[1]d [xs]
  (+= calls 1)
  (class Own (var #n %[1]d) (getter n [] this.#n))
  (+ ((new Own) .n) ((new Box late) .v) (count (distinct xs)) (reduce + 0 (map inc xs))))`)+`
(let late 100)
(fn all [] [(f1 [1 1]) (f150 [2]) (f299 [])])
(print (all) calls)`)
	checkPrograms(t, []program{{name: "large", path: path, output: "[ 106, 254, 399 ] 3\n"}})
}

// The same goes for methods and for functions that a let names. Each reads a variable from below its
// place before an operand with statements, which must not come first.
func TestMethodsOfALargeModuleKeepTheirOrder(t *testing.T) {
	path := filepath.Join(t.TempDir(), "methods.hql")
	writeFile(t, path, `(let log [])`+times(150, `
(class C%[1]d (var #a-b %[1]d) (var #a_b 1) (fn m [] (+ late (do (for [x [this.#a-b this.#a_b]] (log.push x)) 1))))
(let f%[1]d (fn [xs] (+ late (reduce + 0 (map (fn [x] (log.push x) x) xs)))))`)+`
(print (try ((new C7) .m) (catch e e.name)) (try (f149 [1]) (catch e e.name)) log)
(let late 100)
(print ((new C140) .m) (f3 [5]) log)`)
	checkPrograms(t, []program{{name: "methods", path: path, output: "ReferenceError ReferenceError []\n101 105 [ 140, 1, 5 ]\n"}})
}

// Each of the goroutines has specifiers to rewrite, and the driver keeps a record of them all.
func TestFunctionsOfALargeModuleImportDynamically(t *testing.T) {
	const functions = 3000
	path := filepath.Join(t.TempDir(), "imports.hql")
	writeFile(t, path, times(functions, `(export (fn f%[1]d [] (import-dynamic "package%[1]d")))`))
	for range 5 {
		built := runHqlc("build", path)
		if got := strings.Count(built.stdout, `import("package`); built.status != 0 || got != functions {
			t.Fatalf("status %d and %d imports, want 0 and %d\n%s", built.status, got, functions, built.stderr)
		}
	}
}
