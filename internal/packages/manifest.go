// Package packages reads package.json: a project's settings, and Node's rules for what a specifier names.
package packages

import (
	"bytes"
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/vfs"
)

const (
	manifestName  = "package.json"
	modulesFolder = "node_modules"
)

// IsInstalled reports whether a real path is inside node_modules, and so not the user's to change.
func IsInstalled(path string) bool {
	return strings.Contains(filepath.ToSlash(path), "/"+modulesFolder+"/")
}

// A Manifest is a package.json. One that is not valid JSON has no fields.
type Manifest struct {
	Path     string // absolute
	Settings Settings
	Problems []*source.Diagnostic // of the settings
	IsModule bool                 // it has "type": "module"
	IsPure   bool                 // it has "sideEffects": false

	name, main       string
	exports, imports func() value // parsed at first use, as they can be long
}

// A Finder reads each manifest at most once, and so does not see later changes. It is safe for concurrent use.
type Finder struct {
	files     vfs.FS
	observe   func(path string)
	manifests sync.Map // folder to func() *Manifest
}

// NewFinder returns a Finder that tells observe of each path before it looks there.
func NewFinder(files vfs.FS, observe func(path string)) *Finder {
	return &Finder{files: files, observe: observe}
}

// Nearest returns the manifest of the package that a real folder belongs to, or nil.
func (f *Finder) Nearest(folder string) *Manifest {
	for ; filepath.Base(folder) != modulesFolder; folder = filepath.Dir(folder) {
		if m := f.manifestIn(folder); m != nil || filepath.Dir(folder) == folder {
			return m
		}
	}
	return nil
}

func (f *Finder) manifestIn(folder string) *Manifest {
	read, known := f.manifests.Load(folder)
	if !known {
		read, _ = f.manifests.LoadOrStore(folder, sync.OnceValue(func() *Manifest { return f.read(filepath.Join(folder, manifestName)) }))
	}
	return read.(func() *Manifest)()
}

func (f *Finder) kind(path string) vfs.Kind {
	f.observe(path)
	return vfs.Follow(f.files, path)
}

func (f *Finder) read(path string) *Manifest {
	if f.kind(path) != vfs.File {
		return nil
	}
	file, problem := source.ReadFile(f.files, path)
	if problem != nil {
		file = problem.File
	}
	fields := value{raw: []byte(file.Text)}.members()
	m := &Manifest{
		Path: path, IsModule: fields.get("type").text() == "module", IsPure: fields.get("sideEffects").starts('f'),
		name: fields.get("name").text(), main: fields.get("main").text(),
		exports: sync.OnceValue(fields.get("exports").parsed), imports: sync.OnceValue(fields.get("imports").parsed),
	}
	switch {
	case fields != nil && problem == nil:
		m.Settings, m.Problems = readSettings(fields.get("hql"))
	case !strings.Contains(file.Text, `"hql"`): // a fault that is none of the compiler's business
	case problem != nil:
		m.Problems = []*source.Diagnostic{problem}
	default:
		m.Problems = []*source.Diagnostic{malformed(file.Text)}
	}
	for _, d := range m.Problems {
		d.File = file
	}
	return m
}

func malformed(text string) *source.Diagnostic {
	if fault, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), new(any))); ok {
		return source.BadSetting.Errorf(source.Pos(max(fault.Offset-1, 0)), "cannot read the hql settings, as this is not valid JSON: %v", fault)
	}
	return source.BadSetting.Errorf(source.Pos(0), "cannot read the hql settings, as this is not a JSON object")
}

// A value is JSON with its place in the file. encoding/json keeps neither places nor the order of keys.
type value struct {
	raw    json.RawMessage // nil if there is no such value
	pos    source.Pos
	fields object // set by parsed
}

type member struct {
	key     string
	keySpan source.Span
	value   value
}

type object []member

func (v value) Span() source.Span {
	return source.Span{Pos: v.pos, End: v.pos + source.Pos(len(v.raw))}
}

func (v value) starts(c byte) bool { return len(v.raw) > 0 && v.raw[0] == c }

func (v value) isNull() bool { return v.raw == nil || v.starts('n') }

// text returns "" for anything but a string.
func (v value) text() (text string) {
	if v.starts('"') {
		_ = json.Unmarshal(v.raw, &text) // members has checked it
	}
	return text
}

func (v value) parsed() value {
	v.fields = v.members()
	return v
}

// members returns nil unless v is a valid object.
func (v value) members() object {
	decoder := json.NewDecoder(bytes.NewReader(v.raw))
	if open, _ := decoder.Token(); open != json.Delim('{') {
		return nil
	}
	here := func() source.Pos { return v.pos + source.Pos(decoder.InputOffset()) }
	all := object{}
	for decoder.More() {
		quote := here() + source.Pos(bytes.IndexByte(v.raw[decoder.InputOffset():], '"'))
		token, _ := decoder.Token()
		key, isKey := token.(string)
		m := member{key: key, keySpan: source.Span{Pos: quote, End: here()}}
		if !isKey || decoder.Decode(&m.value.raw) != nil {
			return nil
		}
		m.value.pos = here() - source.Pos(len(m.value.raw))
		all = append(all, m)
	}
	if _, err := decoder.Token(); err != nil {
		return nil
	}
	return all
}

// get takes the last of a repeated key, as JavaScript does.
func (o object) get(key string) value {
	for _, m := range slices.Backward(o) {
		if m.key == key {
			return m.value
		}
	}
	return value{}
}
