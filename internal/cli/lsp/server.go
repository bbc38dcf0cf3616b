// Package lsp is "hqlc lsp": the Language Server Protocol over the analysis in package ide.
//
// Messages are read in order by one goroutine, which applies edits at once and does nothing slow.
// Each request takes the snapshot of that moment and runs on a goroutine of its own, so its answer
// fits the text that it was asked about, and it waits for no other. Diagnostics have one more
// goroutine, which wakes on each edit and also looks at the disk twice a second.
package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"log"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/ide"
	"github.com/hqlc/hqlc/internal/vfs"
)

// A phase is how far a session has come.
type phase uint8

const (
	starting phase = iota
	serving
	shutDown
)

type server struct {
	version   string
	workspace *ide.Workspace
	log       *log.Logger
	wake      chan struct{} // for the diagnostics
	requests  sync.WaitGroup

	mu       sync.Mutex
	phase    phase
	view     view
	running  map[jsonrpc2.ID]context.CancelFunc
	openings int
	scratch  string // the folder of the files that commands have shown
}

// ErrNoShutdown is the error of a session that ended without the request to shut down.
var ErrNoShutdown = errors.New("the editor left without asking the server to shut down")

// Run serves one editor until it says exit or closes the input.
func Run(in io.Reader, out, stderr io.Writer, version string) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	s := &server{
		version:   version,
		workspace: ide.NewWorkspace(ctx, newLossyWriter(stderr, ctx.Done())),
		log:       log.New(stderr, "hqlc lsp: ", 0),
		wake:      make(chan struct{}, 1),
		running:   map[jsonrpc2.ID]context.CancelFunc{},
		view:      view{documents: map[string]document{}, roots: map[string]string{}},
	}
	conn := jsonrpc2.NewConn(ctx, newStream(in, out), s, jsonrpc2.SetLogger(s.log))
	s.publishDiagnostics(ctx, conn)

	s.mu.Lock()
	defer s.mu.Unlock()
	err := os.RemoveAll(s.scratch)
	if s.phase != shutDown {
		return ErrNoShutdown
	}
	return err
}

// Handle gets each message from the client, one at a time.
func (s *server) Handle(ctx context.Context, conn *jsonrpc2.Conn, message *jsonrpc2.Request) {
	reply := func(result any, err error) {
		if !message.Notif {
			s.reply(conn, message.ID, result, err)
		} else if err != nil {
			s.log.Printf("%s: %v", message.Method, err)
		}
	}
	defer answerPanic(reply)
	s.mu.Lock()
	phase := s.phase
	s.mu.Unlock()

	var p params
	switch handler := handlerOf(message.Method); {
	case message.Method == "exit":
		_ = conn.Close() // it may be closed already
	case message.Method == "initialize" && phase == starting:
		reply(s.initialize(message), nil)
	case phase == starting:
		reply(nil, &jsonrpc2.Error{Code: codeNotInitialized, Message: "the server is not initialized"})
	case phase == shutDown || message.Method == "initialize":
		reply(nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: message.Method + " comes too late"})
	case message.Method == "shutdown":
		s.requests.Wait()
		s.mu.Lock()
		s.phase = shutDown
		s.mu.Unlock()
		reply(nil, nil)
	case !message.Notif && handler == nil:
		reply(nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "there is no method " + message.Method})
	default:
		if err := decode(message, &p); err != nil {
			reply(nil, err)
		} else if message.Notif {
			s.notice(message.Method, p)
		} else {
			s.start(ctx, conn, message.ID, p, handler, reply)
		}
	}
}

func decode(message *jsonrpc2.Request, into any) error {
	if message.Params == nil {
		return nil
	}
	if err := json.Unmarshal(*message.Params, into); err != nil {
		return invalidParams(err.Error())
	}
	return nil
}

func invalidParams(message string) error {
	return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: message}
}

// answerPanic is deferred, to make a fault of the server's cost one answer.
func answerPanic(reply func(any, error)) {
	if cause := recover(); cause != nil {
		crash := driver.InternalError(cause)
		for _, note := range crash.Notes {
			crash.Message += "\n" + note.Message
		}
		reply(nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: crash.Message})
	}
}

func (s *server) reply(conn *jsonrpc2.Conn, id jsonrpc2.ID, result any, err error) {
	ctx := context.Background()
	fault, isFault := errors.AsType[*jsonrpc2.Error](err)
	switch {
	case err == nil:
		err = conn.Reply(ctx, id, result)
	case isFault:
		err = conn.ReplyWithError(ctx, id, fault)
	case errors.Is(err, context.Canceled):
		err = conn.ReplyWithError(ctx, id, &jsonrpc2.Error{Code: codeCancelled, Message: "the request was cancelled"})
	default:
		err = conn.ReplyWithError(ctx, id, &jsonrpc2.Error{Code: codeRequestFailed, Message: err.Error()})
	}
	s.noteFailure(err)
}

