package bundle

import "path/filepath"

// IsScript reports whether a file is JavaScript, or something that esbuild compiles to it.
func IsScript(path string) bool {
	extension := filepath.Ext(path)
	return extension == ".js" || extension == ".mjs" || extension == ".cjs" || NeedsCompiling(path)
}

// NeedsCompiling reports whether a file is TypeScript or JSX.
func NeedsCompiling(path string) bool {
	switch filepath.Ext(path) {
	case ".ts", ".tsx", ".mts", ".cts", ".jsx":
		return true
	}
	return false
}
