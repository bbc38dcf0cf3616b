package tests

import (
	"path/filepath"
	"testing"
)

// Each build carries its own copy of the library, so neither can know the other's values by class.
func TestTwoCopiesOfTheLibraryWorkTogether(t *testing.T) {
	current := runHqlc("build", "-O", "testdata/released/sequences.hql")
	if current.status != 0 {
		t.Fatal(current.stderr)
	}
	for name, other := range map[string]string{"current": current.stdout, "released": readFile(t, "testdata/released/sequences.js.txt")} {
		folder := t.TempDir()
		main := filepath.Join(folder, "main.hql")
		writeFile(t, filepath.Join(folder, "other.mjs"), other)
		writeFile(t, main, `
(import [evens huge answer firstTwo stop defer describe join total] from "./other.mjs")
(fn dig [n] (lazy-seq (if (=== n 0) ["bottom"] (defer (=> [] (dig (- n 1)))))))
(print (isSeq evens) (realized evens) (take 3 (map inc evens)) (count huge) (nth huge 1e14) (take 2 huge))
(print (isDelay answer) (force answer) (into [] firstTwo (range)) (reduce stop 0 (range 5 Infinity)) (dig 20000))
(let own (map inc (range 100)))
(print (describe own) (describe (cons 0 own)))
(print (vec (join (take 2 own) (concat [7] (take 2 evens)))) (total own) (total (js-call (.bind (js-get own Symbol.iterator) own))))
(print (reduce + 0 (take 50 evens)) (loop [s (seq evens)] (if (< (first s) 99) (recur (next s)) (first s))))`)
		for _, flag := range []string{"-O", "-O=false"} {
			script := filepath.Join(folder, "main.mjs")
			if r := runHqlc("build", flag, main, "-o", script); r.status != 0 {
				t.Fatal(r.stderr)
			}
			runNode(t, script).expect(t, name+" "+flag, `true false (1 3 5) 1000000000000000 100000000000000 (0 1)
true 42 [ 0, 1 ] 5 ("bottom")
[ true, false, 100, 41, 100, '(3 4)' ] [ true, true, 101, 40, 100, '(2 3)' ]
[ 1, 2, 0, 2 ] 5050 5050
2450 100`)
		}
	}
}

// Each item is large, so that a consumer that held on to those it has read would exhaust the heap.
func TestConsumersLetGoOfTheHead(t *testing.T) {
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "source.hql"), `
(export (fn item [n] (.fill (new Array 200) n)))
(export (fn imported [n] (lazy-seq (cons (item n) (imported (+ n 1))))))`)
	p := program{path: filepath.Join(folder, "main.hql")}
	writeFile(t, p.path, `
(import [item imported] from "./source.hql")
(let size 40000)
(fn number [x] x.0)
(fn isLate [x] (>= x.0 size))
(fn linked [n] (lazy-seq (when (<= n size) (cons (item n) (linked (+ n 1))))))
(fn mapped [] (map item (range (+ size 1))))
(fn sizeOf [xs] (count xs))
(print (number (nth (iterate (fn [x] (item (+ x.0 1))) [0]) size))
       (number (last (mapped)))
       (number (last (linked 0)))
       (number (nth (imported 0) size))
       (number (first (drop size (mapped))))
       (number (first (filter isLate (linked 0))))
       (number (first (dropWhile (complement isLate) (imported 0))))
       (number (last (concat (linked 0) (interpose [0] (mapped)))))
       (number (last (reductions (fn [_ x] x) (linked 0))))
       (reduce (fn [_ x] x.0) 0 (take (+ size 1) (imported 0)))
       (count (rest (mapped)))
       (count (partitionAll 1 (take size (linked 0))))
       (sizeOf (linked 1))
       (some (fn [x] (and (isLate x) x.0)) (linked 0)))
(for [x (linked 0)] (when (isLate x) (print x.0)))`)
	for _, flag := range []string{"-O", "-O=false"} {
		script := compile(t, p, filepath.Join(folder, "main.mjs"), flag).script
		runNode(t, "--max-old-space-size=32", script).expect(t, flag,
			"40000 40000 40000 40000 40000 40000 40000 40000 40000 40000 40000 40000 40000 40000\n40000")
	}
}

func TestApplyTakesMoreItemsThanTheStackHolds(t *testing.T) {
	p := program{path: filepath.Join(t.TempDir(), "main.hql")}
	writeFile(t, p.path, `
(let ones (.fill (new Array 300000) 1))
(print (strJoin " " (map (fn [f] (apply f ones)) [max min + * sub eq < or])))
(print (count (apply str ones)) (count (apply list ones)) (apply map + (.fill (.slice ones) [1 2])))`)
	runNode(t, compile(t, p, p.path+".mjs").script).expect(t, "node", `1 1 300000 1 -299998 true false 1
300000 300000 (300000 600000)`)
}
