package output

import (
	"os"
	"runtime"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestFailureWritesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a.js", []byte("old"), 0o666))
	must(t, os.Mkdir("b.js", 0o777))
	err := Write([]File{{"a.js", "new"}, {"b.js", "new"}}, nil)
	if err == nil || err.Error() != "cannot write b.js: it is a folder" {
		t.Errorf("got the error %v", err)
	}
	wantContent(t, "a.js", "old")
	if entries, _ := os.ReadDir("."); len(entries) != 2 {
		t.Errorf("left behind: %v", entries)
	}
}

func TestLinksAndPermissionsAreKept(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix permissions")
	}
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("tool", []byte("old"), 0o700))
	must(t, os.Symlink("tool", "link"))
	must(t, os.Symlink("later/made.js", "dangling"))
	must(t, Write([]File{{"link", "new"}, {"dangling", "made"}, {os.DevNull, "dropped"}}, nil))
	wantContent(t, "tool", "new")
	wantContent(t, "later/made.js", "made")
	if info, _ := os.Stat("tool"); info.Mode() != 0o700 {
		t.Errorf("the mode became %v", info.Mode())
	}

	if err := Write([]File{{"link", "newer"}}, []string{"tool"}); err == nil || !strings.Contains(err.Error(), "an input") {
		t.Errorf("writing an input through a link gave %v", err)
	}
	wantContent(t, "tool", "new")
}
