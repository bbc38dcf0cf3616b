//go:build !linux

package hugepage

// Available reports whether Advise can have any effect.
const Available = false

// Advise asks for huge pages behind a block.
func Advise([]byte) {}
