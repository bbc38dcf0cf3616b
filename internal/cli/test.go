package cli

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc/internal/cli/script"
	"github.com/hqlc/hqlc/internal/cli/testrun"
	"github.com/hqlc/hqlc/internal/driver"
)

func testCommand() *cli.Command {
	return &cli.Command{
		Name:        "test",
		Usage:       "run the tests in *.test.hql files",
		UsageText:   "hqlc test [options] [PATH...]",
		Description: "With no PATH, it searches the working folder.",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "filter", Usage: "run only the tests whose name, with those of their groups, holds `TEXT`"},
			switchFlag("update", "rewrite the snapshots that have changed"),
			&cli.IntFlag{Name: "timeout", Value: 5000, Usage: "fail a test that takes more than `MS` milliseconds"},
			switchFlag("watch", "run again whenever a source changes"),
			engineFlag(), optimizedFlag(), strictFlag(),
		},
		Action: test,
	}
}

func test(ctx *cli.Context) error {
	paths := ctx.Args().Slice()
	if len(paths) == 0 {
		paths = []string{"."}
	}
	arguments, err := runArguments(ctx)
	switch {
	case err != nil:
		return err
	case slices.Contains(paths, "-"):
		return usagef("tests cannot come from standard input")
	case ctx.Int("timeout") <= 0 || ctx.Int("timeout") > math.MaxInt32:
		return usagef("--timeout takes a number of milliseconds, from 1 to %d", math.MaxInt32)
	case ctx.Bool("update") && os.Getenv("CI") != "":
		return errors.New("--update cannot write snapshots while the variable CI is set")
	case ctx.Bool("watch"):
		return watchTests(ctx, paths, arguments)
	}
	files, err := testrun.Find(paths)
	if err != nil {
		return err
	}
	// A test that loops would outlive a process that just died of the signal.
	running, stop := signal.NotifyContext(ctx.Context, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
	defer stop()
	totals := testrun.Run(running, files, testrun.Options{
		Arguments: slices.Concat([]string{testFileName}, arguments, []string{"--"}),
		Filter:    ctx.String("filter"), Update: ctx.Bool("update"), Timeout: time.Duration(ctx.Int("timeout")) * time.Millisecond,
		Stdout: ctx.App.Writer, Stderr: ctx.App.ErrWriter, Color: useColor(ctx.App.Writer),
	})
	switch {
	case running.Err() != nil:
		return exitStatus(128 + syscall.SIGINT)
	case totals.Failed+totals.BrokenFiles > 0:
		return errReported
	case totals.Passed > 0:
		return nil
	case ctx.String("filter") != "":
		return fmt.Errorf("no test has %q in its name", ctx.String("filter"))
	}
	return errors.New("no tests were found")
}

func watchTests(ctx *cli.Context, paths, arguments []string) error {
	arguments = append(arguments, "--filter="+ctx.String("filter"), fmt.Sprint("--update=", ctx.Bool("update")), fmt.Sprint("--timeout=", ctx.Int("timeout")))
	var mu sync.Mutex
	known, _ := testrun.Find(paths) // each run says what is wrong
	return rerun{
		arguments: slices.Concat([]string{"test"}, arguments, []string{"--"}, paths),
		scan: func(build *driver.Build) {
			files, _ := testrun.Find(paths)
			mu.Lock()
			known = files
			mu.Unlock()
			for _, m := range build.OpenAll(files) {
				(&script.Program{Build: build, Main: m}).Scan()
			}
		},
		changed: func() bool {
			mu.Lock()
			defer mu.Unlock()
			files, _ := testrun.Find(paths)
			return !slices.Equal(files, known)
		},
	}.loop(ctx)
}

const testFileName = "test-file"

func testFileCommand() *cli.Command {
	return &cli.Command{
		Name:   testFileName,
		Usage:  "run the tests of one file, for hqlc test",
		Hidden: true,
		Flags:  []cli.Flag{engineFlag(), optimizedFlag(), strictFlag()},
		Action: func(ctx *cli.Context) error {
			if ctx.NArg() != 2 {
				return usagef("%s is for hqlc test to run", testFileName)
			}
			return execute(ctx, ctx.Args().First(), ctx.Args().Tail(), func(program *script.Program) error {
				testrun.Open(ctx.Context, program, ctx.Args().First())
				return nil
			})
		},
	}
}
