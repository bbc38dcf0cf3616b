// Package cli is the hqlc command line: flags, printing and exit statuses.
//
// A command's action returns nil for status 0, a usageError for status 2, an exitStatus
// when it has already said all there is to say, and any other error for status 1.
package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
)

func commands() []*cli.Command {
	return []*cli.Command{
		initCommand(),
		buildCommand(),
		runCommand(),
		evalCommand(),
		testCommand(),
		checkCommand(),
		fmtCommand(),
		expandCommand(),
		explainCommand(),
		replCommand(),
		lspCommand(),
		serveCommand(),
		serveNodeCommand(),
		testFileCommand(),
	}
}

// Main runs hqlc with args, which leave out the program's name, and returns the exit status.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) (status int) {
	defer func() {
		if cause := recover(); cause != nil {
			report(stderr, []*source.Diagnostic{driver.InternalError(cause)})
			status = 1
		}
	}()
	app := newApp(stdin, stdout, stderr)
	err := run(app, args)
	if err == nil {
		return 0
	}
	if exit, ok := errors.AsType[exitStatus](err); ok {
		return int(exit)
	}
	if _, ok := errors.AsType[cli.ExitCoder](err); ok { // from "hqlc help", about an unknown command
		err = usageError(err.Error())
	}
	complain(stderr, err)
	if _, ok := errors.AsType[usageError](err); !ok {
		return 1
	}
	help := "hqlc --help"
	if len(args) > 0 && app.Command(args[0]) != nil && args[0] != "help" {
		help = "hqlc " + args[0] + " --help"
	}
	say(stderr, "Run %q for usage.\n", help)
	return 2
}

// parsing lets Main be called concurrently, though urfave/cli writes to its shared help flag on every parse.
var parsing sync.Mutex

func run(app *cli.App, args []string) error {
	parsing.Lock()
	parsed := sync.OnceFunc(parsing.Unlock)
	defer parsed()
	for _, command := range app.Commands {
		action := command.Action
		command.Action = func(ctx *cli.Context) error {
			parsed()
			return action(ctx)
		}
	}
	return app.Run(append([]string{app.Name}, normalize(app, args)...))
}

func newApp(stdin io.Reader, stdout, stderr io.Writer) *cli.App {
	onUsageError := func(_ *cli.Context, err error, _ bool) error { return usageError(rewordFlagError(err.Error())) }
	app := &cli.App{
		Name:           "hqlc",
		Usage:          "compile HQL, a Lisp, to JavaScript",
		UsageText:      "hqlc COMMAND [options] [arguments]\nhqlc FILE.hql [ARG...]",
		Version:        hqlc.Version,
		Commands:       commands(),
		Reader:         stdin,
		Writer:         stdout,
		ErrWriter:      stderr,
		OnUsageError:   onUsageError,
		ExitErrHandler: func(*cli.Context, error) {}, // the default one exits the process
		Action:         noSuchCommand,
	}
	for _, command := range app.Commands {
		command.OnUsageError = onUsageError
		command.HideHelpCommand = true // or a file could not be called "help"
	}
	return app
}

func noSuchCommand(ctx *cli.Context) error {
	if !ctx.Args().Present() {
		ctx.App.Writer = ctx.App.ErrWriter
		return errors.Join(cli.ShowAppHelp(ctx), exitStatus(2))
	}
	return usagef("%q is neither a command nor a file", ctx.Args().First())
}

func rewordFlagError(message string) string {
	for from, to := range map[string]string{
		"flag provided but not defined: -": "there is no option ",
		"flag needs an argument: -":        "a value must follow ",
	} {
		if name, ok := strings.CutPrefix(message, from); ok {
			return to + strings.Repeat("-", min(len(name), 2)) + name
		}
	}
	return message
}

// An exitStatus ends the program with no further message.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// errReported ends a command whose diagnostics have been printed.
const errReported = exitStatus(1)

// A usageError is a fault in the command line.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// say writes a message for which, if it cannot be written, there is nobody left to tell.
func say(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

func complain(stderr io.Writer, err error) { say(stderr, "hqlc: error: %v\n", err) }

func useColor(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && source.UseColor(file)
}

// report prints diagnostics, and returns whether any is an error.
func report(stderr io.Writer, diagnostics []*source.Diagnostic) (failed bool) {
	color := len(diagnostics) > 0 && useColor(stderr)
	for _, d := range diagnostics {
		say(stderr, "%s", source.Render(d, color))
		failed = failed || !d.Warning
	}
	return failed
}

// What diagnostics call code that is not in a file.
const (
	stdinName = "<stdin>"
	evalName  = "<eval>"
)

// openFile opens a file named on the command line, where "-" is standard input.
func openFile(ctx *cli.Context, build *driver.Build, name string) (*driver.Module, error) {
	if name != "-" {
		return build.Open(name), nil
	}
	content, err := readStdin(ctx)
	if err != nil {
		return nil, err
	}
	return build.OpenText(stdinName, content), nil
}

// readStdin reads just enough for the compiler to tell that a source is too large.
func readStdin(ctx *cli.Context) ([]byte, error) {
	return io.ReadAll(io.LimitReader(ctx.App.Reader, source.MaxSize+1))
}
