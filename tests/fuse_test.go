package tests

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
)

var fuseSeed = flag.Uint64("fuse-seed", 1, "seed of the random pipelines")

// pipelinePrelude lets a pipeline record everything that can be observed of it.
const pipelinePrelude = `
(let log [])
(var live [])
(var later [])
(fn note [tag x] (.push log tag x) x)
(fn noting [tag f] (fn [& args] (.push log tag args this) (f ...args)))
(fn* counted [n]
  (try (for [i n] (yield (note "read" i))) (finally (note "closed" n))))
(fn evens [xs] (filter (fn [x] (note "even?" (isEven x))) xs))
(fn where [p xs] (note "where" 0) (filter p xs))
(fn scaled [k xs] (let by (note "by" k)) (map (fn [x] (* x by)) xs))
(fn upTo [n] (range n))
(fn either [c xs] (if c (map inc xs) (take 2 xs)))
(fn twice [xs] (concat xs xs))
(fn total [xs] (reduce + 0 xs))
(fn sizes [xs] [(count xs) (count xs)])
(fn double [x] (* x 2))
(let halved (fn [xs] (map (fn [x] (/ x 2)) xs)))
(const evenDoubles (comp (partial map double) evens))
(let firstOdds (comp (filter isOdd) (take 2)))
(let nextDouble (comp double (partial + 1)))
(let notEven (complement isEven))
(fn walking [s n] (if (empty? s) n (walking (rest s) (+ n (note "walked" (first s))))))
(fn rises [s before n]
  (cond ((not s) n) ((> (first s) before) (.push later (=> [] n)) (rises (next s) (first s) (inc n))) (else (rises (next s) 0 n))))
(fn tally [m x] (update m x (fnil inc 0)))
(fn naturals [n] (lazy-seq (when (< n 5) (cons (note "natural" n) (naturals (+ n 1))))))
(fn trial [text run]
  (= live [1 2 3 4])
  (let result (try (run) (catch e (if (instanceof e TypeError) (.replace e.message #".* is not iterable.*" "not iterable") (str e)))))
  (print text "=>" (typeof result) (JSON.stringify [result (.splice log 0) (.map (.splice later 0) (=> (js-call $0)))] tagged)))
(fn tagged [_ x]
  (cond ((=== x undefined) "undefined") ((=== (typeof x) "bigint") (str x "n")) ((or (instanceof x Map) (isSet x)) [x.size ...x]) (else x)))
`

// A pipelineSource writes random pipelines. Now and then it picks a part that makes the library throw.
type pipelineSource struct {
	*rand.Rand
	tags int
}

// pick returns one of the choices, with a new tag for each @.
func (s *pipelineSource) pick(choices ...string) string {
	text := choices[s.IntN(len(choices))]
	for strings.Contains(text, "@") {
		s.tags++
		text = strings.Replace(text, "@", fmt.Sprintf(`"t%d"`, s.tags), 1)
	}
	return text
}

func (s *pipelineSource) rarely() bool { return s.IntN(25) == 0 }

func (s *pipelineSource) function(usual ...string) string {
	if s.rarely() {
		return s.pick("(note @ 7)", "nil", "TRANSDUCER_STEP", "(fn [] (throw (note @ 1)))")
	}
	return s.pick(usual...)
}

func (s *pipelineSource) mapper() string {
	return s.function("inc", "-", "identity", "(note @ (noting @ dec))", "(fn [x] (note @ (* x 2)))", "(fn [] 3)",
		"(fn [x y] (note @ y) x)", "(fn [x] (+= x 1) x)", "(=> (if (isOdd $0) nil $0))", "(fn [x] (return (+ x 5)) 0)",
		"(fn [x] (.push later (=> [] x)) (let y (+ x 1)) y)", "(fn [_] (note @ this) 1)", "(fn [x = 9] x)",
		"(fn [x] (when (< live.length 7) (.push live x)) x)", "(fn [x] (.pop live) x)",
		"double", ":length", "(fn [x] (vec (take 2 (repeat x))))", "(fn [[x]] x)",
		"(fn [x] (count (filter (fn [y] (< y x)) [0 1 2 3])))", "nextDouble", s.combinator())
}

