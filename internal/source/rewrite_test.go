package source

import (
	"encoding/binary"
	"testing"
)

func TestRewriteKeepsHowAFileIsSaved(t *testing.T) {
	// The decoded text is "(é😀\n b\n c)".
	edits := []Edit{{Pos: 9, End: 10, Text: "x\ny"}, {Pos: 13, End: 13, Text: "!"}}
	for name, c := range map[string]struct{ saved, want string }{
		"LF":    {"(é😀\n b\n c)", "(é😀\n x\ny\n c!)"},
		"CRLF":  {"\uFEFF(é😀\r\n b\r\n c)", "\uFEFF(é😀\r\n x\r\ny\r\n c!)"},
		"mixed": {"(é😀\r b\r\n c)", "(é😀\r x\ry\r\n c!)"},
	} {
		if got := string(Rewrite([]byte(c.saved), edits)); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			if got := fromUTF16(Rewrite(toUTF16(c.saved, order), edits), order); got != c.want {
				t.Errorf("%s in UTF-16, %v: got %q, want %q", name, order, got, c.want)
			}
		}
	}
}
