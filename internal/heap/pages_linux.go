package heap

import (
	"bytes"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	_ "github.com/hqlc/hqlc/internal/heap/hugepage" // for the pages that come before any Expect
)

// preparePages makes the next size bytes of the heap cheaper to touch.
func preparePages(size int) {
	// Advice does not stick to address space that the runtime has yet to map. A block that is
	// freed untouched takes no memory, and leaves its space mapped for what is allocated next.
	debug.SetGCPercent(-1)
	start := uintptr(unsafe.Pointer(unsafe.SliceData(make([]byte, size)))) &^ uintptr(unix.Getpagesize()-1)
	collectNow()
	advise(start, size, unix.MADV_HUGEPAGE)
	if runtime.GOMAXPROCS(0) > 1 {
		go faultAhead(start, size)
	}
}

func hasHugePages() bool {
	disabled, _ := unix.PrctlRetInt(unix.PR_GET_THP_DISABLE, 0, 0, 0, 0)
	setting, err := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	return disabled == 0 && err == nil && !bytes.Contains(setting, []byte("[never]"))
}

// faultAhead maps pages a little before the heap reaches them, until that stops growing.
func faultAhead(start uintptr, size int) {
	const (
		step, lead = 256 << 10, 1 << 20
		nap        = 200 * time.Microsecond
		mostNaps   = 200
	)
	objects := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	inUse := func() int {
		metrics.Read(objects)
		return int(objects[0].Value.Uint64())
	}
	before := inUse()
	for mapped, naps := 0, 0; mapped+step <= size && naps < mostNaps; {
		if mapped > inUse()-before+lead {
			time.Sleep(nap)
			naps++
		} else if advise(start+uintptr(mapped), step, unix.MADV_POPULATE_WRITE) {
			mapped, naps = mapped+step, 0
		} else {
			return // before Linux 5.14
		}
	}
}

// advise never changes what memory holds, so it does not matter if the kernel declines.
func advise(address uintptr, length int, advice uintptr) (taken bool) {
	_, _, err := unix.Syscall(unix.SYS_MADVISE, address, uintptr(length), advice)
	return err == 0
}
