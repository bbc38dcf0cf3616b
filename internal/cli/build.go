package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc/internal/build/bundle"
	"github.com/hqlc/hqlc/internal/build/outdir"
	"github.com/hqlc/hqlc/internal/build/output"
	"github.com/hqlc/hqlc/internal/build/watch"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/heap"
	"github.com/hqlc/hqlc/internal/typescript"
)

func buildCommand() *cli.Command {
	return &cli.Command{
		Name:      "build",
		Usage:     "compile to JavaScript",
		UsageText: "hqlc build FILE [-o FILE] [options]\nhqlc build PATH... --outdir DIR [options]",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "outfile", Aliases: []string{"o", "output"}, Usage: "write to `FILE`, not to standard output"},
			&cli.StringFlag{Name: "outdir", Usage: "write the files and all that they import under `DIR`"},
			switchFlag("optimize", "generate faster code that behaves the same", "O"),
			strictFlag(),
			denyWarningsFlag(),
			switchFlag("bundle", "put each file and all that it imports into one"),
			switchFlag("minify", "make the output small"),
			newOptionalFlag("sourcemap", "write source maps: linked, inline, external or both"),
			&cli.StringFlag{Name: "format", Usage: "the `KIND` of module: esm, cjs or iife", DefaultText: "esm"},
			&cli.StringFlag{Name: "platform", Usage: "the `HOST`: browser, node or neutral", DefaultText: "browser"},
			&cli.StringFlag{Name: "target", Usage: "lower the syntax for a `LIST` such as es2020 or chrome100,node18"},
			&cli.StringSliceFlag{Name: "external", Usage: "leave imports of `NAME` as written; it may hold a *"},
			switchFlag("dts", "write declarations for TypeScript beside each file"),
			switchFlag("check", "write nothing; print a diff and fail if the output would change"),
			switchFlag("watch", "build again whenever a source changes"),
		},
		Action: func(ctx *cli.Context) error {
			b, err := newBuilder(ctx)
			if err != nil {
				return err
			}
			heap.Expect(b.expectedSource())
			if ctx.Bool("watch") {
				return b.watch()
			}
			return b.build()
		},
	}
}

// A builder carries out one build command.
type builder struct {
	ctx             *cli.Context
	paths           []string
	outfile, outdir string
	settings        bundle.Settings

	compiler *driver.Compiler
	stdin    []byte         // the source, if it is not a file
	sources  outdir.Sources // of the latest build
	watched  watch.Set
	observe  func(path string) // nil unless watched is in use
}

func newBuilder(ctx *cli.Context) (*builder, error) {
	b := &builder{ctx: ctx, paths: ctx.Args().Slice(), outfile: ctx.String("outfile"), outdir: ctx.String("outdir")}
	if b.outfile == "-" || b.outfile == "/dev/stdout" {
		b.outfile = ""
	}
	if err := b.checkUsage(); err != nil {
		return nil, err
	}
	if err := b.parseSettings(); err != nil {
		return nil, err
	}
	if ctx.Bool("watch") {
		b.observe = b.watched.Add
	}
	b.compiler = driver.New(driver.Options{Optimize: ctx.Bool("optimize"), Strict: ctx.Bool("strict"), Stderr: ctx.App.ErrWriter, Observe: b.observe})
	if b.paths[0] != "-" {
		return b, nil
	}
	var err error
	b.paths[0] = stdinName
	b.stdin, err = readStdin(ctx)
	return b, err
}

// expectedSource guesses how many bytes the build will compile.
func (b *builder) expectedSource() int64 {
	const project = 400_000
	size := int64(len(b.stdin))
	if info, err := os.Stat(b.paths[0]); err == nil {
		size = info.Size()
	}
	if b.outdir != "" || b.ctx.Bool("bundle") {
		return max(size, project)
	}
	return size
}

func (b *builder) toStdout() bool { return b.outfile == "" && b.outdir == "" }

func (b *builder) checkUsage() error {
	switch {
	case len(b.paths) == 0:
		return usagef("build needs a file to compile")
	case b.ctx.IsSet("outfile") && b.ctx.IsSet("outdir"):
		return usagef("give -o or --outdir, not both")
	case b.ctx.String("sourcemap") == "true" && len(b.paths) > 1 && slices.ContainsFunc(b.paths, isSourceMapKind):
		return usagef("the kind of source map follows an equals sign, as in --sourcemap=inline")
	case b.outdir != "" && b.ctx.String("format") == "iife" && !b.ctx.Bool("bundle"):
		return usagef("modules in the iife format cannot import each other, so with --outdir it needs --bundle")
	case b.outdir == "" && (len(b.paths) > 1 || isFolder(b.paths[0])):
		return usagef("building several files or a folder needs --outdir")
	case slices.Contains(b.paths, "-") && (b.outdir != "" || b.ctx.Bool("watch")):
		return usagef("standard input cannot be built with --outdir or --watch")
	case b.ctx.Bool("check") && b.toStdout():
		return usagef("--check needs --outdir or -o, to compare with")
	case b.ctx.Bool("check") && b.ctx.Bool("watch"):
		return usagef("give --check or --watch, not both")
	case b.ctx.Bool("dts"):
		return b.checkDeclarations()
	}
	return nil
}

