// Package watch notices that files have changed since a build looked at them.
//
// It polls, which works alike on every system and for files that do not exist yet. A file
// is stamped before the build reads it, so an edit during the build is never lost.
package watch

import (
	"hash/maphash"
	"io/fs"
	"os"
	"sync"
	"time"
)

// timeGrain is the coarsest step of a file system's clock. A file younger than
// that can change again and keep its time, so its content is compared too.
const timeGrain = 2 * time.Second

// A Set holds the files of one build. The zero value is empty; it is safe for concurrent use.
type Set struct {
	mu     sync.Mutex
	seed   maphash.Seed
	stamps map[string]*stamp
}

type stamp struct {
	info  fs.FileInfo // nil if there was no such file
	young bool
	sum   uint64 // of a young file
}

// Add stamps a file, unless the Set has it.
func (s *Set) Add(path string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stamps == nil {
		s.seed, s.stamps = maphash.MakeSeed(), map[string]*stamp{}
	}
	if s.stamps[path] != nil {
		return
	}
	st := &stamp{}
	if info, err := os.Stat(path); err == nil {
		st.info = info
		if st.young = isYoung(info); st.young {
			st.sum = s.sum(path)
		}
	}
	s.stamps[path] = st
}

// Clear forgets every file.
func (s *Set) Clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stamps = nil
}

// Changed reports whether any file has changed, arrived or gone since it was added.
func (s *Set) Changed() bool { return len(s.Changes()) > 0 }

// Changes returns those files, in no order.
func (s *Set) Changes() (paths []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for path, st := range s.stamps {
		if s.differs(path, st) {
			paths = append(paths, path)
		}
	}
	return paths
}

func (s *Set) differs(path string, st *stamp) bool {
	now, err := os.Stat(path)
	switch {
	case (err == nil) != (st.info != nil):
		return true
	case err != nil || now.IsDir() && st.info.IsDir():
		return false
	case !os.SameFile(now, st.info) || !now.ModTime().Equal(st.info.ModTime()) ||
		now.Size() != st.info.Size() || now.Mode() != st.info.Mode():
		return true
	case st.young:
		st.young = isYoung(now)
		return s.sum(path) != st.sum
	}
	return false
}

func isYoung(info fs.FileInfo) bool {
	return info.Mode().IsRegular() && time.Since(info.ModTime()) < timeGrain
}

func (s *Set) sum(path string) uint64 {
	content, _ := os.ReadFile(path) // a file that cannot be read counts as empty
	return maphash.Bytes(s.seed, content)
}
