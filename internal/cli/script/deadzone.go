package script

import (
	"bytes"
	"path/filepath"

	"github.com/evanw/esbuild/pkg/api"
)

// keepDeadZones makes a top-level variable of an HQL file throw if it is read too early.
// esbuild's bundler declares each with var; HQL has no var, so all can be let again. The
// words are of one length, which leaves the source map right.
// script is the entry's file name, if it is HQL whatever its extension.
func keepDeadZones(options *api.BuildOptions, script string) {
	// Without these no line starts inside a string or a comment.
	options.Supported["template-literal"], options.LegalComments = false, api.LegalCommentsNone
	options.Plugins = append(options.Plugins, api.Plugin{Name: "hqlc-dead-zones", Setup: func(build api.PluginBuild) {
		build.OnEnd(func(result *api.BuildResult) (api.OnEndResult, error) {
			for _, file := range result.OutputFiles {
				restoreLet(file.Contents, script)
			}
			return api.OnEndResult{}, nil
		})
	}})
}

// restoreLet edits a bundle in place. A comment names the source of the lines below it.
func restoreLet(code []byte, script string) {
	inHQL := false
	for line := range bytes.Lines(code) {
		if comment, ok := bytes.CutPrefix(line, []byte("// ")); ok {
			path := string(bytes.TrimSpace(comment))
			inHQL = filepath.Ext(path) == ".hql" || path == script
		} else if inHQL && bytes.HasPrefix(line, []byte("var ")) && !bytes.HasPrefix(line, []byte("var _")) {
			copy(line, "let") // but not for esbuild's temporaries, which count on being hoisted
		}
	}
}
