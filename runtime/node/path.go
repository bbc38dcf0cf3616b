package node

import (
	"path/filepath"
	"strings"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

const separator = string(filepath.Separator)

// pathModule makes node:path. It differs from Go's in keeping a trailing separator.
func (h *Host) pathModule() *goja.Object {
	vm := h.engine.VM
	module := vm.NewObject()
	define := func(name string, required int, f func(paths []string) any) {
		h.engine.Method(module, name, func(call goja.FunctionCall) goja.Value {
			paths := make([]string, max(len(call.Arguments), required))
			for i := range paths {
				if v := call.Argument(i); goja.IsString(v) {
					paths[i] = v.String()
				} else if i < required || required == 0 {
					h.throwArgumentType("path", "of type string", v)
				}
			}
			return vm.ToValue(f(paths))
		})
	}
	define("normalize", 1, func(p []string) any { return normalizePath(p[0]) })
	define("join", 0, func(p []string) any { return joinPaths(p) })
	define("resolve", 0, func(p []string) any { return resolvePaths(p) })
	define("isAbsolute", 1, func(p []string) any { return filepath.IsAbs(p[0]) })
	define("dirname", 1, func(p []string) any {
		if parts := splitPath(p[0]); parts.dir != "" {
			return parts.dir
		}
		return "."
	})
	define("extname", 1, func(p []string) any { return splitPath(p[0]).ext })
	define("basename", 1, func(p []string) any {
		base := splitPath(p[0]).base
		if len(p) > 1 && (p[1] != base || p[1] == p[0]) {
			return strings.TrimSuffix(base, p[1])
		}
		return base
	})
	define("relative", 2, func(p []string) any {
		relative, err := filepath.Rel(absolute(p[0]), absolute(p[1]))
		if err != nil {
			return absolute(p[1])
		} else if relative == "." {
			return ""
		}
		return relative
	})
	define("parse", 1, func(p []string) any {
		parts := splitPath(p[0])
		return h.record("root", parts.root, "dir", parts.dir, "base", parts.base, "ext", parts.ext,
			"name", strings.TrimSuffix(parts.base, parts.ext))
	})
	h.engine.Method(module, "format", func(call goja.FunctionCall) goja.Value { return vm.ToValue(formatPath(call.Argument(0))) })
	engine.Check(module.Set("sep", separator))
	engine.Check(module.Set("delimiter", string(filepath.ListSeparator)))
	engine.Check(module.Set("posix", module))
	return module
}

func normalizePath(path string) string {
	clean := filepath.Clean(path)
	if strings.HasSuffix(path, separator) && !strings.HasSuffix(clean, separator) {
		clean += separator
	}
	return clean
}

func joinPaths(paths []string) string {
	var present []string
	for _, path := range paths {
		if path != "" {
			present = append(present, path)
		}
	}
	return normalizePath(strings.Join(present, separator))
}

func resolvePaths(paths []string) string {
	start := 0
	for i, path := range paths {
		if filepath.IsAbs(path) {
			start = i
		}
	}
	return absolute(filepath.Join(paths[start:]...))
}

type pathParts struct{ root, dir, base, ext string }

func splitPath(path string) (parts pathParts) {
	if filepath.IsAbs(path) {
		parts.root = filepath.VolumeName(path) + separator
	}
	parts.dir, parts.base = filepath.Split(strings.TrimRight(path, separator))
	if parts.dir = strings.TrimSuffix(parts.dir, separator); parts.dir == "" {
		parts.dir = parts.root
	}
	if dot := strings.LastIndexByte(parts.base, '.'); dot > 0 && parts.base != ".." {
		parts.ext = parts.base[dot:]
	}
	return parts
}

func formatPath(parts goja.Value) string {
	part := func(name string) string {
		if v := engine.Get(parts, name); v.ToBoolean() {
			return v.String()
		}
		return ""
	}
	base := part("base")
	if base == "" {
		if base = part("name"); part("ext") != "" {
			base += "." + strings.TrimPrefix(part("ext"), ".")
		}
	}
	if dir := part("dir"); dir != "" && dir != part("root") {
		return dir + separator + base
	}
	return part("root") + base
}
