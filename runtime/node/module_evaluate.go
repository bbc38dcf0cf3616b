package node

import (
	"cmp"
	"slices"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// This file is the evaluation of cyclic module records in ECMAScript (section 16.2.1.5.3),
// under the names that it has there. A depth-first search finds each cycle as it goes.
// A module that awaits, or imports one that does, waits for a count of its imports.

type status uint8

const (
	unevaluated status = iota
	evaluating
	evaluatingAsync
	evaluated
)

// A progress is how far the evaluation of a module has come.
type progress struct {
	status           status
	failure          *failure
	ancestorIndex    int
	cycleRoot        *instance
	asyncOrder       int // 0 unless it is waiting or awaiting
	pendingImports   int
	asyncParents     []*instance
	whenCycleSettles []func()
}

// A failure is a thrown value, and where it was thrown.
type failure struct {
	value  goja.Value
	frames []goja.StackFrame
}

// throw raises f again, if there is one.
func (h *Host) throw(f *failure) {
	if f != nil {
		panic(f.value)
	}
}

func (h *Host) try(f func()) *failure {
	if thrown := h.engine.VM.Try(f); thrown != nil {
		return &failure{thrown.Value(), thrown.Stack()}
	}
	return nil
}

// A search is one call of evaluate.
type search struct {
	stack []*instance
	index int
}

// evaluate runs a linked module after its imports, as far as that goes without waiting.
func (h *Host) evaluate(m *instance) {
	var s search
	if f := h.evaluateInner(&s, m); f != nil {
		for _, unfinished := range s.stack {
			unfinished.status, unfinished.failure = evaluated, f
		}
	}
}

// whenSettled calls f, at once if it can, when an evaluation that has been started succeeds or fails.
func (m *instance) whenSettled(f func(*failure)) {
	root := cmp.Or(m.cycleRoot, m)
	if report := func() { f(cmp.Or(m.failure, root.failure)) }; root.status == evaluatingAsync {
		root.whenCycleSettles = append(root.whenCycleSettles, report)
	} else {
		report()
	}
}

func (h *Host) evaluateInner(s *search, m *instance) *failure {
	if m.status != unevaluated {
		return m.failure
	}
	index, height := s.index, len(s.stack)
	m.status, m.ancestorIndex = evaluating, index
	s.index, s.stack = s.index+1, append(s.stack, m)
	for _, e := range m.edges {
		imported := e.to
		if imported == nil {
			continue
		}
		if f := h.evaluateInner(s, imported); f != nil {
			return f
		}
		if imported.status != evaluating {
			if imported = imported.cycleRoot; imported.failure != nil {
				return imported.failure
			}
		} else if slices.Contains(s.stack, imported) { // and not in a search that require has interrupted
			m.ancestorIndex = min(m.ancestorIndex, imported.ancestorIndex)
		}
		if imported.asyncOrder > 0 {
			m.pendingImports++
			imported.asyncParents = append(imported.asyncParents, m)
		}
	}
	if m.pendingImports > 0 || m.awaits {
		h.asyncModules++
		if m.asyncOrder = h.asyncModules; m.pendingImports == 0 {
			h.executeAsync(m)
		}
	} else if f := h.executeModule(m); f != nil {
		return f
	}
	if m.ancestorIndex == index {
		for _, member := range s.stack[height:] {
			if member.status, member.cycleRoot = evaluated, m; member.asyncOrder > 0 {
				member.status = evaluatingAsync
			}
		}
		s.stack = s.stack[:height]
	}
	return nil
}

func (h *Host) executeModule(m *instance) *failure {
	f := h.try(func() {
		switch {
		case m.Format == CommonJS:
			m.module = h.runCommonJS(m, nil)
		case m.layout.early:
			h.engine.Call(engine.Get(m.generator, "next"), m.generator)
		default:
			h.instantiate(m)
		}
	})
	if f == nil || !m.Dispensable || m.Format != ESModule {
		return f
	}
	// A package's index may lead to a module that needs more of Node, and that the program never uses.
	m.getters, m.namespace = map[string]goja.Value{}, nil
	for _, variable := range m.layout.exported {
		m.getters[variable] = h.engine.VM.ToValue(func(goja.FunctionCall) goja.Value { panic(f.value) })
	}
	return nil
}

func (h *Host) executeAsync(m *instance) {
	var completion goja.Value
	if m.layout.early {
		completion = h.drive(m.generator)
	} else {
		completion = h.instantiate(m)
	}
	h.whenPromised(completion, func(goja.Value) { h.asyncFulfilled(m) }, func(reason goja.Value) {
		asyncRejected(m, &failure{reason, h.lastThrow})
	})
}

// drive runs a generator as the async function that it was.
func (h *Host) drive(generator goja.Value) goja.Value {
	promise, resolve, reject := h.engine.VM.NewPromise()
	var resume func(method string) func(goja.Value)
	resume = func(method string) func(goja.Value) {
		return func(value goja.Value) {
			var step goja.Value
			switch f := h.try(func() { step = h.engine.Call(engine.Get(generator, method), generator, value) }); {
			case f != nil:
				engine.Check(reject(f.value))
			case engine.Get(step, "done").ToBoolean():
				engine.Check(resolve(goja.Undefined()))
			default:
				h.whenPromised(engine.Get(step, "value"), resume("next"), resume("throw"))
			}
		}
	}
	resume("next")(goja.Undefined())
	return h.engine.VM.ToValue(promise)
}

func (h *Host) whenPromised(v goja.Value, fulfilled, rejected func(goja.Value)) {
	handler := func(f func(goja.Value)) goja.Value {
		return h.engine.VM.ToValue(func(call goja.FunctionCall) goja.Value {
			f(call.Argument(0))
			return goja.Undefined()
		})
	}
	h.then(v, handler(fulfilled), handler(rejected))
}

func (m *instance) settle(f *failure) {
	waiting := m.whenCycleSettles
	m.status, m.failure, m.asyncOrder, m.whenCycleSettles = evaluated, f, 0, nil
	for _, report := range waiting {
		report()
	}
}

func (h *Host) asyncFulfilled(m *instance) {
	if m.status == evaluated {
		return
	}
	m.settle(nil)
	ready := availableAncestors(m, nil)
	slices.SortFunc(ready, func(a, b *instance) int { return a.asyncOrder - b.asyncOrder })
	for _, parent := range ready {
		if parent.status == evaluated {
			continue
		}
		if parent.awaits {
			h.executeAsync(parent)
		} else if f := h.executeModule(parent); f != nil {
			asyncRejected(parent, f)
		} else {
			parent.settle(nil)
		}
	}
}

func availableAncestors(m *instance, ready []*instance) []*instance {
	for _, parent := range m.asyncParents {
		if parent.failure != nil || parent.cycleRoot.failure != nil || slices.Contains(ready, parent) {
			continue
		}
		if parent.pendingImports--; parent.pendingImports == 0 {
			if ready = append(ready, parent); !parent.awaits {
				ready = availableAncestors(parent, ready)
			}
		}
	}
	return ready
}

func asyncRejected(m *instance, f *failure) {
	if m.status != evaluated {
		m.settle(f)
		for _, parent := range m.asyncParents {
			asyncRejected(parent, f)
		}
	}
}
