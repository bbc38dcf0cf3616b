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
		if v.bound {
			l.line("", "bind", "%s = %s", v.symbol.Text, v.register)
		}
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
	sign, within := in.operators()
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
		line("split", "%s from %s to %s%s", mark, in.from.plus(in.direction()*in.of.minimum()), in.to, limits(in.of))
		if in.backward {
			l.run(in, mark, in.from, indent)
		} else {
			l.run(in, in.from, mark, indent)
		}
	case opRun:
		l.run(in, in.from, in.to, indent)
	case opEither:
		l.either(in, indent)
	case opNot:
		line("not", "")
		l.code(in.body, deeper(indent))
	case opFit:
		line("fit", "%s[%s:%s]%s%s", in.in, in.from, in.to, atLeast(int(in.count)), limits(in.of))
	case opView:
		line("view", "%s = %s", in.out, in.of.view.call(in.in))
	case opDefault:
		line("default", "%s = %s, or %s", in.out, in.in, brief(in.form))
	case opCase:
		line("case", "%s, %s, with its fields as %s", in.in, brief(in.form), in.out)
	case opPick:
		l.splits++
		line("pick", "%s = %s[%s], for each %[3]s before %[4]s", in.out, in.in, mark, in.to)
	case opOthers:
		line("others", "%s = %s without %[2]s[%[3]s]", in.out, in.in, in.from)
	case opString:
		line("string", "%s", in.in)
	case opText:
		line("text", "%s at %s, %s", in.in, in.from, brief(in.form))
	case opFind:
		l.splits++
		line("find", "%s = each %s in %s, from %s to %s", mark, brief(in.form), in.in, in.from, in.to)
	case opCut:
		l.splits++
		line("cut", "%s from %s to %s%s%s", mark, in.from, in.to, atLeast(in.of.count), limits(in.of))
		l.codePoints(in, indent)
	case opCheck:
		line("fit", "%s[%s:%s]%s%s", in.in, in.from, in.to, atLeast(in.of.count), limits(in.of))
		l.codePoints(in, indent)
	case opPiece:
		line("piece", "%s = %s[%s:%s]", in.out, in.in, in.from, in.to)
	case opMaybe:
		line("maybe", "%s = %s, unless it is empty", in.out, in.in)
		l.code(in.body, deeper(indent))
	}
}

func (v *view) call(subject register) string {
	words := []string{v.name, subject.String()}
	if v.function != nil {
		words[0] = brief(v.function)
	}
	for _, arg := range v.args {
		words = append(words, brief(arg))
	}
	return "(" + strings.Join(words, " ") + ")"
}

func atLeast(count int) string {
	if count == 0 {
		return ""
	}
	return ", at least " + strconv.Itoa(count)
}

// limits describes what restricts or orders the lengths of a sequence or a piece.
func limits(n *node) (text string) {
	if n.bounded {
		text += ", at most " + strconv.Itoa(n.most)
	}
	if n.width() > 1 {
		text += ", in groups of " + strconv.Itoa(n.width())
	}
	if n.choices != nil {
		return text + fmt.Sprintf(", one of %q", n.choices)
	}
	if n.longest {
		text += ", longest first"
	}
	return text
}

func (l *listing) codePoints(in *instruction, indent string) {
	if len(in.body) > 0 {
		l.line(indent, "each", "code point %s", in.out)
		l.code(in.body, deeper(indent))
	}
}

func (l *listing) run(in *instruction, from, to position, indent string) {
	run := fmt.Sprintf("%s[%s:%s]", in.in, from, to)
	switch {
	case len(in.body) == 0:
	case in.cursor == 0:
		l.line(indent, "each", "%s in %s", in.out, run)
	case in.of.width() > 0:
		l.line(indent, "each", "group at %s in %s", position{base: in.cursor}, run)
	default:
		l.splits++
		l.line(indent, "each", "group from %s to %s in %s", position{base: in.cursor}, in.stop, run)
	}
	l.code(in.body, deeper(indent))
	for _, e := range in.exports {
		switch {
		case in.of.optional && in.bindsItem(e):
			l.line(indent, "maybe", "%s = %s[%s], unless %s is empty", e.to, in.in, from, run)
		case in.of.optional:
			l.line(indent, "maybe", "%s = %s, unless %s is empty", e.to, e.from[0], run)
		case in.bindsItem(e):
			l.line(indent, "run", "%s = %s", e.to, run)
		default:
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
