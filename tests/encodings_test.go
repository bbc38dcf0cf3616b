package tests

import (
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// TestSourceAsPeopleSaveIt checks that how a file was saved changes neither what it prints
// nor where its errors are.
func TestSourceAsPeopleSaveIt(t *testing.T) {
	const (
		good   = "#!/usr/bin/env hqlc\n; größe\n(let é \"a\nb\")\n(print (JSON.stringify [é `😀\n${é.length}`]))\n"
		output = `["a\nb","😀\n3"]`
		bad    = "(print 1)\n(print \"😀\" [1))\n"
	)
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) func(string) string {
		return func(text string) string {
			encoded, err := unicode.UTF16(order, mark).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
			if err != nil {
				t.Fatal(err)
			}
			return encoded
		}
	}
	var programs []program
	for name, save := range map[string]func(string) string{
		"clean":              func(text string) string { return text },
		"byte-order mark":    func(text string) string { return "\uFEFF" + text },
		"CRLF":               strings.NewReplacer("\n", "\r\n").Replace,
		"CR":                 strings.NewReplacer("\n", "\r").Replace,
		"no-break spaces":    strings.NewReplacer(" ", "\u00A0").Replace,
		"no final newline":   strings.TrimSpace,
		"UTF-16LE":           utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":           utf16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE, unmarked": utf16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		folder := filepath.Join(t.TempDir(), "mes données")
		goodPath, badPath := filepath.Join(folder, "déjà vu.hql"), filepath.Join(folder, "raté.hql")
		writeFile(t, goodPath, save(good))
		writeFile(t, badPath, save(bad))
		programs = append(programs, program{name, goodPath, output})
		t.Run("refused/"+name, func(t *testing.T) { checkRefused(t, badPath, "2:14") })
	}
	empty := filepath.Join(t.TempDir(), "empty.hql")
	writeFile(t, empty, "")
	checkPrograms(t, append(programs, program{"empty", empty, ""}))
}

func TestLegacyEncodingIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "latin1.hql")
	writeFile(t, path, "(print 1)\r\n(print \"caf\xE9\")\r\n")
	checkRefused(t, path, "2:12\ninvalid UTF-8\nsave the file as UTF-8")
}