func (s *pipelineSource) combinator() string {
	inner := func() string {
		return s.function("inc", "+", "(note @ (noting @ vector))", "(fn [a b] (note @ [a b]))", "(fn [a] (= a (note @ a)) (.push later (=> [] a)) a)",
			"(fn [] 2)", "double", "nextDouble", "(partial * (note @ 2))", "(fnil - 1)")
	}
	value := func() string { return s.pick("1", "nil", "(note @ 3)", "(.pop live)", "(map (noting @ inc) [1])") }
	return s.pick("(partial "+inner()+")", "(partial "+inner()+" "+value()+")", "(partial "+inner()+" "+value()+" "+value()+")",
		"(comp "+inner()+")", "(comp "+inner()+" "+inner()+" "+inner()+")", "(complement "+inner()+")",
		"(fnil "+inner()+" "+value()+")", "(fnil "+inner()+" "+value()+" "+value()+")")
}

func (s *pipelineSource) test() string {
	return s.function("notEven", s.combinator(), "isEven", "isPositive", "isSome", "(noting @ isOdd)", "(fn [x] (note @ (< x 3)))",
		"(fn [x] (= x (% x 3)) x)", "(=> (match $0 (case 2 false) (default true)))", "(fn [x] (and x (note @ x)))")
}

func (s *pipelineSource) folder() string {
	return s.function(s.combinator(), "+", "sub", "(noting @ add)", "(fn [a x] (+ a x))", "(fn [a x] (note @ [a x]))", "(fn [a] a)",
		"(fn [a x] (if (> x 2) (reduced a) (+ a x)))", "(fn [a x] (.push later (=> [] a)) x)", "(fn [a x] (or x (reduced 8)))")
}

func (s *pipelineSource) amount() string {
	if s.rarely() {
		return s.pick(`"2"`, "(note @ nil)")
	}
	return s.pick("0", "1", "2", "3", "9", "-1", "1.5", "NaN", "(note @ 2)", "(note @ 0)")
}

func (s *pipelineSource) source() string {
	if s.rarely() {
		return s.pick("(note @ 5)", "true", `(range "3")`, "(range 0 3 0)", "(range (note @ Infinity) 3)")
	}
	return s.pick("[]", "nil", "[1 2 3 4 5]", "[3 nil 0 undefined 2]", "live", "live", "(note @ #[2 4 1])", `"a😀"`, "{a: 1}",
		"(counted 6)", "(counted 6)", "(seq (counted 4))", "(range 5)", "(range 0 1 0.1)", "(range (note @ 6) (note @ 0) (note @ -2))",
		"(range 1 (note @ 4))", "(take 6 (range))", "(take 4 (iterate (noting @ inc) 0))", "(map + [1 2] [3 4])",
		"(naturals 0)", "(upTo (note @ 4))", "(take 3 (repeat (note @ 2)))", "(take 3 (repeatedly (fn [] (note @ 1))))",
		"(takeWhile (fn [x] (< x 20)) (iterate double 1))", "(concat)", "(cons 0 live)", `[1 2 "3" 4]`, `(map (fn [n] (if (% n 40) (str n) nil)) (range 70))`, "[5n]", "(new Map [[1 2]])")
}

func (s *pipelineSource) stages(n int) string {
	if n == 0 {
		return s.source()
	}
	return s.stage(s.stages(n - 1))
}

