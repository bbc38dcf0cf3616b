package repl

import (
	"context"
	"os"
	"strings"
	"testing"
)

// A signaller presses Ctrl-C when the running code prints that it has started.
type signaller struct {
	text       strings.Builder
	interrupts chan os.Signal
}

func (s *signaller) Write(text []byte) (int, error) {
	if strings.HasPrefix(string(text), "started") {
		s.interrupts <- os.Interrupt
	}
	return s.text.Write(text)
}

func TestSurvivesCtrlC(t *testing.T) {
	for name, input := range map[string]string{
		"a loop":   `(console.error "started") (while true 1)`,
		"an await": `(console.error "started") (await (new Promise (fn [] 1)))`,
		"a macro":  `(macro m [] (print "started") (while true 1)) (m)`,
	} {
		t.Run(name, func(t *testing.T) {
			stdout, stderr := &strings.Builder{}, &signaller{interrupts: make(chan os.Signal, 1)}
			r := start(Config{Stdout: stdout, Stderr: stderr})
			defer r.host.Close()
			for _, input := range []string{"(let kept 6)", input, "(* kept 7)"} {
				if exit := r.handleUntilInterrupted(context.Background(), input, stderr.interrupts); exit != nil {
					t.Fatalf("%s ended the session", input)
				}
			}
			if stdout.String() != "6\n42\n" || !strings.Contains(stderr.text.String(), "interrupted") {
				t.Errorf("got %q and %q", stdout, stderr.text.String())
			}
		})
	}
}
