// Package output puts the files of a build on disk, or compares them with what is there.
//
// Every file is first written under a temporary name beside its place, and only when all
// are complete are they renamed. So a reader never sees half a file, and a full disk or a
// missing permission leaves the old output as it was.
package output

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A File is one output of a build.
type File struct {
	Path    string // empty for standard output
	Content string
}

// Write writes files, unless one would replace any of the inputs. A file that already has
// its content is left alone, so that tools which watch the output see only real changes.
func Write(files []File, inputs []string) error {
	var pending []*staged
	defer func() {
		for _, s := range pending {
			s.discard()
		}
	}()
	protected := protection{paths: inputs}
	for _, file := range files {
		s, err := stage(file, &protected)
		if s != nil {
			pending = append(pending, s)
		}
		if err != nil {
			return cannot("write", file.Path, err)
		}
	}
	for _, s := range pending {
		if err := s.commit(); err != nil {
			return cannot("write", s.Path, err)
		}
	}
	return nil
}

func cannot(verb, path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause // the rest names a temporary file or a system call
	}
	return fmt.Errorf("cannot %s %s: %w", verb, path, err)
}

// protection knows the inputs, by whatever name they are reached.
type protection struct {
	paths  []string
	bySize map[int64][]fs.FileInfo
}

func (p *protection) covers(file fs.FileInfo) bool {
	if p.bySize == nil {
		p.bySize = map[int64][]fs.FileInfo{}
		for _, path := range p.paths {
			if info, err := os.Stat(path); err == nil {
				p.bySize[info.Size()] = append(p.bySize[info.Size()], info)
			}
		}
	}
	for _, input := range p.bySize[file.Size()] {
		if os.SameFile(input, file) {
			return true
		}
	}
	return false
}

// A staged file is ready to take its place.
type staged struct {
	File
	place     string // Path, after symbolic links
	temporary string // empty for a device or pipe, which can only be written directly
}

// stage returns nil if there is nothing to do.
func stage(file File, protected *protection) (*staged, error) {
	old, err := os.Stat(file.Path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		old = nil
	case err != nil:
		return nil, err
	case old.IsDir():
		return nil, errors.New("it is a folder")
	case !old.Mode().IsRegular() || isDescriptor(file.Path):
		return &staged{File: file}, nil
	case old.Size() == int64(len(file.Content)) && holds(file):
		return nil, nil
	case protected.covers(old):
		return nil, errors.New("it is an input of this build")
	case old.Mode()&0o200 == 0:
		return nil, errors.New("it is read-only")
	}
	s := &staged{File: file, place: followLinks(file.Path)}
	folder, _ := filepath.Split(s.place)
	if old == nil && folder != "" {
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return nil, err
		}
	}
	s.temporary = folder + ".hqlc-" + strconv.FormatUint(rand.Uint64(), 36) + ".tmp"
	if err := put(s.temporary, os.O_CREATE|os.O_EXCL, file.Content); err != nil || old == nil {
		return s, err
	}
	return s, os.Chmod(s.temporary, old.Mode().Perm())
}

// isDescriptor reports whether path stands for an open file, which a rename would cut off.
func isDescriptor(path string) bool {
	return strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/")
}

// holds reports whether a file of the right size has its content already.
func holds(file File) bool {
	f, err := os.Open(file.Path)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }()
	buffer := make([]byte, min(len(file.Content), 64<<10))
	for rest := file.Content; rest != ""; {
		n, err := f.Read(buffer)
		if err != nil || n > len(rest) || rest[:n] != string(buffer[:n]) {
			return false
		}
		rest = rest[n:]
	}
	return true
}

// followLinks returns what path leads to, even if that does not exist yet. A loop of links has failed in Stat.
func followLinks(path string) string {
	for {
		target, err := os.Readlink(path)
		if err != nil {
			return path
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(path)
			target = folder + target // not cleaned: ".." is the system's to follow
		}
		path = target
	}
}

func put(path string, flags int, content string) error {
	f, err := os.OpenFile(path, os.O_WRONLY|flags, 0o666)
	if err != nil {
		return err
	}
	if _, err := f.WriteString(content); err != nil {
		_ = f.Close()
		return err
	}
	return f.Close()
}

func (s *staged) commit() error {
	if s.temporary == "" {
		return put(s.Path, os.O_APPEND, s.Content)
	}
	if err := os.Rename(s.temporary, s.place); err != nil {
		return err
	}
	s.temporary = ""
	return nil
}

func (s *staged) discard() {
	if s.temporary != "" {
		_ = os.Remove(s.temporary)
	}
}
