package cli

import (
	"cmp"
	"slices"

	"github.com/hqlc/hqlc/internal/build/output"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
)

// maxFixRounds bounds the rounds in which one fix may make way for, or uncover, another.
const maxFixRounds = 16

// fixFiles applies the fixes of the named files. The files that they import are left alone.
func fixFiles(compiler *driver.Compiler, names []string) error {
	for range maxFixRounds {
		var files []output.File
		build := compiler.Begin()
		for _, m := range build.OpenAll(names) {
			edits := compatibleEdits(m.File(), findingsOf(m))
			if edits == nil {
				continue
			}
			saved, err := build.Files().ReadFile(m.Path, source.MaxSize)
			if err != nil {
				return err
			}
			// A file that has just been saved again gets its turn in the next round.
			if now, _ := source.Decode(m.Name, saved); now != nil && now.Text == m.File().Text {
				files = append(files, output.File{Path: m.Name, Content: string(source.Rewrite(saved, edits))})
			}
		}
		if files == nil {
			break
		}
		if err := output.Write(files, nil); err != nil {
			return err
		}
	}
	return nil
}

// compatibleEdits returns, in order, the edits of those fixes in file that do not overlap an earlier one.
func compatibleEdits(file *source.File, diagnostics []*source.Diagnostic) (edits []source.Edit) {
	overlaps := func(e source.Edit) bool {
		return slices.ContainsFunc(edits, func(taken source.Edit) bool {
			return e.Pos == taken.Pos || e.Pos < taken.End && taken.Pos < e.End
		})
	}
	for _, d := range diagnostics {
		if d.Fix != nil && d.File == file && !slices.ContainsFunc(d.Fix.Edits, overlaps) {
			edits = append(edits, d.Fix.Edits...)
		}
	}
	slices.SortFunc(edits, func(a, b source.Edit) int { return cmp.Compare(a.Pos, b.Pos) })
	return edits
}
