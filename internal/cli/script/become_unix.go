//go:build unix

package script

import (
	"os/exec"
	"syscall"
)

// become replaces this process with command, and so returns only an error.
func become(command *exec.Cmd) error { return syscall.Exec(command.Path, command.Args, command.Env) }
