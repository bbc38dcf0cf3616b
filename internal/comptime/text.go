package comptime

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/dop251/goja"
)

// Forms hold strings in WTF-8, which unlike UTF-8 can carry JavaScript's lone surrogates.

func (e *engine) stringValue(text string) goja.Value {
	if utf8.ValidString(text) {
		return e.vm.ToValue(text)
	}
	var units []uint16
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if size == 1 && len(text) >= 3 && text[0] == 0xED {
			units, size = append(units, 0xD000|uint16(text[1]&0x3F)<<6|uint16(text[2]&0x3F)), 3
		} else {
			units = utf16.AppendRune(units, r)
		}
		text = text[size:]
	}
	return goja.StringFromUTF16(units)
}

func text(value goja.Value) string {
	lossy := value.String()
	s, isString := value.(goja.String)
	if !isString || !strings.ContainsRune(lossy, utf8.RuneError) {
		return lossy
	}
	var exact []byte
	for i := 0; i < s.Length(); i++ {
		r := rune(s.CharAt(i))
		if i+1 < s.Length() {
			if pair := utf16.DecodeRune(r, rune(s.CharAt(i+1))); pair != utf8.RuneError {
				r = pair
				i++
			}
		}
		if utf16.IsSurrogate(r) {
			exact = append(exact, 0xED, 0x80|byte(r>>6)&0x3F, 0x80|byte(r)&0x3F)
		} else {
			exact = utf8.AppendRune(exact, r)
		}
	}
	return string(exact)
}
