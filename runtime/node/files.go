package node

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// fileOperations makes the primitives on which js/fs.js builds node:fs.
func (h *Host) fileOperations() *goja.Object {
	open := &h.files
	context.AfterFunc(h.ctx, open.closeAll)
	return h.record(
		"flags", h.record(append(openConstants(), "O_RDONLY", os.O_RDONLY, "O_WRONLY", os.O_WRONLY, "O_RDWR", os.O_RDWR,
			"O_CREAT", os.O_CREATE, "O_EXCL", os.O_EXCL, "O_TRUNC", os.O_TRUNC, "O_APPEND", os.O_APPEND, "O_SYNC", os.O_SYNC)...),
		"open", func(path string, flags int, mode uint32) int {
			var file *os.File
			var err error
			h.blockUnlessRegular(path, func() { file, err = os.OpenFile(path, flags, goMode(mode)) })
			h.checkFile(err, "open", path)
			return open.add(file)
		},
		"close", func(descriptor int) { h.checkFile(open.close(descriptor), "close") },
		"readAll", func(descriptor int) goja.ArrayBuffer {
			var data []byte
			h.read(descriptor, func(r io.Reader) (err error) {
				data, err = io.ReadAll(r)
				return err
			})
			return h.engine.VM.NewArrayBuffer(data)
		},
		"read", func(descriptor int, view goja.Value, position int64) (n int) {
			into := h.bytes(view)
			h.read(descriptor, func(r io.Reader) (err error) {
				if at, ok := r.(io.ReaderAt); ok && position >= 0 {
					n, err = at.ReadAt(into, position)
				} else {
					n, err = r.Read(into)
				}
				return err
			})
			return n
		},
		"write", func(descriptor int, view goja.Value, position int64) {
			file, err := open.get(descriptor)
			if err == nil && position >= 0 {
				_, err = file.WriteAt(h.bytes(view), position)
			}
			// Go refuses a position, with no errno, in a file that is open for appending. Node appends.
			if _, failed := errors.AsType[syscall.Errno](err); !failed && (position < 0 || err != nil) {
				_, err = file.Write(h.bytes(view))
			}
			h.checkFile(err, "write")
		},
		"sync", func(descriptor int) { h.checkFile(h.openFile(descriptor, "fsync").Sync(), "fsync") },
		"fstat", func(descriptor int) *goja.Object {
			file := h.openFile(descriptor, "fstat")
			info, err := file.Stat()
			h.checkFile(err, "fstat")
			return h.describeFile(info, birthTime(file.Name(), true))
		},
		"stat", func(path string, follow bool) *goja.Object {
			stat, call := os.Lstat, "lstat"
			if follow {
				stat, call = os.Stat, "stat"
			}
			info, err := stat(path)
			h.checkFile(err, call, path)
			return h.describeFile(info, birthTime(path, follow))
		},
		"exists", func(path string) bool {
			_, err := os.Stat(path)
			return err == nil
		},
		"access", func(path string, mode uint32) { h.checkFile(access(path, mode), "access", path) },
		"list", func(path string) *goja.Object {
			entries, err := os.ReadDir(path)
			h.checkFile(err, "scandir", path)
			items := make([]any, len(entries))
			for i, entry := range entries {
				items[i] = h.record("name", entry.Name(), "mode", unixMode(entry.Type()))
			}
			return h.engine.VM.NewArray(items...)
		},
		"mkdir", func(path string, mode uint32, asked string) {
			h.checkFile(os.Mkdir(path, goMode(mode)), "mkdir", asked)
		},
		"mkdtemp", func(prefix string) string {
			path := prefix + rand.Text()[:6]
			h.checkFile(os.Mkdir(path, 0o700), "mkdtemp", prefix+"XXXXXX")
			return path
		},
		"realpath", func(path string) string {
			if _, err := os.Stat(path); errors.Is(err, syscall.ELOOP) { // which EvalSymlinks reports with no errno
				h.checkFile(err, "stat", path)
			}
			real, err := filepath.EvalSymlinks(resolvePaths([]string{path}))
			h.checkFile(err, "lstat", resolvePaths([]string{path}))
			return real
		},
		"readlink", func(path string) string {
			target, err := os.Readlink(path)
			h.checkFile(err, "readlink", path)
			return target
		},
		"unlink", func(path string) { h.checkFile(syscall.Unlink(path), "unlink", path) },
		"rmdir", func(path string) { h.checkFile(syscall.Rmdir(path), "rmdir", path) },
		"removeAll", func(path string) { h.checkFile(os.RemoveAll(path), "rm", path) },
		"rename", func(from, to string) { h.checkFile(syscall.Rename(from, to), "rename", from, to) },
		"symlink", func(target, path string) { h.checkFile(os.Symlink(target, path), "symlink", target, path) },
		"chmod", func(path string, mode uint32) { h.checkFile(os.Chmod(path, goMode(mode)), "chmod", path) },
		"truncate", func(path string, size int64) { h.checkFile(os.Truncate(path, size), "open", path) },
		"chdir", func(path string) { h.checkFile(os.Chdir(path), "chdir", resolvePaths(nil), path) },
		"copy", func(from, to string, exclusive bool) {
			h.checkFile(copyFile(from, to, exclusive), "copyfile", from, to)
		},
		"link", func(from, to string) { h.checkFile(os.Link(from, to), "link", from, to) },
		"utimes", func(path string, accessed, modified float64) {
			moment := func(seconds float64) time.Time { return time.UnixMicro(int64(seconds * 1e6)) }
			h.checkFile(os.Chtimes(path, moment(accessed), moment(modified)), "utime", path)
		},
	)
}

