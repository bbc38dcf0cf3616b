package match

import (
	"strconv"
	"strings"
)

// An Enum is what patterns need to know of an enum's declaration.
type Enum struct {
	Cases     []*Case
	HasFields bool // its values are instances with a type and a record of values, and not constants
	Unknown   bool // no declaration is at hand, so a case has as many fields as it is given patterns
}

// A Case is one case of an Enum.
type Case struct {
	Enum   *Enum
	Name   string
	Fields []string
	Alias  *Case // an earlier case that has the same constant value, or nil
}

// Case returns the case with this name, or nil. It accepts a nil Enum.
func (e *Enum) Case(name string) *Case {
	if e != nil {
		for _, c := range e.Cases {
			if c.Name == name {
				return c
			}
		}
	}
	return nil
}

// String describes all that a pattern can depend on. It accepts nil.
func (e *Enum) String() string {
	if e == nil {
		return ""
	}
	var text strings.Builder
	for _, c := range e.Cases {
		text.WriteString(c.withPatterns(c.Name, c.Fields) + c.original().Name + " ")
	}
	return text.String()
}

func (c *Case) original() *Case {
	if c.Alias != nil {
		return c.Alias
	}
	return c
}

// withPatterns writes the pattern for c, which is called name, that has these for its fields.
func (c *Case) withPatterns(name string, patterns []string) string {
	if len(patterns) == 0 {
		return name
	}
	return "(" + name + " " + strings.Join(patterns, " ") + ")"
}

func placeholders(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = "field " + strconv.Itoa(i+1)
	}
	return names
}
