package lsp

import (
	"net/url"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// An encoding is the unit in which the client counts the characters of a line.
type encoding string

const (
	inUTF8  encoding = "utf-8"
	inUTF16 encoding = "utf-16"
	inUTF32 encoding = "utf-32"
)

// chooseEncoding returns the first of the client's that the server knows.
func chooseEncoding(offered []string) encoding {
	for _, name := range offered {
		if slices.Contains([]encoding{inUTF8, inUTF16, inUTF32}, encoding(name)) {
			return encoding(name)
		}
	}
	return inUTF16
}

func (e encoding) runeWidth(r rune) int {
	switch e {
	case inUTF8:
		return utf8.RuneLen(r)
	case inUTF16:
		return utf16.RuneLen(r)
	}
	return 1
}

func (e encoding) width(text string) (units int) {
	for _, r := range text {
		units += e.runeWidth(r)
	}
	return units
}

// advance returns how many bytes of text make up that many units, stopping at the end of the line.
func (e encoding) advance(text string, units int) int {
	for at, r := range text {
		if units -= e.runeWidth(r); units < 0 || r == '\n' || r == '\r' {
			return at
		}
	}
	return len(text)
}

// offset returns where a position is in text as the editor holds it, with any of the three line ends.
func (e encoding) offset(text string, p position) (at int) {
	for range p.Line {
		end := strings.IndexAny(text[at:], "\r\n")
		if end < 0 {
			return len(text)
		}
		if at += end + 1; strings.HasPrefix(text[at-1:], "\r\n") {
			at++
		}
	}
	return at + e.advance(text[at:], p.Character)
}

// pathOf returns the path that a URI names, or "" if it is not a file's.
func pathOf(uri string) string {
	parsed, err := url.Parse(uri)
	if err != nil || parsed.Scheme != "file" || parsed.Path == "" {
		return ""
	}
	path := parsed.Path
	switch {
	case runtime.GOOS != "windows":
	case parsed.Host != "":
		path = "//" + parsed.Host + path
	default:
		path = strings.TrimPrefix(path, "/") // before the drive
	}
	return filepath.Clean(filepath.FromSlash(path))
}

func uriOf(path string) string {
	uri := url.URL{Scheme: "file", Path: filepath.ToSlash(path)}
	if share, ok := strings.CutPrefix(uri.Path, "//"); ok {
		uri.Host, uri.Path, _ = strings.Cut(share, "/")
	}
	uri.Path = "/" + strings.TrimPrefix(uri.Path, "/")
	return uri.String()
}
