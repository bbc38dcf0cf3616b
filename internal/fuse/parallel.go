package fuse

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/parallel"
)

// No pipeline moves into a function, so what becomes of one does not depend on the code around it.
// Those that the top level defines are visited first, by passes that share only the census.

// visitFunctions notes in p what those functions become.
func (p *pass) visitFunctions() {
	var functions []*core.Function
	for _, form := range p.module.Body.Body {
		core.DefinedFunctions(form, func(f *core.Function) { functions = append(functions, f) })
	}
	results := parallel.Shares(functions, func(share []*core.Function) []core.Node {
		fork := newPass(p.module, p.library)
		fork.optimize, fork.usages = p.optimize, p.usages
		visited := make([]core.Node, len(share))
		for i, f := range share {
			visited[i] = fork.function(f)
		}
		return visited
	})
	p.visited = make(map[*core.Function]core.Node, len(functions))
	for _, share := range results {
		for i, visited := range share {
			p.visited[functions[i]] = visited
		}
		functions = functions[len(share):]
	}
}