func (s *pipelineSource) stage(coll string) string {
	var head string
	switch name := s.pick("map", "map", "keep", "mapIndexed", "keepIndexed", "filter", "remove", "takeWhile", "dropWhile",
		"take", "take", "drop", "mapcat", "zip", "concat", "flat", "other", "other", "own", "own"); name {
	case "map", "keep":
		head = name + " " + s.mapper()
	case "mapIndexed", "keepIndexed":
		head = name + " " + s.folder()
	case "take", "drop":
		head = name + " " + s.amount()
	case "mapcat":
		head = "mapcat " + s.function("(fn [x] [x (note @ x)])", "(fn [x] nil)", "(noting @ vector)", "identity", "(fn [x] "+s.stages(1)+")")
	case "zip":
		return fmt.Sprintf(s.pick("(map %s %s %s)", "(map %[1]s %[3]s %[2]s)"), s.folder(), coll, s.stages(s.IntN(2)))
	case "concat":
		return fmt.Sprintf(s.pick("(concat %s %s)", "(concat %[2]s %[1]s)"), coll, s.stages(s.IntN(2)))
	case "flat":
		return "(apply concat (map " + s.pick("vector", "(fn [x] (note @ live))", "identity") + " " + coll + "))"
	case "other":
		head = s.pick("distinct", "partition 2", "partition 2 1", "partition 1 3", "partitionAll 2", "interpose 0", "reductions +", "rest", "cons (note @ 9)")
	case "own":
		head = s.pick("evens", "where "+s.test(), "scaled (note @ 3)", "either (note @ true)", "twice", "halved", "evenDoubles",
			"(comp evens halved)", "(fn [xs] (map inc xs))")
	default:
		head = name + " " + s.test()
	}
	return "(" + head + " " + coll + ")"
}

// consumed returns a form that reads coll.
func (s *pipelineSource) consumed(coll string) string {
	switch s.IntN(5) {
	case 0:
		return fmt.Sprintf(s.pick("(for [x %s] (note @ x))", "(for-of [x %s] (when (=== x 2) (continue)) (.push later (=> [] x)))",
			"(for [x %s] (when (> (note @ x) 2) (break)) (= x 0))", "(for [[a b] %s] (when (note @ a) (return b)))",
			"(label rows (for [x %s] (for [y (take 2 (range))] (when (=== x y) (continue rows)) (when (=== x 4) (break rows)) (note @ y))))"), coll)
	case 1:
		return s.walked(coll)
	}
	return "(" + s.pick("vec", "doall", "into []", "count", "first", "last", "set", "frequencies", "reverse", "sort", "sort "+s.folder(),
		`strJoin (note @ "-")`, `strJoin "-"`, `strJoin ""`, "apply "+s.function("vector", "max", "min", "+"), "runBang "+s.mapper(), "groupBy "+s.mapper(), "sortBy "+s.mapper(),
		s.pick("some ", "some? ", "every ", "notAny ", "notEvery ")+s.test(), "into [] "+s.transducer(), "transduce "+s.transducer()+" "+s.folder()+" (note @ 0)", "second", "total", "(fn [s] (walking s 0))", "(fn [s] (rises (seq s) 0 0))", "sizes", "(comp total evens)",
		"reduce "+s.folder(), "reduce "+s.folder()+" 0", "reduce "+s.folder()+" (note @ 1)") + " " + coll + ")"
}

func (s *pipelineSource) transducer() string {
	part := func() string {
		return s.pick("(distinct)", "(mapcat (fn [x] [x x]))", s.pick("(take ", "(drop ")+s.amount()+")", s.pick("(map ", "(keep ")+s.mapper()+")",
			s.pick("(filter ", "(remove ", "(takeWhile ", "(dropWhile ")+s.test()+")")
	}
	return s.pick(part(), "(comp "+part()+" "+part()+")", "firstOdds")
}

