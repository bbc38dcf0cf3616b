package tests

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hqlc/hqlc"
)

// strictPrelude makes a world of objects whose members are of every kind that a step can meet.
// Each read and call is logged, so that two meanings cannot agree by chance.
const strictPrelude = `
(let log [])
(fn thing [path depth]
  (let inner (fn [name] (.push log (+ path "." name)) (if (> depth 0) (thing (+ path "." name) (- depth 1)) path)))
  (let maker (fn [& args] (inner (+ "maker" args.length))))
  (= maker.own (fn [& args] (inner (+ "own" args.length))))
  (Object.defineProperty
    {method: (fn [& args] (inner (+ "method" args.length))), maker, items: [1 2], text: " a ", none: nil, count: 2}
    "part" {get: (fn [] (inner "part"))}))
(let o (thing "o" 9))
(let table [7 8])
(fn attempt [f]
  (= log.length 0)
  (let outcome (try (+ "gave " (typeof (f o))) (catch e "threw")))
  (print outcome (.join log " ")))
`

// randomGuess returns a form that guesses outside strict mode.
func randomGuess(r *rand.Rand) string {
	one := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	// The member "own" follows only a dot: after a selector it is the manual's exception.
	member := func() string {
		return one("method", "method", "part", "part", "maker", "maker.own", "items", "text", "none", "count", "missing",
			"length", "toString", "trim", "constructor", "method.call", "name")
	}
	path := func(root string) string {
		for range r.IntN(3) {
			root += "." + member()
		}
		return root
	}
	switch r.IntN(8) {
	case 0:
		return fmt.Sprintf("((fn [f] (f %s)) %s)", one("0", `"text"`, ":count"), path(one("o", "table")))
	case 1:
		return fmt.Sprintf("(for [x %s] (.push log (typeof x)))", path("o"))
	}
	form := path("o") + one("", "", "", "?."+member())
	if form != "o" {
		form += one("", "", " 1")
	}
	for steps := r.IntN(3); steps > 0 || form == "o"; steps-- {
		name := member()
		if read := r.IntN(4) == 0; read && !strings.Contains(name, ".") {
			form += " .-" + name
		} else {
			form += " " + one(".", ".", ".", ".?") + name + one("", "", " 1")
		}
	}
	return "(" + form + ")"
}

// Whatever a strict form does without throwing, it also does outside strict mode.
func TestStrictModeIsASubset(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	forms := make([]string, 1500)
	text := strictPrelude
	for i := range forms {
		forms[i] = randomGuess(r)
		text += "(attempt (fn [o] " + forms[i] + "))\n"
	}
	run := func(strict bool) []string {
		compiled, err := hqlc.Compile("guesses.hql", []byte(text), hqlc.Options{Strict: strict})
		if err != nil {
			t.Fatal(err)
		}
		got := runOnGoja(t, compiled.Code)
		if got.status != 0 {
			t.Fatal(got.stderr)
		}
		return strings.Split(got.stdout, "\n")
	}
	strict, loose := run(true), run(false)
	agreed, refused := 0, 0
	for i, form := range forms {
		switch threw := strings.HasPrefix(strict[i], "threw"); {
		case !threw && strict[i] != loose[i]:
			t.Errorf("%s\nstrict: %s\notherwise: %s", form, strict[i], loose[i])
		case !threw:
			agreed++
		case !strings.HasPrefix(loose[i], "threw"):
			refused++
		}
	}
	if agreed < len(forms)/10 || refused < len(forms)/10 {
		t.Errorf("the forms tell too little: %d ran in both modes, and %d only outside strict mode", agreed, refused)
	}
}
