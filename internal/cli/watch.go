package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/hqlc/hqlc/internal/bundle"
	"github.com/hqlc/hqlc/internal/outdir"
)

const pollInterval = 50 * time.Millisecond

// watch builds again after every change, until it is interrupted.
func (b *builder) watch() (err error) {
	// A first signal lets the build under way finish its writing. A second one ends it.
	ctx, stop := signal.NotifyContext(b.ctx.Context, os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	if b.ctx.Bool("bundle") { // only esbuild knows all the places where it looked for a package
		if b.sources, err = outdir.Find(b.paths); err != nil {
			return err
		}
		return b.bundleJob().Watch(ctx, func(result bundle.Result) { b.announce(b.deliver(result)) })
	}
	for ctx.Err() == nil {
		b.watched.Clear()
		b.announce(b.build())
		b.awaitChange(ctx)
	}
	return nil
}

func (b *builder) announce(err error) {
	stderr, outcome := b.ctx.App.ErrWriter, "finished"
	if err != nil {
		outcome = "failed"
		if !errors.Is(err, errReported) {
			complain(stderr, err)
		}
	}
	say(stderr, "[watch] build %s, watching for changes...\n", outcome)
}

func (b *builder) awaitChange(ctx context.Context) {
	for pause := pollInterval; ; {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
		start := time.Now()
		if sources, _ := outdir.Find(b.paths); b.watched.Changed() || !slices.Equal(sources.Files, b.sources.Files) {
			return
		}
		pause = max(pollInterval, 20*time.Since(start)) // a large tree must not keep a core busy
	}
}
