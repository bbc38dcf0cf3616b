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
	Base Pos // the position of Text's first byte: 0, unless the file is part of a REPL's module

	indexOnce  sync.Once
	lineStarts []Pos
}

// Offset returns the place in Text that is nearest to pos.
func (f *File) Offset(pos Pos) Pos { return min(max(pos-f.Base, 0), Pos(len(f.Text))) }

// LineStarts returns the offset at which each line begins.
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
	pos = f.Offset(pos)
	starts := f.LineStarts()
	line = sort.Search(len(starts), func(i int) bool { return starts[i] > pos })
	return line, utf8.RuneCountInString(f.Text[starts[line-1]:pos]) + 1
}

// Line returns the text of a 1-based line, without its line end.
func (f *File) Line(line int) string {
	text, _, _ := strings.Cut(f.Text[f.LineStarts()[line-1]:], "\n")
	return text
}
