// Package source holds source text, positions in it, and diagnostics about it.
//
// A position is a byte offset into a file's decoded text. Lines and columns are
// worked out only when someone asks, in the unit that they need.
package source

import (
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
)

// Pos is a byte offset into the text of a File.
type Pos int32

// A File is decoded source text: UTF-8, no byte-order mark, "\n" line ends.
type File struct {
	Path string // as the user gave it
	Text string

	indexOnce  sync.Once
	lineStarts []Pos
}

// LineStarts returns the position at which each line begins.
func (f *File) LineStarts() []Pos {
	f.indexOnce.Do(func() {
		f.lineStarts = make([]Pos, 1, strings.Count(f.Text, "\n")+1)
		for at := 0; ; {
			length := strings.IndexByte(f.Text[at:], '\n')
			if length < 0 {
				return
			}
			at += length + 1
			f.lineStarts = append(f.lineStarts, Pos(at))
		}
	})
	return f.lineStarts
}

// Position returns the 1-based line and column of pos. Columns count code points.
func (f *File) Position(pos Pos) (line, column int) {
	pos = min(max(pos, 0), Pos(len(f.Text)))
	starts := f.LineStarts()
	line = sort.Search(len(starts), func(i int) bool { return starts[i] > pos })
	return line, utf8.RuneCountInString(f.Text[starts[line-1]:pos]) + 1
}

// Line returns the text of a 1-based line, without its line end.
func (f *File) Line(line int) string {
	text, _, _ := strings.Cut(f.Text[f.LineStarts()[line-1]:], "\n")
	return text
}
