//go:build unix

package tests

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/hqlc/hqlc/internal/testenv"
)

// startScript runs code as an executable file, and returns once it has printed "ready".
func startScript(t *testing.T, code string) (command *exec.Cmd, output io.ReadCloser, stderr *strings.Builder) {
	t.Helper()
	scriptFolder(t, "tool", "#!/usr/bin/env hqlc\n"+code)
	if err := os.Chmod("tool", 0o755); err != nil {
		t.Fatal(err)
	}
	command, stderr = exec.CommandContext(t.Context(), "./tool"), &strings.Builder{}
	command.Stderr = stderr
	output, err := command.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if _, err := command.StdinPipe(); err != nil { // open, and silent
		t.Fatal(err)
	}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	if line, _ := bufio.NewReader(output).ReadString('\n'); line != "ready\n" {
		t.Fatalf("read %q, then: %v\n%s", line, command.Wait(), stderr)
	}
	return command, output, stderr
}

func expectDeath(t *testing.T, command *exec.Cmd, stderr *strings.Builder, by syscall.Signal) {
	t.Helper()
	err := command.Wait()
	if command.ProcessState.Sys().(syscall.WaitStatus).Signal() != by || stderr.Len() > 0 {
		t.Errorf("want a silent death by %v, got %v\n%s", by, err, stderr)
	}
}

func interrupt(t *testing.T, command *exec.Cmd) {
	t.Helper()
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
}

func TestScriptDiesOfCtrlC(t *testing.T) {
	for _, wait := range []string{`(while true nil)`, `(setInterval (fn [] 1) 1000)`, `(.resume process.stdin)`} {
		command, _, stderr := startScript(t, `(print "ready") `+wait)
		interrupt(t, command)
		expectDeath(t, command, stderr, syscall.SIGINT)
	}
}

func TestScriptMayHandleCtrlC(t *testing.T) {
	command, _, stderr := startScript(t, `(process.on "SIGINT" (fn [] (process.exit 7))) (setInterval (fn [] 1) 1000) (print "ready")`)
	interrupt(t, command)
	if err := command.Wait(); command.ProcessState.ExitCode() != 7 {
		t.Errorf("got %v\n%s", err, stderr)
	}
}

func TestScriptDiesOfAClosedPipe(t *testing.T) {
	command, output, stderr := startScript(t, `(while true (print "ready"))`)
	if err := output.Close(); err != nil {
		t.Fatal(err)
	}
	expectDeath(t, command, stderr, syscall.SIGPIPE)
}

func TestScriptOnNodeLeavesAClosedPipeQuietly(t *testing.T) {
	testenv.Node(t)
	scriptFolder(t, "many.hql", `(for [i 100000] (print i))`)
	output, err := exec.CommandContext(t.Context(), "sh", "-c", `hqlc run --engine node many.hql | head -n 1`).CombinedOutput()
	if string(output) != "0\n" {
		t.Errorf("got %q, %v", output, err)
	}
}

func TestScriptIsAFilter(t *testing.T) {
	scriptFolder(t, "upper.hql", `
		(import [createInterface] from "node:readline")
		(.on (createInterface {input: process.stdin}) "line" (fn [line] (print (.toUpperCase line))))`)
	output, err := exec.CommandContext(t.Context(), "sh", "-c", `yes é | hqlc run upper.hql | head -n 2`).CombinedOutput()
	if string(output) != "É\nÉ\n" {
		t.Errorf("got %q, %v", output, err)
	}
}
