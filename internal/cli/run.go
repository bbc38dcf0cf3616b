package cli

import (
	"cmp"
	"os"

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
		Flags:       []cli.Flag{engineFlag(), optimizedFlag(), strictFlag()},
		Action: func(ctx *cli.Context) error {
			if !ctx.Args().Present() {
				return usagef("run needs a file to run")
			}
			return execute(ctx, ctx.Args().First(), ctx.Args().Tail(), func(program *script.Program) (err error) {
				if name := ctx.Args().First(); bundle.IsScript(name) {
					program.Foreign = name
				} else {
					program.Main, err = openFile(ctx, program.Build, name)
				}
				return err
			})
		},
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

// execute runs the program whose main module open compiles.
func execute(ctx *cli.Context, name string, args []string, open func(*script.Program) error) error {
	app := ctx.App
	compiler := driver.New(driver.Options{Optimize: ctx.Bool("optimize"), Strict: ctx.Bool("strict"), Stderr: app.ErrWriter})
	program := &script.Program{Build: compiler.Begin()}
	var runEmbedded func(node.Script) int
	settings, problems := program.Build.Settings(name)
	if report(app.ErrWriter, problems) {
		return errReported
	}
	engine := cmp.Or(settings.Engine, "goja")
	if ctx.IsSet("engine") {
		engine = ctx.String("engine")
	}
	switch engine {
	case "node":
	case "goja":
		runEmbedded = node.Prepare(ctx.Context, node.Config{
			Args: args, Env: os.Environ(),
			Stdin: app.Reader, Stdout: app.Writer, Stderr: app.ErrWriter, Color: useColor(app.Writer) || useColor(app.ErrWriter),
			Import: func(specifier string) (node.Script, error) { return program.Import(specifier) },
		})
	default:
		return usagef("--engine takes goja or node, not %q", engine)
	}
	if err := open(program); err != nil {
		return err
	}
	if program.Main != nil && program.Main.Failed() {
		report(app.ErrWriter, driver.Diagnostics(driver.Reach([]*driver.Module{program.Main})))
		return errReported
	}
	if runEmbedded == nil {
		code, diagnostics := program.ForNode()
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
