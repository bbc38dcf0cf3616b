// Package typecheck has TypeScript check HQL.
//
// TypeScript 7 reads other languages through a content mapper: a process that turns each file into
// TypeScript, with a map back. ServeMapper is that process, and gives it the shadows that package
// typescript prints. Check runs tsc with that mapper, and makes diagnostics of what it prints.
package typecheck

import (
	"context"
	"encoding/json"
	"io"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/typescript"
)

// ServeMapper answers TypeScript's requests until in ends.
func ServeMapper(compiler *driver.Compiler, in io.Reader, out io.Writer) {
	stream := jsonrpc2.NewBufferedStream(pipe{in, out}, jsonrpc2.VSCodeObjectCodec{})
	handler := jsonrpc2.HandlerWithError(func(_ context.Context, _ *jsonrpc2.Conn, request *jsonrpc2.Request) (any, error) {
		return answer(compiler, request)
	})
	<-jsonrpc2.NewConn(context.Background(), stream, handler).DisconnectNotify()
}

type pipe struct {
	io.Reader
	io.Writer
}

func (pipe) Close() error { return nil }

func answer(compiler *driver.Compiler, request *jsonrpc2.Request) (any, error) {
	switch request.Method {
	case "initialize":
		return map[string]string{"positionEncoding": "utf-8", "diagnosticSource": "hql"}, nil
	case "openProject":
		return struct{}{}, nil
	case "closeProject":
		return nil, nil
	case "transform":
		var file struct{ FileName, Content string }
		if request.Params == nil || json.Unmarshal(*request.Params, &file) != nil {
			return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: "transform takes a fileName and a content"}
		}
		return transform(compiler.Begin().OpenText(file.FileName, []byte(file.Content)), file.Content), nil
	}
	return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "there is no method " + request.Method}
}

// A transformed is a file as TypeScript is to see it. Its positions count bytes.
type transformed struct {
	Text        string    `json:"text"`
	Extension   string    `json:"extension"`
	Mappings    [][5]int  `json:"mappings"` // start, length, the same in the source, and kind
	Diagnostics []problem `json:"diagnostics,omitempty"`
	Directives  struct {
		Ignored [][5]int   `json:"directives"` // two unused, start, end, and a policy of 0
		Unused  []struct{} `json:"unusedExpectDirectiveDiagnostics"`
	} `json:"diagnosticDirectives"`
}

type problem struct {
	Message string `json:"messageText"`
	Start   int    `json:"start"`
	Length  int    `json:"length"`
	Code    int    `json:"code"`
}

// The kinds of mapping.
const (
	verbatim = 0
	atom     = 1
)

// compileError is the number of all the compiler's own errors, whose codes are words.
const compileError = 1

func transform(m *driver.Module, content string) *transformed {
	t := &transformed{Text: "export {};\n", Extension: ".ts", Mappings: [][5]int{}}
	t.Directives.Ignored, t.Directives.Unused = [][5]int{}, []struct{}{}
	locate := locator(m.File().Text, content)
	if m.Failed() {
		for _, d := range driver.Diagnostics(m.Failures()) {
			if start, end := locate(d.Span()); !d.Warning && d.File == m.File() {
				t.Diagnostics = append(t.Diagnostics, problem{d.Headline(), start, end - start, compileError})
			} else if !d.Warning {
				t.Diagnostics = append(t.Diagnostics, problem{Message: d.Error(), Code: compileError})
			}
		}
		return t
	}
	shadow := typescript.ShadowOf(m.Core(), m.Forms())
	t.Text = shadow.Text
	quietFrom := 0
	ignoreUpTo := func(end int) {
		if end > quietFrom {
			t.Directives.Ignored = append(t.Directives.Ignored, [5]int{2: quietFrom, 3: end})
		}
	}
	for _, segment := range shadow.Segments {
		start, end := locate(segment.Source)
		kind := atom
		if content[start:end] == t.Text[segment.Start:segment.End] {
			kind = verbatim
		}
		t.Mappings = append(t.Mappings, [5]int{segment.Start, segment.End - segment.Start, start, end - start, kind})
		if segment.Audible {
			ignoreUpTo(segment.Start)
			quietFrom = segment.End
		}
	}
	ignoreUpTo(len(t.Text))
	return t
}

// locator returns a function that finds a span of text in content, from which decoding has dropped
// a byte-order mark and carriage returns.
func locator(text, content string) func(source.Span) (start, end int) {
	var dropped []int // for each byte, the place in text before which it stood
	for in, at := 0, 0; at < len(content) && in < len(text) && len(content)-at > len(text)-in; {
		r, size := utf8.DecodeRuneInString(content[at:])
		if r == '\uFEFF' && at == 0 || r == '\r' && at+1 < len(content) && content[at+1] == '\n' {
			dropped = append(dropped, slices.Repeat([]int{in}, size)...)
		} else {
			in += size
		}
		at += size
	}
	return func(span source.Span) (start, end int) {
		start = min(int(span.Pos)+sort.SearchInts(dropped, int(span.Pos)+1), len(content))
		return start, min(max(int(span.End)+sort.SearchInts(dropped, int(span.End)), start), len(content))
	}
}
