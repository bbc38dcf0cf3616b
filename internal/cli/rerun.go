package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc/internal/build/watch"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/vfs"
)

// gracePeriod is how long a program has to end by itself before it is killed.
const gracePeriod = 2 * time.Second

// lateLogVariable names the file in which a watched program lists what it loads after it has started.
const lateLogVariable = "HQLC_WATCH_LOG"

// A rerun runs an hqlc command, and again after each change, until it is interrupted.
// Each run is a process of its own, so nothing of one is left for the next: no port, no timer, no working folder.
type rerun struct {
	arguments []string            // of the command, without --watch
	scan      func(*driver.Build) // looks at every file that the next run will need; its errors are that run's to report
	changed   func() bool         // if set, notices what files cannot show, such as a new one in a folder
}

func (r rerun) loop(ctx *cli.Context) error {
	hqlc, err := os.Executable()
	if err != nil {
		return err
	}
	log, err := os.CreateTemp("", "hqlc-watch-*")
	if err != nil {
		return err
	}
	defer func() { _ = errors.Join(log.Close(), os.Remove(log.Name())) }() // nobody is left to tell

	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer signal.Stop(signals)

	var watched watch.Set
	compiler := driver.New(driver.Options{Optimize: ctx.Bool("optimize"), Strict: ctx.Bool("strict"), Observe: watched.Add})
	for {
		if err := log.Truncate(0); err != nil {
			return err
		}
		watched.Clear()
		round, endRound := context.WithCancel(ctx.Context)
		change := make(chan struct{})
		go func() { // before the scan, so that a change ends one that a macro holds up
			defer close(change)
			await(round, func() bool {
				return watched.Changed() || lateFileChanged(log.Name()) || r.changed != nil && r.changed()
			})
		}()
		stopWith, ended := os.Signal(syscall.SIGTERM), make(chan struct{})
		go func() {
			defer close(ended)
			r.scan(compiler.BeginIn(round, vfs.Disk))
			command := exec.CommandContext(round, hqlc, r.arguments...)
			command.Args[0], command.Env = "hqlc", append(os.Environ(), lateLogVariable+"="+log.Name())
			command.Stdin, command.Stdout, command.Stderr = ctx.App.Reader, ctx.App.Writer, ctx.App.ErrWriter
			command.WaitDelay, command.Cancel = gracePeriod, func() error {
				if command.Process.Signal(stopWith) != nil { // Windows has no signals
					return command.Process.Kill()
				}
				return nil
			}
			err := command.Run()
			if round.Err() == nil {
				say(ctx.App.ErrWriter, "[watch] %s, watching for changes...\n", describeEnd(err))
			}
		}()
		interrupted := true
		select {
		case stopWith = <-signals:
		case <-change:
			interrupted = ctx.Err() != nil
		}
		endRound()
		<-ended
		if <-change; interrupted {
			return nil
		}
		say(ctx.App.ErrWriter, "[watch] a file has changed, running again\n")
	}
}

func describeEnd(err error) string {
	if err == nil {
		return "finished"
	}
	return fmt.Sprintf("failed (%v)", err)
}

// logLateLoad tells the watcher of this process, if it has one, of another file.
func logLateLoad(path string) {
	if name := os.Getenv(lateLogVariable); name != "" {
		if log, err := os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0); err == nil {
			say(log, "%s %s\n", stampOf(path), path)
			_ = log.Close() // at worst, a file goes unwatched
		}
	}
}

func lateFileChanged(log string) bool {
	lines, _ := os.ReadFile(log) // at worst, a file goes unwatched
	for line := range strings.Lines(string(lines)) {
		line, whole := strings.CutSuffix(line, "\n")
		if stamp, path, _ := strings.Cut(line, " "); whole && stampOf(path) != stamp {
			return true
		}
	}
	return false
}

func stampOf(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return "missing"
	}
	return fmt.Sprintf("%d/%d", info.ModTime().UnixNano(), info.Size())
}
