package main

import (
	"fmt"
	"log"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// A cost is what one whole process takes.
type cost struct {
	milliseconds, megabytes float64
}

func (c cost) String() string { return fmt.Sprintf("%9.1f ms %7.1f MB", c.milliseconds, c.megabytes) }

// against says how many times the time and the memory of other c takes.
func (c cost) against(other cost) string {
	return fmt.Sprintf("%6.2fx time %6.2fx memory", c.milliseconds/other.milliseconds, c.megabytes/other.megabytes)
}

func (b *bench) command(words ...string) *exec.Cmd {
	command := exec.Command(words[0], words[1:]...)
	command.Dir = b.scratch
	return command
}

// output runs a command that must succeed, and returns what it prints.
func (b *bench) output(words ...string) string {
	command, stderr := b.command(words...), &strings.Builder{}
	command.Stderr = stderr
	stdout, err := command.Output()
	if err != nil {
		log.Fatalf("%s: %v\n%s%s", strings.Join(words, " "), err, stdout, stderr)
	}
	return strings.TrimSpace(string(stdout))
}

// race runs the commands in turn, once to warm the disk's cache and then rounds times.
func (b *bench) race(rounds int, commands ...[]string) []cost {
	times, sizes := make([][]float64, len(commands)), make([][]float64, len(commands))
	for _, words := range commands {
		b.output(words...)
	}
	for range rounds {
		for i, words := range commands {
			command, start := b.command(words...), time.Now()
			check(command.Run())
			times[i] = append(times[i], millisecondsSince(start))
			sizes[i] = append(sizes[i], peakMegabytes(command.ProcessState))
		}
	}
	costs := make([]cost, len(commands))
	for i := range costs {
		costs[i] = cost{median(times[i]), median(sizes[i])}
	}
	return costs
}

func millisecondsSince(start time.Time) float64 { return time.Since(start).Seconds() * 1000 }

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func expectSame(what, got, want string) {
	if got != want {
		log.Fatalf("%s gives %s, not %s", what, got, want)
	}
}
