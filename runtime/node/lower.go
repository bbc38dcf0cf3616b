package node

import (
	"errors"
	"fmt"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// A SyntaxError is a fault in the code of a script.
type SyntaxError struct {
	Message      string
	Line, Column int // from 1, the column in bytes; 0 if the place is not known
}

func (e *SyntaxError) Error() string { return e.Message }

// In returns the message with its place in a file.
func (e *SyntaxError) In(path string) string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("%s (%s:%d:%d)", e.Message, path, e.Line, e.Column)
}

// asSyntaxError accepts nil.
func asSyntaxError(err error) error {
	if _, is := errors.AsType[*SyntaxError](err); is || err == nil {
		return err
	}
	return &SyntaxError{Message: strings.TrimPrefix(err.Error(), "SyntaxError: ")}
}

// loweredAnonymous is what lower calls a default export that has no name.
const loweredAnonymous = "stdin_default"

// lower has esbuild rewrite the syntax that goja lacks, and put each statement on a line of its own.
func lower(code string, format Format, withMap bool) (api.TransformResult, error) {
	options := api.TransformOptions{
		LogLevel:      api.LogLevelSilent,
		LegalComments: api.LegalCommentsNone,
		TreeShaking:   api.TreeShakingFalse,
		KeepNames:     format == ESModule, // esbuild numbers a variable that hides another
		Charset:       api.CharsetUTF8,
		Supported: map[string]bool{
			"decorators": false,
			"using":      false,
			// Without templates no line starts inside a string, so imports can be found by line.
			"template-literal": format != ESModule,
			// These become calls of RegExp, so they fail only if they are reached.
			"regexp-match-indices": false,
			"regexp-set-notation":  false,
		},
	}
	if withMap {
		options.Sourcemap, options.SourcesContent = api.SourceMapExternal, api.SourcesContentExclude
	}
	result := api.Transform(code, options)
	if len(result.Errors) == 0 {
		return result, nil
	}
	fault := &SyntaxError{Message: result.Errors[0].Text}
	if at := result.Errors[0].Location; at != nil {
		fault.Line, fault.Column = at.Line, at.Column+1
	}
	return result, fault
}
