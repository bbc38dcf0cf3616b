package macro_test

import (
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/hqlc/hqlc/internal/comptime"
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// javaScriptOnly takes every import for one of JavaScript.
type javaScriptOnly struct{}

func (javaScriptOnly) Import(string) (*macro.Module, error) { return nil, nil }
func (javaScriptOnly) ImportLater(string) (bool, error)     { return false, nil }
func (javaScriptOnly) Keys(string) ([]string, error)        { return nil, nil }
func (javaScriptOnly) Specifier(*macro.Module) string       { return "" }

func audit(t *testing.T, name, text string) (reused int) {
	t.Helper()
	reused, reachable := macro.AuditScratch(macro.NewModule(&source.File{Path: name, Text: text}, reader.Parse(text, reader.Options{}).Forms, macro.Options{
		Optimize: true,
		Importer: javaScriptOnly{},
		Engine:   func() macro.Engine { return comptime.New(io.Discard) },
		Generate: func(*core.Block) string { return "" },
	}))
	if reachable != nil {
		t.Errorf("%s still points to scratch that was taken back: %v", name, reachable)
	}
	return reused
}

func TestScratchIsUnreachable(t *testing.T) {
	for name, text := range map[string]string{
		"unknown name":       `(fn f [a] (when a (nowhere a)))`,
		"syntax as a value":  `(fn f [a] (print a when))`,
		"guessed cond":       `(fn f [a] (cond (ready 1) (a 2)))`,
		"marked name":        `(define-syntax m (syntax-rules () ((_ e) (count e)))) (fn f [a] (m a))`,
		"name in a macro":    `(define-syntax m (syntax-rules () ((_ e) (do e)))) (fn f [a] (m (count a)))`,
		"local macro":        `(fn f [a] (define-syntax m (syntax-rules () ((_ e) (count e)))) (m a))`,
		"local enum":         `(fn f [] (enum E (case a)) E.a)`,
		"threaded =":         `(fn f [a] (-> a (= 1)))`,
		"ambiguous let":      `(fn f [p] (let [a b] p) (+ a b))`,
		"operand let":        `(print (let a 1))`,
		"template":           "(fn f [a] (-> (a) (syntax-quote)))",
		"form kept by macro": `(let kept []) (macro m [e] (kept.push e) 1) (fn f [a] (-> (a) (m)))`,
	} {
		if audit(t, name, text+` (fn last [a] (match a (case [b] b)))`) == 0 {
			t.Errorf("%s: nothing was taken back", name)
		}
	}
	if testing.Short() {
		return
	}
	files, _ := filepath.Glob("../tests/testdata/cases/*.txtar")
	reused := 0
	for _, file := range files {
		archive, err := txtar.ParseFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range archive.Files {
			if strings.HasSuffix(f.Name, ".hql") && !strings.HasPrefix(f.Name, "endless") {
				reused += audit(t, filepath.Base(file)+"/"+f.Name, string(f.Data))
			}
		}
	}
	if reused == 0 {
		t.Error("no case had anything taken back")
	}
}
