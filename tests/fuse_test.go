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
(fn trial [text run]
  (= live [1 2 3 4])
  (let result (try (run) (catch e (str e))))
  (print text "=>" (typeof result) (JSON.stringify [result (.splice log 0) (.map (.splice later 0) (=> (js-call $0)))])))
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
		"(fn [x] (count (filter (fn [y] (< y x)) [0 1 2 3])))")
}

func (s *pipelineSource) test() string {
	return s.function("isEven", "isPositive", "isSome", "(noting @ isOdd)", "(fn [x] (note @ (< x 3)))",
		"(fn [x] (= x (% x 3)) x)", "(=> (match $0 (case 2 false) (default true)))", "(fn [x] (and x (note @ x)))")
}

func (s *pipelineSource) folder() string {
	return s.function("+", "sub", "(noting @ add)", "(fn [a x] (+ a x))", "(fn [a x] (note @ [a x]))", "(fn [a] a)",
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
		"(range 1 (note @ 4))", "(take 6 (range))", "(take 4 (iterate (noting @ inc) 0))", "(map + [1 2] [3 4])")
}

func (s *pipelineSource) stages(n int) string {
	if n == 0 {
		return s.source()
	}
	var operand string
	name := s.pick("map", "map", "keep", "mapIndexed", "filter", "remove", "takeWhile", "dropWhile", "take", "take", "drop")
	switch name {
	case "map", "keep":
		operand = s.mapper()
	case "mapIndexed":
		operand = s.folder()
	case "take", "drop":
		operand = s.amount()
	default:
		operand = s.test()
	}
	return fmt.Sprintf("(%s %s %s)", name, operand, s.stages(n-1))
}

func (s *pipelineSource) pipeline() string {
	consumer := s.pick("vec", "doall", "into []", "count", "first", "runBang "+s.mapper(), "some "+s.test(), "every "+s.test(),
		"reduce "+s.folder(), "reduce "+s.folder()+" 0", "reduce "+s.folder()+" (note @ 1)")
	return fmt.Sprintf(s.pick("%s", "[(note @ 0) %s (note @ 1)]"), "("+consumer+" "+s.stages(s.IntN(5))+")")
}

func TestFusedPipelinesActLikeTheLibrary(t *testing.T) {
	const trials = 600
	source := &pipelineSource{Rand: rand.New(rand.NewPCG(*fuseSeed, 0))}
	var text strings.Builder
	text.WriteString(pipelinePrelude)
	for range trials {
		pipeline := source.pipeline()
		fmt.Fprintf(&text, "(trial %q (fn [] %s))\n", pipeline, pipeline)
	}
	folder := t.TempDir()
	p := program{path: filepath.Join(folder, "pipelines.hql")}
	writeFile(t, p.path, text.String())

	plain := runNode(t, compile(t, p, filepath.Join(folder, "plain.mjs")).script)
	if lines := strings.Count(plain.stdout, "\n"); plain.status != 0 || lines != trials {
		t.Fatalf("without -O: exit status %d after %d trials\n%s", plain.status, lines, plain.stderr)
	}
	runNode(t, compile(t, p, filepath.Join(folder, "fused.mjs"), "-O").script).expect(t, "with -O", plain.stdout)
}

func TestPipelinesMakeNoSequence(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sum.hql")
	writeFile(t, path, "(fn sum [xs] (->> xs (map (fn [x] (* x x))) (filter isOdd) (take 3) (reduce + 0)))")
	if plain := runHqlc("build", path); !strings.Contains(plain.stdout, "class Sequence") {
		t.Errorf("without -O there should be sequences:\n%s%s", plain.stdout, plain.stderr)
	}
	if fused := runHqlc("build", "-O", path); fused.status != 0 || strings.Contains(fused.stdout, "class Sequence") {
		t.Errorf("with -O there should be none:\n%s%s", fused.stdout, fused.stderr)
	}
}
