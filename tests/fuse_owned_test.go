package tests

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
)

// An accumulatorSource writes loops that build a collection, and now and then let it, or an old version of it, be seen.
type accumulatorSource struct{ pipelineSource }

func (s *accumulatorSource) initial() string {
	return s.pick("{}", "{}", "{k: 1, j: 2}", "(Object.freeze {k: 1})", "[]", "[]", "live", "(new Array 2)", "#[]", "#[1]", "nil", `""`,
		"(new Map)", "(new Map [[1 2]])", "(map inc [1])", "(new (class (var k 5)))", "(new (class extends Array))", "7")
}

// look returns a form that uses the collection called name, mostly in a harmless way.
func (s *accumulatorSource) look(name string) string {
	if s.IntN(5) == 0 {
		return fmt.Sprintf(s.pick("(note @ %s)", "[%s]", "(do (.push later (=> [] (keys %s))) 0)", "(note @ (.valueOf %s))", "(note @ (getIn %s []))",
			"(note @ (map vector (when (isObject %s) %[1]s)))", "(note @ (or %s 0))", "(= %s.z x)", "(let (alias %s) (note @ alias) 0)"), name)
	}
	return fmt.Sprintf(s.pick("x%.0s", "x%.0s", "(count %s)", "(:k %s)", "(get %s x 0)", "(getIn %s [:j])", "(contains %s x)", "(last %s)", "%s?.length",
		"(js-get (?? %s {}) x)", "(keys %s)", "(assoc %s :n x)", "(when (=== x 3) (throw (count %s)))"), name)
}

// change returns a changed copy of coll, whose operands look into name.
func (s *accumulatorSource) change(coll, name string) string {
	key := s.pick(":k", ":j", "x", "x", "(+ x 2)", `"__proto__"`, `"length"`, `"constructor"`)
	return fmt.Sprintf(s.pick("(assoc %s %s %s)", "(assoc %s %s %s)", "(assoc %s %s %s 0 x)", "(update %s %s vector %s)", "(update %s %s (fnil conj []) %s)",
		"(update %s %s (fn [old] [old %s]))", "(conj %s %.0s%s)", "(conj %s %.0s%s)", "(conj %s [%s %s])", "(conj %s x %.0s%s)", "(into %s [%s %s])",
		"(into %s (map (fn [y] (note @ y)) [x %.0s%s]))", "(dissoc %s %s%.0s)"), coll, key, s.look(name))
}

// next returns the next value of the accumulator called name, as given to finish.
func (s *accumulatorSource) next(name string, depth int, finish func(string) string) string {
	inner := func(name string) string { return s.next(name, depth-1, finish) }
	switch choice := s.IntN(12); {
	case depth == 0 || choice < 3:
		return finish(s.change(name, name))
	case choice == 3:
		return finish(s.change(s.change(name, name), name))
	case choice == 4:
		return finish(s.pick(name, "(cond-> "+name+" (isOdd x) (assoc :k x) (> x 1) (conj [x x]))", s.initial(), "(tally "+name+" x)"))
	case choice == 5:
		return fmt.Sprintf("(if (isOdd x) %s %s)", inner(name), inner(name))
	case choice == 6:
		return fmt.Sprintf("(do (note @ %s) %s)", s.look(name), inner(name))
	case choice == 7:
		return fmt.Sprintf("(match x (case 2 %s) (case (? isOdd) %s) (default %s))", inner(name), inner(name), finish(name))
	case choice == 8:
		return fmt.Sprintf(s.pick("(try %s (catch _ %s))", "(try %s (finally (note @ (count %.0s"+name+"))))"), inner(name), finish(name))
	case choice == 9:
		return fmt.Sprintf("(do (label skip %s) %s)", finish(fmt.Sprintf("(let (t %s) (when (=== x 2) (break skip)) t)", s.change(name, name))), inner(name))
	}
	successor := name + "1"
	return fmt.Sprintf("(let (%s %s) %s %s)", successor, s.change(name, name), s.pick("", "(note @ "+s.look(name)+")"), inner(successor))
}

func (s *accumulatorSource) accumulation() string {
	var loop string
	switch s.IntN(5) {
	case 0:
		loop = "(reduce " + s.pick("conj", "tally", "into", "(fnil conj #[])") + " start " + s.pick("[1 2 3]", "[[1 2] [3 4]]") + ")"
	case 1, 2:
		stop := func(next string) string { return fmt.Sprintf(s.pick("%s", "%s", "%s", "(reduced %s)"), next) }
		loop = fmt.Sprintf(s.pick("(reduce (fn [acc x] %s) start (range 5))", "(reduce (fn [acc x] %s) (cons start (range 5)))"), s.next("acc", 2, stop))
	default:
		recur := func(next string) string {
			return fmt.Sprintf(s.pick("(recur (inc x) %s other)", "(recur (inc x) %s other)", "(recur (inc x) %s "+s.look("acc")+")",
				"(let (t %s) (when (=== (.shift live) 3) (continue)) (recur (inc x) t other))", "(if (=== x 3) (return %s) (recur (inc x) acc other))"), next)
		}
		loop = "(loop [x 0, acc start, other nil] (if (> x 4) [acc other] " + s.next("acc", 2, recur) + "))"
	}
	return fmt.Sprintf("(let (start %s, all []) (for [_ 2] (.push all %s)) [all start (.map all (=> (keys $0)))])", s.initial(), loop)
}

func TestChangesInPlaceActLikeCopies(t *testing.T) {
	source := &accumulatorSource{pipelineSource{Rand: rand.New(rand.NewPCG(*fuseSeed, 1))}}
	checkOptimizedAgrees(t, randomForms(200, source.accumulation))
}

func TestAccumulatorsAreChangedInPlace(t *testing.T) {
	for text, inPlace := range map[string]bool{
		"(reduce (fn [index x] (assoc index x.id x)) {} xs)":                                true,
		"(reduce (fn [m x] (update m x (fnil inc 0))) {} xs)":                               true,
		"(reduce (fn [m x] (cond-> m x (assoc :a x) (not x) (update :b inc))) {} xs)":       true,
		"(reduce (fn [seen x] (if (contains seen x) (reduced seen) (conj seen x))) #[] xs)": true,
		"(reduce conj [] xs)": true,
		"(loop [i 0, all []] (if (< i 9) (recur (inc i) (into all xs)) (strJoin nil all)))":         true,
		"(loop [s xs, all []] (match s (case [x & more] (recur more (conj all x))) (default all)))": true,
		"(reduce (fn [m x] (print m) (assoc m x 1)) {} xs)":                                         false,
		"(loop [all [], n 0] (if (> n 9) all (recur (conj all n) (count all))))":                    false,
	} {
		path := filepath.Join(t.TempDir(), "accumulator.hql")
		writeFile(t, path, "(export (fn f [xs] "+text+"))")
		if built := runHqlc("build", "-O", path); built.status != 0 || strings.Contains(built.stdout, "newOwner") != inPlace {
			t.Errorf("in place should be %t for %s\n%s%s", inPlace, text, built.stdout, built.stderr)
		}
	}
}
