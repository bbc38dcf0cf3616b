package main

import "fmt"

// patterns times enums and strings against code by hand, and shows how the other patterns grow.
func (b *bench) patterns() {
	b.buildBothWays("patterns")
	for _, workload := range []struct{ title, byHand, function string }{
		{"Evaluating a tree of an enum with fields", "a switch by hand", "evaluateTree"},
		{"Dispatch on 10,000 values of an enum with fields", "a switch by hand", "totalArea"},
		{`(str k "=" v) on 10,000 short strings`, "indexOf and slice", "splitPairs"},
	} {
		heading("%s, on Node", workload.title)
		b.compare("numbers",
			contender{workload.byHand, "patterns.js", workload.function},
			contender{"match, -O", "patterns.O.js", workload.function})
	}
	heading("Growth of patterns under -O, on Node")
	fmt.Println(b.output(b.hqlc, "run", "--engine", "node", "patterns-growth.hql"))
}
