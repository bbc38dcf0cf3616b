package source

import (
	"slices"
	"strings"
)

// FailsStrictMode reports whether the warning with this code is an error in strict mode.
func (c Code) FailsStrictMode() bool {
	switch c {
	case AmbiguousCond, AmbiguousLet, AssignInTest, CallOfNamespace, Frozen, IndexSyntax, KeysPattern,
		LazySubject, MissingCase, OuterName, UndefinedName, UnknownEscape, UntaggedTemplate:
		return true
	}
	return false
}

// Silences reports whether the line above the warning d has the comment "; hqlc-ignore" with its code.
func (f *File) Silences(d *Diagnostic) bool {
	lineStart := strings.LastIndexByte(f.Text[:f.Offset(d.Pos)], '\n')
	if lineStart < 0 {
		return false
	}
	above := f.Text[strings.LastIndexByte(f.Text[:lineStart], '\n')+1 : lineStart]
	before, codes, found := strings.Cut(above, "hqlc-ignore ")
	before = strings.TrimSpace(before)
	return found && (strings.HasSuffix(before, ";") || strings.HasSuffix(before, "//")) &&
		slices.Contains(strings.FieldsFunc(codes, isCodeSeparator), string(d.Code))
}

func isCodeSeparator(r rune) bool { return r != '-' && (r < 'a' || r > 'z') }
