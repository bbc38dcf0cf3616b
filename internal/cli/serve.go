package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc/internal/cli/serve"
)

func serveCommand() *cli.Command {
	return &cli.Command{
		Name:   "serve",
		Usage:  "compile for the npm plugin, over standard input and output",
		Hidden: true,
		Action: func(ctx *cli.Context) error {
			if ctx.Args().Present() {
				return usagef("serve takes no arguments")
			}
			return serve.Run(ctx.App.Reader, ctx.App.Writer, ctx.App.ErrWriter)
		},
	}
}
