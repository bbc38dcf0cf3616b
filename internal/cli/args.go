package cli

import (
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// normalize rewrites a command line to what urfave/cli understands: a command,
// then its flags, then the rest.
func normalize(app *cli.App, args []string) []string {
	if len(args) == 0 {
		return nil
	}
	command := app.Command(args[0])
	if command == nil {
		if isScript(args[0]) {
			return append([]string{"run"}, args...)
		}
		return args
	}
	if command.Name == "run" { // all that follows the script is the script's
		return args
	}
	flags, operands := []string{args[0]}, []string{"--"}
	for i := 1; i < len(args); i++ {
		arg := args[i]
		switch {
		case arg == "--":
			return slices.Concat(flags, operands, args[i+1:])
		case arg == "--help" || arg == "-h":
			return []string{args[0], arg} // an operand would be taken for a topic
		case !isFlag(arg):
			operands = append(operands, arg)
		case strings.HasPrefix(arg, "--external:"):
			flags = append(flags, strings.Replace(arg, ":", "=", 1))
		case !takesValue(command, arg):
			flags = append(flags, arg)
		case i+1 == len(args):
			return append(flags, arg) // for the parser to find the value missing
		default:
			i++
			flags = append(flags, arg, args[i])
		}
	}
	return append(flags, operands...)
}

// isScript reports whether the first argument is a file to run, as it is from a "#!" line.
func isScript(arg string) bool {
	if isFlag(arg) || arg == "help" {
		return false
	}
	if arg == "-" || strings.HasSuffix(arg, ".hql") {
		return true
	}
	info, err := os.Stat(arg)
	return err == nil && !info.IsDir()
}

// isFlag tells "-O" from "-", and from code such as "-1".
func isFlag(arg string) bool {
	name, dashed := strings.CutPrefix(arg, "-")
	return dashed && name != "" && (name[0] == '-' || 'a' <= name[0]|0x20 && name[0]|0x20 <= 'z')
}

func takesValue(command *cli.Command, arg string) bool {
	name := strings.TrimLeft(arg, "-")
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			_, optional := flag.(*optionalFlag)
			documented, ok := flag.(cli.DocGenerationFlag)
			return !optional && ok && documented.TakesValue()
		}
	}
	return false
}

// An optionalFlag stands alone, which gives it the value "true", or is written --name=value.
type optionalFlag struct{ cli.GenericFlag }

func newOptionalFlag(name, usage string) *optionalFlag {
	return &optionalFlag{cli.GenericFlag{Name: name, Usage: usage, Value: new(optionalValue)}}
}

// String is the flag's line in the help.
func (f *optionalFlag) String() string { return "--" + f.Name + "[=KIND]\t" + f.Usage }

type optionalValue string

func (v *optionalValue) Set(value string) error { *v = optionalValue(value); return nil }
func (v *optionalValue) String() string         { return string(*v) }
func (v *optionalValue) IsBoolFlag() bool       { return true }

// switchFlag returns a flag that is off unless given.
func switchFlag(name, usage string, aliases ...string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, Aliases: aliases, DisableDefaultText: true}
}

func strictFlag() cli.Flag {
	return switchFlag("strict", "use strict mode for every file outside node_modules")
}

// optimizedFlag is -O for the commands that optimise unless told not to.
func optimizedFlag() cli.Flag {
	return &cli.BoolFlag{Name: "optimize", Aliases: []string{"O"}, Value: true, Usage: "compile as build -O does; turn off with -O=false"}
}
