package repl

import (
	"bufio"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/peterh/liner"
	"golang.org/x/term"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A lineSource is a terminal with line editing, or a pipe.
type lineSource interface {
	read(prompt string) (string, error)
	remember(input string)
	close()
}

// errDropped means that the user gave up the input with Ctrl-C.
var errDropped = liner.ErrPromptAborted

func (r *repl) openLines() lineSource {
	if r.Stdin != os.Stdin || !term.IsTerminal(int(os.Stdin.Fd())) || !term.IsTerminal(int(os.Stdout.Fd())) {
		return pipe{bufio.NewReader(r.Stdin)}
	}
	r.say(r.Stdout, "hqlc "+r.Version+". Type :help for help.\n")
	t := &terminal{historyPath: historyPath()}
	t.cooked, _ = liner.TerminalMode() // without it, the terminal stays in the editor's mode
	t.editor = liner.NewLiner()
	t.editing, _ = liner.TerminalMode()
	t.editor.SetCtrlCAborts(true)
	t.editor.SetMultiLineMode(true)
	t.editor.SetTabCompletionStyle(liner.TabPrints)
	t.editor.SetWordCompleter(r.complete)
	if file, err := os.Open(t.historyPath); err == nil {
		_, _ = t.editor.ReadHistory(file) // a damaged history is no reason not to start
		_ = file.Close()
	}
	return t
}

type pipe struct{ *bufio.Reader }

func (p pipe) read(string) (string, error) {
	line, err := p.ReadString('\n')
	return strings.TrimSuffix(line, "\n"), err
}

func (pipe) remember(string) {}

func (pipe) close() {}

type terminal struct {
	editor          *liner.State
	cooked, editing liner.ModeApplier
	historyPath     string
}

// historyPath returns where inputs are kept, one on each line, or "" for nowhere.
func historyPath() string {
	if path, set := os.LookupEnv("HQLC_HISTORY"); set {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".hqlc_history")
}

func (t *terminal) read(prompt string) (string, error) {
	apply(t.editing)
	defer apply(t.cooked)
	line, err := t.editor.Prompt(prompt)
	if err != nil && !errors.Is(err, errDropped) {
		_, _ = os.Stdout.WriteString("\n") // leave the prompt's line
	}
	return line, err
}

func apply(mode liner.ModeApplier) {
	if mode != nil {
		_ = mode.ApplyMode() // the terminal has gone, which the next read reports
	}
}

// remember adds an input to the history at once, so that it survives a crash or a kill.
func (t *terminal) remember(input string) {
	entry := oneLine(input)
	if entry == "" {
		return
	}
	t.editor.AppendHistory(entry)
	if file, err := os.OpenFile(t.historyPath, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600); err == nil {
		_, _ = t.editor.WriteHistory(file) // the session works without it
		_ = file.Close()
	}
}

func (t *terminal) close() { _ = t.editor.Close() }

// oneLine rewrites an input of several lines so that it means the same on one.
func oneLine(input string) string {
	input = strings.TrimSpace(input)
	forms, fault := reader.Read(input)
	if fault != nil || !strings.Contains(input, "\n") {
		return strings.ReplaceAll(input, "\n", " ")
	}
	texts := make([]string, len(forms))
	for i, f := range forms {
		texts[i] = strings.ReplaceAll(f.String(), "\n", `\n`)
	}
	return strings.Join(texts, " ")
}

// complete lists the names that could finish the word before the cursor, which counts runes.
func (r *repl) complete(line string, cursor int) (before string, completions []string, after string) {
	runes := []rune(line)
	before, after = string(runes[:cursor]), string(runes[cursor:])
	// A tab is also what pasted code holds, so where it completes nothing it keeps its meaning.
	if _, fault := reader.Read(before); fault != nil && fault.Code == source.UnterminatedString {
		return before, []string{`\t`}, after
	}
	start := strings.LastIndexAny(before, " \t,()[]{}\"'`~@") + 1
	before, word := before[:start], before[start:]

	var candidates []string
	prefix, global := "", strings.TrimPrefix(word, "js/")
	switch dot := strings.LastIndexByte(word, '.'); {
	case word == "":
	case before == "" && strings.HasPrefix(word, ":"):
		candidates = []string{":doc", ":expand", ":help", ":js", ":load", ":quit"}
	case dot > 0:
		prefix, candidates = word[:dot+1], r.host.Complete(r.scriptPath(word[:dot]))
	case global != word:
		prefix, candidates = "js/", r.host.Complete("")
	default:
		candidates = append(r.expander.Names(), r.host.Complete("")...)
	}
	for _, name := range candidates {
		if strings.HasPrefix(prefix+name, word) && !strings.Contains(name, "$hql") {
			completions = append(completions, prefix+name)
		}
	}
	if completions == nil {
		return before, []string{word + " "}, after
	}
	slices.Sort(completions)
	return before, slices.Compact(completions), after
}

// scriptPath returns what the host calls a dotted path.
func (r *repl) scriptPath(path string) string {
	if global, ok := strings.CutPrefix(path, "js/"); ok {
		return global
	}
	root, _, _ := strings.Cut(path, ".")
	if name := r.generator.Name(r.expander.Variable(root)); name != "" {
		return name + path[len(root):]
	}
	return path
}
