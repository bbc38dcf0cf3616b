package source

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io/fs"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/hqlc/hqlc/internal/vfs"
)

// MaxSize is the size in bytes of the largest source file.
const MaxSize = 64 << 20

const saveAsUTF8 = "save the file as UTF-8"

// ReadFile reads and decodes a source file. It refuses one that is too large without reading it.
func ReadFile(files vfs.FS, path string) (*File, *Diagnostic) {
	data, problem := ReadSaved(files, path)
	if problem != nil {
		return nil, problem
	}
	return Decode(path, data)
}

// ReadSaved is ReadFile without the decoding.
func ReadSaved(files vfs.FS, path string) ([]byte, *Diagnostic) {
	data, err := files.ReadFile(path, MaxSize)
	if errors.Is(err, vfs.ErrTooLarge) {
		return nil, tooLarge(path)
	} else if err != nil {
		return nil, unreadable(path, err)
	}
	return data, nil
}

// Decode turns the bytes of a source file, in UTF-8 or UTF-16 and with any kind of line end,
// into a File. An error has its File set, so that it can be shown.
func Decode(path string, data []byte) (*File, *Diagnostic) {
	if len(data) > MaxSize {
		return nil, tooLarge(path)
	}
	if bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")) {
		return nil, undecodable(path, "", "", "the file is in UTF-32, which is not supported")
	}
	if order := utf16Order(data); order != nil {
		return decodeUTF16(path, data, order)
	}
	text := string(data)
	if !utf8.ValidString(text) {
		return nil, invalidUTF8(path, text)
	}
	return &File{Path: path, Text: normalize(text)}, nil
}

// normalize drops a byte-order mark and turns every line end into "\n".
func normalize(text string) string {
	text = strings.TrimPrefix(text, "\uFEFF")
	if strings.IndexByte(text, '\r') < 0 {
		return text
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// utf16Order returns the byte order of data if it is UTF-16, and otherwise nil. With no
// byte-order mark, the sign is that a program starts with an ASCII character, half of which is zero.
func utf16Order(data []byte) binary.ByteOrder {
	switch {
	case len(data) < 2:
		return nil
	case data[0] == 0xFF && data[1] == 0xFE, data[0] != 0 && data[1] == 0:
		return binary.LittleEndian
	case data[0] == 0xFE && data[1] == 0xFF, data[0] == 0 && data[1] != 0:
		return binary.BigEndian
	}
	return nil
}

func decodeUTF16(path string, data []byte, order binary.ByteOrder) (*File, *Diagnostic) {
	text := make([]byte, 0, len(data)/2)
	for ; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			var low rune
			if len(data) >= 4 {
				data = data[2:]
				low = rune(order.Uint16(data))
			}
			if r = utf16.DecodeRune(r, low); r == utf8.RuneError {
				return nil, undecodable(path, string(text), "\uFFFD", "invalid UTF-16: half of a surrogate pair stands alone")
			}
		}
		text = utf8.AppendRune(text, r)
	}
	if len(data) > 0 {
		return nil, undecodable(path, string(text), "\uFFFD", "invalid UTF-16: the file ends in the middle of a character")
	}
	return &File{Path: path, Text: normalize(string(text))}, nil
}

func invalidUTF8(path, text string) *Diagnostic {
	at := 0
	for {
		r, size := utf8.DecodeRuneInString(text[at:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		at += size
	}
	rest := strings.ToValidUTF8(text[at:min(at+maxFrameWidth, len(text))], "\uFFFD")
	return undecodable(path, text[:at], rest, "invalid UTF-8: byte 0x%02X is not part of a character", text[at]).
		WithHint("the file may be in Latin-1 or Windows-1252; " + saveAsUTF8)
}

// undecodable returns an error at the place between the text before and after it.
func undecodable(path, before, after, format string, args ...any) *Diagnostic {
	before = normalize(before)
	d := BadEncoding.Errorf(Pos(len(before)), format, args...).WithHint(saveAsUTF8)
	d.File = &File{Path: path, Text: before + normalize(after)}
	return d
}

func tooLarge(path string) *Diagnostic {
	return fileError(LimitExceeded, path, "the file is larger than the limit of %d MiB", MaxSize>>20)
}

func unreadable(path string, err error) *Diagnostic {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fileError(UnreadableFile, path, "cannot read the file: %v", err)
}

func fileError(code Code, path, format string, args ...any) *Diagnostic {
	d := code.Errorf(Pos(0), format, args...)
	d.File = &File{Path: path}
	return d
}
