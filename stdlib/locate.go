package stdlib

import "strings"

// Locate returns the name and text of the file that holds one of the Forms, and the offset of the form's Name there.
func Locate(form Form) (file, text string, offset int) {
	entries, _ := files.ReadDir(".") // embedded files cannot fail to be read
	for _, entry := range entries {
		data, _ := files.ReadFile(entry.Name())
		words := form.Text[1:] // the bracket may stand before "variadic"
		if start := strings.Index(string(data), words); start >= 0 {
			return entry.Name(), string(data), start + strings.Index(words, form.Head+" ") + len(form.Head+" ")
		}
	}
	return "", "", 0
}
