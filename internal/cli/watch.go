package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/hqlc/hqlc/internal/build/bundle"
	"github.com/hqlc/hqlc/internal/build/outdir"
)

const pollInterval = 50 * time.Millisecond

// watch builds again after every change, until it is interrupted.
func (b *builder) watch() (err error) {
	// A first signal lets the build under way finish its writing. A second one ends it.
	ctx, stop := signal.NotifyContext(b.ctx.Context, os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	for ctx.Err() == nil && err == nil {
		b.watched.Clear()
		if b.ctx.Bool("bundle") {
			err = b.watchBundle(ctx)
			continue
		}
		b.announce(b.build())
		await(ctx, func() bool { return b.watched.Changed() || b.sourcesChanged() })
	}
	return err
}

// watchBundle leaves the watching to esbuild, which alone knows all the places where it looked for
// a package. It returns at a change that esbuild would miss: a new set of entries, or an edit
// between the compiler's reading of a file and esbuild's first look at it.
func (b *builder) watchBundle(ctx context.Context) (err error) {
	if b.sources, err = outdir.Find(b.paths); err != nil {
		b.announce(err)
		await(ctx, b.sourcesChanged)
		return nil
	}
	ctx, startOver := context.WithCancel(ctx)
	var polling sync.WaitGroup
	defer polling.Wait()
	defer startOver()
	polling.Go(func() {
		await(ctx, b.sourcesChanged)
		startOver()
	})
	return b.bundleJob().Watch(ctx, func(result bundle.Result) {
		b.announce(b.deliver(result))
		if b.watched.Changed() {
			startOver()
		}
		b.watched.Clear()
	})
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

func (b *builder) sourcesChanged() bool {
	sources, _ := outdir.Find(b.paths)
	return !slices.Equal(sources.Files, b.sources.Files)
}

// await polls until something has changed, or ctx ends.
func await(ctx context.Context, changed func() bool) {
	for pause := pollInterval; ; {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
		start := time.Now()
		if changed() {
			return
		}
		pause = max(pollInterval, 20*time.Since(start)) // a large tree must not keep a core busy
	}
}
