package node

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"context"
	"errors"
	"io"
	"maps"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/andybalholm/brotli"
	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// This file makes single HTTP exchanges. The rules of fetch, redirects among them, are in js/fetch.js.

var transport = sync.OnceValue(func() *http.Transport {
	t := http.DefaultTransport.(*http.Transport).Clone()
	t.DisableCompression = true
	return t
})

// exchange sends a request, and calls back with an error or with the head of the
// response and a function that reads its body. It returns a function that drops the connection.
func (h *Host) exchange(plan *goja.Object, callback goja.Value) (abort func()) {
	frames := h.engine.Frames(thrownFrames)
	ctx, cancel := context.WithCancel(h.ctx)
	request := h.newRequest(plan).WithContext(ctx)
	h.background(func() func() {
		response, err := transport().RoundTrip(request)
		return func() {
			if err != nil {
				cancel()
				h.engine.Call(callback, nil, h.networkError("fetch failed", err, frames))
			} else {
				h.engine.Call(callback, nil, goja.Null(), h.responseHead(response, cancel, frames))
			}
		}
	})
	return cancel
}

func (h *Host) newRequest(plan *goja.Object) *http.Request {
	text := func(name string) string { return plan.Get(name).String() }
	request := &http.Request{Method: text("method"), URL: &url.URL{Scheme: text("scheme"), Host: text("host")}, Header: http.Header{}}
	// Go would escape a path by rules of its own, and leaves an opaque one alone.
	address := request.URL
	address.Opaque, address.RawQuery, address.ForceQuery = strings.Cut(text("target"), "?")
	if proxy, _ := transport().Proxy(request); proxy != nil && address.Scheme == "http" {
		address.Opaque = "//" + address.Host + address.Opaque
	} else if raw := address.Opaque; strings.HasPrefix(raw, "//") { // which would be read as a host
		address.Opaque, address.RawPath, address.Path = "", raw, orEmpty(url.PathUnescape(raw))
		if address.EscapedPath() != raw {
			address.Opaque = "//" + address.Host + raw
		}
	}
	headers := plan.Get("headers").(*goja.Object)
	for i := range engine.Length(headers) {
		header := headers.GetIdx(i)
		request.Header.Add(engine.Get(header, "0").String(), string(h.encode(engine.Get(header, "1"), "latin1")))
	}
	if body := plan.Get("body"); !engine.IsNil(body) && engine.Length(body) > 0 {
		content := bytes.Clone(h.bytes(body))
		request.GetBody = func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(content)), nil }
		request.Body, request.ContentLength = engine.Must(request.GetBody()), int64(len(content))
		if plan.Get("chunked").ToBoolean() {
			request.TransferEncoding = []string{"chunked"}
		}
	}
	return request
}

func (h *Host) responseHead(response *http.Response, cancel func(), frames []goja.StackFrame) *goja.Object {
	vm, all := h.engine.VM, response.Header
	// Go takes these two out of the headers.
	all["Transfer-Encoding"] = response.TransferEncoding
	if response.Close && response.ProtoAtLeast(1, 1) && all["Connection"] == nil {
		all.Set("Connection", "close")
	}
	var headers []any
	for _, name := range slices.Sorted(maps.Keys(all)) {
		for _, value := range all[name] {
			headers = append(headers, vm.NewArray(name, h.decode([]byte(value), "latin1")))
		}
	}
	codings := strings.Join(all["Content-Encoding"], ",")
	body := sync.OnceValues(func() (io.Reader, error) { return decompress(response.Body, codings) })
	read := func(callback goja.Value) {
		h.background(func() func() {
			chunk, n := make([]byte, 64<<10), 0
			reader, err := body()
			if err == nil {
				n, err = io.ReadAtLeast(reader, chunk, 1)
			}
			if err != nil {
				_ = response.Body.Close() // err says all there is to say
				cancel()
			}
			return func() {
				if err != nil && !errors.Is(err, io.EOF) {
					h.engine.Call(callback, nil, h.networkError("terminated", err, frames))
				} else {
					h.engine.Call(callback, nil, goja.Null(), h.chunk(bytes.Clone(chunk[:n])))
				}
			}
		})
	}
	_, statusText, _ := strings.Cut(response.Status, " ")
	return h.record("status", response.StatusCode, "statusText", statusText, "headers", vm.NewArray(headers...), "read", read)
}

// decompress undoes a Content-Encoding. If any of its codings is unknown, the body stays as it is.
func decompress(body io.Reader, header string) (_ io.Reader, err error) {
	codings := strings.Fields(strings.ReplaceAll(strings.ToLower(header), ",", " "))
	if slices.ContainsFunc(codings, func(c string) bool { return c != "gzip" && c != "x-gzip" && c != "deflate" && c != "br" }) {
		return body, nil
	}
	for _, coding := range slices.Backward(codings) {
		buffered := bufio.NewReader(body)
		var first []byte
		if first, err = buffered.Peek(1); err != nil {
			return nil, err
		}
		switch {
		case coding == "br":
			body = brotli.NewReader(buffered)
		case coding != "deflate":
			body, err = gzip.NewReader(buffered)
		case first[0]&0x0f == 8:
			body, err = zlib.NewReader(buffered)
		default: // some servers leave out zlib's header
			body = flate.NewReader(buffered)
		}
		if err != nil {
			return nil, err
		}
	}
	return body, nil
}

// networkError makes the TypeError of a failed fetch, with the stack of the call.
func (h *Host) networkError(message string, err error, frames []goja.StackFrame) *goja.Object {
	cause := h.engine.NewError("Error", err.Error())
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		engine.Check(cause.Set("code", errnoName(errno)))
	} else if lookup, ok := errors.AsType[*net.DNSError](err); ok && lookup.IsNotFound {
		engine.Check(cause.Set("code", "ENOTFOUND"))
	} else if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		engine.Check(cause.Set("code", "UND_ERR_SOCKET"))
	}
	failure := h.engine.NewError("TypeError", message)
	engine.Hide(failure, "cause", cause)
	h.blame(failure, frames)
	return failure
}