// openFile returns the file behind a descriptor, a standard stream's included.
func (h *Host) openFile(descriptor int, call string) *os.File {
	if file, ok := h.standardStream(descriptor).(*os.File); ok {
		return file
	}
	file, err := h.files.get(descriptor)
	h.checkFile(err, call)
	return file
}

// blockUnlessRegular runs f, which may wait for ever if path is a pipe or a device.
func (h *Host) blockUnlessRegular(path string, f func()) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		h.block(f)
	} else {
		f()
	}
}

// read calls f with the reader behind a descriptor. The end of the file is not an error.
func (h *Host) read(descriptor int, f func(io.Reader) error) {
	var err error
	if descriptor != 0 {
		var file *os.File
		if file, err = h.files.get(descriptor); err == nil {
			h.blockUnlessRegular(file.Name(), func() { err = f(file) })
		}
	} else if h.config.Stdin != nil {
		h.block(func() { err = f(h.config.Stdin) })
	}
	if !errors.Is(err, io.EOF) {
		h.checkFile(err, "read")
	}
}

// openFiles holds a script's files by descriptor. 0 to 2 are the standard streams, and are not here.
type openFiles struct {
	files sync.Map
	last  int
}

func (o *openFiles) add(file *os.File) int {
	o.last = max(o.last, 2) + 1
	o.files.Store(o.last, file)
	return o.last
}

func (o *openFiles) get(descriptor int) (*os.File, error) {
	if file, ok := o.files.Load(descriptor); ok {
		return file.(*os.File), nil
	}
	return nil, syscall.EBADF
}

func (o *openFiles) close(descriptor int) error {
	if file, ok := o.files.LoadAndDelete(descriptor); ok {
		return file.(*os.File).Close()
	}
	return syscall.EBADF
}

func (o *openFiles) closeAll() {
	for descriptor := range o.files.Range {
		_ = o.close(descriptor.(int)) // the script has ended, so nobody can be told
	}
}

// copyFile gives the copy the original's permissions, and leaves a file alone that is its own target.
func copyFile(from, to string, exclusive bool) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }() // it was only read
	original, err := source.Stat()
	if err != nil {
		return err
	} else if original.IsDir() {
		return syscall.EISDIR
	}
	flags := os.O_WRONLY | os.O_CREATE | os.O_TRUNC
	if exclusive {
		flags |= os.O_EXCL
	} else if existing, err := os.Stat(to); err == nil && os.SameFile(original, existing) {
		return nil
	}
	target, err := os.OpenFile(to, flags, original.Mode())
	if err != nil {
		return err
	}
	if _, err = io.Copy(target, source); err == nil {
		if made, _ := target.Stat(); made != nil && made.Mode().IsRegular() {
			err = target.Chmod(original.Mode())
		}
	}
	return errors.Join(err, target.Close())
}

// checkFile throws the error that Node gives when a system call fails on the paths.
func (h *Host) checkFile(err error, call string, paths ...string) {
	if err == nil {
		return
	}
	errno, _ := errors.AsType[syscall.Errno](err)
	code, description := describeErrno(errno)
	if errno == 0 {
		description = err.Error()
	}
	message := fmt.Sprintf("%s: %s, %s", code, description, call)
	if len(paths) > 0 {
		message += " '" + strings.Join(paths, "' -> '") + "'"
	}
	thrown := h.engine.NewError("Error", message)
	engine.Check(thrown.Set("errno", -int(errno)))
	engine.Check(thrown.Set("code", code))
	engine.Check(thrown.Set("syscall", call))
	for i, path := range paths {
		engine.Check(thrown.Set([...]string{"path", "dest"}[i], path))
	}
	panic(thrown)
}

func describeErrno(errno syscall.Errno) (code, description string) {
	switch errno {
	case syscall.EEXIST:
		return "EEXIST", "file already exists"
	case syscall.EISDIR:
		return "EISDIR", "illegal operation on a directory"
	case syscall.ELOOP:
		return "ELOOP", "too many symbolic links encountered"
	case syscall.ENAMETOOLONG:
		return "ENAMETOOLONG", "name too long"
	}
	return errnoName(errno), errno.Error()
}
