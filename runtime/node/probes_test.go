package node_test

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/andybalholm/brotli"

	"github.com/hqlc/hqlc/internal/testenv"
	"github.com/hqlc/hqlc/runtime/node"
)

// TestProbesAnswerAsOnNode tries each function with the options and arguments that Node documents, and with wrong ones.
func TestProbesAnswerAsOnNode(t *testing.T) {
	if testing.Short() {
		t.Skip("some thousands of calls, on both engines")
	}
	if version, _ := exec.Command(testenv.Node(t), "--version").Output(); !bytes.HasPrefix(version, []byte("v20.")) {
		t.Skipf("the host follows Node 20, and this is %s", version)
	}
	read := func(name string) string {
		code, err := os.ReadFile("testdata/probes/" + name + ".mjs")
		if err != nil {
			t.Fatal(err)
		}
		return string(code)
	}
	here, there := httptest.NewServer(&routes{}), httptest.NewServer(&routes{})
	defer here.Close()
	defer there.Close()
	harness := read("harness")
	for _, name := range []string{"bytes", "fetch", "files", "library", "tools"} {
		code := harness + read(name)
		t.Run(name, func(t *testing.T) { compareWithNode(t, code, "", here.URL, there.URL) })
	}
}

func TestWhatIsMissingIsRefusedByName(t *testing.T) {
	for name, code := range map[string]string{
		"COPYFILE_FICLONE_FORCE": `require("fs").copyFileSync("a", "b", 4)`,
		"option fs":              `require("fs").createReadStream("a", { fs: {} })`,
		"fs.watch":               `require("fs").watch(".")`,
		"fs.promises.open":       `require("fs/promises").open("a")`,
		"path.win32.join":        `require("path").win32.join("a")`,
		"windows":                `require("url").pathToFileURL("a", { windows: true })`,
		"integrity":              `await fetch("data:,", { integrity: "sha256-x" })`,
		"referrer":               `await fetch("data:,", { referrer: "http://a.test/" })`,
		"dispatcher":             `await fetch("data:,", { dispatcher: {} })`,
		"formData":               `await new Response("").formData()`,
		"option mode":            `new Response("").body.getReader({ mode: "byob" })`,
		"shift_jis":              `new TextDecoder("shift_jis")`,
		"hi-IN":                  `(1).toLocaleString("hi-IN")`,
		"notation":               `(1).toLocaleString("en", { notation: "compact" })`,
		"month":                  `new Date(0).toLocaleDateString("de-DE", { month: "long" })`,
		"timeZoneName":           `new Date(0).toLocaleString("en", { timeZoneName: "long" })`,
		"caseFirst":              `"a".localeCompare("A", "en", { caseFirst: "upper" })`,
		"tr":                     `"i".toLocaleUpperCase("tr")`,
		"showProxy":              `require("util").inspect(new Proxy({}, {}), { showProxy: true })`,
		"completer":              `require("readline").createInterface({ input: process.stdin, terminal: true, completer() {} })`,
		"uid":                    `require("child_process").spawnSync("true", { uid: 0 })`,
		"stdio":                  `require("child_process").spawnSync("true", { stdio: [0, 1, 2, "pipe"] })`,
		"process.umask":          `process.umask()`,
		"util.callbackify":       `require("util").callbackify(async () => {})`,
		"shake128":               `require("crypto").createHash("shake128")`,
	} {
		got := run(t, node.Script{Code: code}, node.Config{})
		_, refusal, _ := strings.Cut(got.stderr, "does not support")
		if refusal, _, found := strings.Cut(refusal, "--engine node"); !found || !strings.Contains(refusal, name) {
			t.Errorf("%s: got\n%v", code, got)
		}
	}
}

// routes serves testdata/probes/fetch.mjs. A failed write shows in the probe's answer.
type routes struct{ dropped sync.Map }

// signal returns the channel that is told when the client of a /drip goes away.
func (s *routes) signal(r *http.Request) chan bool {
	dropped, _ := s.dropped.LoadOrStore(r.URL.RawQuery, make(chan bool, 2))
	return dropped.(chan bool)
}

func (s *routes) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	query, header := r.URL.Query(), w.Header()
	flush := func(text string) {
		_, _ = io.WriteString(w, text)
		w.(http.Flusher).Flush()
	}
	switch r.URL.Path {
	case "/redirect":
		header["Location"] = query["to"]
		status, _ := strconv.Atoi(query.Get("status"))
		w.WriteHeader(status)
	case "/loop":
		http.Redirect(w, r, "/loop", http.StatusFound)
	case "/coded":
		coding, content := compressed(query.Get("as"))
		header.Set("Content-Encoding", coding)
		_, _ = w.Write(content)
	case "/headers":
		header["Set-Cookie"], header["X-Many"], header["Connection"] = []string{"a=1", "b=2"}, []string{"caf\xe9", "2"}, []string{"close"}
		flush("chunked")
	case "/drip":
		flush("a")
		<-r.Context().Done()
		s.signal(r) <- true
	case "/dropped":
		select {
		case <-s.signal(r):
			flush("dropped")
		case <-time.After(30 * time.Second):
			flush("still open")
		}
	case "/cut":
		header.Set("Content-Length", "100")
		flush("a")
		time.Sleep(20 * time.Millisecond)
	default:
		_ = json.NewEncoder(w).Encode(map[string]any{"method": r.Method, "target": r.RequestURI, "body": string(body),
			"chunked": r.TransferEncoding != nil, "ownHost": strings.HasPrefix(r.Host, "127."), "headers": r.Header})
	}
}

func compressed(as string) (coding string, content []byte) {
	switch content = []byte("hello"); as {
	case "empty":
		return "gzip", nil
	case "corrupt":
		return "gzip", []byte("this is not gzip")
	}
	for step := range strings.SplitSeq(as, ", ") {
		var out bytes.Buffer
		var writer io.WriteCloser
		switch step {
		case "gzip", "x-gzip":
			writer = gzip.NewWriter(&out)
		case "deflate":
			writer = zlib.NewWriter(&out)
		case "raw":
			writer, _ = flate.NewWriter(&out, flate.DefaultCompression)
		case "br":
			writer = brotli.NewWriter(&out)
		default:
			continue
		}
		_, _ = writer.Write(content)
		_ = writer.Close()
		content = out.Bytes()
	}
	return strings.Replace(as, "raw", "deflate", 1), content
}
