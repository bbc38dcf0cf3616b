package node

import (
	"time"

	"golang.org/x/sys/unix"
)

// birthTime gives the zero time if the file system keeps none.
func birthTime(path string, follow bool) time.Time {
	flags := unix.AT_SYMLINK_NOFOLLOW
	if follow {
		flags = 0
	}
	var facts unix.Statx_t
	if unix.Statx(unix.AT_FDCWD, path, flags, unix.STATX_BTIME, &facts) != nil || facts.Mask&unix.STATX_BTIME == 0 {
		return time.Time{}
	}
	return time.Unix(facts.Btime.Sec, int64(facts.Btime.Nsec))
}
