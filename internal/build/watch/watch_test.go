package watch

import (
	"errors"
	"os"
	"testing"
	"time"
)

func TestChanges(t *testing.T) {
	soon := time.Now().Add(time.Hour) // so that the file counts as young however slowly the test runs
	write := func(name, text string) error {
		return errors.Join(os.WriteFile(name, []byte(text), 0o666), os.Chtimes(name, soon, soon))
	}
	for name, change := range map[string]func() error{
		"same size and time": func() error { return write("present", "two") },
		"removed":            func() error { return os.Remove("present") },
		"arrived":            func() error { return write("absent", "") },
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			if err := write("present", "one"); err != nil {
				t.Fatal(err)
			}
			var set Set
			set.Add("present")
			set.Add("absent")
			if set.Changed() {
				t.Fatal("a change before any was made")
			}
			if err := change(); err != nil {
				t.Fatal(err)
			}
			if !set.Changed() {
				t.Error("the change was missed")
			}
		})
	}
}
