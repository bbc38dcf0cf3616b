package tests

import (
	"path/filepath"
	"testing"
)

// Each build carries its own copy of the library, so neither can know the other's values by class.
func TestTwoCopiesOfTheLibraryWorkTogether(t *testing.T) {
	folder := t.TempDir()
	built := func(name, text string) string {
		p := program{path: filepath.Join(folder, name+".hql")}
		writeFile(t, p.path, text)
		script := filepath.Join(folder, name+".mjs")
		if r := runHqlc("build", p.path, "-o", script); r.status != 0 {
			t.Fatal(r.stderr)
		}
		return script
	}
	built("other", `
(export (let evens (filter isEven (range))))
(export (let huge (range 1e15)))
(export (let answer (delay 42)))
(export (let firstTwo (take 2)))
(export (fn stop [acc x] (reduced x)))
(export (fn defer [f] (lazy-seq (f))))`)
	main := built("main", `
(import [evens huge answer firstTwo stop defer] from "./other.mjs")
(fn dig [n] (lazy-seq (if (=== n 0) ["bottom"] (defer (=> [] (dig (- n 1)))))))
(print (isSeq evens) (realized evens) (take 3 (map inc evens)) (count huge) (nth huge 1e14) (take 2 huge))
(print (isDelay answer) (force answer) (into [] firstTwo (range)) (reduce stop 0 (range 5 Infinity)) (dig 20000))`)
	runNode(t, main).expect(t, "node", `true false (1 3 5) 1000000000000000 100000000000000 (0 1)
true 42 [ 0, 1 ] 5 ("bottom")`)
}
