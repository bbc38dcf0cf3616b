package cli

import (
	"cmp"
	"fmt"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc/internal/build/bundle"
	"github.com/hqlc/hqlc/internal/cli/script"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/runtime/node"
)

func engineFlag() cli.Flag {
	return &cli.StringFlag{Name: "engine", Usage: "run on `ENGINE`: the built-in goja, or node", DefaultText: "the project's setting, or goja"}
}

func runCommand() *cli.Command {
	return &cli.Command{
		Name:        "run",
		Usage:       "compile a program and run it",
		UsageText:   "hqlc run [options] FILE [ARG...]",
		Description: "Everything after FILE belongs to the program.",
		Flags:       []cli.Flag{engineFlag(), optimizedFlag(), strictFlag(), switchFlag("watch", "run again whenever a source changes")},
		Action: func(ctx *cli.Context) error {
			if !ctx.Args().Present() {
				return usagef("run needs a file to run")
			}
			name := ctx.Args().First()
			open := func(program *script.Program) (err error) {
				if bundle.IsScript(name) {
					program.Foreign = name
				} else {
					program.Main, err = openFile(ctx, program.Build, name)
				}
				return err
			}
			if ctx.Bool("watch") {
				return watchRun(ctx, open)
			}
			return execute(ctx, name, ctx.Args().Tail(), open)
		},
	}
}

func watchRun(ctx *cli.Context, open func(*script.Program) error) error {
	name := ctx.Args().First()
	if name == "-" {
		return usagef("standard input cannot be run with --watch")
	}
	arguments, err := runArguments(ctx)
	if err != nil {
		return err
	}
	return rerun{arguments: slices.Concat([]string{"run"}, arguments, []string{"--"}, ctx.Args().Slice()), scan: func(build *driver.Build) {
		build.Settings(name)
		if program := (&script.Program{Build: build}); open(program) == nil {
			program.Scan()
		}
	}}.loop(ctx)
}

// compilerArguments repeats, for another hqlc, the flags that decide what code is generated.
func compilerArguments(ctx *cli.Context) []string {
	return []string{fmt.Sprint("--optimize=", ctx.Bool("optimize")), fmt.Sprint("--strict=", ctx.Bool("strict"))}
}

// runArguments is compilerArguments, and the engine if one was asked for.
func runArguments(ctx *cli.Context) ([]string, error) {
	if !ctx.IsSet("engine") {
		return compilerArguments(ctx), nil
	}
	engine, err := chooseEngine(ctx, "")
	return append(compilerArguments(ctx), "--engine="+engine), err
}

func newProgram(ctx *cli.Context) *script.Program {
	compiler := driver.New(driver.Options{Optimize: ctx.Bool("optimize"), Strict: ctx.Bool("strict"), Stderr: ctx.App.ErrWriter})
	return &script.Program{Build: compiler.Begin(), LoadedLate: logLateLoad}
}

const serveNodeName = "serve-node"

func serveNodeCommand() *cli.Command {
	return &cli.Command{
		Name:   serveNodeName,
		Usage:  "compile a file that a program on Node imports at run time",
		Hidden: true,
		Flags:  []cli.Flag{optimizedFlag(), strictFlag()},
		Action: func(ctx *cli.Context) error { return newProgram(ctx).ServeNode(ctx.App.Reader, ctx.App.Writer) },
	}
}

func evalCommand() *cli.Command {
	return &cli.Command{
		Name:      "eval",
		Usage:     "run code and print the value of its last form",
		UsageText: "hqlc eval [options] CODE",
		Flags:     []cli.Flag{switchFlag("json", "print the value as JSON"), engineFlag(), optimizedFlag(), strictFlag()},
		Action: func(ctx *cli.Context) error {
			if ctx.NArg() != 1 {
				return usagef("eval takes one argument: the code, in quotes")
			}
			return execute(ctx, evalName, nil, func(program *script.Program) (err error) {
				if code := ctx.Args().First(); code != "-" {
					program.Main = program.Build.OpenText(evalName, []byte(code))
				} else if program.Main, err = openFile(ctx, program.Build, code); err != nil {
					return err
				}
				if !program.Main.Failed() {
					program.Report = script.PrintValue(program.Main.Core(), ctx.Bool("json"))
				}
				return nil
			})
		},
	}
}

// chooseEngine lets the flag overrule the project's setting.
func chooseEngine(ctx *cli.Context, setting string) (string, error) {
	engine := cmp.Or(setting, "goja")
	if ctx.IsSet("engine") {
		engine = ctx.String("engine")
	}
	if engine != "goja" && engine != "node" {
		return "", usagef("--engine takes goja or node, not %q", engine)
	}
	return engine, nil
}

// execute runs the program whose main module, of that name, open compiles.
func execute(ctx *cli.Context, name string, args []string, open func(*script.Program) error) error {
	app, program := ctx.App, newProgram(ctx)
	settings, problems := program.Build.Settings(name)
	if report(app.ErrWriter, problems) {
		return errReported
	}
	engine, err := chooseEngine(ctx, settings.Engine)
	if err != nil {
		return err
	}
	var runEmbedded func(*node.Module) int
	if engine == "goja" {
		runEmbedded = node.Prepare(ctx.Context, node.Config{
			Args: args, Env: os.Environ(), Loader: program,
			Stdin: app.Reader, Stdout: app.Writer, Stderr: app.ErrWriter, Color: useColor(app.Writer) || useColor(app.ErrWriter),
		})
	}
	if err := open(program); err != nil {
		return err
	}
	if runEmbedded == nil {
		code, diagnostics := program.ForNode(append([]string{serveNodeName}, compilerArguments(ctx)...))
		if report(app.ErrWriter, diagnostics) {
			return errReported
		}
		status, err := program.RunNode(code, args, app.Reader, app.Writer, app.ErrWriter)
		if err != nil {
			return err
		}
		return exitStatus(status)
	}
	compiled, diagnostics := program.Embedded()
	if report(app.ErrWriter, diagnostics) {
		return errReported
	}
	return exitStatus(runEmbedded(compiled))
}