// walked returns a loop that goes along coll for a few passes.
func (s *pipelineSource) walked(coll string) string {
	step := s.pick("(next %s)", "(next %s)", "(rest %s)", "(rest %s)", "(if (note @ true) (rest %[1]s) %[1]s)")
	body := func(name string) string {
		return s.pick("", "(.shift live)", "(note @ (first "+name+"))", "(.push later (=> [] n))") +
			fmt.Sprintf(s.pick("(recur %[1]s (inc n) (note @ (first %[2]s)))", "(recur %[1]s (inc n) (isEmpty %[2]s))",
				"(if (=== n 1) (recur s 2 (first %[2]s)) (recur %[1]s (inc n) x))", "(try (recur %[1]s (inc n) (note @ n)) (finally (note @ (first %[2]s))))"),
				fmt.Sprintf(step, name), name)
	}
	pass := fmt.Sprintf(s.pick("(if s (do %s) x)", "(if (seq s) (do %s) [x (first s)])", "(if (empty? s) x (do %s))",
		"(if (nil? s) x (do %s))", "(do %s)", "(if (and (not (empty? s)) (!== (first s) 3)) (do %s) x)"), body("s"))
	if s.IntN(4) == 0 {
		pass = "(if-let [t (seq s)] (do " + body("t") + ") [x t])"
	}
	return fmt.Sprintf("(loop [s %s, n 0, x nil] (if (> n 6) x %s))", fmt.Sprintf(s.pick("(seq %s)", "%s", "(next %s)", "(rest %s)"), coll), pass)
}

func (s *pipelineSource) pipeline() string {
	stages := s.stages(s.IntN(4))
	switch s.IntN(6) {
	case 0, 1:
		between := s.pick("", "(note @ (.pop live))", "(when (note @ false) (return 0))")
		return fmt.Sprintf("(do (%s a %s) %s (let b %s) %[3]s %[5]s)", s.pick("let", "const"), stages, between, s.stage("a"), s.consumed("b"))
	case 2:
		return fmt.Sprintf(s.pick("(let (a %s) [%s %s])", "(let (a %s) (when (note @ false) %s) %s)", "(let (a %s) (dotimes 2 (note @ %s)) %.0s)",
			"(let (a %s) (try %s (catch _ nil)) %s)"), stages, s.consumed(s.pick("a", "(map inc a)")), s.consumed(s.pick("a", s.stage("a"))))
	}
	return fmt.Sprintf(s.pick("%s", "[(note @ 0) %s (note @ 1)]"), s.consumed(stages))
}

func randomForms(shortCount int, next func() string) []string {
	forms := make([]string, 1500)
	if testing.Short() {
		forms = forms[:shortCount]
	}
	for i := range forms {
		forms[i] = next()
	}
	return forms
}

func TestFusedPipelinesActLikeTheLibrary(t *testing.T) {
	source := &pipelineSource{Rand: rand.New(rand.NewPCG(*fuseSeed, 0))}
	checkOptimizedAgrees(t, randomForms(300, source.pipeline))
}

func TestDirectFormsActLikeTheLibrary(t *testing.T) {
	values := []string{"nil", "undefined", "7", `"ab"`, "[]", "[nil 2]", "{}", "{k: 1, j: {k: 2}}", "{k: nil}", "(Object.freeze {k: 1})",
		`(new Map [["k" 1] [1 5]])`, `#["k" 1]`, "(map inc [1 2])", "(Object.create {k: 3})", "(Object.create nil)", `(Symbol "s")`,
		`(Object.assign (new Map) {k: 4})`, "(new (class (var k 5)))", "{toString: (fn [] (note \"text\" live.length))}"}
	var forms []string
	for _, call := range []string{"(count v)", "(first v)", "(second v)", "(empty? v)", "(nth v 0)", "(nth v 1 9)", "(nth v (note 0 2))",
		`(nth v (note 0 "0"))`, "(nth v -1)", "(nth v (do (= v [8 9]) 1))", "(:k v)", "(:size v)", "(:toString v)", `(get v "k" (note 0 9))`, "(get v 1)",
		"(get v (- 1 1) 9)", `(getIn v ["j" "k"])`, `(getIn v ["j" "k" 0] 9)`, `(assoc v "k" (note 0 2) "n" 3)`, `(assoc v "__proto__" [])`,
		`(-> v (update :k (fn [old a] [old a]) (note 0 1)) (assoc :j (note 1 2)) (update :j + 1))`, "(update v :k (note 0 5))", "(update v :k :k)",
		`(str "<" v "" 1 nil (.pop live) ">")`, "(eq v v)", "(neq v nil)"} {
		for _, value := range values {
			forms = append(forms, fmt.Sprintf("(let (v (note 0 %s), result %s) [(typeof result) result v])", value, call))
		}
	}
	checkOptimizedAgrees(t, forms)
}

