package lsp

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/hqlc/hqlc/internal/ide"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
)

// A request is one question from the editor, with the state in which it was asked.
type request struct {
	params
	view
	ctx      context.Context
	snapshot *ide.Snapshot
	server   *server
	conn     *jsonrpc2.Conn
}

type handler func(*request) (any, error)

func handlerOf(method string) handler {
	switch method {
	case "textDocument/hover":
		return onFile((*request).hover)
	case "textDocument/completion":
		return onFile((*request).completion)
	case "textDocument/signatureHelp":
		return onFile((*request).signatureHelp)
	case "textDocument/definition":
		return onFile((*request).definition)
	case "textDocument/references":
		return onFile((*request).references)
	case "textDocument/documentHighlight":
		return onFile((*request).highlights)
	case "textDocument/prepareRename":
		return onFile((*request).prepareRename)
	case "textDocument/rename":
		return onFile((*request).rename)
	case "textDocument/documentSymbol":
		return onFile((*request).documentSymbols)
	case "textDocument/semanticTokens/full", "textDocument/semanticTokens/range":
		return onFile((*request).semanticTokens)
	case "textDocument/codeAction":
		return onFile((*request).codeActions)
	case "textDocument/formatting", "textDocument/rangeFormatting":
		return onText((*request).format)
	case "textDocument/onTypeFormatting":
		return onText((*request).formatOnType)
	case "textDocument/foldingRange":
		return onText((*request).foldingRanges)
	case "textDocument/selectionRange":
		return onText((*request).selectionRanges)
	case "workspace/symbol":
		return (*request).workspaceSymbols
	case "workspace/willRenameFiles":
		return (*request).willRenameFiles
	case "workspace/executeCommand":
		return (*request).executeCommand
	}
	return nil
}

func serverCapabilities(e encoding) object {
	const incremental = 2
	renamed := object{"filters": []object{{"scheme": "file", "pattern": object{"glob": "**/*"}}}}
	return object{
		"positionEncoding":                 e,
		"textDocumentSync":                 object{"openClose": true, "change": incremental, "save": true},
		"hoverProvider":                    true,
		"completionProvider":               object{"triggerCharacters": []string{".", "/", `"`}},
		"signatureHelpProvider":            object{"triggerCharacters": []string{" "}},
		"definitionProvider":               true,
		"referencesProvider":               true,
		"documentHighlightProvider":        true,
		"renameProvider":                   object{"prepareProvider": true},
		"documentSymbolProvider":           true,
		"workspaceSymbolProvider":          true,
		"semanticTokensProvider":           object{"legend": tokenLegend(), "full": true, "range": true},
		"codeActionProvider":               true,
		"documentFormattingProvider":       true,
		"documentRangeFormattingProvider":  true,
		"documentOnTypeFormattingProvider": object{"firstTriggerCharacter": "\n", "moreTriggerCharacter": []string{")", "]", "}"}},
		"foldingRangeProvider":             true,
		"selectionRangeProvider":           true,
		"executeCommandProvider":           object{"commands": []string{commandExpand, commandShowJavaScript}},
		"workspace": object{
			"workspaceFolders": object{"supported": true, "changeNotifications": true},
			"fileOperations":   object{"willRename": renamed},
		},
	}
}

var errNoDocument = invalidParams("the request names no document")

// onText makes a handler of one that needs only the forms of the request's document.
func onText(handle func(*request, *ide.Text) (any, error)) handler {
	return func(r *request) (any, error) {
		if r.TextDocument.URI == "" {
			return nil, errNoDocument
		}
		return handle(r, r.snapshot.Text(r.path(r.TextDocument.URI)))
	}
}

// onFile makes a handler of one that needs the document expanded. It also gets the request's position.
func onFile(handle func(*request, *ide.File, source.Pos) (any, error)) handler {
	return func(r *request) (any, error) {
		if r.TextDocument.URI == "" {
			return nil, errNoDocument
		}
		f, err := r.snapshot.File(r.ctx, r.path(r.TextDocument.URI))
		if err != nil {
			return nil, err
		}
		return handle(r, f, r.pos(f.Source, r.Position))
	}
}

