package scaffold

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/hqlc/hqlc"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/packages"
)

// nextSteps lists the commands that take a new project to running.
func (t Template) nextSteps(folder string, missing []setting) string {
	var steps []string
	if filepath.Clean(folder) != "." {
		steps = append(steps, "cd "+shellWord(folder))
	}
	for _, s := range missing {
		command := "npm pkg set "
		if _, isText := s.value.(string); !isText {
			command += "--json "
		}
		steps = append(steps, command+shellWord(fmt.Sprint(s.path, "=", s.value)))
	}
	program, _ := os.Executable() // if it is unknown, npm did not install it
	var note string
	switch {
	case !t.needsPackage && !packages.IsInstalled(program):
		return describeSteps(append(steps, t.direct...))
	case !hasPackage(driver.RealPath(folder)):
		steps = append(steps, fmt.Sprintf("npm install --save-dev PATH/TO/hqlc-%s.tgz PATH/TO/hqlc-%s-%[1]s.tgz", hqlc.Version, npmPlatform()))
		note = "\nhqlc is in no registry. In a clone of it, \"npm run pack -- --host\" writes those tarballs to dist/.\n"
	case t.needsPackage:
		steps = append(steps, "npm install")
	}
	return describeSteps(append(steps, t.viaNpm...)) + note
}

func describeSteps(steps []string) string { return "Next:\n  " + strings.Join(steps, "\n  ") + "\n" }

// hasPackage reports whether Node would find the package hqlc from folder.
func hasPackage(folder string) bool {
	parent := filepath.Dir(folder)
	return exists(filepath.Join(folder, "node_modules", "hqlc")) || parent != folder && hasPackage(parent)
}

func npmPlatform() string {
	names := map[string]string{"windows": "win32", "amd64": "x64"}
	return cmp.Or(names[runtime.GOOS], runtime.GOOS) + "-" + cmp.Or(names[runtime.GOARCH], runtime.GOARCH)
}

func shellWord(word string) string {
	switch {
	case regexp.MustCompile(`^[\w./=-]+$`).MatchString(word):
		return word
	case runtime.GOOS == "windows":
		return `"` + word + `"`
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
