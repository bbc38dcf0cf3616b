package lsp

import "encoding/json"

// These are the parts of the protocol, version 3.17, that the server reads and writes. A package
// of all its types would be initialised at the start of every command.

type object = map[string]any

type position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

type textRange struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

type location struct {
	URI   string    `json:"uri"`
	Range textRange `json:"range"`
}

type textEdit struct {
	Range   textRange `json:"range"`
	NewText string    `json:"newText"`
}

type workspaceEdit struct {
	Changes map[string][]textEdit `json:"changes"`
}

type markup struct {
	Kind  string `json:"kind"`
	Value string `json:"value"`
}

type folder struct {
	URI string `json:"uri"`
}

type initializeParams struct {
	RootURI          string       `json:"rootUri"`
	RootPath         string       `json:"rootPath"`
	WorkspaceFolders []folder     `json:"workspaceFolders"`
	Capabilities     capabilities `json:"capabilities"`
}

// capabilities are the client's. Their names differ from the protocol's only in case.
type capabilities struct {
	General      struct{ PositionEncodings []string }
	Window       struct{ ShowDocument struct{ Support bool } }
	TextDocument struct {
		Hover          struct{ ContentFormat []string }
		DocumentSymbol struct{ HierarchicalDocumentSymbolSupport bool }
		SignatureHelp  struct {
			SignatureInformation struct {
				DocumentationFormat  []string
				ParameterInformation struct{ LabelOffsetSupport bool }
			}
		}
	}
}

// params has the fields of every other message from the client.
type params struct {
	TextDocument struct {
		URI, Text string
		Version   int
	}
	Position  position
	Positions []position
	Range     *textRange
	Context   struct {
		IncludeDeclaration bool
		Only               []string
		TriggerKind        int
	}
	ContentChanges []struct {
		Range *textRange
		Text  string
	}
	Event     struct{ Added, Removed []folder }
	Files     []struct{ OldURI, NewURI string }
	NewName   string
	Query     string
	Ch        string
	Command   string
	Arguments []commandArgument
	ID        json.RawMessage
}

// A commandArgument is the one argument of each command.
type commandArgument struct {
	URI      string     `json:"uri"`
	Position *position  `json:"position,omitempty"`
	Range    *textRange `json:"range,omitempty"`
	Full     bool       `json:"full,omitempty"`
	Show     bool       `json:"show,omitempty"`
}

type diagnostic struct {
	Range    textRange `json:"range"`
	Severity int       `json:"severity"`
	Code     string    `json:"code"`
	Source   string    `json:"source"`
	Message  string    `json:"message"`
	Tags     []int     `json:"tags,omitempty"`
	Related  []related `json:"relatedInformation,omitempty"`
}

type related struct {
	Location location `json:"location"`
	Message  string   `json:"message"`
}

const (
	severityError   = 1
	severityWarning = 2
	tagUnnecessary  = 1
)

type completionItem struct {
	Label           string     `json:"label"`
	Kind            int        `json:"kind"`
	Detail          string     `json:"detail,omitempty"`
	Documentation   *markup    `json:"documentation,omitempty"`
	SortText        string     `json:"sortText"`
	TextEdit        textEdit   `json:"textEdit"`
	AdditionalEdits []textEdit `json:"additionalTextEdits,omitempty"`
}

type documentSymbol struct {
	Name           string           `json:"name"`
	Detail         string           `json:"detail,omitempty"`
	Kind           int              `json:"kind"`
	Range          textRange        `json:"range"`
	SelectionRange textRange        `json:"selectionRange"`
	Children       []documentSymbol `json:"children,omitempty"`
}

type symbolInformation struct {
	Name      string   `json:"name"`
	Kind      int      `json:"kind"`
	Location  location `json:"location"`
	Container string   `json:"containerName,omitempty"`
}

type selectionRange struct {
	Range  textRange       `json:"range"`
	Parent *selectionRange `json:"parent,omitempty"`
}

type codeAction struct {
	Title       string         `json:"title"`
	Kind        string         `json:"kind,omitempty"`
	Diagnostics []diagnostic   `json:"diagnostics,omitempty"`
	IsPreferred bool           `json:"isPreferred,omitempty"`
	Edit        *workspaceEdit `json:"edit,omitempty"`
	Command     *command       `json:"command,omitempty"`
}

type command struct {
	Title     string            `json:"title"`
	Command   string            `json:"command"`
	Arguments []commandArgument `json:"arguments"`
}

// The codes of errors that the protocol adds to those of JSON-RPC.
const (
	codeNotInitialized = -32002
	codeCancelled      = -32800
	codeRequestFailed  = -32803
)
