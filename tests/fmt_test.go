package tests

import (
	"encoding/binary"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"
)

func TestFormattingKeepsTheEncodingAndLineEnds(t *testing.T) {
	const untidy, tidy = "; größe\n(print   \"a\n b\"\n1\n)", "; größe\n(print \"a\n b\"\n       1)\n"
	for name, save := range map[string]func(string) string{
		"CRLF":            func(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") },
		"CR":              func(text string) string { return strings.ReplaceAll(text, "\n", "\r") },
		"mixed":           func(text string) string { return strings.Replace(text, "\"\n", "\"\r\n", 1) },
		"byte-order mark": func(text string) string { return "\uFEFF" + text },
		"UTF-16": func(text string) string {
			data, _ := binary.Append(nil, binary.BigEndian, utf16.Encode([]rune("\uFEFF"+text)))
			return string(data)
		},
	} {
		path := filepath.Join(t.TempDir(), "a.hql")
		writeFile(t, path, save(untidy))
		if r := runHqlc("fmt", path); r.status != 0 || readFile(t, path) != save(tidy) {
			t.Errorf("%s: got %q, want %q\n%s", name, readFile(t, path), save(tidy), r.stderr)
		}
	}
}

func TestFormattingKeepsTheCompiledOutput(t *testing.T) {
	for _, example := range glob(t, "testdata/snapshots/*.hql") {
		path := filepath.Join(t.TempDir(), "a.hql")
		writeFile(t, path, regexp.MustCompile(`(?m)^ *\(`).ReplaceAllString(readFile(t, example), "\t(  "))
		untidy, before := readFile(t, path), runHqlc("build", path)
		if r := runHqlc("fmt", path); r.status != 0 || readFile(t, path) == untidy {
			t.Fatalf("%s was not formatted\n%s", example, r.stderr)
		}
		if after := runHqlc("build", path); before.status != 0 || after.stdout != before.stdout {
			t.Errorf("%s compiled to\n%s%s\nand now to\n%s", example, before.stdout, before.stderr, after.stdout)
		}
	}
}
