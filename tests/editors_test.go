package tests

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/testenv"
)

func TestNeovim(t *testing.T) {
	nvim, folder := testenv.Tool(t, "nvim"), t.TempDir()
	blocks := codeBlocks(readFile(t, "../docs/editors.md"))
	for name, text := range map[string]string{
		"init.lua":    blocks[slices.IndexFunc(blocks, func(b codeBlock) bool { return b.language == "lua" })].text,
		"session.lua": readFile(t, "testdata/editors/neovim.lua"),
		"shapes.hql":  `(export (fn area "The area of a square." [side] (* side side)))`,
		"main.hql":    "(import [area] from \"./shapes.hql\")\n(let total 2)\n(when total\n(print \"😀\" (area totl)))\n",
	} {
		writeFile(t, filepath.Join(folder, name), text)
	}
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	var stdout, stderr strings.Builder
	editor := exec.CommandContext(ctx, nvim, "--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile session.lua")
	editor.Dir, editor.Stdout, editor.Stderr = folder, &stdout, &stderr
	home := t.TempDir() // for its log
	editor.Env = append(os.Environ(), "XDG_CACHE_HOME="+home, "XDG_STATE_HOME="+home, "XDG_CONFIG_HOME="+home, "XDG_DATA_HOME="+home)
	if err := editor.Run(); editor.ProcessState == nil {
		t.Fatal(err)
	}
	result{stdout.String(), stderr.String(), editor.ProcessState.ExitCode()}.expect(t, "nvim", `diagnostic: undefined-name at totl
hover: The area of a square.
completion: area
main: (import [size] from "./shapes.hql")|(let total 2)|(when total|  (print "😀" (size total)))
definition: size in (export (fn size "The area of a square." [side] (* side side)))
`)
}
