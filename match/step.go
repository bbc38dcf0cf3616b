package match

import "github.com/hqlc/hqlc/internal/core"

type stepKind uint8

const (
	testStep stepKind = iota // goes on if node is truthy
	letStep                  // declares binding as node
	doStep                   // runs node, which fails by leaving label, if there is one
	loopStep                 // goes on once for each pass of loop
)

// A step is one stage of a lowered pattern. The steps after it nest inside it, so to fail is to
// fall out to the innermost loop, which then tries its next variant.
type step struct {
	kind    stepKind
	node    core.Node
	binding *core.Binding
	label   *core.Label
	loop    *loop
	probe   probe
}

// A loop counts binding from from up to to, or down to it if stride is negative.
type loop struct {
	binding          *core.Binding // may be nil
	from, to, stride core.Node     // a nil stride is 1
	while            core.Node     // if not nil, runs first in each pass, and ends the loop when false
}

// nest returns statements that run body for each variant that passes the steps.
func (b builder) nest(steps []step, body ...core.Node) []core.Node {
	for end := len(steps); end > 0; {
		start := end - 1
		switch s := steps[start]; s.kind {
		case testStep:
			for start > 0 && steps[start-1].kind == testStep {
				start--
			}
			body = []core.Node{b.when(conjunction(steps[start:end]), body...)}
		case letStep:
			body = append([]core.Node{b.let(s.binding, s.node)}, body...)
		case doStep:
			if body = append([]core.Node{s.node}, body...); s.label != nil {
				body = []core.Node{b.labeled(s.label, body...)}
			}
		case loopStep:
			label := &core.Label{}
			if s.loop.while != nil {
				body = append([]core.Node{b.when(b.not(s.loop.while), b.exit(label, nil))}, body...)
			}
			body = []core.Node{&core.Count{At: b.at(), Label: label, Var: s.loop.binding,
				From: s.loop.from, To: s.loop.to, Step: s.loop.stride, Body: b.block(body...)}}
		}
		end = start
	}
	return body
}

func onlyTests(steps []step) bool {
	for i := range steps {
		if steps[i].kind != testStep {
			return false
		}
	}
	return true
}

// conjunction joins steps that are all tests. It is nil if there are none.
func conjunction(tests []step) core.Node {
	var all core.Node
	for i := range tests {
		all = and(all, tests[i].node)
	}
	return all
}

// holds returns an expression that is truthy if some variant passes the steps. It runs the
// statements then for the first that does.
func (b builder) holds(steps []step, then ...core.Node) core.Node {
	switch {
	case len(steps) == 0:
		return b.block(append(then, b.boolean(true))...)
	case onlyTests(steps) && len(then) == 0:
		return conjunction(steps)
	}
	found := &core.Label{}
	search := b.nest(steps, append(then, b.exit(found, b.boolean(true)))...)
	return b.labeled(found, append(search, b.boolean(false))...)
}

// enter returns the condition of a loop whose variable now follows another loop's counter.
func (b builder) enter(l *loop, counter *core.Binding) core.Node {
	while := l.while
	if while == nil {
		while = b.boolean(true)
	}
	if l.binding == nil {
		return while
	}
	return b.block(b.set(l.binding, b.ref(counter)), while)
}
