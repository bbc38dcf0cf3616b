package tests

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/testenv"
	"github.com/hqlc/hqlc/internal/typescript"
	"github.com/hqlc/hqlc/macro"
)

func TestEveryPublicNameHasAType(t *testing.T) {
	public := 0
	for _, b := range macro.LibraryBindings() {
		if specifier, _ := macro.PackageExport(b); specifier != "" || macro.PublicName(b) != "" {
			if public++; !typescript.HasLibraryType(b.Name) {
				t.Errorf("internal/typescript/library.d.ts needs a type for %s", b.Name)
			}
		}
	}
	if public == 0 {
		t.Fatal("found no public names")
	}
}

// typedProject copies testdata/types to a folder that has the checkout's packages.
func typedProject(t *testing.T) string {
	t.Helper()
	if testing.Short() {
		t.Skip("runs TypeScript")
	}
	testenv.Node(t)
	packages, _ := filepath.Abs("../node_modules")
	if _, err := os.Stat(filepath.Join(packages, "typescript")); err != nil {
		testenv.Missing(t, "TypeScript is not installed; run npm install")
	}
	t.Parallel()
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/types")); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(packages, filepath.Join(folder, "node_modules")); err != nil {
		t.Skip(err)
	}
	saveIn(t, folder, "package.json", `{"type": "module"}`)
	return folder
}

func saveIn(t *testing.T, folder, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// runIn runs a program in a folder. It takes a real hqlc, as TypeScript starts that again.
func runIn(t *testing.T, folder, program string, args ...string) result {
	t.Helper()
	var stdout, stderr strings.Builder
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir, command.Stdout, command.Stderr, command.Env = folder, &stdout, &stderr, append(os.Environ(), "HQLC="+hqlcProgram(t))
	if err := command.Run(); command.ProcessState == nil {
		t.Fatal(err)
	}
	return result{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
}

const strictestOptions = `"compilerOptions": {"strict": true, "noEmit": true, "module": "nodenext", "target": "esnext", "types": ["node"],
	"noUnusedLocals": true, "noUnusedParameters": true, "noImplicitReturns": true, "noImplicitOverride": true,
	"verbatimModuleSyntax": true, "erasableSyntaxOnly": true, "allowUnreachableCode": false}`

func tsc(t *testing.T, folder string) result {
	return runIn(t, folder, testenv.Node(t), "node_modules/typescript/bin/tsc", "--runExternalCode")
}

func TestDeclarationsTypeAnImporter(t *testing.T) {
	folder := typedProject(t)
	runHqlc("build", filepath.Join(folder, "shapes.hql"), filepath.Join(folder, "everyday.hql"), "--outdir", filepath.Join(folder, "out"), "--dts").expect(t, "build", "")
	saveIn(t, folder, "user.ts", strings.ReplaceAll(readFile(t, "testdata/types/user.ts"), "./shapes.hql", "./out/shapes.js"))
	saveIn(t, folder, "tsconfig.json", `{"files": ["user.ts", "out/everyday.d.ts"], `+strictestOptions+`}`)
	tsc(t, folder).expect(t, "tsc", "")
}

func TestTheMapperTypesAnImporter(t *testing.T) {
	folder := typedProject(t)
	saveIn(t, folder, "tsconfig.json", `{"files": ["user.ts", "everyday.hql", "wrong.hql"], "contentMappers": [{"package": "hqlc"}], `+strictestOptions+`}`)
	saveIn(t, folder, "wrong.hql", "\uFEFF; é\r\n\r\n(print \"😀\" (Math.flor 1))\r\n")
	tsc(t, folder).expectFailure(t, "wrong.hql(3,19): error TS2551: Property 'flor' does not exist on type 'Math'. Did you mean 'floor'?\n")
	saveIn(t, folder, "wrong.hql", "(print 1)\n(if)")
	if r := tsc(t, folder); r.status == 0 || !strings.HasPrefix(r.stdout, "wrong.hql(2,1): error hql1: malformed if") {
		t.Errorf("a compile error gave: %+v", r)
	}
}

func (r result) expectFailure(t *testing.T, output string) {
	t.Helper()
	if r.status == 0 || r.stdout != output {
		t.Errorf("exit status %d, with:\n%s%swant a failure with:\n%s", r.status, r.stdout, r.stderr, output)
	}
}

func TestWorkingCodeHasNoTypeErrors(t *testing.T) {
	folder := typedProject(t)
	examples, _ := filepath.Abs("../examples")
	runIn(t, folder, hqlcProgram(t), "check", "--types", "everyday.hql", "annotated.hql").expect(t, "working code", "")
	runIn(t, folder, hqlcProgram(t), "check", "--types", examples).expect(t, "the examples", "")
}

func TestTypeErrorsAreWhereTheyWereWritten(t *testing.T) {
	r := runIn(t, typedProject(t), hqlcProgram(t), "check", "--types", "--json", "faults.hql")
	type typeError struct {
		Path, Code, Message     string
		Line, Column, EndColumn int
	}
	var found []typeError
	if err := json.Unmarshal([]byte(r.stdout), &found); err != nil || r.status != 1 {
		t.Fatalf("exit status %d, %v in:\n%s%s", r.status, err, r.stdout, r.stderr)
	}
	expectation := regexp.MustCompile(`\) ; (.*): (.*)`)
	for i, line := range strings.Split(readFile(t, "testdata/types/faults.hql"), "\n") {
		here := slices.DeleteFunc(slices.Clone(found), func(e typeError) bool { return e.Line != i+1 })
		switch want := expectation.FindStringSubmatch(line); {
		case want == nil && len(here) == 0:
		case want == nil || len(here) != 1:
			t.Errorf("%s\ngave %+v", line, here)
		default:
			e := here[0]
			if text := string([]rune(line)[e.Column-1 : e.EndColumn-1]); text != want[1] || !strings.Contains(e.Message, want[2]) || e.Code != "type-error" || e.Path != "faults.hql" {
				t.Errorf("%s\ngave %+v at %s", line, e, text)
			}
		}
	}
}

func TestTypesNeedTypeScript(t *testing.T) {
	folder := t.TempDir()
	saveIn(t, folder, "a.hql", "(print 1)")
	check := func(want string) {
		t.Helper()
		r := runHqlc("check", "--types", filepath.Join(folder, "a.hql"))
		if r.status != 1 || !strings.Contains(r.stderr, want) || !strings.Contains(r.stderr, "npm install --save-dev typescript") {
			t.Errorf("got %+v", r)
		}
	}
	check("needs TypeScript 7.1")
	if err := os.MkdirAll(filepath.Join(folder, "node_modules/typescript"), 0o777); err != nil {
		t.Fatal(err)
	}
	saveIn(t, folder, "node_modules/typescript/package.json", `{"version": "5.9.2"}`)
	check("the project has 5.9.2")
}

// hqlcProgram returns the copy of the test program that TestMain has put on PATH.
func hqlcProgram(t *testing.T) string { return testenv.Tool(t, "hqlc") }
