package testrun

import (
	"bytes"
	"encoding/json"
	"fmt"
)

// maxOutput is how much is kept of what is printed between two events. A loop may print without end.
const maxOutput = 64 << 10

// An event is a line from runner.mjs.
type event struct {
	Kind, Name, Failure              string
	Tests, Timeout, Written, Removed int

	output string // what was printed since the one before
}

// A stream takes the events out of what a process prints. Each is a marker, JSON and a line end.
type stream struct {
	marker []byte
	events chan<- event

	pending []byte // may hold the start of an event
	output  []byte
	dropped int
}

func (s *stream) Write(data []byte) (int, error) {
	s.pending = append(s.pending, data...)
	for {
		at := bytes.Index(s.pending, s.marker)
		if at < 0 {
			s.keep(max(len(s.pending)-len(s.marker), 0))
			return len(data), nil
		}
		s.keep(at)
		line, after, whole := bytes.Cut(s.pending[len(s.marker):], []byte("\n"))
		if !whole {
			return len(data), nil
		}
		var e event
		if json.Unmarshal(line, &e) != nil {
			s.keep(len(s.marker))
			continue
		}
		s.pending, e.output = after, s.take()
		s.events <- e
	}
}

// keep moves n bytes from pending to output.
func (s *stream) keep(n int) {
	kept := min(n, maxOutput-len(s.output))
	s.output, s.dropped, s.pending = append(s.output, s.pending[:kept]...), s.dropped+n-kept, s.pending[n:]
}

func (s *stream) take() string {
	output := string(s.output)
	if s.dropped > 0 {
		output += fmt.Sprintf("\n... and %d more bytes\n", s.dropped)
	}
	s.output, s.dropped = s.output[:0], 0
	return output
}

// rest returns what followed the last event, once the process has ended.
func (s *stream) rest() string {
	s.keep(len(s.pending))
	return s.take()
}
