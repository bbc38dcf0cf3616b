package driver

import (
	"strings"
	"testing"
	"time"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// A stuckEngine returns from a call only once it is closed.
type stuckEngine chan struct{}

func (e stuckEngine) Call(core.Node, []*reader.Form, macro.Site) (*reader.Form, error) {
	<-e
	return &reader.Form{Kind: reader.Nil}, nil
}

func TestStuckMacroIsAbandoned(t *testing.T) {
	file := &source.File{Path: "main.hql", Text: "(macro m [] 1)\n(print (m))"}
	forms, _ := reader.Read(file.Text)
	s, engine, ended := &supervisor{patience: 20 * time.Millisecond}, make(stuckEngine), make(chan bool, 1)
	problem := s.run(t.Context(), file, func() {
		wentOn := false
		defer func() { ended <- wentOn }()
		macro.Expand(macro.NewModule(file, forms, macro.Options{Engine: func() macro.Engine { return supervisedEngine{engine, s, file} }}))
		wentOn = true
	})
	if problem == nil || !strings.HasPrefix(problem.Error(), "main.hql:2:8: error: this macro call ran") {
		t.Errorf("got %v", problem)
	}
	close(engine)
	if <-ended {
		t.Error("the abandoned expansion went on")
	}
}
