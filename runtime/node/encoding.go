package node

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"strings"
	"unicode/utf8"

	"github.com/dop251/goja"
	"golang.org/x/text/encoding/unicode"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// bytes returns the memory of an ArrayBuffer or of a view of one, not a copy.
func (h *Host) bytes(v goja.Value) []byte {
	if engine.Is(v, engine.ArrayBuffer) {
		return v.Export().(goja.ArrayBuffer).Bytes()
	}
	if !engine.Is(v, engine.TypedArray) && !engine.Is(v, engine.DataView) {
		h.throwArgumentType("data", "of type string or an instance of Buffer, TypedArray, or DataView", v)
	}
	start := engine.Get(v, "byteOffset").ToInteger()
	return h.bytes(engine.Get(v, "buffer"))[start : start+engine.Get(v, "byteLength").ToInteger()]
}

func isEncoding(name goja.Value) bool {
	if name == nil || !goja.IsString(name) {
		return false
	}
	switch strings.ToLower(name.String()) {
	case "utf8", "utf-8", "hex", "base64", "base64url", "latin1", "binary", "ascii", "utf16le", "utf-16le", "ucs2", "ucs-2":
		return true
	}
	return false
}

// encode converts a string to bytes in one of Buffer's encodings.
func (h *Host) encode(text goja.Value, encoding string) []byte {
	s, ok := text.(goja.String)
	if !ok {
		h.throwArgumentType("string", "of type string", text)
	}
	var data []byte
	switch strings.ToLower(encoding) {
	case "", "utf8", "utf-8":
		data = []byte(s.String())
	case "hex":
		data, _ = hex.DecodeString(string(h.encode(s, "latin1"))) // as in Node, the valid start counts
	case "base64", "base64url":
		digits, _, _ := strings.Cut(string(h.encode(s, "latin1")), "=")
		data, _ = base64.RawStdEncoding.DecodeString(strings.Map(base64Digit, digits))
	case "latin1", "binary", "ascii":
		if narrow := s.String(); len(narrow) == s.Length() { // it is ASCII
			return []byte(narrow)
		}
		for i := range s.Length() {
			data = append(data, byte(s.CharAt(i)))
		}
	case "utf16le", "utf-16le", "ucs2", "ucs-2":
		for i := range s.Length() {
			data = binary.LittleEndian.AppendUint16(data, s.CharAt(i))
		}
	default:
		panic(h.codedError("TypeError", "ERR_UNKNOWN_ENCODING", "Unknown encoding: "+encoding))
	}
	return data
}

// base64Digit maps both alphabets to the standard one, and drops everything else.
func base64Digit(r rune) rune {
	switch {
	case r == '-':
		return '+'
	case r == '_':
		return '/'
	case r == '+', r == '/', r >= '0' && r <= '9', r >= 'a' && r <= 'z', r >= 'A' && r <= 'Z':
		return r
	}
	return -1
}

// decode is the inverse of encode.
func (h *Host) decode(data []byte, encoding string) goja.Value {
	vm := h.engine.VM
	var units []uint16
	switch name := strings.ToLower(encoding); name {
	case "", "utf8", "utf-8":
		if !utf8.Valid(data) {
			data = engine.Must(unicode.UTF8.NewDecoder().Bytes(data))
		}
		return vm.ToValue(string(data))
	case "hex":
		return vm.ToValue(hex.EncodeToString(data))
	case "base64":
		return vm.ToValue(base64.StdEncoding.EncodeToString(data))
	case "base64url":
		return vm.ToValue(base64.RawURLEncoding.EncodeToString(data))
	case "latin1", "binary", "ascii":
		for _, b := range data {
			if name == "ascii" {
				b &= 0x7f
			}
			units = append(units, uint16(b))
		}
	case "utf16le", "utf-16le", "ucs2", "ucs-2":
		for ; len(data) >= 2; data = data[2:] {
			units = append(units, binary.LittleEndian.Uint16(data))
		}
	default:
		panic(h.codedError("TypeError", "ERR_UNKNOWN_ENCODING", "Unknown encoding: "+encoding))
	}
	return goja.StringFromUTF16(units)
}
