package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/testenv"
)

// TestStoredSnapshots holds each version of the snapshot file to what it meant, also as git and editors leave it on Windows.
func TestStoredSnapshots(t *testing.T) {
	for _, engine := range []string{"goja", "node"} {
		t.Run(engine, func(t *testing.T) {
			if engine == "node" {
				testenv.Node(t)
			}
			folder := t.TempDir()
			for _, test := range glob(t, "testdata/stored/*.test.hql") {
				stored := readFile(t, test+".snap")
				for prefix, text := range map[string]string{"": stored, "windows-": "\uFEFF" + strings.ReplaceAll(stored, "\n", "\r\n")} {
					copied := filepath.Join(folder, prefix+filepath.Base(test))
					writeFile(t, copied, readFile(t, test))
					writeFile(t, copied+".snap", text)
				}
			}
			command := exec.Command("hqlc", "test", "--engine", engine, "--timeout", "60000", folder)
			command.Env = append(os.Environ(), "CI=true") // so that a snapshot that is not found fails
			if output, err := command.CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, output)
			}
		})
	}
}
