package node

import (
	"strings"
	"unicode"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/parser"
)

// goja's parser knows no import or export statement. This file finds those that start a line, reads
// them, and overwrites them with plain script of the same length, so that positions survive.
// Such a line may be inside a string or a comment. So each statement leaves a mark, an empty
// statement, and the reading is right only if every mark turns up at the top level of the tree.

// anonymous stands for the variable of a default export that has no name.
const anonymous = "$dfl"

// A statement is an import or an export.
type statement struct {
	mark     int      // the offset of its empty statement
	request  *Request // nil unless it names a module
	exports  []Alias
	declares declares
}

// declares says how the declaration that follows a mark is exported.
type declares uint8

const (
	declaresNothing declares = iota
	declaresNames
	declaresDefault
)

// unlink returns code without its import and export statements.
func unlink(code string) (script string, statements []statement) {
	var text []byte
	for at := 0; at < len(code); {
		if rest := code[at:]; strings.HasPrefix(rest, "import") || strings.HasPrefix(rest, "export") {
			r := &statementReader{code: code, start: at, end: at}
			if s, stand, ok := r.read(); ok {
				if text == nil {
					text = []byte(code)
				}
				overwrite(text[at:r.end], ";;"+stand)
				statements, at = append(statements, s), len(code)-len(strings.TrimLeft(code[r.end:], "; \t"))
				continue
			}
		}
		length := strings.IndexByte(code[at:], '\n')
		if length < 0 {
			break
		}
		at += length + 1
	}
	if text == nil {
		return code, nil
	}
	return string(text), statements
}

func overwrite(text []byte, with string) {
	for i := copy(text, with); i < len(text); i++ {
		if text[i] != '\n' {
			text[i] = ' '
		}
	}
}

// A statementReader reads the tokens of one statement.
type statementReader struct {
	code       string
	start, end int
	failed     bool
}

// read returns the statement, and what must stand after its mark in place of the text up to r.end.
func (r *statementReader) read() (s statement, stand string, ok bool) {
	s.mark = r.start + 1
	switch {
	case r.accept("import"):
		s.request = r.importClause()
	case !r.accept("export"):
		return s, "", false
	case r.accept("default"):
		s.declares, stand = declaresDefault, r.defaultHead()
	case r.accept("*"):
		s.request = &Request{}
		if s.request.ExportsAll = !r.accept("as"); !s.request.ExportsAll {
			s.exports = []Alias{{"*", r.name()}}
		}
		r.expect("from")
		r.specifier(s.request)
	case r.accept("{"):
		if s.exports = r.aliases(); r.accept("from") {
			s.request = &Request{}
			r.specifier(s.request)
		}
	default:
		s.declares = declaresNames
		r.failed = !strings.Contains(" const let var function async class ", " "+r.peek()+" ")
	}
	return s, stand, !r.failed && (stand == "" || !strings.Contains(r.code[r.start:r.end], "\n"))
}

func (r *statementReader) importClause() *Request {
	request := &Request{}
	if next := r.peek(); !isQuoted(next) {
		more := true
		if next != "{" && next != "*" {
			request.Names, more = []Alias{{"default", r.name()}}, r.accept(",")
		}
		if more && r.accept("*") {
			r.expect("as")
			request.Names = append(request.Names, Alias{"*", r.name()})
		} else if more {
			r.expect("{")
			request.Names = append(request.Names, r.aliases()...)
		}
		r.expect("from")
	}
	r.specifier(request)
	return request
}

// defaultHead makes a declaration of what follows "export default".
func (r *statementReader) defaultHead() string {
	afterDefault, head := r.end, ""
	for _, word := range [...]string{"async", "function", "*", "class"} {
		if r.accept(word) {
			head += word + " "
		}
	}
	if next := r.peek(); head != "" && head != "async " {
		if next == "(" || next == "{" || next == "extends" {
			return head + anonymous
		}
		r.end = afterDefault
		return ""
	}
	r.end = afterDefault
	return "const " + anonymous + "="
}

// aliases reads the rest of a list in braces.
func (r *statementReader) aliases() (list []Alias) {
	for !r.failed && !r.accept("}") {
		name := r.name()
		alias := Alias{name, name}
		if r.accept("as") {
			alias.As = r.name()
		}
		if list = append(list, alias); r.peek() != "}" {
			r.expect(",")
		}
	}
	return list
}

func (r *statementReader) specifier(request *Request) {
	r.failed = r.failed || !isQuoted(r.peek())
	request.offset, request.Specifier = r.skipSpace(), r.name()
	afterSpecifier := r.end
	if !r.accept("with") && !r.accept("assert") || !r.accept("{") {
		r.end = afterSpecifier
		return
	}
	request.Attributes = map[string]string{}
	for !r.failed && !r.accept("}") {
		key := r.name()
		r.expect(":")
		request.Attributes[key] = r.name()
		r.accept(",")
	}
}

// name reads an identifier or a string.
func (r *statementReader) name() string {
	token := r.peek()
	r.accept(token)
	switch {
	case !isQuoted(token):
		r.failed = r.failed || token == "" || strings.ContainsFunc(token, endsName)
		return token
	case !strings.Contains(token, `\`):
		return token[1 : len(token)-1]
	}
	literal, err := parser.ParseFile(nil, "", token, 0)
	if r.failed = r.failed || err != nil; r.failed {
		return ""
	}
	return literal.Body[0].(*ast.ExpressionStatement).Expression.(*ast.StringLiteral).Value.String()
}

func (r *statementReader) expect(token string) { r.failed = !r.accept(token) || r.failed }

func (r *statementReader) accept(token string) bool {
	if r.peek() != token {
		return false
	}
	r.end = r.skipSpace() + len(token)
	return true
}

// peek returns the next token: a word, a string, any other byte, or "".
func (r *statementReader) peek() string {
	rest := r.code[r.skipSpace():]
	if !isQuoted(rest) {
		length := strings.IndexFunc(rest, endsName)
		if length < 0 {
			return rest
		}
		return rest[:max(length, 1)]
	}
	for i := 1; i < len(rest) && rest[i] != '\n'; i++ {
		switch rest[i] {
		case rest[0]:
			return rest[:i+1]
		case '\\':
			i++
		}
	}
	return ""
}

// skipSpace returns the offset of the next token.
func (r *statementReader) skipSpace() int {
	for rest := r.code[r.end:]; ; {
		switch rest = strings.TrimLeftFunc(rest, unicode.IsSpace); {
		case strings.HasPrefix(rest, "//"):
			_, rest, _ = strings.Cut(rest, "\n")
		case strings.HasPrefix(rest, "/*"):
			_, rest, _ = strings.Cut(rest[2:], "*/")
		default:
			return len(r.code) - len(rest)
		}
	}
}

func isQuoted(token string) bool { return token != "" && (token[0] == '"' || token[0] == '\'') }

func endsName(c rune) bool { return c <= unicode.MaxASCII && endsIdentifier(c) || unicode.IsSpace(c) }

// mayBeModule reports whether code seems to have syntax that only an ES module can have, await apart.
func mayBeModule(code string) bool {
	for _, keyword := range [...]string{"import", "export"} {
		for at := 0; ; {
			skipped := strings.Index(code[at:], keyword)
			if skipped < 0 {
				break
			}
			at += skipped
			before := strings.TrimRight(code[:at], " \t")
			if before == "" || strings.ContainsAny(before[len(before)-1:], "\r\n;})/") {
				if _, _, ok := (&statementReader{code: code, start: at, end: at}).read(); ok {
					return true
				}
			}
			at += len(keyword)
		}
	}
	return strings.Contains(code, "import.meta")
}
