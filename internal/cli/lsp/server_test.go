package lsp

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/hqlc/hqlc/internal/testenv"
)

func TestDiagnosticsFollowEdits(t *testing.T) {
	c := start(t, files{"main.hql": "(print 1)\r\n(print \"😀\" 2)"})
	c.expect(codes(c.diagnostics("main.hql")), "")
	c.change("main.hql",
		object{"range": textRange{position{1, 12}, position{1, 13}}, "text": "totl"},
		object{"range": textRange{position{0, 0}, position{0, 99}}, "text": "(let total 1)\r\n"})
	found := c.diagnostics("main.hql")
	c.expect(codes(found), "undefined-name unused")
	c.expect(found[0].Range, textRange{position{2, 12}, position{2, 16}})
	c.expect(found[0].Message, "totl is not defined\nhint: did you mean total?")
	c.expect(found[1].Tags, []int{tagUnnecessary})

	c.notify("textDocument/didClose", c.here())
	c.awaitCodes("main.hql", "")
}

func TestPositionEncodings(t *testing.T) {
	for offered, want := range map[string]int{"": 13, "utf-8 utf-16": 16, "utf-7 utf-32": 12} {
		c := startWith(t, files{"main.hql": `(print "😀é" ‸oops)`}, object{"general": object{"positionEncodings": strings.Fields(offered)}})
		c.expect(c.diagnostics("main.hql")[0].Range.Start.Character, want)
		c.expect(len(call[[]any](c, "textDocument/documentHighlight", c.here())), 1)
	}
	c := start(t, files{"main.hql": byteOrderMark + "oops"})
	c.expect(c.diagnostics("main.hql")[0].Range, textRange{position{0, 1}, position{0, 5}})
}

func TestChangesToAMacroReachItsUsers(t *testing.T) {
	testenv.Slow(t)
	defines := func(name string) string { return "(export (macro m [] '(let " + name + " 1)))" }
	c := start(t, files{"lib.hql": defines("a"), "main.hql": `(import [m] from "./lib.hql") (m) (print a)`})
	c.expect(codes(c.diagnostics("main.hql")), "")

	c.open("lib.hql")
	c.retype("lib.hql", defines("b"))
	c.awaitCodes("main.hql", "undefined-name")
	c.notify("textDocument/didClose", object{"textDocument": object{"uri": c.uri("lib.hql")}})
	c.awaitCodes("main.hql", "")

	c.save("lib.hql", defines("c")) // with no word from the editor
	c.awaitCodes("main.hql", "undefined-name")
	c.save("lib.hql", defines("a")+"(if)")
	c.awaitCodes("main.hql", "malformed-form")
	c.must(os.Remove(filepath.Join(c.root, "lib.hql")))
	c.awaitCodes("main.hql", "unresolved-import undefined-name")
}

func TestSettingsOnDiskAreFollowed(t *testing.T) {
	c := start(t, files{"main.hql": "oops"})
	c.expect(c.diagnostics("main.hql")[0].Severity, severityWarning)
	c.save("package.json", `{"hql": {"strict": true}}`)
	c.await(func() bool { return c.reports[c.uri("main.hql")].Diagnostics[0].Severity == severityError }, func() string { return "still a warning" })
}

func TestBufferWithNoFile(t *testing.T) {
	c := start(t, files{"main.hql": ""})
	document := object{"uri": "untitled:Untitled-1", "version": 1, "text": "(let x 1) (print x oops)"}
	c.notify("textDocument/didOpen", object{"textDocument": document})
	found := call[[]location](c, "textDocument/definition", object{"textDocument": document, "position": position{0, 17}})
	c.expect(found, []location{{"untitled:Untitled-1", textRange{position{0, 5}, position{0, 6}}}})
}

func TestRunawayRulesCostOneDiagnostic(t *testing.T) {
	c := start(t, files{"main.hql": "(define-syntax m (syntax-rules () ((_) (+ 1 (m)))))\n(m) (m)\n(fn f [n] (if ‸n))\n(f 1)"})
	c.expect(codes(c.diagnostics("main.hql")), "runaway-macro malformed-form")
	c.expect(len(call[[]location](c, "textDocument/definition", c.here())), 1)
}

const looping = "(macro spin [x] (print \"spinning\") (while true 1))\n(fn f [total] (spin 1) ‸total)\n(f 1)"

func TestLoopingMacroBlocksNothing(t *testing.T) {
	testenv.Slow(t)
	c := start(t, files{"main.hql": looping, "other.hql": "oops"})
	c.await(func() bool { return strings.Contains(c.stderr.String(), "spinning") }, func() string { return "the macro printed nothing" })
	c.open("other.hql")
	c.expect(codes(c.diagnostics("other.hql")), "undefined-name")
	c.expect(len(call[[]location](c, "textDocument/references", c.here())), 1)
	c.expect(c.complete()[0].Label, "total")

	id := jsonrpc2.ID{Str: "rename", IsString: true}
	rename, err := c.conn.DispatchCall(t.Context(), "textDocument/rename", c.here("newName", "sum"), jsonrpc2.PickID(id))
	c.must(err)
	c.notify("$/cancelRequest", object{"id": id})
	if fault, _ := errors.AsType[*jsonrpc2.Error](rename.Wait(t.Context(), nil)); fault == nil || fault.Code != codeCancelled {
		t.Errorf("the rename ended with %v", fault)
	}

	c.retype("main.hql", "(print 1)")
	c.expect(codes(c.diagnostics("main.hql")), "")
}

