//go:build !linux

package main

func allowHugePages(bool) {}
