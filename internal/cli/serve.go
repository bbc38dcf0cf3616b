package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc/internal/cli/serve"
	"github.com/hqlc/hqlc/internal/cli/typecheck"
	"github.com/hqlc/hqlc/internal/driver"
)

func serveCommand() *cli.Command {
	return &cli.Command{
		Name:   "serve",
		Usage:  "compile for the npm plugin, over standard input and output",
		Hidden: true,
		Flags:  []cli.Flag{switchFlag("typescript", "be the content mapper of TypeScript instead"), strictFlag()},
		Action: func(ctx *cli.Context) error {
			if ctx.Args().Present() {
				return usagef("serve takes no arguments")
			}
			if ctx.Bool("typescript") {
				typecheck.ServeMapper(driver.New(driver.Options{Strict: ctx.Bool("strict"), Stderr: ctx.App.ErrWriter}), ctx.App.Reader, ctx.App.Writer)
				return nil
			}
			if ctx.Bool("strict") {
				return usagef("each request says whether it is strict, so --strict needs --typescript")
			}
			return serve.Run(ctx.App.Reader, ctx.App.Writer, ctx.App.ErrWriter)
		},
	}
}
