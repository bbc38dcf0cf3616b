package repl

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A transcript is the text of all the inputs so far. The zero value is empty.
type transcript struct {
	whole  *source.File
	loaded []*source.File // the parts that came from files
	last   source.Pos     // where the latest input starts
}

// read adds an input, and returns its forms with their positions in the whole.
func (t *transcript) read(input *source.File) *reader.Tree {
	before, text := "", input.Text
	if t.whole != nil {
		before = t.whole.Text
	}
	t.whole = &source.File{Path: fileName, Text: before + strings.TrimSuffix(text, "\n") + "\n"}
	t.last = source.Pos(len(before))
	if input.Path != fileName {
		t.loaded = append(t.loaded, &source.File{Path: input.Path, Text: text, Base: t.last})
	}
	if strings.HasPrefix(text, "#!") { // the reader skips that line only at the very start
		text = ";" + text[1:]
	}
	// Line ends stand for the earlier inputs, as spaces would indent the first line.
	return reader.Parse(strings.Repeat("\n", len(before))+text, reader.Options{})
}

// latest returns the file that holds the latest input.
func (t *transcript) latest() *source.File { return t.fileAt(t.whole, t.last) }

// fileAt returns the loaded file that a position in file comes from, or else file.
func (t *transcript) fileAt(file *source.File, pos source.Pos) *source.File {
	if file == nil || file != t.whole {
		return file
	}
	for _, part := range t.loaded {
		if part.Base <= pos && pos < part.Base+source.Pos(len(part.Text)) {
			return part
		}
	}
	return file
}

// place returns d with each of its places in the file where the user wrote it.
func (t *transcript) place(d *source.Diagnostic) *source.Diagnostic {
	placed := *d
	placed.File, placed.Notes = t.fileAt(d.File, d.Pos), slices.Clone(d.Notes)
	for i, note := range placed.Notes {
		placed.Notes[i].File = t.fileAt(cmp.Or(note.File, d.File), note.Pos)
	}
	return &placed
}
