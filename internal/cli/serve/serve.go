// Package serve is the long-lived compiler behind the npm packages.
//
// Both sides write one JSON object a line. The server starts with a greeting that names
// its protocol. Then each request, for one module, gets one response with the same id.
// Requests are served concurrently, so responses come in any order. Meanwhile the server
// may ask where the client's bundler takes an import to lead.
//
// Only the client knows when files may have changed, so it numbers its builds. Within a build
// each file is read once. The client ends a build with a request of its own, and learns which
// files have changed since they were read. A client may instead keep to build 0, which starts
// anew whenever a request raises the round.
package serve

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/hqlc/hqlc"
	"github.com/hqlc/hqlc/internal/build/watch"
)

// Run answers requests until in ends and all are answered. What macros print goes to stderr.
func Run(in io.Reader, out, stderr io.Writer) error {
	replies := &replyWriter{encoder: json.NewEncoder(out)}
	replies.write(greeting{protocol, hqlc.Version})

	var working sync.WaitGroup
	s := &server{stderr: stderr, questions: newQuestions(replies), compilers: map[hqlc.Options]*hqlc.Compiler{}, builds: map[int]*build{}}
	for decoder := json.NewDecoder(in); ; {
		var r request
		switch err := decoder.Decode(&r); {
		case err != nil:
			close(s.questions.closed)
			working.Wait()
			if errors.Is(err, io.EOF) {
				return replies.err
			}
			return fmt.Errorf("malformed request: %w", err)
		case r.Answer != 0:
			s.questions.settle(r)
		case r.End:
			b := s.buildFor(r)
			delete(s.builds, r.Build)
			working.Go(func() { replies.write(response{ID: r.ID, Changed: b.read.Changes()}) })
		default:
			compiler, part := s.partFor(r)
			working.Go(func() { replies.write(answer(r, compiler, part)) })
		}
	}
}

// A server belongs to the goroutine that reads the requests.
type server struct {
	stderr    io.Writer
	questions *questions
	compilers map[hqlc.Options]*hqlc.Compiler
	builds    map[int]*build
}

// A build has a part for each set of options that its requests use.
type build struct {
	round int
	read  watch.Set
	parts map[*hqlc.Compiler]*hqlc.Build
}

func (s *server) buildFor(r request) *build {
	b := s.builds[r.Build]
	if b == nil || r.Round > b.round {
		b = &build{round: r.Round, parts: map[*hqlc.Compiler]*hqlc.Build{}}
		s.builds[r.Build] = b
	}
	return b
}

func (s *server) partFor(r request) (*hqlc.Compiler, *hqlc.Build) {
	options := hqlc.Options{Optimize: r.Optimize, Strict: r.Strict, SourceMap: r.SourceMap, ForBundler: r.Bundle, Extension: r.Extension, ForCoverage: r.Coverage}
	compiler := s.compilers[options]
	if compiler == nil {
		printing := options
		printing.Stderr = s.stderr
		compiler = hqlc.NewCompiler(printing)
		s.compilers[options] = compiler
	}
	b := s.buildFor(r)
	if b.parts[compiler] == nil {
		hooks := hqlc.Hooks{Observe: b.read.Add}
		if r.Resolves {
			hooks.Resolve = s.questions.resolver(r.Build)
		}
		b.parts[compiler] = compiler.NewBuildWith(hooks)
	}
	return compiler, b.parts[compiler]
}

func answer(r request, compiler *hqlc.Compiler, build *hqlc.Build) response {
	var result hqlc.Result
	var err error
	switch {
	case r.Path == hqlc.LibrarySpecifier:
		result.Code, err = compiler.Library()
	case r.Text != nil:
		result, err = build.Compile(r.Path, []byte(*r.Text))
	default:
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
