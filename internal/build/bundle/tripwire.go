package bundle

import (
	"crypto/rand"
	"os"
	"path/filepath"

	"github.com/hqlc/hqlc/internal/build/watch"
)

// A tripwire is a missing file that esbuild watches, so that the plugin can make it build again.
// esbuild first looks at a source after the compiler has read it, and would miss a save in between.
type tripwire struct {
	path string
	read watch.Set // by the build under way
}

func newTripwire() *tripwire {
	return &tripwire{path: filepath.Join(os.TempDir(), "hql-saved-during-build-"+rand.Text())}
}

func (t *tripwire) reset() {
	t.read.Clear()
	_ = os.Remove(t.path) // it is seldom there
}

func (t *tripwire) tripIfStale() {
	if t.read.Changed() {
		_ = os.WriteFile(t.path, nil, 0o600) // failing that, the next save starts a build
	}
}
