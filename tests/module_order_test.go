package tests

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
)

// randomModule has imports of every kind, and logs when it runs and what it can then see of them.
func randomModule(random *rand.Rand, self, count int) string {
	var imports, body strings.Builder
	for i := range random.IntN(4) {
		other := random.IntN(count)
		if random.IntN(3) > 0 && self < count-1 { // most imports close no cycle
			other = self + 1 + random.IntN(count-self-1)
		}
		switch from := fmt.Sprintf(`from "./%d.mjs"`, other); random.IntN(4) {
		case 0:
			fmt.Fprintf(&imports, "import * as ns%d %s;\n", i, from)
			fmt.Fprintf(&body, "see(() => Reflect.ownKeys(ns%d).length > 0 && ns%[1]d.bump%d() + ns%[1]d.count%[2]d);\n", i, other)
		case 1:
			fmt.Fprintf(&imports, "export * %s;\nimport d%d %[1]s\n", from, i)
			fmt.Fprintf(&body, "see(() => d%d.name + d%[1]d());\n", i)
		default:
			fmt.Fprintf(&imports, "import { fixed%d as f%d,\n count%[1]d as c%[2]d, bump%[1]d as b%[2]d } %[3]s;\n", other, i, from)
			fmt.Fprintf(&body, "see(() => f%d); see(() => b%[1]d()); see(() => c%[1]d);\n", i)
		}
	}
	pause := []string{"", "", "", "", "await 0;", "await 0; await 0; await 0;", "for await (const x of [1, 2]) see(() => x);"}[random.IntN(7)]
	if random.IntN(25) == 0 {
		pause += fmt.Sprintf(`throw "thrown by %d";`, self)
	}
	code := strings.NewReplacer("IMPORTS", imports.String(), "BODY", body.String(), "PAUSE", pause, "SELF", fmt.Sprint(self)).Replace(`IMPORTS
function see(f) { try { console.log(SELF, f()); } catch (e) { console.log(SELF, e.name); } }
console.log(SELF, "starts");
BODY
export let countSELF = 0;
export function bumpSELF() { return ++countSELF; }
PAUSE
export const fixedSELF = "fixed SELF";
export default function () { return typeof this; }
BODY
console.log(SELF, "ends");
`)
	if random.IntN(4) == 0 { // as a minifier leaves it
		return strings.ReplaceAll(strings.ReplaceAll(code, "\"\n", "\";"), "\n", "")
	}
	return code
}

// Node is the reference for the order of evaluation, live bindings and dead zones.
func TestModulesRunAsOnNode(t *testing.T) {
	const modules = 6
	graphs := 150
	if testing.Short() {
		graphs = 15
	}
	random, folder := rand.New(rand.NewPCG(3, 4)), t.TempDir()
	for g := range graphs {
		for i := range modules {
			writeFile(t, filepath.Join(folder, fmt.Sprintf("%d/%d.mjs", g, i)), randomModule(random, i, modules))
		}
	}
	main := filepath.Join(folder, "main.mjs")
	writeFile(t, main, fmt.Sprintf(`
		for (let g = 0; g < %d; g++) for (const entry of [0, 3]) {
			const result = await import("./" + g + "/" + entry + ".mjs").then((ns) => Object.keys(ns).join(), String);
			await new Promise(setImmediate);
			console.log("graph", g, result);
		}`, graphs))
	want := runNode(t, main)
	if want.status != 0 || !strings.Contains(want.stdout, "ReferenceError") {
		t.Fatalf("the graphs test too little: %+v", want)
	}
	runHqlc("run", main).expect(t, "goja", want.stdout)
}
