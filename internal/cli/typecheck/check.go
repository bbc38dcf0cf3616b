package typecheck

import (
	"context"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf16"

	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/typescript"
	"github.com/hqlc/hqlc/internal/vfs"
)

// Check returns the errors that TypeScript finds in modules, none of which has failed. mapper is the command that calls ServeMapper.
func Check(modules []*driver.Module, mapper []string) (found []*source.Diagnostic, err error) {
	c := &checker{modules: map[string]*driver.Module{}, shadows: map[*driver.Module]*typescript.Shadow{}}
	var projects []*project
	for _, m := range modules {
		if c.modules[m.Path] = m; m.IsInstalled() {
			continue
		}
		if filepath.Ext(m.Path) != ".hql" {
			return nil, fmt.Errorf("--types needs the name of %s to end in .hql", m.Name)
		}
		config := nearest(filepath.Dir(m.Path), "tsconfig.json")
		i := slices.IndexFunc(projects, func(p *project) bool { return p.config == config })
		if i < 0 {
			i, projects = len(projects), append(projects, &project{config: config})
		}
		projects[i].files = append(projects[i].files, m.Path)
	}
	for _, p := range projects {
		diagnostics, err := c.check(p, mapper)
		if err != nil {
			return nil, err
		}
		found = append(found, diagnostics...)
	}
	return driver.Distinct(found), nil
}

type checker struct {
	modules map[string]*driver.Module // by path
	shadows map[*driver.Module]*typescript.Shadow
	names   map[string]string // the Names of all the shadows
}

func (c *checker) check(p *project, mapper []string) ([]*source.Diagnostic, error) {
	compiler, err := findCompiler(p.folder())
	if err != nil {
		return nil, err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt) // so that the folder is removed
	defer stop()
	folder, err := p.write(mapper)
	defer func() { _ = os.RemoveAll(folder) }()
	if err != nil {
		return nil, err
	}
	command := exec.CommandContext(ctx, compiler[0], append(compiler[1:], "--project", folder, "--runExternalCode", "--pretty", "false")...)
	command.Dir = driver.RealPath(p.folder())
	output, err := command.CombinedOutput()
	checked := strings.Contains(string(output), canary+"(1,")
	diagnostics := c.parse(string(output), command.Dir, checked)
	if !checked && len(diagnostics) == 0 {
		return nil, fmt.Errorf("TypeScript checked nothing (%v)\n%s", err, output)
	}
	return diagnostics, nil
}

var errorLine = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:(.+?)\((\d+),(\d+)\): )?error (\w+): (.*)`)
})

// parse reads what tsc printed in a folder. Unless they have kept it from checking, it leaves out
// the errors in packages, and in TypeScript and JavaScript.
func (c *checker) parse(output, folder string, checked bool) (diagnostics []*source.Diagnostic) {
	var last *source.Diagnostic
	for line := range strings.Lines(output) {
		line = strings.TrimRight(line, "\r\n")
		parts := errorLine().FindStringSubmatch(line)
		if parts == nil {
			if detail := strings.TrimSpace(line); last != nil && detail != "" {
				last.Notes = append(last.Notes, source.Note{Message: c.inHQL(detail)})
			}
			continue
		}
		last = &source.Diagnostic{Code: source.TypeError, Message: c.inHQL(parts[5]) + " (" + parts[4] + ")"}
		if path := parts[1]; path != "" {
			if !filepath.IsAbs(path) {
				path = filepath.Join(folder, path)
			}
			lineNumber, _ := strconv.Atoi(parts[2])
			column, _ := strconv.Atoi(parts[3])
			c.place(last, driver.RealPath(path), lineNumber, column)
			if checked && filepath.Ext(path) != ".json" && !c.isOwn(driver.RealPath(path)) {
				continue
			}
		}
		diagnostics = append(diagnostics, last)
	}
	return diagnostics
}

func (c *checker) isOwn(path string) bool {
	return c.modules[path] != nil && !c.modules[path].IsInstalled()
}

// place gives d its file and span. Columns count UTF-16 units.
func (c *checker) place(d *source.Diagnostic, path string, line, column int) {
	m := c.modules[path]
	if m != nil {
		d.File = m.File()
	} else if d.File, _ = source.ReadFile(vfs.Disk, driver.NameLike(".", path)); d.File == nil {
		return
	}
	line = min(line, len(d.File.LineStarts()))
	d.Pos = d.File.LineStarts()[line-1]
	for _, r := range d.File.Line(line) {
		if column -= utf16.RuneLen(r); column < 1 {
			break
		}
		d.Pos += source.Pos(len(string(r)))
	}
	if m == nil {
		return
	}
	for _, segment := range c.shadow(m).Segments { // tsc prints no ends, so take the narrowest that it could mean
		if span := segment.Source; segment.Audible && span.Pos == d.Pos && (d.End == 0 || span.End < d.End) {
			d.End = span.End
		}
	}
}

func (c *checker) shadow(m *driver.Module) *typescript.Shadow {
	if c.shadows[m] == nil {
		c.shadows[m] = typescript.ShadowOf(m.Core(), m.Forms())
	}
	return c.shadows[m]
}

var identifier = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|hql\$\.|[\pL\pN_$]+`) })

// inHQL gives the identifiers in a message their HQL names.
func (c *checker) inHQL(message string) string {
	if c.names == nil {
		c.names = map[string]string{"hql$.": ""}
		for _, path := range slices.Sorted(maps.Keys(c.modules)) {
			maps.Copy(c.names, c.shadow(c.modules[path]).Names)
		}
	}
	return identifier().ReplaceAllStringFunc(message, func(word string) string {
		if name, ok := c.names[word]; ok {
			return name
		}
		return word
	})
}
