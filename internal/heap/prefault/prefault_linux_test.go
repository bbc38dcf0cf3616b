package prefault

import (
	"bytes"
	"syscall"
	"testing"
	"unsafe"
)

func TestPopulateKeepsContentAndStopsAtUnmappedSpace(t *testing.T) {
	memory, err := syscall.Mmap(-1, 0, 2*step, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = syscall.Munmap(memory) }()
	copy(memory[step/2:], "kept")
	want, start := bytes.Clone(memory[:step]), uintptr(unsafe.Pointer(&memory[0]))
	if !populate(start) {
		t.Skip("this kernel cannot populate pages")
	}
	if !bytes.Equal(memory[:step], want) {
		t.Error("the content changed")
	}
	if err := syscall.Mprotect(memory[step:], syscall.PROT_NONE); err != nil { // as Go reserves its heap
		t.Fatal(err)
	}
	if populate(start + step/2) {
		t.Error("it went on into reserved space")
	}
}
