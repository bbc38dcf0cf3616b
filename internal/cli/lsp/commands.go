package lsp

import (
	"crypto/sha256"
	"encoding/hex"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/ide"
	"github.com/hqlc/hqlc/internal/source"
)

const (
	commandExpand         = "hql.expand"
	commandShowJavaScript = "hql.showJavaScript"
)

func (r *request) codeActions(f *ide.File, _ source.Pos) (any, error) {
	span := r.selection(f.Source)
	fixes, err := f.Fixes(r.ctx, span)
	actions := convert(fixes, func(fix ide.Fix) codeAction {
		return codeAction{
			Title: fix.Title, Kind: "quickfix", IsPreferred: fix.Certain, Diagnostics: []diagnostic{r.diagnostic(fix.Of)},
			Edit: r.workspaceEdit(ide.Change{File: f.Source, Edits: fix.Edits}),
		}
	})
	offer := func(title, name string, full bool) {
		argument := commandArgument{URI: r.TextDocument.URI, Range: r.Range, Full: full, Show: true}
		actions = append(actions, codeAction{Title: title, Kind: "refactor", Command: &command{title, name, []commandArgument{argument}}})
	}
	asked := !r.unasked() // or the editor would mark every line as having an action
	if asked && f.HasMacroCall(span) {
		offer("Show the macro's expansion, one step", commandExpand, false)
		offer("Show the macro's expansion in full", commandExpand, true)
	}
	if asked && f.HasJavaScript(span) {
		offer("Show the JavaScript", commandShowJavaScript, false)
	}
	if only := r.Context.Only; len(only) > 0 {
		actions = slices.DeleteFunc(actions, func(a codeAction) bool { return !slices.Contains(only, a.Kind) })
	}
	return actions, err
}

func (r *request) executeCommand() (any, error) {
	if r.Command != commandExpand && r.Command != commandShowJavaScript {
		return nil, invalidParams("there is no command " + r.Command)
	}
	if len(r.Arguments) != 1 || r.Arguments[0].URI == "" {
		return nil, invalidParams(r.Command + " takes one argument: {uri, position or range}")
	}
	argument := r.Arguments[0]
	if r.Range = argument.Range; r.Range == nil && argument.Position != nil {
		r.Range = &textRange{*argument.Position, *argument.Position}
	}
	f, err := r.snapshot.File(r.ctx, r.path(argument.URI))
	if err != nil {
		return nil, err
	}
	var listing ide.Listing
	language, name := "hql", "expansion.hql"
	switch span := r.selection(f.Source); {
	case r.Command == commandShowJavaScript:
		language, name = "javascript", "output.js"
		listing, err = f.JavaScript(span)
	case argument.Full:
		listing, err = f.ExpandAll(span)
	default:
		listing, err = f.ExpandOnce(span)
	}
	if err == nil && argument.Show {
		err = r.show(name, listing.Text)
	}
	return object{"text": listing.Text, "language": language, "range": r.textRange(f.Source, listing.Of)}, err
}

// show has the editor display text, as one that runs a code action drops the result.
func (r *request) show(name, text string) error {
	if !r.client.Window.ShowDocument.Support {
		const info = 3
		return r.conn.Notify(r.ctx, "window/showMessage", object{"type": info, "message": strings.TrimSpace(text)})
	}
	path, err := r.server.writeScratch(name, text)
	if err != nil {
		return err
	}
	// The answer is not waited for: some editors give none until they have the command's.
	_, err = r.conn.DispatchCall(r.ctx, "window/showDocument", object{"uri": uriOf(path), "takeFocus": true})
	return err
}

// writeScratch returns a read-only file with a name and a text, which lasts as long as the server.
func (s *server) writeScratch(name, text string) (path string, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.scratch == "" {
		if s.scratch, err = os.MkdirTemp("", "hqlc-lsp-"); err != nil {
			return "", err
		}
	}
	digest := sha256.Sum256([]byte(text))
	path = filepath.Join(s.scratch, hex.EncodeToString(digest[:8]), name)
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return "", err
	}
	return path, os.WriteFile(path, []byte(text), 0o400)
}
