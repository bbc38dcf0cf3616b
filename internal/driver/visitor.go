package driver

import (
	"errors"
	"path/filepath"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
)

// A Visitor serves the imports of code that is expanded outside the module graph, such as the
// inputs of a REPL. It sees files as they are at each import.
type Visitor struct {
	compiler *Compiler
	name     string
	paths    map[*macro.Module]string
	problems []*source.Diagnostic
}

// Visit returns a Visitor for code that counts as being in the file name.
func (c *Compiler) Visit(name string) *Visitor {
	return &Visitor{compiler: c, name: name, paths: map[*macro.Module]string{}}
}

// Options returns the options with which to expand that code.
func (v *Visitor) Options() macro.Options {
	m := v.standIn()
	m.configure()
	v.problems = append(v.problems, m.settingProblems...)
	return m.options(v)
}

// TakeErrors returns the faults in the settings, and in the files that failed to compile, since it was last called.
func (v *Visitor) TakeErrors() []*source.Diagnostic {
	problems := v.problems
	v.problems = nil
	return problems
}

// standIn returns an unopened module from which to resolve specifiers.
func (v *Visitor) standIn() *Module {
	b := v.compiler.Begin()
	return &Module{Name: v.name, Path: b.RealPath(v.name), build: b}
}

// Import implements macro.Importer.
func (v *Visitor) Import(specifier string) (*macro.Module, error) {
	from := v.standIn()
	if err := from.resolve(specifier).err(); err != nil {
		return nil, err
	}
	imported := from.imported(specifier)
	if imported == nil {
		return nil, nil
	}
	from.build.compile([]*Module{imported})
	imported.component.expand()
	if imported.Failed() {
		v.problems = append(v.problems, Diagnostics(imported.Failures())...)
		return nil, errors.New("the imported file has errors")
	}
	for expanded, m := range from.build.owners {
		v.paths[expanded] = m.Path
	}
	return imported.expanded.module, nil
}

// ImportLater implements macro.Importer.
func (v *Visitor) ImportLater(specifier string) (isHQL bool, err error) {
	r := v.standIn().resolve(specifier)
	return r.isHQL, r.err()
}

// Keys implements macro.Importer.
func (v *Visitor) Keys(specifier string) ([]string, error) { return v.standIn().jsonKeys(specifier) }

// Specifier implements macro.Importer.
func (v *Visitor) Specifier(target *macro.Module) string {
	return RelativeSpecifier(filepath.Dir(v.standIn().Path), v.paths[target])
}
