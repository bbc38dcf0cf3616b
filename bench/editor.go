package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"time"

	"github.com/sourcegraph/jsonrpc2"
)

type object = map[string]any

// A languageServer is a running "hqlc lsp" with one document open.
type languageServer struct {
	process  *exec.Cmd
	conn     *jsonrpc2.Conn
	uri      string
	version  int
	findings chan findings
}

type findings struct {
	Version     int
	Diagnostics []struct{ Message string }
}

func (b *bench) startLanguageServer(name string) *languageServer {
	path := filepath.Join(b.scratch, name)
	s := &languageServer{process: b.command(b.hqlc, "lsp"), uri: "file://" + filepath.ToSlash(path), findings: make(chan findings, 1)}
	pipes := struct {
		io.Reader
		io.WriteCloser
	}{must(s.process.StdoutPipe()), must(s.process.StdinPipe())}
	check(s.process.Start())
	s.conn = jsonrpc2.NewConn(context.Background(), jsonrpc2.NewBufferedStream(pipes, jsonrpc2.VSCodeObjectCodec{}), s)
	check(s.conn.Call(context.Background(), "initialize", object{}, nil))
	s.notify("textDocument/didOpen", object{"textDocument": object{"uri": s.uri, "text": "\n" + string(must(os.ReadFile(path)))}})
	<-s.findings
	return s
}

func (s *languageServer) Handle(_ context.Context, _ *jsonrpc2.Conn, message *jsonrpc2.Request) {
	var f findings
	check(json.Unmarshal(*message.Params, &f))
	s.findings <- f
}

func (s *languageServer) notify(method string, params any) {
	check(s.conn.Notify(context.Background(), method, params))
}

// edit puts a new mistake on the first line, and returns the milliseconds until it is reported.
func (s *languageServer) edit() float64 {
	s.version++
	mistake, start := fmt.Sprint("mistake-", s.version), time.Now()
	firstLine := object{"start": object{"line": 0, "character": 0}, "end": object{"line": 0, "character": 99}}
	s.notify("textDocument/didChange", object{
		"textDocument":   object{"uri": s.uri, "version": s.version},
		"contentChanges": []object{{"range": firstLine, "text": mistake}},
	})
	found := <-s.findings
	for found.Version != s.version {
		found = <-s.findings
	}
	elapsed := millisecondsSince(start)
	expectSame("the language server", found.Diagnostics[0].Message[:len(mistake)], mistake)
	return elapsed
}

func (s *languageServer) stop() {
	check(s.conn.Call(context.Background(), "shutdown", nil, nil))
	s.notify("exit", nil)
	check(s.process.Wait())
}

func (b *bench) editor() {
	const edits, editsPerSample = 1000, 10
	heading("hqlc lsp: from an edit of 10,000 lines to its diagnostics, against a cold hqlc check")
	program := b.writeWorkload(functions, "hql", 10_000)
	server := b.startLanguageServer(program)
	defer server.stop()
	var waits, checks, sizes []float64
	for i := range edits {
		if waits = append(waits, server.edit()); i%editsPerSample == 0 {
			kibibytes := must(strconv.ParseFloat(b.output("ps", "-o", "rss=", "-p", strconv.Itoa(server.process.Process.Pid)), 64))
			start := time.Now()
			b.output(b.hqlc, "check", program)
			checks, sizes = append(checks, millisecondsSince(start)), append(sizes, kibibytes*1024/1e6)
		}
	}
	fmt.Printf("an edit %.1f ms   check %.1f ms   %.2fx time\n", median(waits), median(checks), median(waits)/median(checks))
	tenth := len(sizes) / 10
	early, late := median(sizes[tenth:2*tenth]), median(sizes[len(sizes)-tenth:])
	fmt.Printf("resident memory over edits 100 to 200: %.0f MB; 900 to 1,000: %.0f MB   %.2fx\n", early, late, late/early)
}
