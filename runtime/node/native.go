package node

import (
	"bytes"
	"crypto/rand"
	"io"
	"os"
	"os/signal"
	goruntime "runtime"
	"strings"
	"syscall"
	"time"
	"unicode/utf8"

	"github.com/dop251/goja"
	"golang.org/x/term"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// nativeModule makes what the host's JavaScript needs from Go. js/native.d.ts describes it.
func (h *Host) nativeModule() *goja.Object {
	vm := h.engine.VM
	module := h.record(
		"args", h.list(h.config.Args),
		"env", h.list(h.config.Env),
		"script", resolvePaths([]string{h.path}),
		"system", goruntime.GOOS,
		"processor", goruntime.GOARCH,
		"processors", goruntime.NumCPU(),
		"pid", os.Getpid(),
		"ppid", os.Getppid(),
		"getuid", os.Getuid,
		"geteuid", os.Geteuid,
		"getgid", os.Getgid,
		"getegid", os.Getegid,
		"timeOrigin", float64(h.started.UnixMicro())/1000,
		"elapsed", func(goja.FunctionCall) goja.Value { return vm.ToValue(time.Since(h.started).Nanoseconds()) },
		"executable", func() string { return orEmpty(os.Executable()) },
		"hostname", func() string { return orEmpty(os.Hostname()) },
		"cwd", func() string { return orEmpty(syscall.Getwd()) },
		"memoryUsage", h.memoryUsage,
		"sleep", func(ms int64) { h.block(func() { time.Sleep(time.Duration(ms) * time.Millisecond) }) },
		"setZone", h.setZone,
		"signalNumber", h.signalNumber,
		"signalName", func(number int) string { return signalName(syscall.Signal(number)) },
		"kill", func(pid, signal int) { h.checkFile(kill(pid, syscall.Signal(signal)), "kill") },
		"spawn", h.spawn,
		"exit", func(code int) { h.exit(code) },
		"nextTick", func(call goja.FunctionCall) goja.Value {
			h.ticks = append(h.ticks, h.callback(call, 1, nil))
			return goja.Undefined()
		},
		"listen", h.listen,
		"write", h.writeStandard,
		"readInput", h.readInput,
		"terminalSize", h.terminalSize,
		"isNodeModule", isBuiltin,
		"require", h.require,
		"createRequire", h.createRequire,
		"parseURL", h.parseURL,
		"changeURL", h.changeURL,
		"inspect", h.printer.Function(),
		"format", func(call goja.FunctionCall) goja.Value {
			return vm.ToValue(h.printer.Format(call.Arguments, h.printer.Defaults()))
		},
		"kind", kindName,
		"stackOf", func(err *goja.Object) goja.Value {
			h.rewriteStack(err)
			return engine.Get(err, "stack")
		},
		"wrongType", h.throwArgumentType,
		"wrongValue", h.throwArgumentValue,
		"outOfRange", h.throwOutOfRange,
		"expect", h.expect,
		"integer", h.integer,
		"refuse", h.engine.Refuse,
		"lacks", h.lacks,
		"encode", func(text goja.Value, encoding string) goja.ArrayBuffer {
			return vm.NewArrayBuffer(h.encode(text, encoding))
		},
		"decode", func(view goja.Value, encoding string) goja.Value { return h.decode(h.bytes(view), encoding) },
		"isEncoding", isEncoding,
		"isUTF8", func(view goja.Value) bool { return utf8.Valid(h.bytes(view)) },
		"fillRandom", func(view goja.Value) { engine.Must(rand.Read(h.bytes(view))) },
		"compare", func(a, b goja.Value) int { return bytes.Compare(h.bytes(a), h.bytes(b)) },
		"find", func(within, part goja.Value) int { return bytes.Index(h.bytes(within), h.bytes(part)) },
		"findLast", func(within, part goja.Value) int { return bytes.LastIndex(h.bytes(within), h.bytes(part)) },
		"detach", func(buffer goja.ArrayBuffer) bool { return buffer.Detach() },
		"newHash", h.newHash,
		"exchange", h.exchange,
	)
	h.engine.Lazy(module, "files", func() goja.Value { return h.fileOperations() })
	return module
}

// record makes an object of alternating names and values.
func (h *Host) record(pairs ...any) *goja.Object {
	o := h.engine.VM.NewObject()
	for i := 0; i < len(pairs); i += 2 {
		engine.Check(o.Set(pairs[i].(string), pairs[i+1]))
	}
	return o
}

// list makes a true array, where goja would wrap the slice.
func (h *Host) list(items []string) *goja.Object {
	values := make([]any, len(items))
	for i, item := range items {
		values[i] = item
	}
	return h.engine.VM.NewArray(values...)
}

func orEmpty(s string, err error) string {
	if err != nil {
		return ""
	}
	return s
}

// kindName names the internal slots of a value, which JavaScript cannot ask for reliably.
func kindName(v goja.Value) string {
	o, ok := v.(*goja.Object)
	if !ok {
		return "primitive"
	}
	switch engine.KindOf(o) {
	case engine.Ordinary, engine.Arguments:
		return "Object"
	case engine.Array:
		return "Array"
	case engine.TypedArray, engine.DataView:
		return "View"
	case engine.ArrayBuffer:
		return "ArrayBuffer"
	case engine.Map:
		return "Map"
	case engine.Set:
		return "Set"
	case engine.Promise:
		return "Promise"
	case engine.Error:
		return "Error"
	case engine.Date:
		return "Date"
	case engine.RegExp:
		return "RegExp"
	case engine.AsyncFunction:
		return "AsyncFunction"
	case engine.GeneratorFunction:
		return "GeneratorFunction"
	case engine.Proxy:
		return "Proxy"
	case engine.Boxed:
		return "Boxed"
	}
	return "other"
}

// standardStream returns nil for a descriptor above 2.
func (h *Host) standardStream(descriptor int) any {
	if streams := [...]any{h.config.Stdin, h.config.Stdout, h.config.Stderr}; descriptor >= 0 && descriptor < len(streams) {
		return streams[descriptor]
	}
	return nil
}

func (h *Host) writer(descriptor int) func(string) {
	if descriptor == 2 {
		return h.output.writeError
	}
	return h.output.write
}

// writeStandard writes a string or bytes to descriptor 1 or 2.
func (h *Host) writeStandard(call goja.FunctionCall) goja.Value {
	write := h.writer(int(call.Argument(0).ToInteger()))
	if data := call.Argument(1); goja.IsString(data) {
		write(data.String())
	} else {
		write(string(h.bytes(data)))
	}
	return goja.Undefined()
}

// readInput passes the next chunk of standard input to a callback, or null at
// the end. It returns a function that says whether the read holds the loop open.
func (h *Host) readInput(callback goja.Value) (hold func(bool)) {
	return h.background(func() func() {
		chunk, n := make([]byte, 64<<10), 0
		if h.config.Stdin != nil {
			n, _ = io.ReadAtLeast(h.config.Stdin, chunk, 1) // input that fails has ended
		}
		return func() { h.engine.Call(callback, nil, h.chunk(chunk[:n])) }
	})
}

// chunk returns an ArrayBuffer, or null for no bytes.
func (h *Host) chunk(data []byte) goja.Value {
	if len(data) == 0 {
		return goja.Null()
	}
	return h.engine.VM.ToValue(h.engine.VM.NewArrayBuffer(data))
}

// terminalSize returns the columns and rows of a standard stream, or null if it is not a terminal.
func (h *Host) terminalSize(descriptor int) goja.Value {
	stream := h.standardStream(descriptor)
	if !isTerminal(stream) {
		return goja.Null()
	}
	columns, rows, _ := term.GetSize(int(stream.(*os.File).Fd())) // zeros will do
	return h.record("columns", columns, "rows", rows)
}

// signalNumber takes a signal's name or number.
func (h *Host) signalNumber(signal goja.Value) int {
	name := strings.ToUpper(signal.String())
	if goja.IsNumber(signal) {
		name = signalName(syscall.Signal(signal.ToInteger()))
	}
	if signalNamed(name) == 0 {
		panic(h.codedError("TypeError", "ERR_UNKNOWN_SIGNAL", "Unknown signal: "+signal.String()))
	}
	return int(signalNamed(name))
}

// listen starts or stops raising a signal as an event on process. It ignores other event names.
func (h *Host) listen(name string, on bool) {
	if !strings.HasPrefix(name, "SIG") {
		return
	}
	number, stop := signalNamed(name), h.signals[name]
	if number == 0 || on == (stop != nil) {
		return
	}
	if !on {
		stop()
		delete(h.signals, name)
		return
	}
	received := make(chan os.Signal, 1)
	signal.Notify(received, number)
	h.signals[name] = func() {
		signal.Stop(received)
		close(received)
	}
	go func() {
		for range received {
			h.post(func() { h.emit(name, h.engine.VM.ToValue(name), h.engine.VM.ToValue(int(number))) })
		}
	}()
}

// memoryUsage gives Go's figures under Node's names.
func (h *Host) memoryUsage() *goja.Object {
	var stats goruntime.MemStats
	goruntime.ReadMemStats(&stats)
	return h.record("rss", stats.Sys-stats.HeapReleased, "heapTotal", stats.HeapSys, "heapUsed", stats.HeapAlloc, "external", 0, "arrayBuffers", 0)
}

// setZone makes a zone the process's own, as assigning to process.env.TZ does. "" is the one it started in.
func (h *Host) setZone(name string) {
	zone := startingZone
	if name != "" {
		var err error
		if zone, err = time.LoadLocation(name); err != nil {
			h.engine.Refuse("the time zone " + name + " in process.env.TZ")
		}
	}
	time.Local = zone
}

var startingZone = time.Local
