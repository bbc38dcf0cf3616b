package lsp

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"slices"
	"strconv"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

// A stream frames messages. Unlike the library's own, it answers one that it cannot parse and goes on.
type stream struct {
	in  *bufio.Reader
	mu  sync.Mutex
	out *bufio.Writer
}

func newStream(in io.Reader, out io.Writer) *stream {
	return &stream{in: bufio.NewReader(in), out: bufio.NewWriter(out)}
}

func (s *stream) WriteObject(message any) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := (jsonrpc2.VSCodeObjectCodec{}).WriteObject(s.out, message); err != nil {
		return err
	}
	return s.out.Flush()
}

func (s *stream) ReadObject(message any) error {
	for {
		body, err := s.readBody()
		if err != nil {
			return err
		}
		if err = json.Unmarshal(body, message); err == nil {
			return nil
		}
		fault := jsonrpc2.Error{Code: jsonrpc2.CodeParseError, Message: err.Error()}
		if json.Valid(body) {
			fault.Code = jsonrpc2.CodeInvalidRequest
		}
		if err := s.WriteObject(object{"jsonrpc": "2.0", "id": nil, "error": &fault}); err != nil {
			return err
		}
	}
}

func (s *stream) readBody() ([]byte, error) {
	header, err := textproto.NewReader(s.in).ReadMIMEHeader()
	if err != nil {
		return nil, err
	}
	length, err := strconv.ParseUint(header.Get("Content-Length"), 10, 31)
	if err != nil {
		return nil, fmt.Errorf("a message has no valid Content-Length: %w", err)
	}
	body, err := io.ReadAll(io.LimitReader(s.in, int64(length)))
	if err == nil && uint64(len(body)) < length {
		err = io.ErrUnexpectedEOF
	}
	return body, err
}

func (s *stream) Close() error { return nil }

// A lossyWriter drops what its reader does not keep up with, so that a macro which prints never
// waits for an editor that ignores standard error.
type lossyWriter chan []byte

func newLossyWriter(w io.Writer, done <-chan struct{}) lossyWriter {
	queue := make(lossyWriter, 256)
	go func() {
		for {
			select {
			case text := <-queue:
				_, _ = w.Write(text) // there is nobody left to tell
			case <-done:
				return
			}
		}
	}()
	return queue
}

func (w lossyWriter) Write(text []byte) (int, error) {
	select {
	case w <- slices.Clone(text):
	default:
	}
	return len(text), nil
}
