package script

import (
	"errors"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/vfs"
	"github.com/hqlc/hqlc/runtime/node"
)

// stringAt returns the span of the string that starts at pos, which is empty if none does.
func stringAt(file *source.File, pos source.Pos) source.Span {
	span := source.Span{Pos: pos, End: pos}
	if rest := file.Text[file.Offset(pos):]; strings.HasPrefix(rest, `"`) || strings.HasPrefix(rest, "'") {
		span.End += source.Pos(strings.IndexByte(rest[1:], rest[0]) + 2)
	}
	return span
}

// importError points at the specifier of a link that leads nowhere.
func (p *Program) importError(f *file, l link) *source.Diagnostic {
	file := &source.File{Path: p.nameOf(f), Text: f.written}
	pos := source.Pos(max(strings.Index(f.written, `"`+l.Specifier+`"`), strings.Index(f.written, "'"+l.Specifier+"'"), 0))
	if f.hql != nil {
		file = f.hql.File()
		for _, imported := range f.hql.Core().Imports {
			if imported.Specifier == l.Specifier {
				pos = imported.Pos
			}
		}
	}
	d := source.UnresolvedImport.Errorf(stringAt(file, pos), "%v", l.err)
	if d.File = file; codeOf(l.err) == notFound && isPackageName(l.Specifier) {
		d.Hint = "install the package"
		if vfs.Follow(p.Build.Files(), filepath.Join(filepath.Dir(f.path), l.Specifier)) == vfs.File {
			d.Hint = "a path starts with a dot: write " + strconv.Quote("./"+l.Specifier)
		}
	}
	return d
}

func (p *Program) syntaxError(f *file, err error) *source.Diagnostic {
	file, pos := &source.File{Path: p.nameOf(f), Text: f.written}, source.Pos(0)
	if fault, ok := errors.AsType[*node.SyntaxError](err); ok && !f.compiled && 0 < fault.Line && fault.Line <= len(file.LineStarts()) {
		pos = file.LineStarts()[fault.Line-1] + source.Pos(fault.Column-1)
	}
	d := source.Bundler.Errorf(pos, "%v", err)
	d.File = file
	return d
}
