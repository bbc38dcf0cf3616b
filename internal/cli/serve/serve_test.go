package serve

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hqlc/hqlc"
)

// A client talks to a server that runs until the test ends.
type client struct {
	*testing.T
	folder    string
	requests  *json.Encoder
	responses *json.Decoder
}

func start(t *testing.T, stderr io.Writer) client {
	requests, toServer := io.Pipe()
	fromServer, responses := io.Pipe()
	done := make(chan error, 1)
	go func() { done <- Run(requests, responses, stderr) }()
	t.Cleanup(func() {
		_, _ = toServer.Close(), fromServer.Close()
		if err := <-done; err != nil {
			t.Errorf("Run: %v", err)
		}
	})
	folder, err := filepath.EvalSymlinks(t.TempDir())
	c := client{t, folder, json.NewEncoder(toServer), json.NewDecoder(fromServer)}
	c.must(err)
	var hello greeting
	c.must(c.responses.Decode(&hello))
	if hello.Protocol != protocol {
		t.Fatalf("greeting = %+v", hello)
	}
	return c
}

func (c client) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c client) write(name, text string) string {
	c.Helper()
	path := filepath.Join(c.folder, name)
	c.must(os.WriteFile(path, []byte(text), 0o644))
	return path
}

func (c client) receive() (r response) {
	c.Helper()
	c.must(c.responses.Decode(&r))
	return r
}

func (c client) ask(r request) response {
	c.Helper()
	c.must(c.requests.Encode(r))
	return c.receive()
}

func TestModulesShareTheLibrary(t *testing.T) {
	c := start(t, io.Discard)
	module := c.ask(request{ID: 7, Path: c.write("a.hql", "(print (frequencies [1]))"), Bundle: true, SourceMap: true})
	if module.ID != 7 || !strings.Contains(module.Code, hqlc.LibrarySpecifier) || !json.Valid([]byte(module.Map)) {
		t.Errorf("module = %+v", module)
	}
	if library := c.ask(request{Path: hqlc.LibrarySpecifier}); !strings.Contains(library.Code, "function frequencies") {
		t.Errorf("the library lacks frequencies; errors: %+v", library.Errors)
	}
}

func TestAFailureHasItsPlaceAndFilesToWatch(t *testing.T) {
	c := start(t, io.Discard)
	broken := c.write("broken.hql", "\n\"é\" )")
	got := c.ask(request{Path: c.write("a.hql", `(import "./broken.hql")`)})
	if want := (place{broken, 2, 5, `"é" )`, 2, 6}); len(got.Errors) != 1 || got.Errors[0].Place != want {
		t.Errorf("errors = %+v, want one at %+v", got.Errors, want)
	}
	if !slices.Contains(got.WatchFiles, broken) {
		t.Errorf("watchFiles = %q, want %q among them", got.WatchFiles, broken)
	}
}

func TestOnlyANewRoundReadsFilesAgain(t *testing.T) {
	c := start(t, io.Discard)
	for _, step := range []struct {
		round      int
		text, want string
	}{{1, "111", "111"}, {1, "222", "111"}, {2, "333", "333"}, {1, "444", "333"}} {
		got := c.ask(request{Round: step.round, Path: c.write("a.hql", "(print "+step.text+")")})
		if !strings.Contains(got.Code, step.want) {
			t.Errorf("%+v: code = %q", step, got.Code)
		}
	}
}

func TestTheEndOfABuildNamesWhatWasSavedMeanwhile(t *testing.T) {
	c := start(t, io.Discard)
	saved := c.write("a.hql", "(print 1)")
	c.ask(request{Build: 1, Path: saved})
	c.ask(request{Build: 1, Path: c.write("b.hql", "(print 2)")})
	c.write("a.hql", "(print 3)")
	c.ask(request{Build: 2, Path: saved})
	if got := c.ask(request{Build: 1, End: true}).Changed; !slices.Equal(got, []string{saved}) {
		t.Errorf("the first build missed %q", got)
	}
	if got := c.ask(request{Build: 2, End: true}).Changed; got != nil {
		t.Errorf("the second build missed %q", got)
	}
}

func TestTheClientIsAskedAboutAnAlias(t *testing.T) {
	c := start(t, io.Discard)
	macros := c.write("macros.hql", "(export (macro answer [] 42))")
	main := c.write("main.hql", `(import [answer] from "~/macros") (print (answer))`)
	c.must(c.requests.Encode(request{ID: 1, Build: 5, Path: main, Resolves: true}))
	var asked question
	c.must(c.responses.Decode(&asked))
	if want := (question{asked.Question, 5, main, "~/macros"}); asked != want {
		t.Fatalf("question = %+v, want %+v", asked, want)
	}
	if got := c.ask(request{Answer: asked.Question, Found: true, Path: macros}); !strings.Contains(got.Code, "42") {
		t.Errorf("response = %+v", got)
	}
}

func TestAQuestionDoesNotOutliveTheClient(t *testing.T) {
	var out strings.Builder
	err := Run(strings.NewReader(`{"id":5,"path":"a.hql","text":"(import \"pkg\")","resolves":true}`), &out, io.Discard)
	if err != nil || !strings.Contains(out.String(), `{"id":5,"code":"import`) {
		t.Errorf("Run = %v, with output %s", err, &out)
	}
}

func TestASlowRequestHoldsUpNoOther(t *testing.T) {
	printed, stderr := io.Pipe() // a macro that prints is stuck until this is read
	c := start(t, stderr)
	c.must(c.requests.Encode(request{ID: 1, Path: c.write("slow.hql", `(macro m [] (print "!") 1) (m)`)}))
	_, err := printed.Read(make([]byte, 1)) // leaves the line end unread
	c.must(err)
	if got := c.ask(request{ID: 2, Path: hqlc.LibrarySpecifier}); got.ID != 2 {
		t.Errorf("the first response is to request %d", got.ID)
	}
	c.must(printed.Close())
	if got := c.receive(); got.ID != 1 {
		t.Errorf("the second response is to request %d", got.ID)
	}
}

func TestAMalformedRequestEndsTheServerAfterEarlierOnes(t *testing.T) {
	var out strings.Builder
	err := Run(strings.NewReader(`{"id":5,"path":"absent.hql"}`+"\nnonsense\n"), &out, io.Discard)
	if err == nil || !strings.Contains(err.Error(), "malformed request") {
		t.Errorf("Run = %v", err)
	}
	if !strings.Contains(out.String(), `{"id":5,"code":"","errors":[`) {
		t.Errorf("output = %s", out.String())
	}
}
