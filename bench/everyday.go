package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// everyday times short programs as a Lisp programmer writes them, against the same as plain loops.
func (b *bench) everyday() { b.racePrograms("everyday", "Everyday programs") }

// varied does the same for programs that roam further: over two files, and over more of the library.
func (b *bench) varied() {
	b.output(b.squint, "compile", "varied/shop.cljs")
	b.racePrograms("varied", "Varied programs")
}

func (b *bench) racePrograms(folder, title string) {
	b.output(b.hqlc, "build", folder+"/programs.hql", "--outdir", folder+"/plain")
	b.output(b.hqlc, "build", "-O", folder+"/programs.hql", "--outdir", folder+"/optimized")
	b.output(b.squint, "compile", folder+"/programs.cljs")
	b.write(folder+"/node.js", `import { race } from "../everyday/race.js";
const versions = ["by-hand.js", "optimized/programs.js", "plain/programs.js", "programs.mjs"];
race(await Promise.all(versions.map((name) => import("./" + name))), 20000);`)
	b.write(folder+"/built-in.hql", `(import [race] from "../everyday/race.js")
(import byHand from "./by-hand.js")
(import compiled from "./programs.hql")
(race [byHand compiled] 5000)`)

	heading("%s on Node: microseconds, and times the loops by hand", title)
	worst, worstName := 0.0, ""
	for _, row := range showRace(b.output("node", folder+"/node.js"), "by hand", "hqlc -O", "without -O", "squint") {
		if ratio := row.times[1] / row.times[3]; ratio > worst {
			worst, worstName = ratio, row.name
		}
	}
	fmt.Printf("hqlc -O against squint, at worst: %.2fx (%s)\n", worst, worstName)

	heading("%s on the built-in engine", title)
	showRace(b.output(b.hqlc, "run", folder+"/built-in.hql"), "by hand", "hqlc -O")
}

// A raceRow has the microseconds of each version of one program.
type raceRow struct {
	name  string
	times []float64
}

// showRace prints the output of race.js as a table, with geometric means against the first version.
func showRace(output string, versions ...string) (rows []raceRow) {
	fmt.Printf("%-16s", "")
	for _, version := range versions {
		fmt.Printf("%18s", version)
	}
	logSums := make([]float64, len(versions))
	for line := range strings.Lines(output) {
		fields := strings.Fields(line)
		row := raceRow{name: fields[0]}
		fmt.Printf("\n%-16s", row.name)
		for i, field := range fields[1:] {
			row.times = append(row.times, must(strconv.ParseFloat(field, 64)))
			ratio := row.times[i] / row.times[0]
			logSums[i] += math.Log(ratio)
			fmt.Printf("%9.0f %7.2fx", row.times[i], ratio)
		}
		rows = append(rows, row)
	}
	fmt.Printf("\n%-16s", "geometric mean")
	for _, sum := range logSums {
		fmt.Printf("%17.2fx", math.Exp(sum/float64(len(rows))))
	}
	fmt.Println()
	return rows
}
