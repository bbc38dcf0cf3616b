package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc/internal/build/bundle"
	"github.com/hqlc/hqlc/internal/build/outdir"
	"github.com/hqlc/hqlc/internal/cli/typecheck"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "report errors and warnings",
		UsageText: "hqlc check [options] PATH...",
		Flags: []cli.Flag{
			switchFlag("json", "print them to standard output as a JSON array"),
			switchFlag("fix", "mend what can be mended for certain, and report the rest"),
			switchFlag("types", "also check types, with the TypeScript of the project"),
			strictFlag(),
			denyWarningsFlag(),
		},
		Action: check,
	}
}

func denyWarningsFlag() cli.Flag { return switchFlag("deny-warnings", "fail if there is a warning") }

var errWarningsDenied = errors.New("there are warnings, and --deny-warnings is given")

func check(ctx *cli.Context) error {
	if !ctx.Args().Present() {
		return usagef("check needs a file or a folder")
	}
	sources, err := outdir.Find(ctx.Args().Slice())
	if err != nil {
		return err
	}
	compiler := driver.New(driver.Options{Strict: ctx.Bool("strict"), Stderr: ctx.App.ErrWriter})
	if ctx.Bool("types") && slices.Contains(sources.Files, "-") {
		return usagef("--types cannot check standard input")
	}
	if ctx.Bool("fix") {
		if slices.Contains(sources.Files, "-") {
			return usagef("--fix cannot rewrite standard input")
		}
		if err := fixFiles(compiler, sources.Files); err != nil {
			return err
		}
	}
	build := compiler.Begin()
	if at := slices.Index(sources.Files, "-"); at >= 0 {
		if _, err := openFile(ctx, build, "-"); err != nil {
			return err
		}
		sources.Files[at] = stdinName
	}
	var diagnostics []*source.Diagnostic
	modules := driver.Reach(build.OpenAll(sources.Files))
	for _, m := range modules {
		diagnostics = append(diagnostics, findingsOf(m)...)
	}
	if ctx.Bool("types") && !slices.ContainsFunc(modules, (*driver.Module).Failed) {
		typeErrors, err := checkTypes(ctx, modules)
		if err != nil {
			return err
		}
		diagnostics = append(diagnostics, typeErrors...)
	}
	return present(ctx, driver.Distinct(diagnostics))
}

// checkTypes names this very program as the mapper, so that both sides print the same shadows.
func checkTypes(ctx *cli.Context, modules []*driver.Module) ([]*source.Diagnostic, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	mapper := []string{program, "serve", "--typescript"}
	if ctx.Bool("strict") {
		mapper = append(mapper, "--strict")
	}
	return typecheck.Check(modules, mapper)
}

// findingsOf returns what check has to say of one file.
func findingsOf(m *driver.Module) []*source.Diagnostic {
	if !m.Settings().Strict {
		return m.Diagnostics()
	}
	all := slices.Concat(m.Diagnostics(), m.Unused())
	slices.SortStableFunc(all, func(a, b *source.Diagnostic) int { return cmp.Compare(a.Pos, b.Pos) })
	return all
}

func present(ctx *cli.Context, diagnostics []*source.Diagnostic) error {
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
	switch {
	case bundle.HasError(diagnostics):
		return errReported
	case len(diagnostics) > 0 && ctx.Bool("deny-warnings"):
		return errWarningsDenied
	}
	return nil
}
