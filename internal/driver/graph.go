package driver

import (
	"slices"
	"strings"
	"sync"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// syntax is a file as read.
type syntax struct {
	file       *source.File
	decoded    bool // file has all of the text
	tree       *reader.Tree
	specifiers []string           // of its static imports
	problem    *source.Diagnostic // why there is no tree
}

// load reads m, and parses it unless an earlier Build saw the same text.
func (m *Module) load() {
	m.loadOnce.Do(func() {
		m.previous = m.build.compiler.recall(m.Path)
		m.configure()
		file, problem := m.read()
		if old := m.previous.syntax; problem == nil && old != nil && old.decoded && old.file.Path == m.Name && old.file.Text == file.Text {
			m.syntax = old
		} else {
			m.previous = record{}
			m.syntax = parse(file, problem)
		}
		for _, specifier := range m.syntax.specifiers {
			m.resolve(specifier) // now, while the other files of this level are being read
		}
	})
}

// read returns a File even when it fails.
func (m *Module) read() (file *source.File, problem *source.Diagnostic) {
	if m.content != nil {
		file, problem = source.Decode(m.Name, m.content)
	} else {
		m.build.observe(m.Path)
		file, problem = source.ReadFile(m.build.files, m.Name)
	}
	if problem != nil {
		file = problem.File
	}
	return file, problem
}

// holds reports whether content is the text of m.
func (m *Module) holds(content []byte) bool {
	if m.content != nil {
		return string(m.content) == string(content)
	}
	m.load()
	file, problem := source.Decode(m.Name, content)
	return problem == nil && m.syntax.decoded && file.Text == m.syntax.file.Text
}

func parse(file *source.File, problem *source.Diagnostic) *syntax {
	s := &syntax{file: file, decoded: problem == nil, problem: problem}
	if problem != nil {
		return s
	}
	s.problem = guard(file, func() {
		s.tree = reader.Parse(file.Text, reader.Options{})
		s.specifiers = macro.StaticImports(s.tree.Forms)
	})
	return s
}

// link finds the modules that m imports.
func (m *Module) link() {
	m.linkOnce.Do(func() {
		for _, specifier := range m.syntax.specifiers {
			if imported := m.imported(specifier); imported != nil {
				m.imports = append(m.imports, imported)
			}
		}
	})
}

// discover gives a component to each root and to all that it imports. Files are
// linked in order, so that the name of one that has several does not depend on timing.
func (b *Build) discover(roots []*Module) {
	seen := map[*Module]bool{}
	for level := b.undiscovered(roots, seen); len(level) > 0; {
		InParallel(level, (*Module).load)
		var next []*Module
		for _, m := range level {
			m.link()
			next = append(next, m.imports...)
		}
		level = b.undiscovered(next, seen)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	search := componentSearch{order: map[*Module]int{}}
	for _, m := range roots {
		if m.component == nil {
			search.visit(m)
		}
	}
}

func (b *Build) undiscovered(modules []*Module, seen map[*Module]bool) (fresh []*Module) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, m := range modules {
		if m.component == nil && !seen[m] {
			seen[m] = true
			fresh = append(fresh, m)
		}
	}
	return fresh
}

// A component is a set of modules that all import each other: usually one module.
type component struct {
	members   []*Module // by path, whichever of them was reached first
	imports   []*component
	generated []*component // imported by code that a macro made; guarded by Build.mu

	settleOnce, expandOnce sync.Once
}

// componentSearch is Tarjan's algorithm.
type componentSearch struct {
	order map[*Module]int
	stack []*Module
}

// visit returns the earliest module still on the stack that m reaches.
func (s *componentSearch) visit(m *Module) int {
	order, height := len(s.order), len(s.stack)
	s.order[m] = order
	s.stack = append(s.stack, m)
	earliest := order
	for _, imported := range m.imports {
		if imported.component != nil {
			continue
		}
		reached, visited := s.order[imported]
		if !visited {
			reached = s.visit(imported)
		}
		earliest = min(earliest, reached)
	}
	if earliest == order {
		formComponent(slices.Clone(s.stack[height:]))
		s.stack = s.stack[:height]
	}
	return earliest
}

func formComponent(members []*Module) {
	slices.SortFunc(members, func(a, b *Module) int { return strings.Compare(a.Path, b.Path) })
	c := &component{members: members}
	for _, m := range members {
		m.component = c
	}
	for _, m := range members {
		for _, imported := range m.imports {
			if imported.component != c {
				c.imports = append(c.imports, imported.component)
			}
		}
	}
}

// addGenerated records that from imports to, unless that would close a cycle.
func (b *Build) addGenerated(from, to *component) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if to.reaches(from, map[*component]bool{}) {
		return false
	}
	from.generated = append(from.generated, to)
	return true
}

func (c *component) reaches(goal *component, seen map[*component]bool) bool {
	if c == goal {
		return true
	}
	if seen[c] {
		return false
	}
	seen[c] = true
	leads := func(next *component) bool { return next.reaches(goal, seen) }
	return slices.ContainsFunc(c.imports, leads) || slices.ContainsFunc(c.generated, leads)
}
