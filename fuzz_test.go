package hqlc_test

import (
	"flag"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/hqlc/hqlc"
	"github.com/hqlc/hqlc/internal/testenv"
	"github.com/hqlc/hqlc/reader"
)

var (
	mutants    = flag.Int("mutants", 2000, "how many programs TestMutants compiles")
	mutantSeed = flag.Uint64("mutant-seed", 1, "the seed of TestMutants")
)

// FuzzCompile checks that no input makes the compiler panic, and that whatever compiles is valid JavaScript.
func FuzzCompile(f *testing.F) {
	testenv.Slow(f)
	for i, text := range casePrograms(f) {
		f.Add(text, i%2 == 0)
	}
	main := filepath.Join(f.TempDir(), "main.hql")
	f.Fuzz(func(t *testing.T, text string, optimize bool) { checkCompiles(t, main, text, optimize) })
}

// TestMutants checks the same by moving whole forms about, which gets past the reader far more
// often than changing bytes does.
func TestMutants(t *testing.T) {
	testenv.Slow(t)
	m := mutator{Rand: rand.New(rand.NewPCG(*mutantSeed, 0))}
	var programs []*reader.Form
	for _, text := range casePrograms(t) {
		if forms, fault := reader.Read(text); fault == nil {
			programs = append(programs, &reader.Form{Kind: reader.List, Items: forms})
			m.collect(forms)
		}
	}
	main, compiled := filepath.Join(t.TempDir(), "main.hql"), 0
	for range *mutants {
		program := programs[m.IntN(len(programs))]
		for range 1 + m.IntN(3) {
			program = m.mutate(program)
		}
		if checkCompiles(t, main, reader.Pretty(program.Items, 100), m.IntN(2) == 0) {
			compiled++
		}
	}
	if compiled < *mutants/10 {
		t.Errorf("only %d of %d mutants compile", compiled, *mutants)
	}
}

func casePrograms(t testing.TB) (programs []string) {
	archives, _ := filepath.Glob("tests/testdata/cases/*.txtar")
	for _, path := range archives {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range archive.Files {
			runsAway := strings.Contains(file.Name, "endless-expansion") || strings.Contains(file.Name, "never-ends")
			if strings.HasSuffix(file.Name, ".hql") && !runsAway {
				programs = append(programs, string(file.Data))
			}
		}
	}
	return programs
}

func checkCompiles(t *testing.T, path, text string, optimize bool) bool {
	result, err := hqlc.Compile(path, []byte(text), hqlc.Options{Optimize: optimize, SourceMap: true})
	if err != nil {
		if strings.Contains(err.Error(), "internal compiler error") {
			t.Errorf("%+v\n%s", err, text)
		}
		return false
	}
	if parsed := api.Transform(result.Code+"\nexport {};", api.TransformOptions{Format: api.FormatESModule}); len(parsed.Errors) > 0 {
		t.Errorf("%s\n%s\n%s", parsed.Errors[0].Text, text, parsed.Errors[0].Location.LineText)
	}
	return true
}

type mutator struct {
	*rand.Rand
	pool []*reader.Form
}

func (m *mutator) collect(forms []*reader.Form) {
	for _, f := range forms {
		if f.Kind != reader.Entry {
			m.pool = append(m.pool, f)
		}
		m.collect(f.Items)
	}
}

// mutate returns f with one item, at some depth, dropped, doubled, replaced or wrapped in another form.
func (m *mutator) mutate(f *reader.Form) *reader.Form {
	changed, other := *f, m.pool[m.IntN(len(m.pool))]
	changed.Items = slices.Clone(f.Items)
	if len(f.Items) == 0 {
		changed.Items = []*reader.Form{other}
		return &changed
	}
	i := m.IntN(len(f.Items))
	switch item, choice := f.Items[i], m.IntN(5); {
	case (item.Kind == reader.List || item.Kind == reader.Vector || item.Kind == reader.Map) && m.IntN(4) > 0:
		changed.Items[i] = m.mutate(item)
	case item.Kind == reader.Entry:
		changed.Items[i] = &reader.Form{Kind: reader.Entry, Items: []*reader.Form{item.Items[0], other}}
	case choice == 0:
		changed.Items = slices.Delete(changed.Items, i, i+1)
	case choice == 1:
		changed.Items = slices.Insert(changed.Items, i, f.Items[m.IntN(len(f.Items))])
	case choice == 2 && other.Kind == reader.List && len(other.Items) > 1:
		wrapper := &reader.Form{Kind: reader.List, Items: slices.Clone(other.Items)}
		wrapper.Items[1+m.IntN(len(other.Items)-1)], changed.Items[i] = item, wrapper
	default:
		changed.Items[i] = other
	}
	return &changed
}
