// Package scaffold writes the project of "hqlc init", and says what to do with it.
package scaffold

import (
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/hqlc/hqlc/internal/build/output"
)

//go:embed plain web
var templates embed.FS

// A Template is a kind of project.
type Template struct {
	folder       string // in templates
	settings     []setting
	needsPackage bool     // it imports the npm package hqlc
	viaNpm       []string // the first commands to try
	direct       []string // the same, for somebody who may have no Node
}

// The templates. Neither depends on hqlc by name, which npm would look for in its registry.
var (
	Plain = Template{
		folder: "plain",
		settings: []setting{
			{"type", "module"}, {"hql.strict", true},
			{"scripts.start", "hqlc run src/main.hql"},
			{"scripts.check", "hqlc check src"},
			{"scripts.test", "hqlc test"},
			{"scripts.build", "hqlc build -O src/main.hql --outdir dist"},
		},
		viaNpm: []string{"npm start", "npm test"},
		direct: []string{"hqlc run src/main.hql", "hqlc test"},
	}
	Web = Template{
		folder: "web",
		settings: []setting{
			{"type", "module"}, {"hql.strict", true},
			{"scripts.dev", "vite"},
			{"scripts.check", "hqlc check src"},
			{"scripts.test", "hqlc test"},
			{"scripts.build", "vite build"},
			{"dependencies.react", "^19.3.1"},
			{"dependencies.react-dom", "^19.3.1"},
			{"devDependencies.@vitejs/plugin-react", "^6.3.1"},
			{"devDependencies.vite", "^8.4.4"},
		},
		needsPackage: true,
		viaNpm:       []string{"npm test", "npm run dev"},
	}
)

// Write puts a project in folder, and returns what to tell the user. It replaces no file. It does
// without its own package.json, which installing hqlc has often made, and without its .gitignore.
func (t Template) Write(folder string) (report string, err error) {
	files, err := t.sources(folder)
	if err != nil {
		return "", err
	}
	for _, file := range files {
		if exists(file.Path) {
			return "", fmt.Errorf("%s exists already, so nothing was written", file.Path)
		}
	}
	manifest := output.File{Path: filepath.Join(folder, "package.json"), Content: newManifest(folder, t.settings)}
	var missing []setting
	if exists(manifest.Path) {
		if missing, err = missingFrom(manifest.Path, t.settings); err != nil {
			return "", err
		}
	}
	var lines []string
	for _, file := range []output.File{manifest, {Path: filepath.Join(folder, ".gitignore"), Content: "node_modules/\ndist/\n"}} {
		if exists(file.Path) {
			lines = append(lines, "kept "+file.Path)
		} else {
			files = append(files, file)
		}
	}
	if err := output.Write(files, nil); err != nil {
		return "", err
	}
	for _, file := range files {
		lines = append(lines, "wrote "+file.Path)
	}
	return strings.Join(lines, "\n") + "\n\n" + t.nextSteps(folder, missing), nil
}

func (t Template) sources(folder string) (files []output.File, err error) {
	err = fs.WalkDir(templates, t.folder, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := templates.ReadFile(name)
		files = append(files, output.File{Path: filepath.Join(folder, strings.TrimPrefix(name, t.folder)), Content: string(content)})
		return err
	})
	return files, err
}

// exists counts a link that leads nowhere.
func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
