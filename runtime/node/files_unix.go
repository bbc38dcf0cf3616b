//go:build unix

package node

import (
	"cmp"
	"syscall"

	"golang.org/x/sys/unix"
)

func access(path string, mode uint32) error { return unix.Access(path, mode) }

func errnoName(errno syscall.Errno) string { return cmp.Or(unix.ErrnoName(errno), "UNKNOWN") }
