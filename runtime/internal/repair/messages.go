package repair

import "strings"

// Clarify rewords those of goja's messages that do not say what went wrong.
func Clarify(message string) string {
	if name, ok := strings.CutPrefix(message, "Object has no member "); ok {
		return name + " is not a function: the object has no such member"
	}
	if strings.HasPrefix(message, "Cannot read property ") && strings.HasSuffix(message, " of undefined") {
		return message + " or null" // goja says undefined for both
	}
	switch name, _, _ := strings.Cut(message, " is not defined"); name {
	case "Intl", "WebAssembly", "Atomics", "SharedArrayBuffer", "Blob", "File", "FormData",
		"ReadableStream", "WritableStream", "TransformStream", "MessageChannel", "BroadcastChannel":
		return message + " on the built-in engine; run the script with --engine node"
	}
	if value, ok := strings.CutPrefix(message, "Value is not an object: "); ok {
		return value + " is not a function or an object"
	}
	return message
}
