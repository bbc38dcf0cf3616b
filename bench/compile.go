package main

import (
	"bufio"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const linesPerUnit = 25

// A workload is a program of any size: a head, then copies of a unit that each have their number for @.
type workload struct {
	unit, head string // the names of their files, where the head is only for HQL
	title      string
}

var (
	functions = workload{unit: "unit", title: "Functions: let, cond, loop, match and threading"}
	orders    = workload{unit: "orders", head: "orders-macros", title: "Classes, library pipelines, templates and the program's own macros"}
)

func (b *bench) workloadText(name, language string) string {
	return string(must(os.ReadFile(filepath.Join(b.root, "bench", "workload", name+"."+language+".txt"))))
}

func numbered(unit string, n int) string { return strings.ReplaceAll(unit, "@", strconv.Itoa(n)) }

// writeWorkload writes w in a language, and returns the file's name. In each it prints the same checksum.
func (b *bench) writeWorkload(w workload, language string, lines int) string {
	name, units := fmt.Sprintf("%s%d/main.%s", w.unit, lines, language), lines/linesPerUnit
	b.write(name, "")
	// Written piece by piece: a child's peak memory counts that of this process.
	file, unit := must(os.Create(filepath.Join(b.scratch, name))), b.workloadText(w.unit, language)
	if w.head != "" && language == "hql" {
		must(file.WriteString(b.workloadText(w.head, language)))
	}
	for n := range units {
		must(file.WriteString(numbered(unit, n)))
	}
	must(fmt.Fprintf(file, map[string]string{
		"hql":  "(print (+ (run0 [1 2 3]) (run%d [1 2 3]) (run%d [1 2 3])))\n",
		"cljs": "(js/console.log (+ (run0 [1 2 3]) (run%d [1 2 3]) (run%d [1 2 3])))\n",
		"js":   "console.log(run0([1, 2, 3]) + run%d([1, 2, 3]) + run%d([1, 2, 3]));\n",
	}[language], units/2, units-1))
	check(file.Close())
	return name
}

// againstEsbuild builds w with both compilers, prints a row, and returns what hqlc took.
func (b *bench) againstEsbuild(w workload, lines, rounds int, condition string) cost {
	race := b.race(rounds,
		[]string{b.hqlc, "build", "-O", "--sourcemap", b.writeWorkload(w, "hql", lines), "-o", "by-hqlc.js"},
		[]string{b.esbuild, "--sourcemap", "--log-level=error", b.writeWorkload(w, "js", lines), "--outfile=by-esbuild.js"})
	expectSame("hqlc's output", b.output("node", "by-hqlc.js"), b.output("node", "by-esbuild.js"))
	fmt.Printf("%7d lines %-16s hqlc %v   esbuild %v   %s\n", lines, condition, race[0], race[1], race[0].against(race[1]))
	return race[0]
}

func (b *bench) compile() {
	heading("hqlc build -O --sourcemap, against esbuild --sourcemap on the same program in JavaScript")
	costs := map[workload]cost{}
	for _, w := range []workload{functions, orders} {
		fmt.Println(w.title)
		b.againstEsbuild(w, 25, 101, "")
		costs[w] = b.againstEsbuild(w, 10_000, 21, "")
		b.againstEsbuild(w, 100_000, 5, "")

		allowHugePages(true)
		b.againstEsbuild(w, 10_000, 11, "with huge pages")
		allowHugePages(false)

		check(os.Setenv("GOMAXPROCS", "1")) // both are written in Go
		b.againstEsbuild(w, 10_000, 11, "on one core")
		check(os.Unsetenv("GOMAXPROCS"))
	}
	squint := b.race(1, []string{b.squint, "compile", b.writeWorkload(functions, "cljs", 10_000)})[0]
	fmt.Printf("squint on 10,000 lines of functions: %v; hqlc against it: %s\n", squint, costs[functions].against(squint))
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
	return text + numbered(b.workloadText(functions.unit, "hql"), n) + "(export (fn total [] (+ " + sum + ")))\n"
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