// selection returns the range of the request, or else all of the file.
func (r *request) selection(file *source.File) source.Span {
	if r.Range == nil {
		return source.Span{End: source.Pos(len(file.Text))}
	}
	return r.span(file, *r.Range)
}

// unasked reports whether the editor sent a request by itself, on a keystroke or a move of the cursor.
func (r *request) unasked() bool {
	const invoked = 1
	return r.Context.TriggerKind > invoked
}

func (r *request) hover(f *ide.File, pos source.Pos) (any, error) {
	d, span, ok := f.Describe(pos)
	if !ok {
		return nil, nil
	}
	contents := markup{"markdown", "```hql\n" + d.Code() + "\n```"}
	if formats := r.client.TextDocument.Hover.ContentFormat; len(formats) > 0 && !slices.Contains(formats, "markdown") {
		contents = markup{"plaintext", d.Code()}
	}
	for _, paragraph := range []string{d.Doc, d.Category} {
		if paragraph != "" {
			contents.Value += "\n\n" + paragraph
		}
	}
	return object{"contents": contents, "range": r.textRange(f.Source, span)}, nil
}

func (r *request) completion(f *ide.File, pos source.Pos) (any, error) {
	found, err := f.Complete(r.ctx, pos)
	replaced, rank := r.textRange(f.Source, found.Span), 0
	return object{"isIncomplete": found.Incomplete, "items": convert(found.Items, func(c ide.Completion) completionItem {
		rank++
		item := completionItem{
			Label: c.Text, Kind: kindsOf(c.Kind).completion, Detail: c.Detail, SortText: fmt.Sprintf("%05d", rank),
			TextEdit: textEdit{replaced, c.Text}, AdditionalEdits: r.textEdits(f.Source, c.Import),
		}
		if c.Doc != "" {
			item.Documentation = &markup{"markdown", c.Doc}
		}
		return item
	})}, err
}

func (r *request) signatureHelp(f *ide.File, pos source.Pos) (any, error) {
	call, ok := f.CallAt(pos)
	if !ok || call.BuiltInSyntax && r.unasked() { // or it would cover the code at every space in a body
		return nil, nil
	}
	supported := r.client.TextDocument.SignatureHelp.SignatureInformation
	offsets := supported.ParameterInformation.LabelOffsetSupport
	var doc any = call.Doc
	if slices.Contains(supported.DocumentationFormat, "markdown") {
		doc = markup{"markdown", call.Doc}
	}
	signatures := convert(call.Signatures, func(s ide.Signature) object {
		parameters := convert(s.Parameters, func(p ide.Parameter) object {
			if offsets {
				return object{"label": []int{r.encoding.width(s.Label[:p.Start]), r.encoding.width(s.Label[:p.End])}}
			}
			return object{"label": s.Label[p.Start:p.End]}
		})
		return object{"label": s.Label, "documentation": doc, "parameters": parameters, "activeParameter": s.ParameterFor(call.Argument)}
	})
	active := call.ActiveSignature()
	return object{"signatures": signatures, "activeSignature": active, "activeParameter": signatures[active]["activeParameter"]}, nil
}

func (r *request) definition(f *ide.File, pos source.Pos) (any, error) {
	places := f.Definitions(pos)
	for _, place := range places {
		if name, inLibrary := strings.CutPrefix(place.File.Path, macro.LibraryFolder); inLibrary {
			path, err := r.server.writeScratch(name, place.File.Text)
			if err != nil {
				return nil, err
			}
			place.File.Path = path
		}
	}
	return convert(places, r.location), nil
}

