package node

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/hqlc/hqlc/runtime/internal/repair"
)

// esbuild prints imports and exports in a few regular shapes. This file replaces
// them without moving any other text, so that positions survive.

// unlink blanks the import and export statements of a module that esbuild
// printed, and returns one line of statements that does their work.
func unlink(module string) (prologue, body string) {
	var head strings.Builder
	lines := strings.Split(module, "\n")
	for i := 0; i < len(lines); i++ {
		if !strings.HasPrefix(lines[i], "import ") && !strings.HasPrefix(lines[i], "export ") {
			continue
		}
		var statement strings.Builder
		for ; ; i++ {
			statement.WriteString(lines[i])
			last := strings.HasSuffix(lines[i], ";") || i == len(lines)-1
			if lines[i] = ""; last {
				break
			}
		}
		link(&head, strings.TrimSuffix(statement.String(), ";"))
	}
	return head.String(), strings.Join(lines, "\n")
}

// link writes the replacement of one import or export statement.
func link(out *strings.Builder, statement string) {
	keyword, clause, _ := strings.Cut(statement, " ")
	from := ""
	if i := strings.LastIndex(clause, ` from "`); i >= 0 {
		clause, from = clause[:i], clause[i+len(" from "):]
	} else if clause[0] == '"' {
		fmt.Fprintf(out, "%s.link(%s);", repair.Importer, clause)
		return
	}
	bind := func(name, alias string) {
		value := name
		switch {
		case name == "*":
			value = fmt.Sprintf("%s.link(%s)", repair.Importer, from)
		case from != "":
			value = fmt.Sprintf("%s.link(%s,%s)", repair.Importer, from, quoteName(name))
		}
		switch {
		case keyword == "import":
			fmt.Fprintf(out, "const %s=%s;", alias, value)
		case alias == "*":
			fmt.Fprintf(out, "%s.exportAll(%s);", repair.Importer, value)
		default:
			fmt.Fprintf(out, "%s.export(%s,()=>%s);", repair.Importer, quoteName(alias), value)
		}
	}
	outside, inside, _ := strings.Cut(strings.TrimSuffix(clause, "}"), "{")
	for i, list := range [...]string{outside, inside} {
		for item := range strings.SplitSeq(list, ",") {
			switch name, alias, renamed := strings.Cut(strings.TrimSpace(item), " as "); {
			case name == "":
			case renamed:
				bind(name, alias)
			case i == 0 && name != "*":
				bind("default", name)
			default:
				bind(name, name)
			}
		}
	}
}

func quoteName(name string) string {
	if name[0] == '"' {
		return name
	}
	return strconv.Quote(name)
}
