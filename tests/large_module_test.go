package tests

import (
	"path/filepath"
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
