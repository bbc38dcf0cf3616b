package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc"
	"github.com/hqlc/hqlc/internal/cli/repl"
)

func replCommand() *cli.Command {
	return &cli.Command{
		Name:      "repl",
		Usage:     "evaluate forms as you type them",
		UsageText: "hqlc repl [options]",
		Flags:     []cli.Flag{strictFlag()},
		Action: func(ctx *cli.Context) error {
			if ctx.Args().Present() {
				return usagef("repl takes no arguments; inside it, :load FILE runs a file")
			}
			return exitStatus(repl.Run(ctx.Context, repl.Config{
				Stdin: ctx.App.Reader, Stdout: ctx.App.Writer, Stderr: ctx.App.ErrWriter,
				Color: useColor(ctx.App.Writer), Strict: ctx.Bool("strict"), Version: hqlc.Version,
			}))
		},
	}
}
