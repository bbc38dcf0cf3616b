package testrun

import (
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"github.com/hqlc/hqlc/internal/driver"
)

// Totals count what a run came to.
type Totals struct {
	Passed, Failed int
	BrokenFiles    int // that failed outside their tests
}

type report struct {
	Totals
	Options
	written, removed int
	diagnosed        map[string]bool // as files that share a faulty module all say the same
	folder           string          // the working one, as Node's stacks start with it
}

func newReport(options Options) *report {
	return &report{Options: options, diagnosed: map[string]bool{}, folder: driver.RealPath(".") + string(filepath.Separator)}
}

// say has nobody to tell if it cannot write.
func say(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

const red, green = 31, 32

func (r *report) paint(color int, text string) string {
	if !r.Color {
		return text
	}
	return fmt.Sprintf("\x1b[%dm%s\x1b[0m", color, text)
}

func (r *report) add(f *fileRun) {
	if !r.diagnosed[f.diagnostics] {
		r.diagnosed[f.diagnostics] = true
		say(r.Stderr, "%s", f.diagnostics)
	}
	r.written, r.removed = r.written+f.written, r.removed+f.removed
	if f.results == nil && r.Filter != "" {
		return
	}
	say(r.Stdout, "%s\n", f.name)
	broken := false
	for _, result := range f.results {
		switch {
		case result.failure == "" && result.isTest:
			r.Passed++
			say(r.Stdout, "  %s    %s\n", r.paint(green, "ok"), result.name)
		case result.isTest:
			r.Failed++
			say(r.Stdout, "  %s  %s\n", r.paint(red, "FAIL"), result.name)
		case result.failure != "":
			broken = true
			say(r.Stdout, "  %s  %s\n", r.paint(red, "FAIL"), f.name)
		}
		r.detail(result.output)
		r.detail(result.failure)
	}
	if unrun := f.tests - f.begun; unrun > 0 {
		r.detail(plural(unrun, "test") + " did not run")
	}
	if broken {
		r.BrokenFiles++
	} else if f.tests == 0 && r.Filter == "" {
		r.detail("it has no tests")
	}
}

// ownFrame matches a line of a stack that is in the runner, the library or Node's loader.
var ownFrame = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s+at .*(` + regexp.QuoteMeta(runnerName) + `|hql:runtime|node:internal/|` + mainName + `)`)
})

func (r *report) detail(text string) {
	for line := range strings.Lines(text) {
		line = strings.TrimSuffix(line, "\n")
		if strings.HasPrefix(strings.TrimSpace(line), "at ") && len(r.folder) > 1 {
			line = strings.Replace(line, r.folder, "", 1)
		}
		switch {
		case strings.TrimSpace(line) == "":
			say(r.Stdout, "\n")
		case !ownFrame().MatchString(line):
			say(r.Stdout, "        %s\n", line)
		case strings.HasSuffix(line, " {"): // the error's properties follow
			say(r.Stdout, "        {\n")
		}
	}
}

func (r *report) summarize() {
	if r.Totals == (Totals{}) {
		return
	}
	summary := fmt.Sprintf("%d passed, %d failed", r.Passed, r.Failed)
	if r.BrokenFiles > 0 {
		summary += ", " + plural(r.BrokenFiles, "file") + " with an error"
	}
	if r.written > 0 {
		summary += ", " + plural(r.written, "snapshot") + " written"
	}
	if r.removed > 0 {
		summary += ", " + plural(r.removed, "snapshot") + " removed"
	}
	say(r.Stdout, "\n%s\n", summary)
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
