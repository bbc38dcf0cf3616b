package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// patterns times enums and strings against code by hand, and shows how the other patterns grow.
func (b *bench) patterns() {
	heading("match under -O against the same by hand, on Node")
	b.output(b.hqlc, "build", "-O", "patterns.hql", "-o", "patterns.O.js")
	b.versus("a tree of an enum, against switch", "evaluateTree")
	b.versus("an array of an enum, against switch", "totalArea")
	b.versus(`(str k "=" v), against indexOf and slice`, "splitPairs")
	heading("Growth of patterns under -O, on Node")
	fmt.Println(b.output(b.hqlc, "run", "--engine", "node", "patterns-growth.hql"))
}

// versus prints the median, over several processes, of how the compiled function compares with the one by hand.
func (b *bench) versus(title, function string) {
	const processes = 7
	var times, ratios []float64
	for range processes {
		fields := strings.Fields(b.output("node", "versus.js", "./patterns.js", "./patterns.O.js", function))
		expectSame(title, fields[3], fields[2])
		times, ratios = append(times, must(strconv.ParseFloat(fields[0], 64))), append(ratios, must(strconv.ParseFloat(fields[1], 64)))
	}
	slices.Sort(times)
	slices.Sort(ratios)
	fmt.Printf("%-42s %5.2fx of %6.1f µs (%.2fx to %.2fx)\n", title, ratios[processes/2], times[processes/2], ratios[0], ratios[processes-1])
}
