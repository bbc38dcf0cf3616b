package cli

import (
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/unparse"
	"github.com/hqlc/hqlc/internal/vfs"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

const (
	expandWidth  = 100
	maxStepBytes = 4000 // a macro that runs away must not flood the terminal
	maxSteps     = 5000
)

func expandCommand() *cli.Command {
	return &cli.Command{
		Name:      "expand",
		Usage:     "print a program with its macros expanded",
		UsageText: "hqlc expand [options] FILE",
		Flags:     []cli.Flag{switchFlag("step", "show each expansion before the result"), strictFlag()},
		Action:    expand,
	}
}

func expand(ctx *cli.Context) error {
	if ctx.NArg() != 1 {
		return usagef("expand takes one file")
	}
	out, stderr := ctx.App.Writer, ctx.App.ErrWriter
	file, fault, err := readSource(ctx, ctx.Args().First())
	if err != nil {
		return err
	}
	if fault != nil {
		report(stderr, []*source.Diagnostic{fault})
		return errReported
	}
	visitor := driver.New(driver.Options{Strict: ctx.Bool("strict"), Stderr: stderr}).Visit(file.Path)
	options := visitor.Options()
	options.Syntax = reader.Parse(file.Text, reader.Options{})
	if ctx.Bool("step") && len(options.Syntax.Errors) == 0 {
		options.Trace = stepPrinter(out, file)
	}
	module := macro.NewModule(file, options.Syntax.Forms, options)
	macro.Expand(module)
	if report(stderr, append(visitor.TakeErrors(), module.Diagnostics()...)) {
		return errReported
	}
	if ctx.Bool("step") {
		say(out, ";; the program\n")
	}
	_, err = io.WriteString(out, reader.Pretty(unparse.Module(module.Core()), expandWidth))
	return err
}

func readSource(ctx *cli.Context, name string) (*source.File, *source.Diagnostic, error) {
	if name != "-" {
		file, fault := source.ReadFile(vfs.Disk, name)
		return file, fault, nil
	}
	content, err := readStdin(ctx)
	file, fault := source.Decode(stdinName, content)
	return file, fault, err
}

// stepPrinter shows expansions as comments, so that the whole output is still a program.
func stepPrinter(out io.Writer, file *source.File) func(call, result *reader.Form, builtIn bool) {
	steps := 0
	commented := func(f *reader.Form, prefix string) string {
		text := reader.Abbreviate(f, maxStepBytes)
		if len(text) < maxStepBytes/2 {
			text = strings.TrimSpace(reader.Pretty([]*reader.Form{f}, expandWidth-len(prefix)))
		}
		return prefix + strings.ReplaceAll(text, "\n", "\n;    ")
	}
	return func(call, result *reader.Form, builtIn bool) {
		if builtIn && call.IsCall("%match-clause") {
			return
		}
		if steps++; steps == maxSteps+1 {
			say(out, ";; later steps are not shown\n\n")
		}
		if steps <= maxSteps {
			line, column := file.Position(call.Pos)
			say(out, ";; step %d, at %d:%d\n%s\n%s\n\n", steps, line, column, commented(call, ";    "), commented(result, "; => "))
		}
	}
}
