// Package prefault, on being linked, has a spare core take the page faults of the growing heap. It does so on Linux only.
//
// In a virtual machine those faults can be half of a build. The package is apart from heap so that it imports
// next to nothing: Go then starts it before the large dependencies, whose set-up is most of what a short run allocates.
package prefault
