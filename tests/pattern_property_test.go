package tests

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/reader"
)

var (
	patternSeed   = flag.Uint64("pattern-seed", 1, "seed of the random patterns")
	patternTrials = flag.Int("pattern-trials", 400, "how many random patterns to lower")
)

func trialCount() int {
	if testing.Short() {
		return *patternTrials / 5
	}
	return *patternTrials
}

// A patternTrial is a pattern, a direction, and values that are small enough for brute force.
type patternTrial struct {
	pattern     *modelPattern
	rightToLeft bool
	subjects    []any
}

// variants also reports whether brute force got to the end.
func (trial patternTrial) variants(v any) ([]modelVariant, bool) {
	pairsLeft := 1000
	variants := modelWalk{trial.rightToLeft, &pairsLeft}.variants(trial.pattern, v)
	return variants, pairsLeft >= 0
}

func (trial patternTrial) tooHard(v any) bool {
	_, finished := trial.variants(v)
	return !finished
}

func (s patternSource) trial() patternTrial {
	trial := patternTrial{pattern: s.arrayPattern(1+s.IntN(3), 0), rightToLeft: s.IntN(2) == 0}
	if roll := s.IntN(6); roll < 1 {
		trial.pattern = s.pattern(2, 0)
	} else if roll < 3 && !s.forSyntax {
		trial.pattern = s.compound(1+s.IntN(2), 0)
	}
	if len(trial.pattern.String()) > 120 {
		return s.trial()
	}
	for range 6 {
		if v := s.instance(trial.pattern); modelSize(v) <= 12 && !trial.tooHard(v) {
			trial.subjects = append(trial.subjects, v)
		}
	}
	return trial
}

func modelSize(v any) (size int) {
	items, _ := v.([]any)
	switch v := v.(type) {
	case string:
		return 1 + len([]rune(v))
	case map[string]any:
		items = []any{v["k"], v["j"]}
	case *modelObject:
		items = v.Items
	}
	for _, item := range items {
		size += modelSize(item)
	}
	return 1 + size
}

func (trial patternTrial) designated() string {
	if trial.rightToLeft {
		return "$r " + trial.pattern.String()
	}
	return trial.pattern.String()
}

func (trial patternTrial) result() string {
	return "[" + strings.Join(trial.pattern.names(), " ") + "]"
}

// results gives the value of result for each variant, in order.
func (trial patternTrial) results(v any) []any {
	results := []any{}
	variants, _ := trial.variants(v)
	for _, variant := range variants {
		values := []any{}
		for _, name := range trial.pattern.names() {
			values = append(values, variant[name])
		}
		results = append(results, values)
	}
	return results
}

func firstOf(results []any) any {
	if len(results) == 0 {
		return nil
	}
	return results[0]
}

// distinct drops repeats: a guard need not see again the names that it has refused.
func distinct(results []any) []string {
	texts := []string{}
	for _, result := range results {
		if text := asJSON(result); !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}

const patternPrelude = `
(fn odd [x] (and (=== (typeof x) "number") (% x 2)))
(fn plain [x] (and x (=== x.constructor Object)))
(fn twice [x] [x x])
(enum Tuple (case one a) (case two a b))
(class Box (constructor [k] (= this.k k)))
(fn* generate [items] (yield* items))
(let makers {Set: (=> [xs] (new Set xs)), Map: (=> [[k j]] (new Map [["k" k] ["j" j]])), Box: (=> [[k]] (new Box k)),
             lazy: (=> [xs] (map identity xs)), generator: generate,
             ".one": (=> [[a]] (Tuple.one a)), ".two": (=> [[a b]] (Tuple.two a b))})
; A generator is used up, so each match gets a new value.
(let models (new WeakMap))
(fn revive [model]
  (cond
    ((Array.isArray model) (.map model (=> [item] (revive item))))
    ((not (plain model)) model)
    ((not model.kind) (Object.fromEntries (.map (Object.entries model) (=> [[key item]] [key (revive item)]))))
    (else (let object (js-call (js-get makers model.kind) (revive model.items)))
          (.set models object model)
          object)))
(fn asModel [x]
  (cond
    ((.has models x) (.get models x))
    ((Array.isArray x) (.map x (=> [item] (asModel item))))
    ((plain x) (Object.fromEntries (.map (Object.entries x) (=> [[key item]] [key (asModel item)]))))
    (else x)))
(fn refuse [seen names] (.add seen (JSON.stringify (asModel names))) false)
(fn show [title f subjects]
  (for-of [v subjects] (print title (JSON.stringify [v (asModel (f v (new Set)))]))))
`

// Each pattern goes through match?, match, match-all and a guard that refuses every variant.
func TestLoweredPatternsAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	s := patternSource{Rand: rand.New(rand.NewPCG(*patternSeed, 1))}
	var code, want strings.Builder
	ambiguous := 0
	for range trialCount() {
		trial := s.trial()
		fmt.Fprintf(&code, `(show %[1]q (fn [v seen]
  [(match? (revive v) %[1]s)
   (match (revive v) (case %[1]s %[2]s) (default nil))
   (match-all (revive v) %[1]s %[2]s)
   (match (revive v) (case %[1]s (if (refuse seen %[2]s)) "accepted") (default [...seen]))]) %[3]s)
`,
			trial.designated(), trial.result(), asJSON(append([]any{}, trial.subjects...)))
		for _, v := range trial.subjects {
			all := trial.results(v)
			if len(all) > 1 {
				ambiguous++
			}
			fmt.Fprintln(&want, trial.designated(), asJSON([]any{v, []any{len(all) > 0, firstOf(all), all, distinct(all)}}))
		}
	}
	if ambiguous < trialCount()/4 {
		t.Fatalf("only %d subjects have several variants", ambiguous)
	}
	checkGeneratedPatterns(t, code.String(), want.String())
}

