package packages

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/vfs"
)

func finder(files map[string]string) *Finder {
	contents := map[string][]byte{}
	for name, text := range files {
		contents[name] = []byte(text)
	}
	return NewFinder(vfs.Memory(contents), func(string) {})
}

// The fixture is what users have stored. It is never edited: a new setting gets a new one.
func TestStoredSettingsStillOpen(t *testing.T) {
	m := NewFinder(vfs.Disk, func(string) {}).Nearest(vfs.Disk.RealPath("testdata/stored-0.2"))
	if want := (Settings{Strict: true, JSXImportSource: "preact", Engine: "node"}); m.Settings != want || m.Problems != nil {
		t.Errorf("got %+v and %v, want %+v", m.Settings, m.Problems, want)
	}
}

func TestFaultySettings(t *testing.T) {
	for text, want := range map[string]string{
		`{"hql": {"strict": true, "Engine": "node"}}`: `1:26: error: there is no hql setting "Engine"`,
		`{"hql": {"strict": "yes"}}`:                  `1:20: error: the hql setting "strict" must be true or false`,
		"\uFEFF{\r\n\"hql\": {\"engine\": \"bun\"}}":  `2:19: error: the hql setting "engine" must be "goja" or "node"`,
		`{"hql": {"jsxImportSource": null}}`:          `1:29: error: the hql setting "jsxImportSource" must be`,
		`{"hql": true}`:                               `1:9: error: "hql" must be an object`,
		`{"hql": {"strict": true},}`:                  `1:26: error: cannot read the hql settings`,
		`{"name": "broken",`:                          ``,
		`{"exports": {"hql": "./a.hql"}}`:             ``,
	} {
		got := ""
		for _, d := range finder(map[string]string{"package.json": text}).Nearest(filepath.FromSlash("/src")).Problems {
			got += d.Error()
		}
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s gave %q, want %q", text, got, want)
		}
	}
}

func TestResolve(t *testing.T) {
	f := finder(map[string]string{
		"app/package.json": `{"name": "app", "exports": "./self.hql",
			"imports": {"#own/*": "./src/*.hql", "#dep": {"browser": "./no.js", "default": "old"}}}`,
		"node_modules/@s/new/package.json": `{"exports": {
			".": {"types": "./no.d.ts", "require": "./main.cjs", "node": {"browser": "./no.js"}, "hql": "./main.hql", "default": "./no.js"},
			"./*": "./any/*.js", "./deep/*": ["other", "./deep/*/*.js"], "./deep/*.css": "./css/*.css", "./deep/secret/*": null}}`,
		"node_modules/old/package.json":       `{"main": "lib"}`,
		"node_modules/old/lib/index.js":       ``,
		"node_modules/old/part.js":            ``,
		"node_modules/near/index.js":          ``,
		"app/node_modules/near/index.js":      ``,
		"node_modules/sugar/package.json":     `{"exports": {"import": "./a.js"}}`,
		"node_modules/sugar/not-exported.hql": ``,
	})
	for request, want := range map[string]string{
		"import @s/new":                 "/node_modules/@s/new/main.hql",
		"require @s/new":                "/node_modules/@s/new/main.cjs",
		"import @s/new/a/b":             "/node_modules/@s/new/any/a/b.js",
		"import @s/new/deep/a":          "/node_modules/@s/new/deep/a/a.js",
		"import @s/new/deep/a.css":      "/node_modules/@s/new/css/a.css",
		"import @s/new/deep/secret/a":   "ERR_PACKAGE_PATH_NOT_EXPORTED",
		"import @s/new/../../old/part":  "ERR_INVALID_PACKAGE_TARGET",
		"import old":                    "/node_modules/old/lib/index.js",
		"import old/part":               "/node_modules/old/part.js",
		"import near":                   "/app/node_modules/near/index.js",
		"import sugar":                  "/node_modules/sugar/a.js",
		"import sugar/not-exported.hql": "ERR_PACKAGE_PATH_NOT_EXPORTED",
		"import app":                    "/app/self.hql",
		"import #own/a":                 "/app/src/a.hql",
		"import #dep":                   "/node_modules/old/lib/index.js",
		"import #none":                  "ERR_PACKAGE_IMPORT_NOT_DEFINED",
		"import absent":                 "ERR_MODULE_NOT_FOUND",
		"import @s":                     "ERR_MODULE_NOT_FOUND",
	} {
		style, specifier, _ := strings.Cut(request, " ")
		found, err := f.Resolve(specifier, filepath.FromSlash("/app/src"), Style(style))
		got := filepath.ToSlash(found.Path)
		if err != nil {
			got = err.(*Error).Code
		}
		if got != want {
			t.Errorf("%s gave %s, want %s", request, got, want)
		}
	}
}
