package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
)

func (b *bench) format() {
	heading("hqlc fmt of 10,000 lines to standard output, against hqlc check")
	program := b.writeWorkload(functions, "hql", 10_000)
	tidy := string(must(os.ReadFile(filepath.Join(b.scratch, program))))
	b.write("format/flat.hql", regexp.MustCompile(`(?m)^ +`).ReplaceAllString(tidy, ""))
	for _, file := range []struct{ name, path string }{{"already formatted", program}, {"with no indentation", "format/flat.hql"}} {
		// A shell feeds both, as formatting in place would leave the next round nothing to do.
		command := func(name string) []string {
			return []string{"sh", "-c", `exec "$0" "$1" - < "$2"`, b.hqlc, name, file.path}
		}
		expectSame("the formatted text", b.output(command("fmt")...)+"\n", tidy)
		race := b.race(31, command("fmt"), command("check"))
		fmt.Printf("%-20s fmt %v   check %v   %s\n", file.name, race[0], race[1], race[0].against(race[1]))
	}
}
