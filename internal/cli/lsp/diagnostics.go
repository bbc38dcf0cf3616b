package lsp

import (
	"context"
	"reflect"
	"time"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/hqlc/hqlc/internal/ide"
	"github.com/hqlc/hqlc/internal/source"
)

const (
	// pollInterval is how often the disk is looked at. Not every editor can watch files for a server.
	pollInterval = 500 * time.Millisecond
	// roundInterval lets a burst of edits be checked once, and does not delay a lone one.
	roundInterval = 10 * time.Millisecond
)

// A report is the diagnostics of one version of a document.
type report struct {
	URI         string       `json:"uri"`
	Version     *int         `json:"version,omitempty"`
	Diagnostics []diagnostic `json:"diagnostics"`
	opening     int
}

// A round checks every open document in one snapshot.
type round struct {
	snapshot *ide.Snapshot
	cancel   context.CancelFunc
	reports  chan report
}

func startRound(ctx context.Context, v view, snapshot *ide.Snapshot) round {
	ctx, cancel := context.WithCancel(ctx)
	r := round{snapshot, cancel, make(chan report, len(v.documents))}
	for path, doc := range v.documents {
		go func() {
			defer answerPanic(func(_ any, err error) {
				crash := diagnostic{Severity: severityError, Code: string(source.InternalError), Source: "hqlc", Message: err.(*jsonrpc2.Error).Message}
				r.reports <- report{doc.uri, &doc.version, []diagnostic{crash}, doc.opening}
			})
			if found, err := snapshot.Diagnostics(ctx, path); err == nil {
				r.reports <- report{doc.uri, &doc.version, convert(found, v.diagnostic), doc.opening}
			}
		}()
	}
	return r
}

// publishDiagnostics keeps the editor's diagnostics current, until the connection closes.
func (s *server) publishDiagnostics(ctx context.Context, conn *jsonrpc2.Conn) {
	publish := func(r report) { s.noteFailure(conn.Notify(ctx, "textDocument/publishDiagnostics", r)) }
	published := map[string]report{} // by URI
	current := round{cancel: func() {}}
	poll := time.NewTicker(pollInterval)
	defer poll.Stop()
	for {
		select {
		case <-conn.DisconnectNotify():
			return
		case r := <-current.reports:
			if !reflect.DeepEqual(r, published[r.URI]) {
				published[r.URI] = r
				publish(r)
			}
			continue
		case <-s.wake:
		case <-poll.C:
		}
		v, snapshot := s.look()
		snapshot.Release() // so that the next edit stops its work
		if snapshot == current.snapshot {
			continue
		}
		current.cancel()
		current = startRound(ctx, v, snapshot)
		for uri := range published {
			if v.documents[v.path(uri)].uri != uri {
				delete(published, uri)
				publish(report{URI: uri, Diagnostics: []diagnostic{}})
			}
		}
		time.Sleep(roundInterval)
	}
}
