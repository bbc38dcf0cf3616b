package node

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// A spawnPlan is a command whose options js/child_process.js has checked.
type spawnPlan struct {
	File, Cwd  string
	Args, Env  []string // Args starts with the name that the child sees
	Stdio      []int    // three descriptors of the script, or piped or ignored
	Timeout    int64    // in milliseconds, or 0
	MaxBuffer  float64  // for both outputs together
	KillSignal string
}

const (
	piped   = -1
	ignored = -2
)

// A child is a process that the script waits for.
type child struct {
	spawnPlan
	output   [3]bytes.Buffer
	received atomic.Int64
	reading  sync.WaitGroup
	ours     []*os.File // our ends of its pipes
	theirs   []*os.File // its ends, to close once it has them
	giveUp   context.CancelCauseFunc
}

// spawn runs a command to its end, and returns what spawnSync does, with an errno for the error.
func (h *Host) spawn(plan spawnPlan, input goja.Value) *goja.Object {
	ctx, giveUp := context.WithCancelCause(h.ctx)
	defer giveUp(nil)
	c := &child{spawnPlan: plan, giveUp: giveUp}
	defer func() { closeAll(append(c.ours, c.theirs...)) }()
	var files [3]*os.File
	for i := range files {
		files[i] = h.connect(c, i, input)
	}
	h.output.flush()
	process, err := startProcess(plan, files[:])
	closeAll(c.theirs)
	if err != nil {
		return h.record("pid", 0, "failure", h.spawnFailure(err))
	}
	if plan.Timeout > 0 {
		defer time.AfterFunc(time.Duration(plan.Timeout)*time.Millisecond, func() { giveUp(syscall.ETIMEDOUT) }).Stop()
	}
	pid := process.Pid
	spare := context.AfterFunc(ctx, func() {
		_ = process.Signal(signalNamed(plan.KillSignal)) // it may have ended
		closeAll(c.ours)                                 // which its own children may hold open
	})
	var state *os.ProcessState
	h.block(func() {
		state, err = process.Wait()
		c.reading.Wait()
	})
	spare()
	engine.Check(err)

	vm := h.engine.VM
	result := h.record("pid", pid, "status", state.ExitCode(),
		"output", vm.NewArray(nil, vm.NewArrayBuffer(c.output[1].Bytes()), vm.NewArrayBuffer(c.output[2].Bytes())))
	if status := state.Sys().(syscall.WaitStatus); status.Signaled() {
		engine.Check(result.Set("signal", signalName(status.Signal())))
	}
	if cause := context.Cause(ctx); cause != nil {
		engine.Check(result.Set("failure", h.spawnFailure(cause)))
	}
	return result
}

func (h *Host) spawnFailure(err error) *goja.Object {
	errno, ok := errors.AsType[syscall.Errno](err)
	if !ok && errors.Is(err, exec.ErrNotFound) {
		errno = syscall.ENOENT
	}
	return h.record("errno", -int(errno), "code", errnoName(errno))
}

// connect returns the file that is to be the child's descriptor i.
func (h *Host) connect(c *child, i int, input goja.Value) *os.File {
	var stream any
	switch source := c.Stdio[i]; {
	case source == ignored:
		null, err := os.OpenFile(os.DevNull, os.O_RDWR, 0)
		h.checkFile(err, "open", os.DevNull)
		c.theirs = append(c.theirs, null)
		return null
	case source > 2:
		file, err := h.files.get(source)
		h.checkFile(err, "spawn")
		return file
	case source != piped:
		stream = h.standardStream(source)
	case i > 0:
		stream = limitedOutput{c, &c.output[i]}
	case !engine.IsNil(input):
		stream = bytes.NewReader(bytes.Clone(h.bytes(input)))
	}
	if file, ok := stream.(*os.File); ok {
		return file
	}

	readEnd, writeEnd, err := os.Pipe()
	h.checkFile(err, "pipe")
	// A copy fails only when one side has stopped listening.
	if i == 0 {
		c.theirs, c.ours = append(c.theirs, readEnd), append(c.ours, writeEnd)
		go func() {
			if from, ok := stream.(io.Reader); ok {
				_, _ = io.Copy(writeEnd, from)
			}
			_ = writeEnd.Close()
		}()
		return readEnd
	}
	c.theirs, c.ours = append(c.theirs, writeEnd), append(c.ours, readEnd)
	to, ok := stream.(io.Writer)
	if source := c.Stdio[i]; !ok {
		to = io.Discard
	} else if source != piped {
		to = hostOutput{h, source}
	}
	c.reading.Go(func() { _, _ = io.Copy(to, readEnd) })
	return writeEnd
}

type limitedOutput struct {
	*child
	buffer *bytes.Buffer
}

func (o limitedOutput) Write(data []byte) (int, error) {
	o.buffer.Write(data)
	if float64(o.received.Add(int64(len(data)))) > o.MaxBuffer {
		o.giveUp(syscall.ENOBUFS)
	}
	return len(data), nil
}

// A hostOutput passes a child's output on to a standard stream that is not a file.
type hostOutput struct {
	*Host
	descriptor int
}

func (o hostOutput) Write(data []byte) (int, error) {
	o.writer(o.descriptor)(string(data))
	return len(data), nil
}

func closeAll(files []*os.File) {
	for _, file := range files {
		_ = file.Close() // nothing is lost with a pipe, which may be closed already
	}
}
