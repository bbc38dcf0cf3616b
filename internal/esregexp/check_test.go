package esregexp

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/testenv"
)

func TestFaults(t *testing.T) {
	for _, c := range []struct{ pattern, flags, blamed string }{
		{"x(a", "", "(a"},
		{"a)", "", ")"},
		{"a**", "", "*"},
		{"[z-a]", "", "z-a"},
		{"a{2,1}", "", "{2,1}"},
		{"(?i)a", "", "(?i"},
		{"(?ii:a)", "", "(?i"},
		{"(?-:a)", "", "(?-"},
		{`\k<b>(?<a>.)`, "", `\k<b>`},
		{"(?<a>.)(?<a>.)", "", "(?<a>"},
		{"(?:(?<a>.)|b)(?<a>.)", "", "(?<a>"},
		{`\p{Lettre}`, "u", `\p{Lettre}`},
		{`\-`, "u", `\-`},
		{`[^\q{ab}]`, "v", `[^\q{ab}]`},
		{"a", "gx", "x"},
		{"a", "uv", "v"},
		{strings.Repeat("(", 1e5), "", "("},
	} {
		_, err := Check(c.pattern, c.flags)
		if err == nil || (c.pattern + c.flags)[err.Start:err.End] != c.blamed {
			t.Errorf("/%.40s/%s: got %+v, want a fault at %s", c.pattern, c.flags, err, c.blamed)
		}
	}
}

func TestGroups(t *testing.T) {
	for pattern, want := range map[string]int{
		`(a)(?:b)[(](?=(c))\(`: 2, "(?<a>.)|(?<a>.)": 2, "(?i-s:a)": 0,
	} {
		if got, err := Check(pattern, ""); got != want || err != nil {
			t.Errorf("/%s/: got %d groups and %+v, want %d", pattern, got, err, want)
		}
	}
}

// Node must accept just the patterns that Check does, and read each literal as one expression that matches alike.
const compareWithNode = `
const sample = ["", "a", "/", "a/b", "\n", "[", "]", "\\", "-", "\u2028", "k<a>", "</"];
const behaviour = (re) => JSON.stringify(sample.map((s) => re.exec(s)));
for (const [pattern, flags, literal] of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
  let want, got;
  try { want = behaviour(new RegExp(pattern, flags)); } catch {}
  try { if (literal) got = behaviour(eval(literal)); } catch { got = "thrown"; }
  if (got !== want) console.log(JSON.stringify({ pattern, flags, literal, want }));
}`

func TestAgainstNode(t *testing.T) {
	node := testenv.Node(t)
	pieces := append(strings.Fields(`a z 0 1 9 - - ^ $ . * + ? | ( ) ) [ [ ] ] [^ { } , {1} {2,1} {1,} (?: (?= (?<! (?<a> \k<a> \k < >
		\ \\ \/ / \b \B \d \1 \2 \0 \47 \c \cA \x4 \x41 \u \u0041 \u{41} \uD83D\uDE00 😀 😎 é \p{L} \P{sc=Greek} \p{Nope} \p{RGI_Keycap}
		\p{Emoji_Keycap_Sequence} \q{ \q{ab} \q{a|b} && -- & !! \- \& \e _`), "\n", "\u2028")
	random := rand.New(rand.NewPCG(1, 2))
	var cases [][3]string
	for range 20_000 {
		var pattern string
		for range random.IntN(6) {
			pattern += pieces[random.IntN(len(pieces))]
		}
		if random.IntN(3) == 0 {
			pattern = "[" + pattern + "]"
		}
		flags, literal := []string{"", "u", "v"}[random.IntN(3)], ""
		// Older engines refuse a repeated name, and under v all refuse the slash that Literal escapes.
		if strings.Count(pattern, "(?<a>") > 1 || flags == "v" && strings.Contains(pattern, "/") {
			continue
		}
		if _, err := Check(pattern, flags); err == nil {
			literal = Literal(pattern, flags)
		}
		cases = append(cases, [3]string{pattern, flags, literal})
	}
	input, err := json.Marshal(cases)
	if err != nil {
		t.Fatal(err)
	}
	command := exec.Command(node, "-e", compareWithNode)
	command.Stdin = bytes.NewReader(input)
	if out, err := command.CombinedOutput(); err != nil || len(out) > 0 {
		t.Errorf("%v\n%.3000s", err, out)
	}
}