func (b *builder) checkDeclarations() error {
	switch {
	case b.ctx.Bool("bundle"):
		return usagef("--dts describes each module, so it cannot go with --bundle")
	case b.ctx.String("format") == "iife":
		return usagef("the iife format has no exports for --dts to describe")
	case b.outdir == "" && typescript.DeclarationsPath(b.outfile) == "":
		return usagef("--dts writes a second file, so it needs --outdir, or -o with a .js, .mjs or .cjs file")
	}
	return nil
}

func isSourceMapKind(arg string) bool {
	return slices.Contains([]string{"linked", "inline", "external", "both"}, arg) && !isFolder(arg)
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func (b *builder) parseSettings() (err error) {
	flags := bundle.Flags{
		Platform: b.ctx.String("platform"), Format: b.ctx.String("format"), Target: b.ctx.String("target"),
		SourceMap: b.ctx.String("sourcemap"), Minify: b.ctx.Bool("minify"), External: b.ctx.StringSlice("external"),
	}
	if flags.SourceMap == "true" {
		if flags.SourceMap = "linked"; b.toStdout() || isDevice(b.outfile) {
			flags.SourceMap = "inline"
		}
	}
	if b.settings, err = flags.Parse(); err != nil {
		return usageError(err.Error())
	}
	b.settings.Declarations = b.ctx.Bool("dts")
	if b.toStdout() && b.settings.SourceMap != api.SourceMapNone && b.settings.SourceMap != api.SourceMapInline {
		return usagef("--sourcemap=%s writes a second file, so it needs -o or --outdir", flags.SourceMap)
	}
	return nil
}

// isDevice reports whether path is something like /dev/null, which has no place for a file beside it.
func isDevice(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode()&(os.ModeDevice|os.ModeNamedPipe) != 0
}

func (b *builder) build() (err error) {
	if b.sources, err = outdir.Find(b.paths); err != nil {
		return err
	}
	switch {
	case b.ctx.Bool("bundle"):
		return b.deliver(b.bundleJob().Run())
	case b.outdir != "":
		return b.deliver(outdir.Job{Settings: b.settings, Build: b.begin(), Sources: b.sources, Outdir: b.outdir, Observe: b.observe}.Run())
	}
	return b.deliver(b.single())
}

func (b *builder) begin() *driver.Build {
	build := b.compiler.Begin()
	build.Resolver = func(_, specifier string) (string, bool) { return "", b.settings.IsExternal(specifier) }
	if b.stdin != nil {
		build.OpenText(stdinName, b.stdin)
	}
	return build
}

func (b *builder) bundleJob() bundle.Job {
	return bundle.Job{
		Settings: b.settings, Begin: b.begin, Entries: b.sources.Files, Root: b.sources.Root, Outfile: b.outfile, Outdir: b.outdir,
		Script: len(b.sources.Files) == 1 && filepath.Ext(b.sources.Files[0]) == "",
	}
}

// single compiles one file, whose HQL imports are taken to be built beside it.
func (b *builder) single() bundle.Result {
	m := b.begin().Open(b.paths[0])
	diagnostics := driver.Diagnostics(m.Failures())
	if m.Failed() {
		return bundle.Result{Diagnostics: diagnostics}
	}
	var inputs []string
	if b.outfile != "" {
		inputs = m.Inputs()
	}
	if !b.ctx.Bool("watch") {
		m.Release()
		heap.Reuse()
	}
	_, result := bundle.Single(m, driver.Emit{Extension: ".js", Rewrite: func(specifier string) string {
		switch {
		case !driver.IsPath(specifier) || b.settings.IsExternal(specifier):
			return specifier
		case driver.IsHQL(specifier) || b.outfile == "" || isDevice(b.outfile) || filepath.IsAbs(specifier):
			return driver.SiblingSpecifier(specifier)
		}
		return driver.RelativeSpecifier(filepath.Dir(driver.RealPath(b.outfile)), filepath.Join(filepath.Dir(m.Path), specifier))
	}}, b.outfile, b.settings)
	result.Inputs, result.Diagnostics = inputs, append(diagnostics, result.Diagnostics...)
	return result
}

// deliver prints the diagnostics of a build and, if it succeeded, writes or compares its files.
func (b *builder) deliver(result bundle.Result) error {
	app := b.ctx.App
	switch {
	case report(app.ErrWriter, result.Diagnostics):
		return errReported
	case len(result.Diagnostics) > 0 && b.ctx.Bool("deny-warnings"):
		return errWarningsDenied
	case b.ctx.Bool("check"):
		return b.compare(result.Files)
	case !b.toStdout():
		return output.Write(result.Files, result.Inputs)
	case len(result.Files) > 1:
		return errors.New("the bundle is more than one file, so it needs -o or --outdir")
	}
	_, err := io.WriteString(app.Writer, result.Files[0].Content)
	return err
}

func (b *builder) compare(files []output.File) error {
	diffs, err := output.Diff(files)
	if err != nil || len(diffs) == 0 {
		return err
	}
	for _, diff := range diffs {
		say(b.ctx.App.Writer, "%s", diff)
	}
	return fmt.Errorf("%d of %d files would change; build without --check to update them", len(diffs), len(files))
}
