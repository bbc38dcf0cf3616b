// Package repl is the interactive prompt.
//
// All inputs are one module that keeps growing, in one virtual file, so definitions and macros
// persist and every position stays meaningful. Each input goes through the ordinary pipeline
// and runs on one script host, whose timers go on between inputs.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"sync/atomic"
	"time"

	"github.com/hqlc/hqlc/codegen"
	"github.com/hqlc/hqlc/internal/cli/script"
	"github.com/hqlc/hqlc/internal/comptime"
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/fuse"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/unparse"
	"github.com/hqlc/hqlc/internal/vfs"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
	"github.com/hqlc/hqlc/runtime"
	"github.com/hqlc/hqlc/runtime/node"
)

// Config connects a REPL to its user.
type Config struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Color          bool
	Strict         bool
	Version        string
}

const fileName = "<repl>"

const help = `Type a form to evaluate it. An unfinished one goes on over the next lines.
  :doc NAME      show the parameters and docstring of NAME
  :expand FORM   show FORM with its macros expanded
  :js FORM       show the JavaScript for FORM
  :load FILE     evaluate the forms of a file here
  :help          show this
  :quit          leave, as does Ctrl-D
Tab completes names. Ctrl-C drops the line, or stops the code that is running.
`

type repl struct {
	Config
	transcript transcript
	visitor    *driver.Visitor
	expander   *macro.Session
	macros     atomic.Pointer[runtime.Sealed] // the expander's engine, once it has one
	generator  *codegen.Session
	host       *node.Host
	stuck      bool // the host cannot be stopped
}

func start(config Config) *repl {
	compiler := driver.New(driver.Options{Optimize: true, Strict: config.Strict, Stderr: config.Stderr})
	build := compiler.Begin()
	r := &repl{Config: config, visitor: compiler.Visit(fileName), generator: codegen.NewSession(macro.Library(), false)}
	options := r.visitor.Options()
	options.Optimize = false // optimised matches would only obscure :expand and :js
	options.Engine = func() macro.Engine {
		sealed := runtime.NewSealed(config.Stderr)
		r.macros.Store(sealed)
		return comptime.On(sealed)
	}
	r.expander = macro.NewSession(options)
	r.host = node.NewHost(node.Config{
		Env: os.Environ(), Stdin: strings.NewReader(""), Stdout: config.Stdout, Stderr: config.Stderr, Color: config.Color,
		Loader: &script.Program{Build: build, Foreign: fileName},
	})
	return r
}

// Run reads and evaluates until the input ends, and returns the exit status.
func Run(ctx context.Context, config Config) int {
	r := start(config)
	defer func() {
		if !r.stuck {
			r.host.Close()
		}
	}()

	// Caught for the whole session, so that a Ctrl-C between two evaluations does not end it.
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)

	lines := r.openLines()
	defer lines.close()
	for {
		input, more := readInput(lines)
		if exit := r.handleUntilInterrupted(ctx, input, interrupts); exit != nil {
			return exit.Code
		}
		if !more {
			return 0
		}
	}
}

// readInput reads lines until they make whole forms. more is false once the input has ended.
func readInput(lines lineSource) (input string, more bool) {
	for prompt := "hql> "; ; {
		line, err := lines.read(prompt)
		if errors.Is(err, errDropped) {
			return "", true
		}
		if input += line + "\n"; err != nil {
			return input, false
		}
		if _, fault := reader.Read(input); fault == nil || !reader.Unfinished(fault) {
			lines.remember(input)
			return input, true
		}
		prompt = "...> "
	}
}

const (
	patience          = 2 * time.Second // for interrupted code to stop
	interruptedStatus = 130
)

// handleUntilInterrupted is handle under Ctrl-C. The engine cannot leave a native call, such as
// a regular expression's, so if that does not work a later Ctrl-C ends the session.
func (r *repl) handleUntilInterrupted(ctx context.Context, input string, interrupts <-chan os.Signal) *node.ExitError {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	select {
	case <-interrupts: // from before this input
	default:
	}
	done := make(chan *node.ExitError, 1)
	go func() { done <- r.handle(ctx, input) }()
	var first time.Time
	for {
		select {
		case exit := <-done:
			return exit
		case <-interrupts:
		}
		if first.IsZero() {
			first = time.Now()
		} else if time.Since(first) > patience {
			r.stuck = true
			return &node.ExitError{Code: interruptedStatus}
		}
		cancel()
		if sealed := r.macros.Load(); sealed != nil {
			sealed.Interrupt()
		}
	}
}

