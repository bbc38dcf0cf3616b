//go:build !unix

package node

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"syscall"
)

// access can only tell whether the file exists.
func access(path string, _ uint32) error {
	_, err := os.Stat(path)
	return err
}

func errnoName(errno syscall.Errno) string {
	switch {
	case errors.Is(errno, fs.ErrNotExist):
		return "ENOENT"
	case errors.Is(errno, fs.ErrExist):
		return "EEXIST"
	case errors.Is(errno, fs.ErrPermission):
		return "EACCES"
	}
	return "UNKNOWN"
}

func signalNamed(name string) syscall.Signal {
	return map[string]syscall.Signal{"SIGINT": syscall.SIGINT, "SIGKILL": syscall.SIGKILL, "SIGTERM": syscall.SIGTERM}[name]
}

func signalName(signal syscall.Signal) string {
	return map[syscall.Signal]string{syscall.SIGINT: "SIGINT", syscall.SIGKILL: "SIGKILL", syscall.SIGTERM: "SIGTERM"}[signal]
}

// kill ends the process whatever the signal, as Node does here, unless that is 0.
func kill(pid int, signal syscall.Signal) error {
	process, err := os.FindProcess(pid)
	if err != nil || signal == 0 {
		return err
	}
	return process.Kill()
}

func openConstants() []any { return nil }

func startProcess(plan spawnPlan, files []*os.File) (*os.Process, error) {
	path, err := exec.LookPath(plan.File)
	if err != nil {
		return nil, err
	}
	return os.StartProcess(path, plan.Args, &os.ProcAttr{Dir: plan.Cwd, Env: append([]string{}, plan.Env...), Files: files})
}