// checkOptimizedAgrees checks that each form has the same value and effects with -O as without.
func checkOptimizedAgrees(t *testing.T, forms []string) {
	var text strings.Builder
	text.WriteString(pipelinePrelude)
	for _, form := range forms {
		fmt.Fprintf(&text, "(trial %q (fn [] %s))\n", form, form)
	}
	folder := t.TempDir()
	p := program{path: filepath.Join(folder, "trials.hql")}
	writeFile(t, p.path, text.String())

	plain := runNode(t, compile(t, p, filepath.Join(folder, "plain.mjs")).script)
	if lines := strings.Count(plain.stdout, "\n"); plain.status != 0 || lines != len(forms) {
		t.Fatalf("without -O: exit status %d after %d trials\n%s", plain.status, lines, plain.stderr)
	}
	runNode(t, compile(t, p, filepath.Join(folder, "fused.mjs"), "-O").script).expect(t, "with -O", plain.stdout)
}

func TestPipelinesMakeNoSequence(t *testing.T) {
	for _, text := range []string{
		"(fn f [xs] (->> xs (map (fn [x] (* x x))) (filter isOdd) (take 3) (reduce + 0)))",
		"(fn f [xs] (let (a (map inc xs), b (filter isOdd a)) (reduce + b)))",
		"(const a (map inc [1 2])) (const b (remove isOdd a)) (print (count b))",
		"(fn odds [xs] (filter isOdd xs)) (fn total [xs] (reduce + 0 xs)) (fn f [xs] (->> xs odds (map inc) total))",
		"(fn f [xs] ((comp count (partial map inc) distinct) xs))",
		"(fn f [xs] (for [x (map :name xs)] (when x (continue)) (print x)))",
		"(fn f [xs] (transduce (comp (map inc) (take 2)) + 0 (map inc xs)))",
		"(fn f [xs] (count (distinct (mapcat (fn [x] (range x)) xs))))",
		"(fn f [xs] (let a (filter isOdd xs)) (/ (reduce + a) (count a)))",
		"(fn f [xs] (loop [s (seq xs), n 0] (if s (recur (next s) (+ n (first s))) n)))",
		"(fn f [xs] (loop [s xs, n 0] (if (empty? s) n (recur (rest s) (+ n (first s))))))",
		"(fn f [xs] (loop [xs xs] (when-let [s (seq xs)] (print (first s)) (recur (rest s)))))",
		"(fn f [xs] (loop [s (next xs), n 0] (if s (recur (next s) (+ n (first s))) n)))",
		"(fn f [xs n] (if (empty? xs) n (f (rest xs) (+ n (first xs)))))",
		"(let half (comp (partial * 0.5) inc)) (fn f [xs] ((comp (partial apply max) (partial map half)) xs))",
		"(fn f [xs] (vec (map (partial + xs.length) xs)))",
		"(fn f [xs] (apply + (cons 0 xs)))",
	} {
		path := filepath.Join(t.TempDir(), "pipeline.hql")
		writeFile(t, path, text+strings.Repeat(" (export [f])", min(strings.Count(text, "(fn f "), 1)))
		if plain := runHqlc("build", "--bundle", path); !strings.Contains(plain.stdout, "Stream") {
			t.Errorf("without -O there should be sequences in %s\n%s", text, plain.stderr)
		}
		if fused := runHqlc("build", "--bundle", "-O", path); fused.status != 0 || strings.Contains(fused.stdout, "Stream") {
			t.Errorf("with -O there should be no sequence in %s\n%s%s", text, fused.stdout, fused.stderr)
		}
	}
}
