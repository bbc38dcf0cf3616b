package vfs

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestOverlayHidesAndAdds(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.Mkdir("src", 0o777), os.WriteFile("src/a", []byte("saved"), 0o666), os.WriteFile("src/b", []byte("b"), 0o666)); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink("src", "link"); err != nil {
		t.Skip(err)
	}
	buffers := map[string][]byte{"link/a": []byte("edited"), "src/new/c": nil}
	files := Overlay(Disk, buffers)
	clear(buffers)
	for path, want := range map[string]string{"src/a": "edited", "link/a": "edited", "src/b": "b", "link/new/c": ""} {
		if got, err := files.ReadFile(path, 10); err != nil || string(got) != want {
			t.Errorf("%s holds %q, %v; want %q", path, got, err, want)
		}
	}
	for path, want := range map[string]Kind{"link": Folder, "link/new": Folder, "src/new/c": File, "src/d": Missing} {
		if got := Follow(files, path); got != want {
			t.Errorf("%s is of kind %d, want %d", path, got, want)
		}
	}
	var walked []string
	err := Walk(files, ".", func(path string, _ Entry) bool {
		walked = append(walked, filepath.ToSlash(path))
		return true
	})
	if want := []string{"link", "src", "src/a", "src/b", "src/new", "src/new/c"}; err != nil || !slices.Equal(walked, want) {
		t.Errorf("walked %v, %v; want %v", walked, err, want)
	}
}

func TestMemoryHasNothingElse(t *testing.T) {
	files := Memory(map[string][]byte{"a": []byte("text")})
	if _, err := files.ReadFile(Disk.Abs("vfs.go"), 1<<20); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a file on the disk gave %v", err)
	}
	if _, err := files.ReadFile("/a", 3); !errors.Is(err, ErrTooLarge) {
		t.Errorf("a file past the limit gave %v", err)
	}
}
