package main

import "golang.org/x/sys/unix"

// disableHugePages holds for every process that is started afterwards.
func disableHugePages() { check(unix.Prctl(unix.PR_SET_THP_DISABLE, 1, 0, 0, 0)) }
