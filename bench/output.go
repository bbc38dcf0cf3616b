package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A contender is an export of a JavaScript module, to be timed on Node.
type contender struct{ title, module, function string }

// compare times each contender on the same input, in processes of their own, against the first.
// It takes the best process: on a shared machine, whole processes run at half speed now and then.
func (b *bench) compare(input string, contenders ...contender) []float64 {
	const rounds = 11
	times, result := make([][]float64, len(contenders)), ""
	for range rounds {
		for i, c := range contenders {
			fields := strings.Fields(b.output("node", "measure.js", "./"+c.module, c.function, input))
			if result == "" {
				result = fields[1]
			}
			expectSame(c.title, fields[1], result)
			times[i] = append(times[i], must(strconv.ParseFloat(fields[0], 64)))
		}
	}
	best := make([]float64, len(contenders))
	for i, c := range contenders {
		best[i] = slices.Min(times[i])
		fmt.Printf("%-34s %9.1f µs %7.2fx\n", c.title, best[i], best[i]/best[0])
	}
	return best
}

// buildBothWays compiles NAME.hql to NAME.plain.js and NAME.O.js.
func (b *bench) buildBothWays(name string) {
	b.output(b.hqlc, "build", name+".hql", "-o", name+".plain.js")
	b.output(b.hqlc, "build", "-O", name+".hql", "-o", name+".O.js")
}

func (b *bench) match() {
	b.buildBothWays("walk")
	for _, shape := range []string{"arrays", "objects"} {
		heading("Evaluating an expression tree of %s, on Node", shape)
		b.compare(shape,
			contender{"by hand, with the same checks", "walk.js", shape},
			contender{"match, -O", "walk.O.js", shape},
			contender{"match, as IIFEs", "walk.plain.js", shape},
			contender{"ts-pattern", "walk-ts-pattern.js", shape},
			contender{"by hand, trusting the input", "walk.js", shape + "Unchecked"})
	}
}

func (b *bench) pipeline() {
	heading("map, filter and reduce over 100,000 numbers, on Node")
	b.buildBothWays("pipeline")
	b.output(b.squint, "compile", "pipeline.cljs")
	times := b.compare("numbers",
		contender{"a loop by hand", "pipeline.js", "total"},
		contender{"hqlc -O", "pipeline.O.js", "total"},
		contender{"hqlc, lazy sequences", "pipeline.plain.js", "total"},
		contender{"squint", "pipeline.mjs", "total"})
	fmt.Printf("hqlc -O against squint: %.2fx\n", times[1]/times[3])
}

func (b *bench) size() {
	heading("Minified bundle of (print (vec (map inc [1 2 3])))")
	b.write("small.hql", "(print (vec (map inc [1 2 3])))")
	b.write("small.cljs", "(js/console.log (vec (map inc [1 2 3])))")
	b.output(b.squint, "compile", "small.cljs")
	b.output(b.esbuild, "--bundle", "--minify", "--format=esm", "small.mjs", "--outfile=small.squint.js")
	b.output(b.hqlc, "build", "--bundle", "--minify", "small.hql", "-o", "small.hqlc.js")
	b.output(b.hqlc, "build", "--bundle", "--minify", "-O", "small.hql", "-o", "small.hqlc-O.js")
	bytes := func(name string) float64 {
		return float64(must(os.Stat(filepath.Join(b.scratch, "small."+name+".js"))).Size())
	}
	for _, name := range []string{"squint", "hqlc", "hqlc-O"} {
		expectSame(name, b.output("node", "small."+name+".js"), "[ 2, 3, 4 ]")
		fmt.Printf("%-8s %6.0f bytes %6.2fx\n", name, bytes(name), bytes(name)/bytes("squint"))
	}
}

func (b *bench) sequences() {
	heading("Sequence patterns under -O, on Node")
	fmt.Println(b.output(b.hqlc, "run", "--engine", "node", "sequences.hql"))
}
