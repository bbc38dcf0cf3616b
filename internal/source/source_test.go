package source

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/vfs"
	"unicode/utf16"
)

func inUTF16(order binary.AppendByteOrder, text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestDecodeGivesTheSameTextHoweverItWasSaved(t *testing.T) {
	const want = "(print \"é\n😀\")\n"
	for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
		for _, mark := range []string{"", "\uFEFF"} {
			text := mark + strings.ReplaceAll(want, "\n", lineEnd)
			for _, data := range []string{text, inUTF16(binary.LittleEndian, text), inUTF16(binary.BigEndian, text)} {
				if file, err := Decode("a.hql", []byte(data)); err != nil || file.Text != want {
					t.Errorf("Decode(%q) = %v, %v", data, file, err)
				}
			}
		}
	}
}

func TestDecodeErrors(t *testing.T) {
	for data, want := range map[string]string{
		"\uFEFFa\r\né caf\xE9 b":        "a.hql:2:6: error: invalid UTF-8: byte 0xE9",
		"\xFF\xFEa\x00\x00\xD8b\x00":    "a.hql:1:2: error: invalid UTF-16: half of a surrogate pair",
		"\xFF\xFEa\x00b":                "a.hql:1:2: error: invalid UTF-16: the file ends",
		"\xFF\xFE\x00\x00a\x00\x00\x00": "a.hql:1:1: error: the file is in UTF-32",
	} {
		if _, err := Decode("a.hql", []byte(data)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("Decode(%q): got %v, want %s", data, err, want)
		}
	}
}

func TestReadFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a é.hql")
	if _, err := ReadFile(vfs.Disk, path); err == nil || !strings.HasPrefix(err.Error(), path+":1:1: error: cannot read the file: ") {
		t.Errorf("a missing file gave %v", err)
	}
	if err := os.WriteFile(path, []byte("a\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if file, err := ReadFile(vfs.Disk, path); err != nil || file.Text != "a\n" {
		t.Errorf("got %v, %v", file, err)
	}
	if err := os.Truncate(path, MaxSize+1); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadFile(vfs.Disk, path); err == nil || err.Error() != path+":1:1: error: the file is larger than the limit of 64 MiB" {
		t.Errorf("a large file gave %v", err)
	}
}

func TestFrame(t *testing.T) {
	long := strings.Repeat("x ", 500)
	for _, c := range []struct{ marked, line, caret string }{
		{"(f §größe§)", "(f größe)", "   ^~~~~"},
		{"§(print 1\n 2)§", "(print 1", "^~~~~~~~"},
		{"\t(日本 e\u0301\t§\"a b\"§)", "    (日本 e\u0301 \"a b\")", "            ^~~~~"},
		{"\x1b[2J\u202E §]§", "␛[2J\uFFFD ]", "      ^"},
		{"(a§§", "(a", "  ^"},
		{long + "§y§ " + long, "..." + long[:80] + "y " + long[:38] + "...", strings.Repeat(" ", 83) + "^"},
	} {
		file := &File{Text: strings.Replace(c.marked, "§", "", 2)}
		span := Span{Pos(strings.Index(c.marked, "§")), Pos(strings.LastIndex(c.marked, "§") - len("§"))}
		want := "  1 | " + c.line + "\n    | " + c.caret + "\n"
		var r renderer
		r.frame(file, span, red)
		if got := r.out.String(); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}

func TestRender(t *testing.T) {
	d := MalformedForm.Errorf(Span{7, 9}, "bad \x07").WithHint("mend it").WithNote(Pos(1), "see here")
	d.Notes = append(d.Notes, Note{Message: "and this"})
	d.File = &File{Path: "a.hql", Text: "(a)\n(b cc)"}
	const want = `a.hql:2:4: error: bad ␇
  2 | (b cc)
    |    ^~
  hint: mend it
a.hql:1:2: note: see here
  1 | (a)
    |  ^
  note: and this
`
	if got := Render(d, false); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if got := Render(d, true); !strings.Contains(got, "\x1b[1;31merror: \x1b[0m") {
		t.Errorf("no red in %q", got)
	}
}
