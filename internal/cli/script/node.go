package script

import (
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"

	"github.com/hqlc/hqlc/internal/build/bundle"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/runtime/node"
)

//go:embed loader.mjs
var loader string

//go:embed require.mjs
var requireSource string

// ForNode returns the program as RunNode takes it. To compile a file that was not
// foreseen, Node runs hqlc with the given arguments, which must lead to ServeNode.
func (p *Program) ForNode(arguments []string) (program []byte, diagnostics []*source.Diagnostic) {
	p.forNode = true
	main, loaded, diagnostics := p.start()
	if bundle.HasError(diagnostics) {
		return nil, diagnostics
	}
	hqlc, err := os.Executable()
	if err != nil {
		hqlc = "hqlc"
	}
	program, _ = json.Marshal(struct { // nothing in it can fail
		*table
		Command []string `json:"command"`
	}{newTable(loaded).rootedAt(main, &node.Request{}), append([]string{hqlc}, arguments...)})
	return program, diagnostics
}

// ServeNode answers one question of loader.mjs with a table or an error.
func (p *Program) ServeNode(in io.Reader, out io.Writer) error {
	var question struct {
		Importer, Specifier string
		ImportAttributes    map[string]string
	}
	if err := json.NewDecoder(in).Decode(&question); err != nil {
		return err
	}
	p.forNode = true
	request := &node.Request{Specifier: question.Specifier, Attributes: question.ImportAttributes, Style: node.Dynamic}
	root, loaded, err := p.loadLate(question.Importer, request)
	if err != nil {
		return json.NewEncoder(out).Encode(map[string]error{"error": err})
	}
	return json.NewEncoder(out).Encode(newTable(loaded).rootedAt(root, request))
}

// RunNode runs a program on Node, and returns the exit status. Given the process's own
// streams it becomes Node where it can, so that signals reach the script directly.
func (p *Program) RunNode(program []byte, args []string, stdin io.Reader, stdout, stderr io.Writer) (int, error) {
	executable, err := exec.LookPath("node")
	if err != nil {
		return 0, errors.New("--engine node needs Node.js, and there is no node on PATH")
	}
	compiled, err := os.CreateTemp("", "hqlc-*.json")
	if err != nil {
		return 0, err
	}
	defer func() { _ = os.Remove(compiled.Name()) }() // unless the loader has
	_, err = compiled.Write(program)
	if err := errors.Join(err, compiled.Close()); err != nil {
		return 0, err
	}
	preload := "data:text/javascript;base64," + base64.StdEncoding.EncodeToString([]byte(loader))
	command := exec.Command(executable, append([]string{"--enable-source-maps", "--import", preload, driver.RealPath(p.name())}, args...)...)
	command.Env = append(os.Environ(), "HQLC_COMPILED="+compiled.Name())
	command.Stdin, command.Stdout, command.Stderr = stdin, stdout, stderr
	if stdin == os.Stdin && stdout == os.Stdout && stderr == os.Stderr {
		if err := become(command); err != nil {
			return 0, err
		}
	}
	err = command.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return max(exit.ExitCode(), 1), nil // a signal gives -1
	}
	return 0, err
}
