//go:build !linux

package heap

func preparePages(int) {}

func hasHugePages() bool { return false }
