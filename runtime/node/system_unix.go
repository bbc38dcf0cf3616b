//go:build unix

package node

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

func access(path string, mode uint32) error { return unix.Access(path, mode) }

func errnoName(errno syscall.Errno) string { return cmp.Or(unix.ErrnoName(errno), "UNKNOWN") }

// signalNamed gives 0 for a name that is not a signal's.
func signalNamed(name string) syscall.Signal { return unix.SignalNum(name) }

func signalName(signal syscall.Signal) string { return unix.SignalName(signal) }

func kill(pid int, signal syscall.Signal) error { return syscall.Kill(pid, signal) }

func openConstants() []any {
	return []any{"O_DIRECTORY", unix.O_DIRECTORY, "O_NOFOLLOW", unix.O_NOFOLLOW, "O_NONBLOCK", unix.O_NONBLOCK, "O_NOCTTY", unix.O_NOCTTY}
}

// startProcess is execvp with the child's own PATH and folder.
func startProcess(plan spawnPlan, files []*os.File) (process *os.Process, err error) {
	candidates := []string{plan.File}
	if !strings.Contains(plan.File, "/") {
		search := "/usr/bin:/bin"
		if i := slices.IndexFunc(plan.Env, func(pair string) bool { return strings.HasPrefix(pair, "PATH=") }); i >= 0 {
			search = plan.Env[i][len("PATH="):]
		}
		candidates = nil
		for folder := range strings.SplitSeq(search, ":") {
			candidates = append(candidates, cmp.Or(folder, ".")+"/"+plan.File)
		}
	}
	attributes := &os.ProcAttr{Dir: plan.Cwd, Env: append([]string{}, plan.Env...), Files: files} // nil would mean ours
	failure := error(syscall.ENOENT)
	for _, path := range candidates {
		if _, err := os.Stat(path); err != nil && path[0] == '/' && len(candidates) > 1 {
			continue // which saves a fork
		}
		process, err = os.StartProcess(path, plan.Args, attributes)
		switch {
		case errors.Is(err, syscall.ENOEXEC): // a script with no #! line
			return os.StartProcess("/bin/sh", append([]string{"/bin/sh", path}, plan.Args[1:]...), attributes)
		case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.ENOTDIR):
			failure = err
		case !errors.Is(err, fs.ErrNotExist):
			return process, err
		}
	}
	return nil, failure
}
