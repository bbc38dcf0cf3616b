// Package tests checks the compiler from end to end, through its command line.
//
// Each archive in testdata/cases holds programs. NAME.hql, or NAME/main.hql with the files
// beside it, comes with one of:
//
//	NAME.out  what it prints
//	NAME.err  the LINE:COL of its compile error, and on any further lines,
//	          text that the diagnostics must contain
//
// These programs, those in examples, and those in the manual all run four ways: on goja and
// on Node, each with and without -O. The files in testdata/snapshots pin the generated
// JavaScript itself, and "go test ./tests -update" rewrites them.
package tests