func (r *request) references(f *ide.File, pos source.Pos) (any, error) {
	found, err := f.References(r.ctx, pos)
	if !r.Context.IncludeDeclaration {
		found = slices.DeleteFunc(found, func(ref ide.Reference) bool { return ref.Defines })
	}
	return convert(found, func(ref ide.Reference) location { return r.location(ref.Place) }), err
}

func (r *request) highlights(f *ide.File, pos source.Pos) (any, error) {
	const read, write = 2, 3
	return convert(f.Highlights(pos), func(ref ide.Reference) object {
		highlight := object{"range": r.textRange(f.Source, ref.Span), "kind": read}
		if ref.Writes {
			highlight["kind"] = write
		}
		return highlight
	}), nil
}

func (r *request) prepareRename(f *ide.File, pos source.Pos) (any, error) {
	span, err := f.Renamable(pos)
	return object{"range": r.textRange(f.Source, span), "placeholder": f.Source.Text[span.Pos:span.End]}, err
}

func (r *request) rename(f *ide.File, pos source.Pos) (any, error) {
	changes, err := f.Rename(r.ctx, pos, r.NewName)
	return r.workspaceEdit(changes...), err
}

func (r *request) willRenameFiles() (any, error) {
	moves := map[string]string{}
	for _, file := range r.Files {
		moves[r.path(file.OldURI)] = r.path(file.NewURI)
	}
	changes, err := r.snapshot.Move(r.ctx, moves)
	return r.workspaceEdit(changes...), err
}

func (r *request) documentSymbols(f *ide.File, _ source.Pos) (any, error) {
	if !r.client.TextDocument.DocumentSymbol.HierarchicalDocumentSymbolSupport {
		return convert(ide.Flatten(f.Symbols()), func(s ide.Symbol) symbolInformation {
			return r.symbolInformation(s, s.Form)
		}), nil
	}
	return convert(f.Symbols(), r.documentSymbol), nil
}

func (r *request) documentSymbol(s ide.Symbol) documentSymbol {
	return documentSymbol{
		Name: s.Text, Detail: s.Detail, Kind: kindsOf(s.Kind).symbol, Children: convert(s.Children, r.documentSymbol),
		Range: r.textRange(s.File, s.Form), SelectionRange: r.textRange(s.File, s.Span),
	}
}

func (r *request) symbolInformation(s ide.Symbol, span source.Span) symbolInformation {
	return symbolInformation{s.Text, kindsOf(s.Kind).symbol, r.location(ide.Place{File: s.File, Span: span}), s.Container}
}

func (r *request) workspaceSymbols() (any, error) {
	found, err := r.snapshot.FindSymbols(r.ctx, r.Query)
	return convert(found, func(s ide.Symbol) symbolInformation { return r.symbolInformation(s, s.Span) }), err
}

func (r *request) format(t *ide.Text) (any, error) {
	return r.textEdits(t.Source, t.Format(r.selection(t.Source))), nil
}

func (r *request) formatOnType(t *ide.Text) (any, error) {
	pos := r.pos(t.Source, r.Position)
	if strings.ContainsAny(r.Ch, "\r\n") {
		return r.textEdits(t.Source, t.IndentLine(pos)), nil
	}
	return r.textEdits(t.Source, t.FormatClosed(pos)), nil
}

func (r *request) foldingRanges(t *ide.Text) (any, error) {
	return convert(t.Folds(), func(fold ide.Fold) object {
		lines := r.textRange(t.Source, fold.Span)
		out := object{"startLine": lines.Start.Line, "endLine": lines.End.Line}
		switch fold.Kind {
		case ide.CommentFold:
			out["kind"] = "comment"
		case ide.ImportsFold:
			out["kind"] = "imports"
		}
		return out
	}), nil
}

func (r *request) selectionRanges(t *ide.Text) (any, error) {
	return convert(r.Positions, func(p position) (inner *selectionRange) {
		for _, span := range t.Selections(r.pos(t.Source, p)) {
			inner = &selectionRange{r.textRange(t.Source, span), inner}
		}
		return inner
	}), nil
}
