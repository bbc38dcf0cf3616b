package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc"
	"github.com/hqlc/hqlc/internal/cli/lsp"
	"github.com/hqlc/hqlc/internal/heap"
)

func lspCommand() *cli.Command {
	return &cli.Command{
		Name:      "lsp",
		Usage:     "serve an editor, over standard input and output",
		UsageText: "hqlc lsp [--stdio]",
		Flags:     []cli.Flag{switchFlag("stdio", "use standard input and output, as it always does")},
		Action: func(ctx *cli.Context) error {
			if ctx.Args().Present() {
				return usagef("lsp takes no arguments")
			}
			heap.Linger()
			return lsp.Run(ctx.App.Reader, ctx.App.Writer, ctx.App.ErrWriter, hqlc.Version)
		},
	}
}