func TestLoopingMacroCostsOneDiagnostic(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits for the macro's time limit")
	}
	c := start(t, files{"main.hql": looping + " (spin 2) (if)"})
	c.expect(codes(c.diagnostics("main.hql")), "macro-failed malformed-form")
}

func TestPanicCostsOneAnswer(t *testing.T) {
	var got error
	func() {
		defer answerPanic(func(_ any, err error) { got = err })
		panic("on purpose")
	}()
	if fault, _ := errors.AsType[*jsonrpc2.Error](got); fault == nil || fault.Code != jsonrpc2.CodeInternalError || !strings.Contains(fault.Message, "server_test.go") {
		t.Errorf("got %v", got)
	}
}

func TestMemoryIsFlat(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many edits")
	}
	text := importShapes + strings.Repeat("(twice (print (area 1)))\n", 100)
	c := start(t, withShapes(text))
	liveAfter := func(edits int) uint64 {
		for i := range edits {
			c.retype("main.hql", fmt.Sprint(text, "(‸area ", i, ")"))
			call[any](c, "textDocument/hover", c.here())
		}
		c.diagnostics("main.hql")
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	if before, after := liveAfter(5), liveAfter(60); after > before+3<<20 {
		t.Errorf("the live heap grew from %d to %d bytes", before, after)
	}
}

func frames(bodies ...string) io.Reader {
	var text strings.Builder
	for _, body := range bodies {
		fmt.Fprintf(&text, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	return strings.NewReader(text.String())
}

func TestLifeCycleAndBadMessages(t *testing.T) {
	request := func(method, params string) string {
		return fmt.Sprintf(`{"jsonrpc": "2.0", "id": 1, "method": %q, "params": %s}`, method, params)
	}
	var out strings.Builder
	err := Run(frames(
		request("textDocument/hover", "{}"), request("initialize", "{}"), `{"broken`, `[1]`, request("no/such", "{}"),
		`{"jsonrpc": "2.0", "method": "$/unknown", "params": [1]}`,
		request("textDocument/hover", `{"position": "here"}`), request("textDocument/hover", "null"),
		request("shutdown", "null"), request("textDocument/hover", "{}"), `{"jsonrpc": "2.0", "method": "exit"}`,
	), &out, io.Discard, "test")
	var got []int64
	for answers := newStream(strings.NewReader(out.String()), io.Discard); ; {
		var answer struct{ Error jsonrpc2.Error }
		if answers.ReadObject(&answer) != nil {
			break
		}
		got = append(got, answer.Error.Code)
	}
	if want := "[-32002 0 -32700 -32600 -32601 -32602 -32602 0 -32600]"; err != nil || fmt.Sprint(got) != want {
		t.Errorf("got %v and %v, want %s", err, got, want)
	}
	if err := Run(frames(request("initialize", "{}")), io.Discard, io.Discard, "test"); !errors.Is(err, ErrNoShutdown) {
		t.Errorf("without shutdown, got %v", err)
	}
}

// No request may fail by a fault of the server's, wherever the cursor is and wherever the text breaks off.
func TestEveryPositionIsSafe(t *testing.T) {
	text := importShapes + either + "(class P<T> extends (mix) (static fn of [{k = 1} & r] -> P `é${k}`) ())\n" +
		"(enum E (case a x:P) (case)) (export default (match E.a (case (.a [x ...]) #\"x\") (default {: s.Shape.circle})))\n" +
		"(macro m [x] `(let (~x 1 y#) (fn) (for [] ~@x) (a?.b .c))) (m) (let () 'q) (import) (export [z as]) /* c */ #_ d"
	c := start(t, withShapes(text))
	step := 5
	if testing.Short() {
		step = 97
	}
	ask := func() {
		for _, method := range []string{
			"hover", "completion", "signatureHelp", "definition", "references", "documentHighlight", "rename", "documentSymbol",
			"semanticTokens/full", "codeAction", "onTypeFormatting", "foldingRange", "selectionRange",
		} {
			params := c.here("newName", "fresh", "ch", "\n", "positions", []position{c.at}, "range", textRange{c.at, c.at})
			if _, err := try[any](c, "textDocument/"+method, params); err != nil && (method != "rename" || strings.Contains(err.Error(), "internal")) {
				t.Fatalf("%s at %v: %v\n%s", method, c.at, err, c.texts["main.hql"])
			}
		}
		for _, name := range []string{commandExpand, commandShowJavaScript} {
			argument := commandArgument{URI: c.uri("main.hql"), Position: &c.at, Full: true}
			if _, err := try[any](c, "workspace/executeCommand", command{"", name, []commandArgument{argument}}); strings.Contains(fmt.Sprint(err), "internal") {
				t.Fatalf("%s at %v: %v\n%s", name, c.at, err, c.texts["main.hql"])
			}
		}
	}
	for at := range text {
		if at%step == 0 {
			c.retype("main.hql", text[:at]+cursor+text[at:])
			ask()
			c.retype("main.hql", text[:at]+cursor)
			ask()
			if found := codes(c.diagnostics("main.hql")); strings.Contains(found, "internal") {
				t.Fatalf("%s in:\n%s", found, text[:at])
			}
		}
	}
}
