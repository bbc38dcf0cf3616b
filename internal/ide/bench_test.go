package ide

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// BenchmarkEdit is for profiling the check of 10,000 lines after an edit. The figures to publish come from bench.
func BenchmarkEdit(b *testing.B) {
	unit, err := os.ReadFile("../../bench/workload/unit.hql.txt")
	if err != nil {
		b.Fatal(err)
	}
	var text strings.Builder
	for n := range 400 {
		text.WriteString(strings.ReplaceAll(string(unit), "@", strconv.Itoa(n)))
	}
	workspace, path := NewWorkspace(b.Context(), io.Discard), filepath.Join(b.TempDir(), "main.hql")
	b.ReportAllocs()
	for edit := 0; b.Loop(); edit++ {
		workspace.Edit(path, fmt.Sprint(text.String(), edit))
		snapshot := workspace.Snapshot()
		if _, err := snapshot.Diagnostics(b.Context(), path); err != nil {
			b.Fatal(err)
		}
		snapshot.Release()
	}
}
