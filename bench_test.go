package hqlc_test

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/hqlc/hqlc"
)

// BenchmarkCompile is for profiling the 10,000-line workload. The figures to publish come from bench.
func BenchmarkCompile(b *testing.B) {
	unit, err := os.ReadFile("bench/workload/unit.hql.txt")
	if err != nil {
		b.Fatal(err)
	}
	var text []byte
	for n := range 400 {
		text = append(text, strings.ReplaceAll(string(unit), "@", strconv.Itoa(n))...)
	}
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := hqlc.Compile("main.hql", text, hqlc.Options{Optimize: true, SourceMap: true}); err != nil {
			b.Fatal(err)
		}
	}
}
