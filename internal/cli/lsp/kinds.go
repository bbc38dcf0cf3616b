package lsp

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/ide"
	"github.com/hqlc/hqlc/internal/source"
)

// kinds are the protocol's three ways to say what a name is.
type kinds struct {
	completion, symbol int
	token              string
}

func kindsOf(kind ide.Kind) kinds {
	switch kind {
	case ide.Constant:
		return kinds{21, 14, "variable"}
	case ide.FunctionParameter:
		return kinds{6, 13, "parameter"}
	case ide.Function:
		return kinds{3, 12, "function"}
	case ide.Class:
		return kinds{7, 5, "class"}
	case ide.Enum:
		return kinds{13, 10, "enum"}
	case ide.EnumCase:
		return kinds{20, 22, "enumMember"}
	case ide.Macro:
		return kinds{3, 12, "macro"}
	case ide.CoreForm:
		return kinds{14, 12, "keyword"}
	case ide.Operator:
		return kinds{24, 25, "operator"}
	case ide.Namespace:
		return kinds{9, 3, "namespace"}
	case ide.Method:
		return kinds{2, 6, "method"}
	case ide.Constructor:
		return kinds{4, 9, "method"}
	case ide.Field:
		return kinds{5, 8, "property"}
	case ide.Type:
		return kinds{8, 11, "type"}
	case ide.FileName:
		return kinds{completion: 17}
	case ide.FolderName:
		return kinds{completion: 19}
	}
	return kinds{6, 13, "variable"}
}

var tokenTypes = []string{
	"variable", "parameter", "function", "macro", "keyword", "operator", "class", "enum", "enumMember", "namespace", "method", "property", "type",
}

// The modifiers of a token, in the order of the legend.
const (
	declaration = 1 << iota
	readonly
	defaultLibrary
)

func tokenLegend() object {
	return object{"tokenTypes": tokenTypes, "tokenModifiers": []string{"declaration", "readonly", "defaultLibrary"}}
}

func (r *request) semanticTokens(f *ide.File, _ source.Pos) (any, error) {
	data := []int{}
	var last position
	var lastPos source.Pos
	for _, token := range f.Tokens(r.selection(f.Source)) {
		modifiers := 0
		if token.Declares {
			modifiers |= declaration
		}
		if token.Kind == ide.Constant {
			modifiers |= readonly
		}
		if token.BuiltIn {
			modifiers |= defaultLibrary
		}
		// Counting on from the last token keeps a very long line from taking quadratic time.
		gap := f.Source.Text[lastPos:token.Pos]
		step := position{0, r.encoding.width(gap)}
		if len(data) == 0 || strings.Contains(gap, "\n") {
			step = r.position(f.Source, token.Pos)
			step.Line, last = step.Line-last.Line, step
		}
		lastPos = token.Pos
		length := r.encoding.width(f.Source.Text[token.Pos:token.End])
		data = append(data, step.Line, step.Character, length, slices.Index(tokenTypes, kindsOf(token.Kind).token), modifiers)
	}
	return object{"data": data}, nil
}