// handle carries out one input. It returns non-nil if the session is to end.
func (r *repl) handle(ctx context.Context, input string) (exit *node.ExitError) {
	defer func() {
		if cause := recover(); cause != nil {
			r.report(driver.InternalError(cause))
		}
	}()
	command, operand := strings.TrimSpace(input), ""
	if end := strings.IndexAny(command, " \t\n"); end >= 0 {
		command, operand = command[:end], strings.TrimSpace(command[end:])
	}
	switch command {
	case "":
	case ":quit", ":exit", ":q":
		return &node.ExitError{}
	case ":help":
		r.say(r.Stdout, help)
	case ":doc":
		r.describe(operand)
	case ":expand":
		r.show(operand, func(m *core.Module) string { return reader.Pretty(unparse.Module(m), 80) })
	case ":js":
		r.show(operand, func(m *core.Module) string {
			return codegen.Module(m, codegen.Options{Body: fuse.Body(m, macro.Library(), false), Library: macro.Library(), LibrarySpecifier: driver.LibrarySpecifier}).Code
		})
	case ":load":
		file, fault := source.ReadFile(vfs.Disk, strings.Trim(operand, `"`))
		if fault != nil {
			r.report(fault)
			break
		}
		return r.evaluate(ctx, file.Path, file.Text)
	default:
		return r.evaluate(ctx, fileName, input)
	}
	return nil
}

// expand adds input, from the file name, to the transcript and expands it. It returns nil if there is nothing to run.
func (r *repl) expand(name, input string) *macro.Input {
	decoded, fault := source.Decode(name, []byte(input))
	if fault != nil {
		r.report(fault)
		return nil
	}
	tree := r.transcript.read(decoded)
	if len(tree.Forms) == 0 && len(tree.Errors) == 0 {
		return nil
	}
	expanded, diagnostics := r.expander.Expand(r.transcript.whole, tree)
	r.report(append(r.visitor.TakeErrors(), diagnostics...)...)
	return expanded
}

func (r *repl) describe(name string) {
	switch description := r.expander.Describe(name); {
	case name == "":
		r.say(r.Stderr, ":doc needs a name, as in :doc map\n")
	case description == nil:
		r.say(r.Stderr, name+" is not declared here, and is not built in\n")
	default:
		r.say(r.Stdout, description.String())
	}
}

// show prints what render makes of some forms, which then leave no trace.
func (r *repl) show(input string, render func(*core.Module) string) {
	if expanded := r.expand(fileName, input); expanded != nil {
		defer expanded.Forget()
		r.say(r.Stdout, render(expanded.Module))
	}
}

func (r *repl) run(ctx context.Context, code *core.Block) (shown string, err error) {
	file := r.transcript.latest()
	output := r.generator.Input(code, codegen.Options{Optimize: true, SourceMap: true, File: file, SourceName: file.Path})
	return r.host.Evaluate(ctx, node.Script{
		Path: fileName, Code: output.Code, Plain: output.Needs == 0, SourceMap: func() string { return output.SourceMap },
	})
}

func (r *repl) evaluate(ctx context.Context, name, input string) *node.ExitError {
	expanded := r.expand(name, input)
	if expanded == nil {
		return nil
	}
	var shown string
	var err error
	if len(expanded.Imports.Body) > 0 {
		_, err = r.run(ctx, expanded.Imports)
	}
	if err != nil {
		expanded.Forget()
	} else {
		shown, err = r.run(ctx, fuse.Body(expanded.Module, macro.Library(), false))
	}
	switch exit, exited := errors.AsType[*node.ExitError](err); {
	case exited:
		return exit
	case errors.Is(err, context.Canceled):
		r.say(r.Stderr, "interrupted\n")
	case err != nil:
		r.say(r.Stderr, strings.TrimSuffix(err.Error(), "\n")+"\n")
	default:
		r.say(r.Stdout, shown+"\n")
	}
	return nil
}

func (r *repl) report(diagnostics ...*source.Diagnostic) {
	for _, d := range diagnostics {
		r.say(r.Stderr, source.Render(r.transcript.place(d), r.Color))
	}
}

// say writes text for which, if it cannot be written, there is nobody left to tell.
func (r *repl) say(w io.Writer, text string) { _, _ = fmt.Fprint(w, text) }
