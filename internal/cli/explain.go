package cli

import (
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/reader"
)

func explainCommand() *cli.Command {
	return &cli.Command{
		Name:        "explain",
		Usage:       "show a pattern's instructions, and whether it can backtrack",
		UsageText:   "hqlc explain PATTERN",
		Description: "PATTERN is written as in a match clause, and may start with $l or $r.",
		Action:      explain,
	}
}

func explain(ctx *cli.Context) (err error) {
	if !ctx.Args().Present() {
		return usagef("explain needs a pattern, in quotes")
	}
	text := []byte(strings.Join(ctx.Args().Slice(), " "))
	if string(text) == "-" {
		if text, err = readStdin(ctx); err != nil {
			return err
		}
	}
	file, problem := source.Decode("<pattern>", text)
	var program *match.Program
	if problem == nil {
		if program, problem = compilePattern(file); problem != nil {
			problem.File = file
		}
	}
	if problem != nil {
		report(ctx.App.ErrWriter, []*source.Diagnostic{problem})
		return errReported
	}
	_, err = io.WriteString(ctx.App.Writer, strings.TrimSuffix(program.Explain(), "\n")+"\n")
	return err
}

func compilePattern(file *source.File) (*match.Program, *source.Diagnostic) {
	forms, problem := reader.Read(file.Text)
	if problem != nil {
		return nil, problem
	}
	rightToLeft := false
	if len(forms) > 1 && (forms[0].Is("$l") || forms[0].Is("$r")) {
		rightToLeft, forms = forms[0].Is("$r"), forms[1:]
	}
	switch len(forms) {
	case 0:
		return nil, source.BadPattern.Errorf(source.Pos(0), "expected a pattern")
	case 1:
		return macro.CompilePattern(file, forms[0], rightToLeft)
	}
	return nil, source.BadPattern.Errorf(forms[1], "expected one pattern, and here is a second").WithHint("to match an array, put them in [ ]")
}
