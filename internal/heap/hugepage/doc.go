// Package hugepage asks the kernel to back Go's heap with huge pages.
//
// It is apart from package heap so that it imports next to nothing. Go then initialises it
// before the large dependencies, whose own initialisation is most of a short run's allocation.
package hugepage
