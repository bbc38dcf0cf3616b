package tests

import (
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/hqlc/hqlc/internal/cli"
	"github.com/hqlc/hqlc/internal/testenv"
)

// TestMain puts this test binary on PATH as hqlc.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"hqlc": func() { os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) },
	})
}

func TestCommandLine(t *testing.T) {
	testenv.Node(t)
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status":  wantStatus,
			"waitfor": waitForText,
		},
	})
}

// wantStatus is "status N PROGRAM ARG...": it runs a program that must exit with status N.
func wantStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := err.(interface{ ExitCode() int })
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// waitForText is "waitfor TEXT FILE": it waits until the file holds the text.
func waitForText(ts *testscript.TestScript, _ bool, args []string) {
	var content []byte
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if content, _ = os.ReadFile(ts.MkAbs(args[1])); strings.Contains(string(content), args[0]) {
			return
		}
	}
	ts.Fatalf("%s never held %q; it has:\n%s", args[1], args[0], content)
}
