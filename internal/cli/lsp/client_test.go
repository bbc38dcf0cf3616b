package lsp

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/sourcegraph/jsonrpc2"
)

// cursor marks, in a test's files, the position that requests are about.
const cursor = "‸"

// forever is how long a test waits for what must come, on however slow a machine.
const forever = 2 * time.Minute

type files = map[string]string

// A client is an editor, talking to a server in this process.
type client struct {
	*testing.T
	conn     *jsonrpc2.Conn
	root     string
	encoding encoding
	texts    files // as the editor has them
	versions map[string]int
	file     string // that had the cursor
	at       position

	mu       sync.Mutex
	reports  map[string]report
	messages []*jsonrpc2.Request
	stderr   strings.Builder
}

// start writes a project, starts a server on it and opens the file with the cursor, or else main.hql.
func start(t *testing.T, project files) *client {
	return startWith(t, project, object{"textDocument": object{"documentSymbol": object{"hierarchicalDocumentSymbolSupport": true}}})
}

func startWith(t *testing.T, project files, capabilities object) *client {
	t.Helper()
	c := &client{T: t, root: t.TempDir(), texts: files{}, versions: map[string]int{}, reports: map[string]report{}, file: "main.hql"}
	fromClient, toServer := io.Pipe()
	fromServer, toClient := io.Pipe()
	ended := make(chan error, 1)
	go func() { ended <- Run(fromClient, toClient, c, "test") }()
	c.conn = jsonrpc2.NewConn(context.Background(), newStream(fromServer, toServer), c)
	t.Cleanup(func() {
		c.must(c.conn.Call(context.Background(), "shutdown", nil, nil))
		c.notify("exit", nil)
		c.must(<-ended)
		c.must(toClient.Close())
	})
	result := call[struct {
		Capabilities struct{ PositionEncoding encoding }
	}](c, "initialize", object{"rootUri": uriOf(c.root), "capabilities": capabilities})
	c.encoding = result.Capabilities.PositionEncoding
	c.notify("initialized", object{})
	for name, text := range project {
		c.save(name, c.takeCursor(name, text))
	}
	c.open(c.file)
	return c
}

func (c *client) takeCursor(name, text string) string {
	before, after, found := strings.Cut(text, cursor)
	if found {
		c.file, c.at = name, position{strings.Count(before, "\n"), c.encoding.width(before[strings.LastIndex(before, "\n")+1:])}
	}
	return before + after
}

func (c *client) Handle(ctx context.Context, conn *jsonrpc2.Conn, message *jsonrpc2.Request) {
	c.mu.Lock()
	defer c.mu.Unlock()
	var r report
	if message.Method == "textDocument/publishDiagnostics" && json.Unmarshal(*message.Params, &r) == nil {
		c.reports[r.URI] = r
	} else {
		c.messages = append(c.messages, message)
	}
}

// Write takes the server's standard error.
func (c *client) Write(text []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.stderr.Write(text)
}

func (c *client) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c *client) uri(name string) string { return uriOf(filepath.Join(c.root, name)) }

func (c *client) name(uri string) string {
	return filepath.ToSlash(strings.TrimPrefix(pathOf(uri), c.root+string(filepath.Separator)))
}

func (c *client) save(name, text string) {
	path := filepath.Join(c.root, name)
	c.must(os.MkdirAll(filepath.Dir(path), 0o755))
	c.must(os.WriteFile(path, []byte(text), 0o644))
	c.texts[name] = text
}

func (c *client) notify(method string, params any) {
	c.must(c.conn.Notify(context.Background(), method, params))
}

func (c *client) open(name string) {
	c.versions[name]++
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": c.uri(name), "version": c.versions[name], "text": c.texts[name]}})
}

func (c *client) change(name string, changes ...object) {
	c.versions[name]++
	c.notify("textDocument/didChange", object{"textDocument": object{"uri": c.uri(name), "version": c.versions[name]}, "contentChanges": changes})
}

