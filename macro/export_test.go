package macro

import (
	"runtime"
	"slices"

	"github.com/hqlc/hqlc/internal/arena"
	"github.com/hqlc/hqlc/syntaxrules"
)

// AuditScratch expands the forms of m. It returns how many values were taken back, and the types of those still in reach.
func AuditScratch(m *Module) (reused int, reachable []string) {
	x, audit := newExpander(m), &arena.Audit{}
	for _, a := range slices.Concat(x.scratch.names, x.scratch.syntax) {
		a.Submit(audit)
	}
	items := x.declareBody(x.itemsOf(m.forms))
	x.linkKnownImports()
	m.core.Body = x.topLevel(items)
	x.scratch.transcriber = syntaxrules.Transcriber{} // each use sets its registers before it reads them
	defer runtime.KeepAlive(x)
	return audit.Finish()
}
