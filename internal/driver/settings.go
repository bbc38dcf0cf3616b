package driver

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/packages"
	"github.com/hqlc/hqlc/internal/source"
)

// A configuration is all that a cache entry takes from the nearest package.json.
type configuration struct {
	packages.Settings
	manifest               string // its path, if there is one
	faultyName, faultyText string // of the file, if diagnostics quote it
}

// Settings returns those of the nearest package.json, with the Compiler's options applied.
func (m *Module) Settings() packages.Settings { return m.configuration.Settings }

// IsInstalled reports whether m is in node_modules.
func (m *Module) IsInstalled() bool { return packages.IsInstalled(m.Path) }

func (m *Module) configure() {
	c := &m.configuration
	c.manifest, c.Settings, m.settingProblems = m.build.settingsOf(m.Name, m.Path)
	if m.settingProblems != nil {
		c.faultyName, c.faultyText = m.settingProblems[0].File.Path, m.settingProblems[0].File.Text
	}
}

// currentFile is what macros call m: the same wherever its package lies, and however its path was typed.
func (m *Module) currentFile() string {
	if strings.HasPrefix(m.Name, "<") { // such as <stdin>
		return m.Name
	}
	if m.configuration.manifest == "" {
		return filepath.ToSlash(m.Path)
	}
	return strings.TrimPrefix(RelativeSpecifier(filepath.Dir(m.configuration.manifest), m.Path), "./")
}

// Settings returns those that hold for a file, which need not exist, and what is wrong with them.
func (b *Build) Settings(name string) (packages.Settings, []*source.Diagnostic) {
	_, settings, problems := b.settingsOf(name, b.RealPath(name))
	return settings, problems
}

func (b *Build) settingsOf(name, path string) (manifestPath string, settings packages.Settings, problems []*source.Diagnostic) {
	installed := packages.IsInstalled(path)
	if manifest := b.packages.Nearest(filepath.Dir(path)); manifest != nil {
		manifestPath, settings = manifest.Path, manifest.Settings
		for _, d := range manifest.Problems {
			if installed && d.Code == source.UnknownSetting {
				continue // the package may have been written for a later release
			}
			named := *d
			named.File = &source.File{Path: nameLike(b.files, name, manifest.Path), Text: d.File.Text}
			problems = append(problems, &named)
		}
	}
	settings.Strict = settings.Strict || b.compiler.options.Strict && !installed
	return manifestPath, settings, problems
}

// Distinct drops repeats. Every file of a package has the faults of its settings.
func Distinct(diagnostics []*source.Diagnostic) []*source.Diagnostic {
	seen := map[string]bool{}
	return slices.DeleteFunc(diagnostics, func(d *source.Diagnostic) bool {
		line := d.Error()
		repeated := seen[line]
		seen[line] = true
		return repeated
	})
}
