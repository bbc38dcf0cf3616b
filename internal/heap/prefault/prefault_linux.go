package prefault

import (
	"runtime"
	"runtime/metrics"
	"syscall"
	"time"
	"unsafe"
)

const (
	step     = 128 << 10
	lead     = 2 << 20 // enough for a nap, which Go rounds up to a millisecond
	nap      = 200 * time.Microsecond
	patience = 100 * time.Millisecond

	hugePage          = 2 << 20
	madvPopulateWrite = 23 // since Linux 5.14
)

var edge []byte // global, so that it is allocated in the heap, and large, so that it is at the end

func init() {
	if runtime.GOMAXPROCS(0) > 1 {
		go keepAhead()
	}
}

// keepAhead maps pages a little before the heap reaches them, until that stops growing or is first collected.
func keepAhead() {
	g := newGauge()
	edge = make([]byte, 40<<10)
	next := uintptr(unsafe.Pointer(&edge[0])) &^ uintptr(syscall.Getpagesize()-1)
	size, collected := g.read()
	start := next - size
	for busy := time.Now(); !collected && time.Since(busy) < patience; size, collected = g.read() {
		if next < start+size+lead && populate(next) {
			next, busy = next+step, time.Now()
		} else {
			time.Sleep(nap)
		}
	}
}

// A gauge has the number of collections, and then the parts of the address space that the heap has put to use.
type gauge []metrics.Sample

func newGauge() gauge {
	g := gauge{{Name: "/gc/cycles/total:gc-cycles"}}
	for _, class := range []string{"objects", "unused", "free", "stacks"} {
		g = append(g, metrics.Sample{Name: "/memory/classes/heap/" + class + ":bytes"})
	}
	metrics.Read(g) // the first time allocates
	return g
}

func (g gauge) read() (size uintptr, collected bool) {
	metrics.Read(g)
	for _, class := range g[1:] {
		size += uintptr(class.Value.Uint64())
	}
	return size, g[0].Value.Uint64() > 0
}

// populate maps a step of pages, and changes nothing that they hold. It fails on address space that Go has yet to take.
//
//go:norace
func populate(address uintptr) bool {
	if boundary := (address + step - 1) &^ (hugePage - 1); boundary >= address {
		advise(boundary, hugePage, syscall.MADV_HUGEPAGE) // which the system may decline
	}
	if !advise(address, step, madvPopulateWrite) {
		return false
	}
	// An x86 hypervisor that shadows the page tables takes a fault of its own, at the first access. The heap
	// there lies far from all other memory, and Go never unmaps it, so a page that was just mapped can be read.
	// The value is not used, so it does not matter who is writing it.
	for at := address; runtime.GOARCH == "amd64" && at < address+step; at += uintptr(syscall.Getpagesize()) {
		runtime.KeepAlive(**(**byte)(unsafe.Pointer(&at)))
	}
	return true
}

func advise(address, length, advice uintptr) (taken bool) {
	_, _, err := syscall.Syscall(syscall.SYS_MADVISE, address, length, advice)
	return err == 0
}
