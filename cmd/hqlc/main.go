// Command hqlc compiles HQL, a Lisp, to JavaScript, and runs it. See "hqlc --help".
package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/hqlc/hqlc/internal/cli"
)

func main() {
	delayFirstCollection()
	os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// delayFirstCollection lets the heap reach 48 MiB, not 4, before the first collection. Nearly
// all that a build allocates stays live until it exits, so early collections free next to nothing.
func delayFirstCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(1200)
	runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
