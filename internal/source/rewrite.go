package source

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
)

// Rewrite applies edits to a file as it is saved. Their positions are those of its decoded text,
// in order and not overlapping. The encoding, any byte-order mark and every line end outside the
// edits stay as they are, and a new line end is like the file's first.
func Rewrite(saved []byte, edits []Edit) []byte {
	order := utf16Order(saved)
	text := string(saved)
	if order != nil {
		text = fromUTF16(saved, order)
	}
	var out bytes.Buffer
	out.Grow(len(text) + len(text)/2)
	lineEnd := firstLineEnd(text)
	if rest, marked := strings.CutPrefix(text, "\uFEFF"); marked {
		out.WriteString("\uFEFF")
		text = rest
	}
	var pos Pos
	advance := func(to Pos) (passed string) {
		n := 0
		for ; pos < to && n < len(text); pos, n = pos+1, n+1 {
			if strings.HasPrefix(text[n:], "\r\n") {
				n++
			}
		}
		passed, text = text[:n], text[n:]
		return passed
	}
	for _, edit := range edits {
		out.WriteString(advance(edit.Pos))
		out.WriteString(strings.ReplaceAll(edit.Text, "\n", lineEnd))
		advance(edit.End)
	}
	out.WriteString(text)
	if order != nil {
		return toUTF16(out.String(), order)
	}
	return out.Bytes()
}

func firstLineEnd(text string) string {
	switch at := strings.IndexAny(text, "\r\n"); {
	case at < 0:
		return "\n"
	case strings.HasPrefix(text[at:], "\r\n"):
		return "\r\n"
	default:
		return text[at : at+1]
	}
}

func fromUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}

func toUTF16(text string, order binary.ByteOrder) []byte {
	var data bytes.Buffer
	_ = binary.Write(&data, order, utf16.Encode([]rune(text))) // a Buffer takes all
	return data.Bytes()
}
