package hugepage

import (
	"syscall"
	"unsafe"
)

const (
	pageSize     = 2 << 20
	madvCollapse = 25 // since Linux 6.1
)

var probe *[16]uintptr // global, so that it is allocated in the heap

// The heap's first pages are in use before any code of ours runs, so they must be collapsed.
func init() {
	probe = new([16]uintptr)
	page := uintptr(unsafe.Pointer(probe)) &^ (pageSize - 1)
	advise(page&^(2*pageSize-1), 2*pageSize, syscall.MADV_HUGEPAGE) // Go maps its heap 4 MiB at a time
	advise(page, pageSize, madvCollapse)
}

// advise never changes what memory holds, so it does not matter if the kernel declines.
func advise(address, length, advice uintptr) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, address, length, advice)
}
