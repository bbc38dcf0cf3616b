package node

import (
	"io"
	"sync"
	"time"
)

const (
	outputBuffer = 32 << 10
	outputDelay  = 10 * time.Millisecond // the longest that text waits in the buffer
)

// An output buffers standard output, and keeps it in order with standard error.
type output struct {
	stdout, stderr io.Writer
	failed         func(error) // called when standard output cannot be written

	mu        sync.Mutex
	buffer    []byte
	scheduled bool
}

func (o *output) write(text string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.buffer = append(o.buffer, text...)
	if len(o.buffer) >= outputBuffer {
		o.drain()
	} else if !o.scheduled {
		o.scheduled = true
		time.AfterFunc(outputDelay, func() {
			o.mu.Lock()
			defer o.mu.Unlock()
			o.scheduled = false
			o.drain()
		})
	}
}

func (o *output) writeError(text string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.drain()
	if o.stderr != nil {
		_, _ = io.WriteString(o.stderr, text) // there is nowhere to report a failure
	}
}

func (o *output) flush() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.drain()
}

func (o *output) drain() {
	if len(o.buffer) > 0 && o.stdout != nil {
		if _, err := o.stdout.Write(o.buffer); err != nil {
			o.failed(err)
		}
	}
	o.buffer = o.buffer[:0]
}
