package node

import (
	"embed"
	"fmt"
	"strings"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/console"
	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// sources holds the parts of the host that are written in JavaScript, as CommonJS modules.
//
//go:embed js/*.js
var sources embed.FS

// HasModule reports whether the host provides a Node built-in, named with or without "node:".
func HasModule(name string) bool {
	switch strings.TrimPrefix(name, "node:") {
	case "assert", "assert/strict", "buffer", "child_process", "console", "crypto", "events", "fs", "fs/promises", "module", "os",
		"path", "path/posix", "perf_hooks", "process", "readline", "readline/promises", "timers", "timers/promises", "tty", "url",
		"util", "util/types":
		return true
	}
	return false
}

// isNodeModule reports whether a specifier claims to name one of Node's built-ins.
func isNodeModule(specifier string) bool {
	return strings.HasPrefix(specifier, "node:") || isBuiltin(specifier)
}

// isBuiltin reports whether Node has the module.
func isBuiltin(specifier string) bool {
	switch name, prefixed := strings.CutPrefix(specifier, "node:"); name {
	case "async_hooks", "cluster", "constants", "dgram", "diagnostics_channel", "dns", "dns/promises", "domain", "http", "http2", "https",
		"inspector", "inspector/promises", "net", "path/win32", "punycode", "querystring", "repl", "stream", "stream/consumers",
		"stream/promises", "stream/web", "string_decoder", "sys", "tls", "trace_events", "v8", "vm", "wasi", "worker_threads", "zlib":
		return true
	case "sea", "test", "test/reporters":
		return prefixed
	}
	return HasModule(specifier)
}

// load returns one of the host's own modules, which it makes at first use.
func (h *Host) load(name string) *goja.Object {
	module := h.modules[name]
	if module == nil {
		module = h.build(name)
		h.modules[name] = module
	}
	return module
}

func (h *Host) build(name string) *goja.Object {
	vm := h.engine.VM
	switch name {
	case "native":
		return h.nativeModule()
	case "console":
		module := console.New(h.engine, h.printer, h.stdout(), h.stderr())
		h.lacks(module, "console", "Console")
		return module
	case "timers":
		return h.timersModule()
	case "path":
		return h.pathModule()
	case "path/posix":
		return h.load("path")
	case "fs/promises", "assert/strict", "util/types":
		parent, property, _ := strings.Cut(name, "/")
		return h.load(parent).Get(property).ToObject(vm)
	case "readline/promises":
		return h.load("readline").Get("promises").ToObject(vm)
	}
	require := func(path string) *goja.Object { return h.load(strings.TrimSuffix(path[len("./"):], ".js")) }
	file := strings.ReplaceAll(name, "/", "-") + ".js"
	return h.engine.RunCommonJS(file, string(engine.Must(sources.ReadFile("js/"+file))), vm.ToValue(require))
}

// LacksModule reports whether specifier names a module of Node's that the host does not provide.
func LacksModule(specifier string) bool { return isNodeModule(specifier) && !HasModule(specifier) }

// require returns a built-in module, or throws.
func (h *Host) require(specifier string) *goja.Object {
	switch {
	case HasModule(specifier):
		return h.load(strings.TrimPrefix(specifier, "node:"))
	case isNodeModule(specifier):
		panic(h.codedError("Error", "ERR_UNKNOWN_BUILTIN_MODULE",
			fmt.Sprintf("the built-in engine has no module '%s'; run the script with --engine node", specifier)))
	}
	panic(h.codedError("Error", "ERR_MODULE_NOT_FOUND", fmt.Sprintf("Cannot find module '%s'", specifier)))
}