func (s *server) noteFailure(err error) {
	if err != nil && !errors.Is(err, jsonrpc2.ErrClosed) {
		s.log.Print(err)
	}
}

// look returns the state of this moment. The caller releases the snapshot.
func (s *server) look() (view, *ide.Snapshot) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.view, s.workspace.Snapshot()
}

// start runs a request beside the others.
func (s *server) start(ctx context.Context, conn *jsonrpc2.Conn, id jsonrpc2.ID, p params, handle handler, reply func(any, error)) {
	ctx, cancel := context.WithCancel(ctx)
	r := &request{ctx: ctx, params: p, server: s, conn: conn}
	r.view, r.snapshot = s.look()
	s.mu.Lock()
	s.running[id] = cancel
	s.mu.Unlock()
	s.requests.Go(func() {
		defer func() {
			r.snapshot.Release()
			cancel()
			s.mu.Lock()
			defer s.mu.Unlock()
			delete(s.running, id)
		}()
		defer answerPanic(reply)
		reply(handle(r))
	})
}

func (s *server) initialize(message *jsonrpc2.Request) object {
	var p initializeParams
	_ = decode(message, &p) // some editors write an empty object as [], and all else is decoded nonetheless
	switch {
	case len(p.WorkspaceFolders) > 0:
	case p.RootURI != "":
		p.WorkspaceFolders = []folder{{p.RootURI}}
	case p.RootPath != "":
		p.WorkspaceFolders = []folder{{uriOf(p.RootPath)}}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.phase, s.view.client, s.view.encoding = serving, p.Capabilities, chooseEncoding(p.Capabilities.General.PositionEncodings)
	s.changeRoots(p.WorkspaceFolders, nil)
	return object{"capabilities": serverCapabilities(s.view.encoding), "serverInfo": object{"name": "hqlc", "version": s.version}}
}

func (s *server) changeRoots(added, removed []folder) {
	roots := maps.Clone(s.view.roots)
	for _, f := range removed {
		delete(roots, pathOf(f.URI))
	}
	for _, f := range added {
		if path := pathOf(f.URI); path != "" {
			roots[path] = vfs.Disk.RealPath(path)
		}
	}
	s.view.roots = roots
	s.workspace.SetRoots(slices.Sorted(maps.Values(roots)))
}

// notice applies a notification.
func (s *server) notice(method string, p params) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch method {
	case "$/cancelRequest":
		var id jsonrpc2.ID
		if json.Unmarshal(p.ID, &id) == nil && s.running[id] != nil {
			s.running[id]()
		}
		return
	case "textDocument/didOpen":
		if s.scratch != "" && strings.HasPrefix(pathOf(p.TextDocument.URI), s.scratch) {
			return // an expansion that a command showed is no part of the project
		}
		s.openings++
		s.edit(document{p.TextDocument.URI, s.openings, p.TextDocument.Version, p.TextDocument.Text})
	case "textDocument/didChange":
		if doc, open := s.view.documents[s.view.path(p.TextDocument.URI)]; open {
			s.edit(s.changed(doc, p))
		}
	case "textDocument/didClose":
		path := s.view.path(p.TextDocument.URI)
		s.view.documents = maps.Clone(s.view.documents)
		delete(s.view.documents, path)
		s.workspace.Close(path)
	case "workspace/didChangeWorkspaceFolders":
		s.changeRoots(p.Event.Added, p.Event.Removed)
	}
	select { // after any other too, as it may tell of a change on disk
	case s.wake <- struct{}{}:
	default:
	}
}

func (s *server) edit(doc document) {
	path := s.view.path(doc.uri)
	s.view.documents = maps.Clone(s.view.documents)
	s.view.documents[path] = doc
	s.workspace.Edit(path, doc.text)
}

func (s *server) changed(doc document, p params) document {
	doc.version = p.TextDocument.Version
	for _, change := range p.ContentChanges {
		if change.Range == nil {
			doc.text = change.Text
			continue
		}
		start, end := s.view.encoding.offset(doc.text, change.Range.Start), s.view.encoding.offset(doc.text, change.Range.End)
		doc.text = doc.text[:start] + change.Text + doc.text[max(start, end):]
	}
	return doc
}
