package annotation

import (
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		goal       Goal
		text, want string
	}{
		{Type, "Map<string number[]>", "Map<string, number[]>"},
		{Type, "string|nil", "string | null"},
		{Type, "string?", "string | null | undefined"},
		{Type, "(a|b)[]", "(a | b)[]"},
		{Type, "(x:T, y?:U, ...z:V[])=>x is W", "(x: T, y?: U, ...z: V[]) => x is W"},
		{Type, "[a [b] c? ...d[]]", "[a, [b], c?, ...d[]]"},
		{Type, "{max-len?: 1; readonly b: -2.5 m<T>(): void [k: string]: any}", `{ "max-len"?: 1; readonly b: -2.5; m<T>(): void; [k: string]: any }`},
		{Type, "{-readonly [K in keyof T]-?: T[K]}", "{ -readonly [K in keyof T]-?: T[K] }"},
		{Type, "T extends (infer U)[] ? U : never", "T extends (infer U)[] ? U : never"},
		{Type, "typeof a.b-c", "typeof a.b_c"},
		{Type, `(| :up "down" (& a b) (-> [number n:string & c[]] void))`, `"up" | "down" | a & b | ((arg1: number, n: string, ...arg3: c[]) => void)`},
		{Type, "(array (| a b))", "(a | b)[]"},
		{Type, "(readonly (tuple a (keyof T)))", "readonly [a, keyof T]"},
		{Type, "(Record string (indexed T K))", "Record<string, T[K]>"},
		{Type, "(mapped K (keyof T) (if-extends K a b c))", "{ [K in keyof T]: K extends a ? b : c }"},
		{Parameters, "<const T extends {a: b} = c, U>", "<const T extends { a: b } = c, U>"},
		{Signature, "(x: string)", "(x: string): any"},

		{Type, "", "expected a type at its end"},
		{Type, "Array<", "expected > at its end"},
		{Type, "Array<>", "expected a type, not >"},
		{Type, "a||b", "expected a type, not |"},
		{Type, "a b", "expected its end, not b"},
		{Type, "1x", "expected a type, not 1x"},
		{Type, "{a}", "expected :, not }"},
		{Type, `"a`, "a string in it is not closed"},
		{Type, "(|)", "| has the wrong number of operands"},
		{Type, strings.Repeat("[", 1000), "it is nested too deeply"},
		{Object, "number", "expected {, not number"},
		{Parameters, "<string>", "expected the name of a type parameter, not string"},
	} {
		var got strings.Builder
		if parsed, err := Parse(c.text, c.goal, false); err != nil {
			got.WriteString(err.Error())
		} else {
			for _, part := range parsed.Parts {
				got.WriteString(part.Text)
			}
		}
		if got.String() != c.want {
			t.Errorf("%s: got %s, want %s", c.text, &got, c.want)
		}
	}
}
