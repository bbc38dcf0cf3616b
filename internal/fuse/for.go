package fuse

import "github.com/hqlc/hqlc/internal/core"

// A for loop is the consumer whose sink is the program's own code.

// A passLabel is around the body of a fused for loop, since its stages may have more to do after that.
type passLabel struct {
	core.Label
	isUsed bool
}

func (p *pass) nextPass(n *core.Continue) core.Node {
	if label := p.passes[n.Label]; label != nil {
		label.isUsed = true
		return p.at(n).exit(&label.Label, nil)
	}
	return n
}

func (p *pass) forOf(n *core.ForOf) core.Node {
	s, source := p.at(n), loopSource(n)
	switch facts := p.sequenceFactsOf(source); {
	case n.Await || !facts.lazy || !facts.fresh:
		return p.children(n)
	case !p.optimize || !facts.fusible:
		mark := len(p.changes)
		core.PatternNodes(n.Target, p.visitChild)
		p.visitChild(n.Body)
		items := p.collection(source, consumed)
		if call, ok := n.Source.(*core.Call); ok && n.Source != source {
			items = core.NewCall(call.Callee, items)
		}
		p.changes = append(p.changes, change{n.Source, items})
		return p.applyChanges(n, mark)
	}
	var out []core.Node
	pipeline, label := p.settle(source, consumed, &out), &passLabel{}
	p.passes[n.Label] = label
	out = append(out, p.feed(pipeline, n.Label, func(item *variable) (body []core.Node) {
		s.bind(n.Target, item, &body)
		pass := p.visit(s.sequence(append(body, n.Body)...))
		if label.isUsed {
			pass = &core.Labeled{At: n.At, Label: &label.Label, Body: pass}
		}
		return []core.Node{pass}
	})...)
	return s.sequence(append(out, s.constant(core.Null))...)
}
