package main

import (
	"bufio"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const linesPerUnit = 25

// unit returns the workload's four functions in one language, with n in their names.
func (b *bench) unit(language string, n int) string {
	text := must(os.ReadFile(filepath.Join(b.root, "bench", "workload", "unit."+language+".txt")))
	return strings.ReplaceAll(string(text), "@", strconv.Itoa(n))
}

// writeWorkload writes one program as main.hql, main.cljs and main.js. All three print the same checksum.
func (b *bench) writeWorkload(folder string, units int) {
	var lisp, js []string
	for _, n := range slices.Compact([]int{0, units / 2, units - 1}) {
		lisp, js = append(lisp, fmt.Sprintf("(run%d [1 2 3])", n)), append(js, fmt.Sprintf("run%d([1, 2, 3])", n))
	}
	for language, last := range map[string]string{
		"hql":  "(print (+ 0 " + strings.Join(lisp, " ") + "))\n",
		"cljs": "(js/console.log (+ 0 " + strings.Join(lisp, " ") + "))\n",
		"js":   "console.log(" + strings.Join(js, " + ") + ");\n",
	} {
		// Written piece by piece: a child's peak memory counts that of this process.
		b.write(folder+"/main."+language, "")
		file := must(os.Create(filepath.Join(b.scratch, folder, "main."+language)))
		for n := range units {
			must(file.WriteString(b.unit(language, n)))
		}
		must(file.WriteString(last))
		check(file.Close())
	}
}

func (b *bench) compile() {
	heading("hqlc build -O --sourcemap, against esbuild --sourcemap on the same program in JavaScript")
	costs := map[int]cost{}
	for _, size := range []struct{ lines, rounds int }{{25, 101}, {10_000, 31}, {100_000, 7}} {
		folder := fmt.Sprint("lines", size.lines)
		b.writeWorkload(folder, size.lines/linesPerUnit)
		race := b.race(size.rounds,
			[]string{b.hqlc, "build", "-O", "--sourcemap", folder + "/main.hql", "-o", folder + "/hqlc.js"},
			[]string{b.esbuild, "--sourcemap", "--log-level=error", folder + "/main.js", "--outfile=" + folder + "/esbuild.js"})
		expectSame("hqlc's output", b.output("node", folder+"/hqlc.js"), b.output("node", folder+"/esbuild.js"))
		fmt.Printf("%7d lines   hqlc %v   esbuild %v   %s\n", size.lines, race[0], race[1], race[0].against(race[1]))
		costs[size.lines] = race[0]
	}
	fmt.Printf("hqlc at 100,000 lines against 10,000: %s\n", costs[100_000].against(costs[10_000]))
	squint := b.race(3, []string{b.squint, "compile", "lines10000/main.cljs"})[0]
	fmt.Printf("squint at 10,000 lines: %v; hqlc against it: %s\n", squint, costs[10_000].against(squint))
}

func (b *bench) start() {
	heading("hqlc run of one print, against Node running one console.log")
	b.write("hello.hql", `(print "hello")`)
	b.write("hello.cjs", `console.log("hello");`)
	race := b.race(51, []string{b.hqlc, "run", "hello.hql"}, []string{"node", "hello.cjs"})
	fmt.Printf("hqlc %v   node %v   %s\n", race[0], race[1], race[0].against(race[1]))
}

func (b *bench) macros() {
	const uses = 10_000
	heading("hqlc build -O --sourcemap of %d macro uses, against the same code written out", uses)
	const body = "(let (t %s) (if (< t %s) (+ t 1) t))"
	use, written := "(bump (+ total %[1]d) 5)", fmt.Sprintf(body, "(+ total %[1]d)", "5")
	kinds := []struct{ name, definition, use string }{
		{"written out", "", written},
		{"syntax-rules", "(define-syntax bump (syntax-rules () ((_ e limit) " + fmt.Sprintf(body, "e", "limit") + ")))", use},
		{"procedural", "(macro bump [e limit] `(let (t# ~e) (if (< t# ~limit) (+ t# 1) t#)))", use},
	}
	var commands [][]string
	for i, kind := range kinds {
		var text strings.Builder
		text.WriteString(kind.definition + "\n(var total 0)\n")
		for n := range uses {
			fmt.Fprintf(&text, "(= total "+kind.use+")\n", n)
		}
		name := fmt.Sprint("macros", i)
		b.write(name+".hql", text.String()+"(print total)\n")
		commands = append(commands, []string{b.hqlc, "build", "-O", "--sourcemap", name + ".hql", "-o", name + ".js"})
	}
	race := b.race(11, commands...)
	for i, kind := range kinds {
		expectSame(kind.name, b.output("node", fmt.Sprint("macros", i, ".js")), b.output("node", "macros0.js"))
		fmt.Printf("%-14s %v   %s\n", kind.name, race[i], race[i].against(race[0]))
	}
}

const projectModules = 500

// projectModule returns a workload unit that imports a shared macro, and up to two other modules.
func (b *bench) projectModule(n, edits int) string {
	text := `(import [twice] from "./macros.hql")` + "\n"
	sum := fmt.Sprintf("%d (twice (run%d [1 2 3]))", edits, n)
	for _, child := range []int{2*n + 1, 2*n + 2} {
		if child < projectModules {
			text += fmt.Sprintf("(import [total as total%[1]d] from \"./m%[1]d.hql\")\n", child)
			sum += fmt.Sprintf(" (total%d)", child)
		}
	}
	return text + b.unit("hql", n) + "(export (fn total [] (+ " + sum + ")))\n"
}

func (b *bench) project() {
	heading("hqlc build -O --outdir of %d modules", projectModules)
	b.write("project/macros.hql", "(export (define-syntax twice (syntax-rules () ((_ e) (* 2 e)))))\n")
	b.write("project/main.hql", `(import [total] from "./m0.hql") (print (total))`)
	for n := range projectModules {
		b.write(fmt.Sprintf("project/m%d.hql", n), b.projectModule(n, 0))
	}
	build := []string{b.hqlc, "build", "-O", "project/main.hql", "--outdir", "built"}
	var cold []float64
	for range 11 {
		check(os.RemoveAll(filepath.Join(b.scratch, "built")))
		start := time.Now()
		b.output(build...)
		cold = append(cold, millisecondsSince(start))
	}
	fmt.Printf("cold, into an empty folder            %7.1f ms\n", median(cold))

	before := must(strconv.Atoi(b.output("node", "built/main.js")))
	watcher := b.command(append(build, "--watch")...)
	messages := bufio.NewScanner(must(watcher.StderrPipe()))
	check(watcher.Start())
	awaitBuild := func() {
		if !messages.Scan() || !strings.Contains(messages.Text(), "build finished") {
			log.Fatalf("the watcher says %q", messages.Text())
		}
	}
	awaitBuild()
	const edits = 11
	var rebuilds []float64
	for edit := 1; edit <= edits; edit++ {
		time.Sleep(time.Duration(300+edit*7) * time.Millisecond) // so that edits fall all over the polling interval
		b.write("edited", b.projectModule(projectModules-1, edit))
		start := time.Now()
		check(os.Rename(filepath.Join(b.scratch, "edited"), filepath.Join(b.scratch, fmt.Sprintf("project/m%d.hql", projectModules-1))))
		awaitBuild()
		rebuilds = append(rebuilds, millisecondsSince(start))
	}
	check(watcher.Process.Kill())
	_ = watcher.Wait() // it reports being killed
	expectSame("the rebuilt project", b.output("node", "built/main.js"), strconv.Itoa(before+edits))
	fmt.Printf("--watch, from one edit to its output  %7.1f ms\n", median(rebuilds))
}
