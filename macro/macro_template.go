package macro

import (
	"errors"

	"github.com/hqlc/hqlc/reader"
)

// A template is a quoted form with its holes numbered.
type template struct {
	root      piece
	resolved  bool // a backquote, whose names keep their meaning; otherwise they are the caller's
	inProgram bool // outside any macro body, so a function that is exported may hold it
}

// A piece is a form of a template.
type piece struct {
	form    *reader.Form
	parts   []piece
	hole    int
	splices bool
}

const noHole = -1

func (p *piece) eachSymbol(visit func(*reader.Form)) {
	if p.form.Kind == reader.Symbol && p.hole == noHole {
		visit(p.form)
	}
	for i := range p.parts {
		p.parts[i].eachSymbol(visit)
	}
}

const (
	workPerPiece = 8
	workPerItem  = 3
)

func (s *callSite) Instantiate(serial int64, index int, holes []*reader.Form) (*reader.Form, error) {
	home := s.x.moduleWithSerial(serial)
	if home == nil || index < 0 || index >= len(home.templates) {
		return nil, errors.New("no such template")
	}
	in := instance{callSite: s, home: home.top, template: home.templates[index], holes: holes}
	form := in.build(&in.template.root)
	if s.expansion.budget.Left < 0 {
		return nil, ErrReported
	}
	return form, nil
}

func (x *expander) moduleWithSerial(serial int64) *Module {
	if serial == x.module.serial {
		return x.module
	}
	for _, m := range x.module.used {
		if m.serial == serial {
			return m
		}
	}
	if x.bySerial[serial] == nil {
		x.bySerial = map[int64]*Module{}
		for _, m := range x.module.reachable() {
			x.bySerial[m.serial] = m
		}
	}
	return x.bySerial[serial]
}

// An instance is one evaluation of a template.
type instance struct {
	*callSite
	home     *scope
	template *template
	holes    []*reader.Form
}

func (in *instance) build(p *piece) *reader.Form {
	if p.hole != noHole && p.hole < len(in.holes) {
		return in.holes[p.hole]
	}
	f := &reader.Form{Kind: p.form.Kind, Pos: in.Pos(), Text: p.form.Text}
	switch {
	case f.Kind == reader.List:
		f.Mark = in.markFor(in.home, p.form.Mark)
	case f.Kind != reader.Symbol:
	case isGenerated(p.form):
		f.Mark = p.form.Mark
	case in.template.resolved:
		f.Mark = in.markFor(in.home, p.form.Mark)
	default:
		f.Mark = in.caller
	}
	in.x.indexCopy(f, p.form, in.home.module)
	if len(p.parts) > 0 {
		f.Items = make([]*reader.Form, 0, len(p.parts))
	}
	for i := range p.parts {
		if part := in.build(&p.parts[i]); !p.parts[i].splices {
			f.Items = append(f.Items, part)
		} else if in.Spend(workPerItem * len(part.Items)) {
			f.Items = append(f.Items, part.Items...)
		}
	}
	in.Spend(workPerPiece + len(p.parts))
	return f
}
