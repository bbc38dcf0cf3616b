// Package hugepage asks Linux, on being linked, to back the start of Go's heap with huge pages.
//
// It is apart from package heap so that it imports next to nothing. Go then initialises it
// before the large dependencies, whose own initialisation is most of a short run's allocation.
package hugepage
