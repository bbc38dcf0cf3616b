package macro

import (
	"testing"

	"github.com/hqlc/hqlc/stdlib"
)

// A build expands only what it reaches and skips the final checks, so the whole library gets them here.
func TestLibraryIsSound(t *testing.T) {
	l := loadLibrary()
	l.mutex.Lock()
	defer l.mutex.Unlock()
	m := *l.module
	x := newExpander(&m)
	var uses []use
	for form := range stdlib.Forms() {
		switch form.Head {
		case "export", "%package":
		case "define-syntax":
			l.definition(form.Name).macros[0].rules()
		case "define-pattern":
			l.patterns[form.Name].macros[0].rules()
		default:
			l.expand(form, l.Lookup(form.Name))
			uses, l.expander.uses = append(uses, l.expander.uses...), nil
		}
	}
	if len(uses) < 1000 {
		t.Fatalf("only %d uses of names were found", len(uses))
	}
	x.uses = uses
	x.checkUses()
	for _, d := range append(m.diagnostics, l.module.diagnostics...) {
		t.Error(d.Message)
	}
}
