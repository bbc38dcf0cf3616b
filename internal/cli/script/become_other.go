//go:build !unix

package script

import (
	"os"
	"os/exec"
	"os/signal"
)

// become cannot replace this process, so it leaves Ctrl-C to the command, which shares the console.
func become(*exec.Cmd) error {
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	return nil
}
