package tests

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// TestManual checks the lisp blocks of the README and the manual. One that is directly followed
// by a text block must print that text, and any other must compile. One that starts with
// "; file: NAME" is saved under that name, for the blocks after it to import.
// None may have a warning, unless it starts with "; warning: CODE", and then it has just that one.
// The README, the tour and a block that starts with "; strict" are in strict mode.
func TestManual(t *testing.T) {
	var programs []program
	for _, page := range append(glob(t, "../docs/*.md"), "../README.md") {
		blocks := codeBlocks(readFile(t, page))
		saved := map[string]string{}
		for i, block := range blocks {
			if block.language != "lisp" {
				continue
			}
			file := "example.hql"
			if header, ok := strings.CutPrefix(block.text, "; file: "); ok {
				file, _, _ = strings.Cut(header, "\n")
				saved[file] = block.text
			}
			folder := t.TempDir()
			for name, text := range saved {
				writeFile(t, filepath.Join(folder, name), text)
			}
			name, path := fmt.Sprint(filepath.Base(page), ":", block.line), filepath.Join(folder, file)
			writeFile(t, path, block.text)
			if isStrictBlock(name, block.text) {
				writeFile(t, filepath.Join(folder, "package.json"), `{"hql": {"strict": true}}`)
			}
			checkManualWarnings(t, name, path, block.text)
			if i+1 < len(blocks) && blocks[i+1].language == "text" && blocks[i+1].followsBlock {
				programs = append(programs, program{name, path, blocks[i+1].text})
			} else if r := runHqlc("build", path); r.status != 0 {
				t.Errorf("%s does not compile:\n%s", name, r.stderr)
			}
		}
	}
	if len(programs) == 0 {
		t.Fatal("the manual has no example with its output")
	}
	checkPrograms(t, programs)
}

func isStrictBlock(name, text string) bool {
	return strings.HasPrefix(name, "README") || strings.HasPrefix(name, "tour") ||
		strings.HasPrefix(text, "; strict") || strings.HasPrefix(text, "; warning: unused\n")
}

func checkManualWarnings(t *testing.T, name, path, text string) {
	var want, got []string
	if header, ok := strings.CutPrefix(text, "; warning: "); ok {
		want = strings.Fields(header)[:1]
	}
	for _, f := range findings(t, path) {
		got = append(got, f.Code)
	}
	if !slices.Equal(got, want) {
		t.Errorf("%s has the diagnostics %v, want %v", name, got, want)
	}
}

// A codeBlock is a fenced block of Markdown.
type codeBlock struct {
	language, text string
	line           int
	followsBlock   bool // with only blank lines between
}

func codeBlocks(markdown string) []codeBlock {
	var (
		blocks     []codeBlock
		open       *codeBlock
		afterBlock bool
	)
	for i, line := range strings.Split(markdown, "\n") {
		language, isFence := strings.CutPrefix(line, "```")
		switch {
		case isFence && open == nil:
			open = &codeBlock{language: language, line: i + 1, followsBlock: afterBlock}
		case isFence:
			blocks, open, afterBlock = append(blocks, *open), nil, true
		case open != nil:
			open.text += line + "\n"
		case line != "":
			afterBlock = false
		}
	}
	return blocks
}
