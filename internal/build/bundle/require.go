package bundle

import (
	"encoding/base64"
	"regexp"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/build/output"
)

const (
	// requireStub is part of the function through which a bundle requires what it does not hold.
	// That function uses a variable named require if there is one, and esbuild keeps the name free.
	requireStub = `Error('Dynamic require of "'`
	requireLine = `import { createRequire as hql$createRequire } from "node:module"; const require = hql$createRequire(import.meta.url);` + "\n"
)

// supplyRequire gives Node's require to each ES module that needs it. A banner would do,
// but the need is known only once the bundle is made.
func supplyRequire(files []output.File) {
	for i, file := range files {
		if strings.HasSuffix(file.Path, ".map") || !strings.Contains(file.Content, requireStub) {
			continue
		}
		hashbang, code := "", file.Content
		if strings.HasPrefix(code, "#!") {
			end := strings.IndexByte(code, '\n') + 1
			hashbang, code = code[:end], code[end:]
		}
		lastLine := strings.LastIndexByte(strings.TrimSuffix(code, "\n"), '\n') + 1
		if encoded, isMap := strings.CutPrefix(code[lastLine:], inlineMapComment); isMap {
			sourceMap, _ := base64.StdEncoding.DecodeString(encoded) // esbuild has just encoded it
			code = code[:lastLine] + InlineMapComment(oneLineDown(string(sourceMap)))
		}
		directives, code := liftDirectives(code)
		files[i].Content = hashbang + directives + requireLine + code
		if m := slices.IndexFunc(files, func(f output.File) bool { return f.Path == file.Path+".map" }); m >= 0 {
			files[m].Content = oneLineDown(files[m].Content)
		}
	}
}

// liftDirectives returns the directives that open code, on one line. What is left keeps its lines and columns.
func liftDirectives(code string) (directives, rest string) {
	opening := regexp.MustCompile(`^(?:"[^"\n]*";\n?)*`).FindString(code)
	lastLine := opening[strings.LastIndexByte(opening, '\n')+1:]
	blank := strings.Repeat("\n", strings.Count(opening, "\n")) + strings.Repeat(" ", len(lastLine))
	return strings.ReplaceAll(opening, "\n", ""), blank + code[len(opening):]
}

// oneLineDown adapts a source map of esbuild's to a new line above all that it maps.
func oneLineDown(sourceMap string) string {
	const field = "\n" + `  "mappings": "`
	return strings.Replace(sourceMap, field, field+";", 1)
}
