// Package serve is the long-lived compiler behind the npm plugin.
//
// Both sides write one JSON object a line. The server starts with a greeting that names
// its protocol. Then each request, for one module, gets one response with the same id.
// Requests are served concurrently, so responses come in any order.
//
// Only the client knows when files may have changed, and it says so by raising the round
// number in its requests. Within a round each file is read once. A request never sees files
// as they were before its round began: it gets that round's Build, or a later one.
package serve

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/hqlc/hqlc"
)

// Run answers requests until in ends and all are answered. What macros print goes to stderr.
func Run(in io.Reader, out, stderr io.Writer) error {
	replies := &replyWriter{encoder: json.NewEncoder(out)}
	replies.write(greeting{protocol, hqlc.Version})

	var working sync.WaitGroup
	sessions := map[hqlc.Options]*session{}
	for decoder := json.NewDecoder(in); ; {
		var r request
		if err := decoder.Decode(&r); err != nil {
			working.Wait()
			if errors.Is(err, io.EOF) {
				return replies.err
			}
			return fmt.Errorf("malformed request: %w", err)
		}
		options := hqlc.Options{Optimize: r.Optimize, SourceMap: r.SourceMap, ForBundler: r.Bundle}
		s := sessions[options]
		if s == nil {
			s = newSession(options, stderr)
			sessions[options] = s
		}
		build := s.buildFor(r.Round)
		working.Go(func() { replies.write(answer(r, s.compiler, build)) })
	}
}

// A session is the state kept for one set of options.
type session struct {
	compiler *hqlc.Compiler
	build    *hqlc.Build
	round    int
}

func newSession(options hqlc.Options, stderr io.Writer) *session {
	options.Stderr = stderr
	return &session{compiler: hqlc.NewCompiler(options)}
}

func (s *session) buildFor(round int) *hqlc.Build {
	if s.build == nil || round > s.round {
		s.build, s.round = s.compiler.NewBuild(), round
	}
	return s.build
}

func answer(r request, compiler *hqlc.Compiler, build *hqlc.Build) response {
	var result hqlc.Result
	var err error
	if r.Path == hqlc.LibrarySpecifier {
		result.Code, err = compiler.Library()
	} else {
		result, err = build.CompileFile(r.Path)
	}
	failures, _ := errors.AsType[hqlc.ErrorList](err) // the only kind of error that a compiler returns
	return response{
		ID:         r.ID,
		Code:       result.Code,
		Map:        result.SourceMap,
		Errors:     messages(failures),
		Warnings:   messages(result.Warnings),
		WatchFiles: result.WatchFiles,
	}
}

// A replyWriter keeps lines whole, and stops at the first error.
type replyWriter struct {
	mu      sync.Mutex
	encoder *json.Encoder
	err     error
}

func (w *replyWriter) write(reply any) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.err == nil {
		w.err = w.encoder.Encode(reply)
	}
}
