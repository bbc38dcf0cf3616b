package cli

import (
	"cmp"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc/internal/cli/scaffold"
)

func initCommand() *cli.Command {
	return &cli.Command{
		Name:        "init",
		Usage:       "start a project, with a source file and a test",
		UsageText:   "hqlc init [--web] [DIR]",
		Description: "It overwrites nothing. With no DIR, it uses the working folder.",
		Flags:       []cli.Flag{switchFlag("web", "make it a React app, built by Vite")},
		Action: func(ctx *cli.Context) error {
			if ctx.NArg() > 1 || ctx.Args().First() == "-" {
				return usagef("init takes at most one folder")
			}
			template := scaffold.Plain
			if ctx.Bool("web") {
				template = scaffold.Web
			}
			report, err := template.Write(cmp.Or(ctx.Args().First(), "."))
			if err == nil {
				_, err = fmt.Fprint(ctx.App.Writer, report)
			}
			return err
		},
	}
}
