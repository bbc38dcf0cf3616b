package js

func (p *printer) function(f *Function) {
	p.markSymbol(f.Pos, f.Name)
	p.writeIf(f.Async, "async ")
	if f.Arrow {
		p.arrow(f)
		return
	}
	p.write("function")
	p.writeIf(f.Generator, "*")
	p.write(" ")
	if f.Name != nil {
		p.symbol(f.Name.Pos, f.Name)
	}
	p.signatureAndBody(f)
}

func (p *printer) signatureAndBody(f *Function) {
	p.pattern("(", ")", &f.Params)
	p.write(" ")
	p.block(f.Body, f.Directives...)
}

func (p *printer) arrow(f *Function) {
	p.pattern("(", ")", &f.Params)
	p.write(" => ")
	if len(f.Body) == 1 && len(f.Directives) == 0 {
		switch s := f.Body[0].(type) {
		case *Return:
			if f.Concise && s.Value != nil {
				p.mark(s.Pos)
				p.arrowBodyStart = len(p.out)
				p.expression(s.Value, precAssign)
				return
			}
		case *Throw:
			p.write("{ ")
			p.statement(s)
			p.write(" }")
			return
		}
	}
	p.block(f.Body, f.Directives...)
}

func (p *printer) pattern(open, end string, pattern *Pattern) {
	count := len(pattern.Elements)
	if pattern.Rest != nil {
		count++
	}
	p.list(open, end, count, false, func(i int) {
		if i == len(pattern.Elements) {
			p.write("...")
			p.expression(pattern.Rest, precAssign)
			return
		}
		element := pattern.Elements[i]
		switch {
		case pattern.Object:
			p.property(element.Key, element.Target)
		case element.Target != nil:
			p.expression(element.Target, precAssign)
		case i == count-1:
			p.write(",") // a last hole needs a comma of its own
		}
		if element.Default != nil {
			p.write(" = ")
			p.expression(element.Default, precAssign)
		}
	})
}

func (p *printer) class(c *Class) {
	p.markSymbol(c.Pos, c.Name)
	p.write("class ")
	if c.Name != nil {
		p.symbol(c.Name.Pos, c.Name)
		p.write(" ")
	}
	if c.Extends != nil {
		p.write("extends ")
		p.expression(c.Extends, precCall)
		p.write(" ")
	}
	p.write("{")
	outer := p.indent()
	for i, member := range c.Members {
		if i > 0 && (member.Kind != Field || c.Members[i-1].Kind != Field) {
			p.newline()
		}
		p.nextLine()
		p.classMember(member)
	}
	p.outdent(outer, len(c.Members) > 0)
	p.write("}")
}

func (p *printer) classMember(member ClassMember) {
	p.doc(member.Doc)
	p.mark(member.Pos)
	p.writeIf(member.Static, "static ")
	if member.Kind == Field {
		p.memberKey(member)
		if member.Value != nil {
			p.write(" = ")
			p.expression(member.Value, precAssign)
		}
		p.write(";")
		return
	}
	f := member.Value.(*Function)
	switch member.Kind {
	case StaticBlock:
		p.block(f.Body)
		return
	case Constructor:
		p.write("constructor")
	default:
		p.writeIf(member.Kind == Getter, "get ")
		p.writeIf(member.Kind == Setter, "set ")
		p.writeIf(f.Async, "async ")
		p.writeIf(f.Generator, "*")
		p.memberKey(member)
	}
	p.signatureAndBody(f)
}

// memberKey computes the keys that a class body would otherwise refuse or take for its constructor.
func (p *printer) memberKey(member ClassMember) {
	name, ok := member.Key.(*String)
	p.key(member.Key, ok && (name.Text == "constructor" || name.Text == "prototype" && member.Static))
}
