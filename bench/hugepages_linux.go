package main

import "golang.org/x/sys/unix"

// allowHugePages holds for every process that is started afterwards.
func allowHugePages(allow bool) {
	var disable uintptr
	if !allow {
		disable = 1
	}
	check(unix.Prctl(unix.PR_SET_THP_DISABLE, disable, 0, 0, 0))
}
