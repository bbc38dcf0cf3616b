package cli

import (
	"encoding/json"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc/internal/build/bundle"
	"github.com/hqlc/hqlc/internal/build/outdir"
	"github.com/hqlc/hqlc/internal/driver"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "report errors and warnings, and write nothing",
		UsageText: "hqlc check [options] PATH...",
		Flags:     []cli.Flag{switchFlag("json", "print them to standard output as a JSON array"), strictFlag()},
		Action:    check,
	}
}

func check(ctx *cli.Context) error {
	if !ctx.Args().Present() {
		return usagef("check needs a file or a folder")
	}
	sources, err := outdir.Find(ctx.Args().Slice())
	if err != nil {
		return err
	}
	build := driver.New(driver.Options{Optimize: true, Strict: ctx.Bool("strict"), Stderr: ctx.App.ErrWriter}).Begin()
	if at := slices.Index(sources.Files, "-"); at >= 0 {
		if _, err := openFile(ctx, build, "-"); err != nil {
			return err
		}
		sources.Files[at] = stdinName
	}
	diagnostics := driver.Diagnostics(driver.Reach(build.OpenAll(sources.Files)))
	if ctx.Bool("json") {
		encoder := json.NewEncoder(ctx.App.Writer)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		if err := encoder.Encode(forEditors(diagnostics)); err != nil {
			return err
		}
	} else {
		report(ctx.App.ErrWriter, diagnostics)
	}
	if bundle.HasError(diagnostics) {
		return errReported
	}
	return nil
}
