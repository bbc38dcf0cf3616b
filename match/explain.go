package match

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/hqlc/hqlc/reader"
)

// Explain lists the instructions, and says whether the pattern can backtrack.
// v0 is the subject, other v are its parts, and p are positions in arrays.
func (p *Program) Explain() string {
	var l listing
	l.code(p.code, "")
	for _, v := range p.variables {
		l.line("", "bind", "%s = %s", v.symbol.Text, v.register)
	}
	l.line("", "accept", "")
	var reasons []string
	if l.splits > 0 {
		reasons = append(reasons, plural(l.splits, "split point"))
	}
	if l.choices > 0 {
		reasons = append(reasons, plural(l.choices, "choice")+" of alternatives")
	}
	if reasons == nil {
		return l.String() + "backtracking: no\n"
	}
	order := "left to right"
	if p.rightToLeft {
		order = "right to left"
	}
	return fmt.Sprintf("%sbacktracking: yes (%s, %s)\n", l.String(), strings.Join(reasons, ", "), order)
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

func (r register) String() string { return "v" + strconv.Itoa(int(r)) }

func (p position) String() string {
	switch {
	case p.base == 0:
		return strconv.Itoa(int(p.offset))
	case p.offset == 0:
		return fmt.Sprintf("p%d", p.base)
	}
	return fmt.Sprintf("p%d%+d", p.base, p.offset)
}

type listing struct {
	strings.Builder
	lines, splits, choices int
}

func (l *listing) line(indent, name, format string, args ...any) {
	l.lines++
	text := fmt.Sprintf("%3d  %s%-8s %s", l.lines, indent, name, fmt.Sprintf(format, args...))
	l.WriteString(strings.TrimRight(text, " ") + "\n")
}

func (l *listing) code(code []instruction, indent string) {
	for i := range code {
		l.instruction(&code[i], indent)
	}
}

func (l *listing) instruction(in *instruction, indent string) {
	line := func(name, format string, args ...any) { l.line(indent, name, format, args...) }
	mark := position{base: in.mark}
	sign, within := "+", "<="
	if in.backward {
		sign, within = "-", ">="
	}
	switch in.op {
	case opShape:
		if in.form.Kind == reader.Map {
			line("object", "%s", in.in)
		} else {
			line("array", "%s", in.in)
		}
	case opLength:
		if in.exact {
			line("length", "%s == %d", in.in, in.count)
		} else {
			line("length", "%s >= %d, as %s", in.in, in.count, mark)
		}
	case opItem:
		line("item", "%s = %s[%s]", in.out, in.in, in.from)
	case opField:
		line("field", "%s = %s[%q]", in.out, in.in, in.form.Text)
	case opLiteral, opNamed, opKey:
		line("same", "%s, %s", in.in, brief(in.form))
	case opType:
		line("type", "%s, %s", in.in, brief(in.form))
	case opPredicate:
		line("test", "%s, %s", in.in, brief(in.form))
	case opEqual:
		line("equal", "%s, %s", in.in, brief(in.form))
	case opCompare:
		line("equal", "%s, %s", in.in, in.other)
	case opLoad:
		line("load", "%s = %s", in.out, brief(in.form))
	case opTail:
		line("tail", "%s = %s[%s:]", in.out, in.in, in.from)
	case opSpan:
		line("span", "%s = %s %s length of %s, %s %s", mark, in.from, sign, in.other, within, in.to)
	case opSplit:
		l.splits++
		line("split", "%s from %s to %s", mark, in.from.plus(in.direction()*int(in.count)), in.to)
		if in.backward {
			l.run(in, mark, in.from, indent)
		} else {
			l.run(in, in.from, mark, indent)
		}
	case opRun:
		l.run(in, in.from, in.to, indent)
	case opEither:
		l.either(in, indent)
	}
}

func (l *listing) run(in *instruction, from, to position, indent string) {
	run := fmt.Sprintf("%s[%s:%s]", in.in, from, to)
	if len(in.body) > 0 {
		l.line(indent, "each", "%s in %s", in.out, run)
		l.code(in.body, deeper(indent))
	}
	for _, e := range in.exports {
		if in.bindsItem(e) {
			l.line(indent, "run", "%s = %s", e.to, run)
		} else {
			l.line(indent, "collect", "%s = every %s", e.to, e.from[0])
		}
	}
}

func (l *listing) either(in *instruction, indent string) {
	if in.ambiguous {
		l.choices++
	}
	name := "either"
	for i, alternative := range in.alternatives {
		l.line(indent, name, "")
		l.code(alternative, deeper(indent))
		for _, e := range in.exports {
			l.line(deeper(indent), "move", "%s = %s", e.to, e.from[i])
		}
		name = "or"
	}
}

// deeper indents, up to a point: the listing stays linear in the pattern.
func deeper(indent string) string { return indent[:min(len(indent), 60)] + "  " }
