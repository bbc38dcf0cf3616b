package node

import (
	"bytes"
	"context"
	"errors"
	"io"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"syscall"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

const maxRedirects = 20

// fetch sends a request, and calls back with an error or with the head of the
// response and a function that reads its body. It returns a function that aborts.
func (h *Host) fetch(method, address string, headers [][]string, body goja.Value, redirect string, callback goja.Value) (abort func()) {
	var content []byte
	if !engine.IsNil(body) {
		content = bytes.Clone(h.bytes(body))
	}
	frames := h.engine.Frames(thrownFrames)
	ctx, cancel := context.WithCancel(h.ctx)
	h.background(func() func() {
		response, err := send(ctx, method, address, headers, content, redirect)
		return func() {
			if err != nil {
				cancel()
				h.engine.Call(callback, nil, h.networkError(err, frames))
			} else {
				h.engine.Call(callback, nil, goja.Null(), h.responseHead(response, cancel, frames))
			}
		}
	})
	return cancel
}

func send(ctx context.Context, method, address string, headers [][]string, body []byte, redirect string) (*http.Response, error) {
	request, err := http.NewRequestWithContext(ctx, method, address, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Accept", "*/*")
	request.Header.Set("User-Agent", "hqlc")
	for _, header := range headers {
		request.Header.Set(header[0], header[1])
	}
	request.Header.Del("Accept-Encoding") // Go decompresses only what it asked for itself
	client := http.Client{CheckRedirect: func(_ *http.Request, earlier []*http.Request) error {
		switch {
		case redirect == "manual":
			return http.ErrUseLastResponse
		case redirect == "error":
			return errors.New("unexpected redirect")
		case len(earlier) > maxRedirects:
			return errors.New("redirect count exceeded")
		}
		return nil
	}}
	return client.Do(request)
}

func (h *Host) responseHead(response *http.Response, cancel func(), frames []goja.StackFrame) *goja.Object {
	var headers []any
	for _, name := range slices.Sorted(maps.Keys(response.Header)) {
		for _, value := range response.Header[name] {
			headers = append(headers, h.list([]string{name, value}))
		}
	}
	read := func(callback goja.Value) {
		h.background(func() func() {
			chunk := make([]byte, 32<<10)
			n, err := io.ReadAtLeast(response.Body, chunk, 1)
			if err != nil {
				_ = response.Body.Close() // err says all there is to say
				cancel()
			}
			return func() {
				if err != nil && !errors.Is(err, io.EOF) {
					h.engine.Call(callback, nil, h.networkError(err, frames))
				} else {
					h.engine.Call(callback, nil, goja.Null(), h.chunk(chunk[:n]))
				}
			}
		})
	}
	_, statusText, _ := strings.Cut(response.Status, " ")
	return h.record("status", response.StatusCode, "statusText", statusText, "url", response.Request.URL.String(),
		"redirected", response.Request.Response != nil, "headers", h.engine.VM.NewArray(headers...), "read", read)
}

// networkError makes the TypeError of a failed fetch, with the stack of the call.
func (h *Host) networkError(err error, frames []goja.StackFrame) *goja.Object {
	if wrapper, ok := errors.AsType[*url.Error](err); ok {
		err = wrapper.Err
	}
	cause := h.engine.NewError("Error", err.Error())
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		engine.Check(cause.Set("code", errnoName(errno)))
	}
	failure := h.engine.NewError("TypeError", "fetch failed")
	engine.Hide(failure, "cause", cause)
	h.blame(failure, frames)
	return failure
}
