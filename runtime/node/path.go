package node

import (
	"path/filepath"
	"slices"
	"strings"
	"syscall"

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
				} else if i < required || required == 0 || name == "basename" && i == 1 && !goja.IsUndefined(v) {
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
		if parts := splitPath(p[0]); parts.dir == "/" && parts.base != "" && strings.HasPrefix(p[0], "//") {
			return "//" // which POSIX lets a system give a meaning of its own
		} else if parts.dir != "" {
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
		relative, err := filepath.Rel(resolvePaths(p[:1]), resolvePaths(p[1:2]))
		if err != nil {
			return resolvePaths(p[1:2])
		} else if relative == "." {
			return ""
		}
		return relative
	})
	define("parse", 1, func(p []string) any {
		parts := splitPath(p[0])
		if strings.TrimRight(p[0], "/") == "/.." {
			parts.ext = "." // as Node has it, though not in extname
		}
		return h.record("root", parts.root, "dir", parts.dir, "base", parts.base, "ext", parts.ext,
			"name", strings.TrimSuffix(parts.base, parts.ext))
	})
	h.engine.Method(module, "format", func(call goja.FunctionCall) goja.Value {
		if _, isObject := call.Argument(0).(*goja.Object); !isObject || engine.Is(call.Argument(0), engine.Array) {
			h.throwArgumentType("pathObject", "of type object", call.Argument(0))
		}
		return vm.ToValue(formatPath(call.Argument(0)))
	})
	engine.Check(module.Set("sep", separator))
	engine.Check(module.Set("delimiter", string(filepath.ListSeparator)))
	// Only the system's own flavour is here.
	own, other, foreign := "posix", "win32", h.record("sep", `\`, "delimiter", ";")
	if separator != "/" {
		own, other, foreign = other, own, h.record("sep", "/", "delimiter", ":")
	}
	h.lacks(foreign, "path."+other, "normalize join resolve isAbsolute dirname extname basename relative parse format")
	h.lacks(module, "path", "matchesGlob toNamespacedPath")
	engine.Check(module.Set(own, module))
	engine.Check(module.Set(other, foreign))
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
	for i, path := range slices.Backward(paths) {
		if filepath.IsAbs(path) {
			return filepath.Join(paths[i:]...)
		}
	}
	// Not filepath.Abs, which goes by $PWD and so through symbolic links.
	return filepath.Join(append([]string{orEmpty(syscall.Getwd())}, paths...)...)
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