// retype replaces all of a buffer, and does not save it.
func (c *client) retype(name, text string) {
	c.texts[name] = c.takeCursor(name, text)
	c.change(name, object{"text": c.texts[name]})
}

// here returns the parameters of a request at the cursor, with more keys and values.
func (c *client) here(more ...any) object {
	params := object{"textDocument": object{"uri": c.uri(c.file)}, "position": c.at}
	for pair := range slices.Chunk(more, 2) {
		params[pair[0].(string)] = pair[1]
	}
	return params
}

func try[Result any](c *client, method string, params any) (result Result, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), forever)
	defer cancel()
	err = c.conn.Call(ctx, method, params, &result)
	return result, err
}

func call[Result any](c *client, method string, params any) Result {
	c.Helper()
	result, err := try[Result](c, method, params)
	c.must(err)
	return result
}

// await waits until done, which may look at what the server has sent, is true.
func (c *client) await(done func() bool, otherwise func() string) {
	c.Helper()
	for start := time.Now(); ; time.Sleep(2 * time.Millisecond) {
		c.mu.Lock()
		ok, complaint := done(), otherwise()
		c.mu.Unlock()
		if ok {
			return
		}
		if time.Since(start) > forever {
			c.Fatal(complaint)
		}
	}
}

// diagnostics waits for those of the latest version of a file.
func (c *client) diagnostics(name string) (found []diagnostic) {
	c.Helper()
	c.await(func() bool {
		r := c.reports[c.uri(name)]
		found = r.Diagnostics
		return r.Version != nil && *r.Version == c.versions[name]
	}, func() string { return "no diagnostics came for " + name })
	return found
}

func codes(diagnostics []diagnostic) string {
	return strings.Join(convert(diagnostics, func(d diagnostic) string { return d.Code }), " ")
}

// awaitCodes waits for a file's diagnostics to change to these, with no change to the file.
func (c *client) awaitCodes(name, want string) {
	c.Helper()
	got := func() string { return codes(c.reports[c.uri(name)].Diagnostics) }
	c.await(func() bool { return got() == want }, func() string { return name + " has " + got() + ", not " + want })
}

func (c *client) textIn(name string, r textRange) string {
	text := c.texts[name]
	return text[c.encoding.offset(text, r.Start):c.encoding.offset(text, r.End)]
}

// applied returns a file's text after edits, which are in order.
func (c *client) applied(name string, edits []textEdit) string {
	text := c.texts[name]
	for _, e := range slices.Backward(edits) {
		text = text[:c.encoding.offset(text, e.Range.Start)] + e.NewText + text[c.encoding.offset(text, e.Range.End):]
	}
	return text
}

// changed returns the new text of each file that an edit touches.
func (c *client) changed(edit workspaceEdit) files {
	texts := files{}
	for uri, edits := range edit.Changes {
		texts[c.name(uri)] = c.applied(c.name(uri), edits)
	}
	return texts
}

// marked returns the text of each file that has any of the locations, with those in «».
func (c *client) marked(locations []location) files {
	edit := workspaceEdit{map[string][]textEdit{}}
	for _, l := range locations {
		edit.Changes[l.URI] = append(edit.Changes[l.URI], textEdit{l.Range, "«" + c.textIn(c.name(l.URI), l.Range) + "»"})
	}
	for _, edits := range edit.Changes {
		slices.SortFunc(edits, func(a, b textEdit) int {
			return (a.Range.Start.Line-b.Range.Start.Line)<<16 + a.Range.Start.Character - b.Range.Start.Character
		})
	}
	return c.changed(edit)
}

// unmarked takes the «» out of a project's files, and returns those that had any, without the cursor.
func unmarked(project files) (plain, marked files) {
	plain, marked = files{}, files{}
	for name, text := range project {
		if plain[name] = strings.NewReplacer("«", "", "»", "").Replace(text); plain[name] != text {
			marked[name] = strings.Replace(text, cursor, "", 1)
		}
	}
	return plain, marked
}

func (c *client) expect(got, want any) {
	c.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		c.Errorf("(-want +got):\n%s", diff)
	}
}
