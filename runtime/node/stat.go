package node

import (
	"io/fs"
	"reflect"
	"time"

	"github.com/dop251/goja"
)

// describeFile returns the numbers of a Stats. A time is its seconds and its nanoseconds.
// The system's record is read by name, as each has its own types, and Windows has few of the fields.
func (h *Host) describeFile(info fs.FileInfo, born time.Time) *goja.Object {
	system := reflect.Indirect(reflect.ValueOf(info.Sys()))
	number := func(name string) any {
		if field := system.FieldByName(name); field.IsValid() {
			return field.Convert(reflect.TypeFor[uint64]()).Uint()
		}
		return 0
	}
	moment := func(usual time.Time, names ...string) time.Time {
		for _, name := range names {
			if field := system.FieldByName(name); field.IsValid() {
				return time.Unix(field.FieldByName("Sec").Int(), field.FieldByName("Nsec").Int())
			}
		}
		return usual
	}
	pair := func(t time.Time) *goja.Object { return h.engine.VM.NewArray(t.Unix(), t.Nanosecond()) }
	changed := moment(info.ModTime(), "Ctim", "Ctimespec")
	if born.IsZero() {
		born = moment(changed, "Birthtimespec")
	}
	return h.record(
		"numbers", h.record("dev", number("Dev"), "mode", unixMode(info.Mode()), "nlink", number("Nlink"), "uid", number("Uid"), "gid", number("Gid"),
			"rdev", number("Rdev"), "blksize", number("Blksize"), "ino", number("Ino"), "size", info.Size(), "blocks", number("Blocks")),
		"times", h.record("atime", pair(moment(info.ModTime(), "Atim", "Atimespec")), "mtime", pair(info.ModTime()), "ctime", pair(changed), "birthtime", pair(born)),
	)
}

// specialBits pairs Unix's bits above the permissions with Go's.
var specialBits = [...]struct {
	unix uint32
	mode fs.FileMode
}{{0o4000, fs.ModeSetuid}, {0o2000, fs.ModeSetgid}, {0o1000, fs.ModeSticky}}

func goMode(unix uint32) fs.FileMode {
	mode := fs.FileMode(unix).Perm()
	for _, bit := range specialBits {
		if unix&bit.unix != 0 {
			mode |= bit.mode
		}
	}
	return mode
}

func unixMode(mode fs.FileMode) uint32 {
	kind := uint32(0o100000)
	switch {
	case mode.IsDir():
		kind = 0o040000
	case mode&fs.ModeSymlink != 0:
		kind = 0o120000
	case mode&fs.ModeNamedPipe != 0:
		kind = 0o010000
	case mode&fs.ModeSocket != 0:
		kind = 0o140000
	case mode&fs.ModeCharDevice != 0:
		kind = 0o020000
	case mode&fs.ModeDevice != 0:
		kind = 0o060000
	}
	for _, bit := range specialBits {
		if mode&bit.mode != 0 {
			kind |= bit.unix
		}
	}
	return kind | uint32(mode.Perm())
}
