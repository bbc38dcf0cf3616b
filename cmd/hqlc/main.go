// Command hqlc compiles HQL, a Lisp, to JavaScript, and runs it. See "hqlc --help".
package main

import (
	"os"

	"github.com/hqlc/hqlc/internal/cli"
	_ "github.com/hqlc/hqlc/internal/cli/preload"
	"github.com/hqlc/hqlc/internal/heap"
	_ "github.com/hqlc/hqlc/internal/heap/prefault"
)

func main() {
	heap.Tune()
	os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
