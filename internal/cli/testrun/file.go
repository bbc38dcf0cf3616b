package testrun

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/hqlc/hqlc/internal/driver"
)

const (
	// leastLoadTime is for the top level of a file, which may import large packages.
	leastLoadTime = 10 * time.Second
	// pipeTime is how long to go on reading after a process has ended, as one that it started may hold the pipe.
	pipeTime = time.Second
)

// A result is what became of a test, or of a stretch of the file outside its tests.
type result struct {
	isTest                bool
	name, output, failure string
}

// A fileRun gathers the results of one file, over as many processes as that takes.
type fileRun struct {
	name             string
	options          Options
	diagnostics      string // all that was printed before the program started
	results          []result
	tests, begun     int
	written, removed int // snapshots
}

// A plan is the argument of runner.mjs.
type plan struct {
	File   string `json:"file"`
	Update bool   `json:"update"`
	Marker string `json:"marker"`
	Filter string `json:"filter"`
	Skip   int    `json:"skip"`
}

func runFile(ctx context.Context, name string, options Options) *fileRun {
	f := &fileRun{name: name, options: options}
	for again := true; again && ctx.Err() == nil; {
		again = f.runProcess(ctx)
	}
	return f
}

// runProcess runs the tests that have not begun. It reports whether one of them ended the process before the last.
func (f *fileRun) runProcess(ctx context.Context) (again bool) {
	ctx, kill := context.WithCancel(ctx)
	defer kill()
	events := make(chan event)
	out := &stream{marker: []byte(rand.Text()), events: events}
	var ended error
	go func() {
		defer close(events)
		ended = f.execute(ctx, out)
	}()

	p := progress{fileRun: f, isFirst: f.begun == 0}
	for open := true; open; {
		select {
		case e, more := <-events:
			if open = more; more && !p.timedOut {
				p.follow(e)
			} else {
				p.current.output += e.output
			}
		case <-p.deadline:
			p.timedOut = true
			kill()
		}
	}
	p.current.output += out.rest()
	return p.conclude(ended)
}

func (f *fileRun) execute(ctx context.Context, out *stream) error {
	hqlc, err := os.Executable()
	if err != nil {
		return err
	}
	argument, _ := json.Marshal(plan{driver.RealPath(f.name), f.options.Update, string(out.marker), f.options.Filter, f.begun}) // nothing in it can fail
	command := exec.CommandContext(ctx, hqlc, slices.Concat(f.options.Arguments, []string{f.name, string(argument)})...)
	command.Args[0], command.Stdout, command.Stderr, command.WaitDelay = "hqlc", out, out, pipeTime
	if runtime.GOOS == "windows" { // where Node is a child of that hqlc, and does not take its place
		command.Cancel = func() error {
			return exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(command.Process.Pid)).Run()
		}
	}
	if err = command.Run(); command.ProcessState != nil && command.ProcessState.Success() {
		return nil
	}
	return err
}

// progress follows one process.
type progress struct {
	*fileRun
	isFirst  bool
	last     string // the kind of the latest event
	current  result
	limit    time.Duration
	deadline <-chan time.Time // nil while the compiler works, which has limits of its own
	timedOut bool
}

func (p *progress) follow(e event) {
	p.current.output += e.output
	p.last, p.limit = e.Kind, max(p.options.Timeout, leastLoadTime)
	switch e.Kind {
	case "start":
		p.diagnostics, p.current = p.current.output, result{}
	case "loaded":
		if p.tests = e.Tests; !p.isFirst {
			p.current = result{} // it has been seen
		}
	case "begin":
		p.record()
		p.begun++
		if p.current, p.limit = (result{isTest: true, name: e.Name}), p.options.Timeout; e.Timeout > 0 {
			p.limit = time.Duration(e.Timeout) * time.Millisecond
		}
	case "end":
		p.current.failure = e.Failure
		p.written += e.Written
		p.record()
	case "done":
		p.removed += e.Removed
	}
	p.deadline = time.After(p.limit)
}

func (p *progress) record() {
	if p.current != (result{}) {
		p.results, p.current = append(p.results, p.current), result{}
	}
}

func (p *progress) conclude(ended error) (again bool) {
	how := "ended the process"
	if p.timedOut {
		how = fmt.Sprintf("timed out after %d ms", p.limit.Milliseconds())
	} else if ended != nil {
		how += fmt.Sprintf(" (%v)", ended)
	}
	switch p.last {
	case "":
		p.diagnostics, p.current = p.current.output, result{failure: "the file could not be started"}
		if _, ran := errors.AsType[*exec.ExitError](ended); ended != nil && !ran {
			p.current.failure += ": " + ended.Error()
		}
	case "start":
		p.current.failure = "loading the file " + how
	case "begin":
		p.current.failure = "the test " + how
	default:
		if p.last != "done" || ended != nil {
			p.current.failure = "code that ran outside any test " + how
		}
	}
	p.record()
	return (p.last == "begin" || p.last == "end") && p.begun < p.tests
}