// Under -O neighbouring clauses share tests, which must not change which of them is chosen.
func TestRandomClausesAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	s := patternSource{Rand: rand.New(rand.NewPCG(*patternSeed, 2))}
	var code, want strings.Builder
	for number := range trialCount() / 5 {
		var clauses, all []patternTrial
		subjects := []any{}
		fmt.Fprintf(&code, "(show %d (fn [v seen] (match (revive v)\n", number)
		for i, shape := 0, s.trial(); i < 6; i++ {
			trial := patternTrial{s.sibling(shape.pattern), shape.rightToLeft, nil}
			all = append(all, trial)
			if s.IntN(4) == 0 {
				shape = s.trial()
			}
			if s.IntN(4) == 0 {
				fmt.Fprintf(&code, "  (case %s (if (refuse seen 0)) \"accepted\")\n", trial.designated())
				continue
			}
			fmt.Fprintf(&code, "  (case %s [%d %s])\n", trial.designated(), len(clauses), trial.result())
			clauses = append(clauses, trial)
			if v := s.instance(trial.pattern); modelSize(v) <= 10 {
				subjects = append(subjects, v)
			}
		}
		subjects = slices.DeleteFunc(subjects, func(v any) bool {
			return slices.ContainsFunc(all, func(c patternTrial) bool { return c.tooHard(v) })
		})
		fmt.Fprintf(&code, "  (default nil))) %s)\n", asJSON(subjects))
		for _, v := range subjects {
			var chosen any
			if i := slices.IndexFunc(clauses, func(c patternTrial) bool { return len(c.results(v)) > 0 }); i >= 0 {
				chosen = []any{i, clauses[i].results(v)[0]}
			}
			fmt.Fprintln(&want, number, asJSON([]any{v, chosen}))
		}
	}
	checkGeneratedPatterns(t, code.String(), want.String())
}

// A clause is said to be unreachable only if an earlier one takes all its values.
func TestCoveringAgreesWithBruteForce(t *testing.T) {
	t.Parallel()
	s := patternSource{Rand: rand.New(rand.NewPCG(*patternSeed, 4))}
	compile := func(p *modelPattern) *match.Program {
		forms, err := reader.Read(p.String())
		var program *match.Program
		if err == nil {
			program, err = macro.CompilePattern(&source.File{}, forms[0], false)
		}
		if err != nil {
			t.Fatal(p, err)
		}
		return program
	}
	checked := 0
	for range 5 * trialCount() {
		trial := s.trial()
		later := patternTrial{pattern: s.sibling(trial.pattern)}
		for _, earlier := range []patternTrial{trial, s.trial()} {
			if v := s.instance(later.pattern); compile(earlier.pattern).Covers(compile(later.pattern)) && !earlier.tooHard(v) && len(later.results(v)) > 0 {
				if checked++; len(earlier.results(v)) == 0 {
					t.Errorf("%s is said to cover %s, but does not match %s", earlier.pattern, later.pattern, asJSON(v))
				}
			}
		}
	}
	if checked < trialCount()/4 {
		t.Fatalf("only %d patterns were covered", checked)
	}
}

// sibling returns p with other literals, and with literals for some of its names.
func (s patternSource) sibling(p *modelPattern) *modelPattern {
	switch p.kind {
	case "0", "_", "name":
		if s.IntN(2) == 0 {
			return &modelPattern{kind: "0", value: s.IntN(3)}
		}
	case "[]", "{}", "and", "...", "run", "seq", ".one", ".two":
		other := *p
		other.parts = nil
		for _, part := range p.parts {
			other.parts = append(other.parts, s.sibling(part))
		}
		return &other
	}
	return p
}

func checkGeneratedPatterns(t *testing.T, code, want string) {
	path := filepath.Join(t.TempDir(), "patterns.hql")
	writeFile(t, path, patternPrelude+code)
	checkPrograms(t, []program{{"generated", path, want}})
}

// The machine stops at the first variant. Repeated names make it pass over earlier ones.
func TestSyntaxPatternsAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	s := patternSource{Rand: rand.New(rand.NewPCG(*patternSeed, 3)), forSyntax: true}
	call := func(argument string) *reader.Form {
		forms, err := reader.Read("(m " + argument + ")")
		if err != nil {
			t.Fatal(err)
		}
		return forms[0]
	}
	machine := match.Machine{Budget: &match.Budget{Left: 1 << 30}}
	for range 5 * trialCount() {
		trial := s.trial()
		compiled, err := match.CompileSyntax(call(trial.pattern.String()), &match.Notation{}, trial.rightToLeft)
		if err != nil {
			t.Fatal(trial.designated(), err)
		}
		for _, v := range trial.subjects {
			var got, want modelVariant
			if variants, _ := trial.variants(v); len(variants) > 0 {
				want = variants[0]
			}
			if machine.Match(compiled, call(asJSON(v))) {
				got = modelVariant{}
				for i, name := range compiled.Names() {
					got[name.Text] = capturedValue(machine.Capture(i))
				}
			}
			if asJSON(got) != asJSON(want) {
				t.Fatalf("%s on %s: got %s, want %s", trial.designated(), asJSON(v), asJSON(got), asJSON(want))
			}
		}
	}
}

func capturedValue(c match.Capture) any {
	if c.Form != nil && c.Form.Kind == reader.Number {
		return c.Form.Float()
	}
	if c.Form != nil {
		c = match.Capture{Forms: c.Form.Items}
	}
	items := []any{}
	for i := range c.Len() {
		items = append(items, capturedValue(c.At(i)))
	}
	return items
}
