package js

// Quote returns WTF-8 text as a string literal.
func Quote(text string) string {
	var p printer
	p.quoted(text)
	return string(p.out)
}
