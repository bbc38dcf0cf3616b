package cli

import (
	"slices"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/urfave/cli/v2"

	"github.com/hqlc/hqlc/internal/build/outdir"
	"github.com/hqlc/hqlc/internal/build/output"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/format"
	"github.com/hqlc/hqlc/internal/heap"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/vfs"
)

func fmtCommand() *cli.Command {
	return &cli.Command{
		Name:      "fmt",
		Usage:     "set the indentation and spacing of files, in place",
		UsageText: "hqlc fmt [--check] PATH...\nhqlc fmt - < FILE",
		Flags:     []cli.Flag{switchFlag("check", "write nothing; print a diff and fail if a file would change")},
		Action:    formatFiles,
	}
}

// A formatting is the work on one file.
type formatting struct {
	name     string
	file     *source.File
	saved    []byte
	edits    []source.Edit
	problems []*source.Diagnostic
}

func formatFiles(ctx *cli.Context) error {
	if !ctx.Args().Present() {
		return usagef("fmt needs a file or a folder, or - for standard input")
	}
	sources, err := outdir.Find(ctx.Args().Slice())
	if err != nil {
		return err
	}
	var jobs []*formatting
	seen, size := map[string]bool{}, 0
	for _, name := range sources.Files {
		if path := driver.RealPath(name); !seen[path] {
			job := readToFormat(ctx, name)
			seen[path], jobs, size = true, append(jobs, job), size+len(job.saved)
		}
	}
	heap.Expect(int64(size))
	build := driver.New(driver.Options{}).Begin()
	driver.InParallel(jobs, func(job *formatting) { job.plan(build) })
	var failed bool
	for _, job := range jobs {
		if report(ctx.App.ErrWriter, job.problems) {
			failed = true
		} else if err := job.finish(ctx); err != nil {
			complain(ctx.App.ErrWriter, err)
			failed = true
		}
	}
	if failed || ctx.Bool("check") && slices.ContainsFunc(jobs, func(job *formatting) bool { return len(job.edits) > 0 }) {
		return errReported
	}
	return nil
}

func readToFormat(ctx *cli.Context, name string) *formatting {
	job := &formatting{name: name}
	var problem *source.Diagnostic
	var err error
	if name != "-" {
		job.saved, problem = source.ReadSaved(vfs.Disk, name)
	} else if job.saved, err = readStdin(ctx); err != nil {
		problem = source.UnreadableFile.Errorf(source.Pos(0), "cannot read standard input: %v", err)
	} else {
		name = stdinName
	}
	if problem == nil {
		job.file, problem = source.Decode(name, job.saved)
	}
	if problem != nil {
		job.problems = []*source.Diagnostic{problem}
	}
	return job
}

// plan works out the edits of a file that could be read.
func (job *formatting) plan(build *driver.Build) {
	if job.file == nil {
		return
	}
	job.edits, job.problems = format.Edits(job.file.Text, format.ImportsOf(build.Peek(job.file.Path)))
	for _, d := range job.problems {
		d.File = job.file
	}
}

// finish writes the file, or the diff.
func (job *formatting) finish(ctx *cli.Context) (err error) {
	switch text := job.file.Text; {
	case ctx.Bool("check"):
		_, err = ctx.App.Writer.Write(diff.Diff(job.file.Path, []byte(text), job.file.Path, []byte(format.Apply(text, job.edits))))
	case job.name == "-":
		_, err = ctx.App.Writer.Write(source.Rewrite(job.saved, job.edits))
	case len(job.edits) > 0:
		err = output.Write([]output.File{{Path: job.name, Content: string(source.Rewrite(job.saved, job.edits))}}, nil)
	}
	return err
}
