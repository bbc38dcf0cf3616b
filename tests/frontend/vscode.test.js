// The VS Code extension: its grammar, on VS Code's own tokenizer, and how it finds hqlc.

import assert from "node:assert/strict";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { grammar } from "../../editors/vscode/grammar.js";
import { findProgram } from "../../editors/vscode/src/program.js";
import { project, repository } from "./support.js";

await oniguruma.loadWASM(readFileSync(join(repository, "node_modules/vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(JSON.stringify(grammar())),
});
const hql = await registry.loadGrammar("source.hql");

/** Gives each run of text that has a colour as ‹scope text›. `scopes` says which count, by their start. */
function colours(source, scopes) {
  let stack = textmate.INITIAL;
  const lines = source.split("\n").map((line) => {
    const { tokens, ruleStack } = hql.tokenizeLine(line, stack);
    stack = ruleStack;
    const runs = [];
    for (const token of tokens) {
      const innermost = token.scopes.findLast((scope) => !/^(punctuation|meta\.(?!embedded))/.test(scope));
      const label = Object.keys(scopes).find((label) => innermost.startsWith(scopes[label]));
      const text = line.slice(token.startIndex, token.endIndex);
      if (runs.length > 0 && runs.at(-1).label === label) runs.at(-1).text += text;
      else runs.push({ label, text });
    }
    return runs.map(({ label, text }) => (label ? `‹${label} ${text}›` : text)).join("");
  });
  return { marked: lines.join("\n"), isClosed: stack.depth === 1 };
}

const SCOPES = {
  comment: "comment",
  regexp: "string.regexp",
  string: "string.quoted",
  template: "string.template",
  escape: "constant.character.escape",
  number: "constant.numeric",
  constant: "constant.language",
  quote: "keyword.other.quote",
  unquote: "keyword.other.unquote",
  ellipsis: "keyword.other.ellipsis",
  global: "support.variable",
  sign: "keyword.operator",
  form: "keyword.control",
  tag: "entity.name.function.tagged-template",
  fn: "entity.name.function",
  type: "entity.name.type",
  key: "support.type.property-name",
  property: "variable.other.property",
  special: "variable.language",
};

const samples = {
  comments: [
    "‹comment #!/usr/bin/env hqlc›\nx ‹comment ; (a \"›\n‹comment // b›\n‹comment /* c›\n‹comment ) */› http/a//b",
  ],
  "#_ skips one form": [
    "[a ‹comment #_ b› c ‹comment #_(f \")\" [1])› d ‹comment #_ 'e› f ‹comment #_\"a b\"›]",
    "‹comment #_›\n‹comment ; why›\n‹comment (a›\n‹comment  `x ${(f)} )`)› b",
    "{‹comment #_ #_ k: (v 1)› ‹key j›: ‹number 2›}",
    "[‹comment #_#_ #_ a b c› d]",
    "(‹form var› #_count this-one.‹property #_count›)",
  ],
  numbers: [
    "[‹number 12› ‹number 1_000› ‹number -3.5› ‹number .5› ‹number 1e-3› ‹number 0xFF› ‹number 0o17› ‹number 0b101› ‹number -Infinity› ‹number NaN› ‹number 12n›]",
    "[1+ x1 1_ 0b2 - 2d NaNa]",
  ],
  constants: ["[‹constant true› ‹constant nil› ‹constant undefined› ‹constant :name› nil? true-ish]"],
  strings: ['‹string "a›‹escape \\"›‹string ; ›‹escape \\u{1F600}\\x41›\n‹string ${b}"› c'],
  "regular expressions": ['‹regexp #"a›‹escape \\"\\d›‹sign +›‹regexp ;"gi› b ‹regexp #"›‹escape \\\\›‹regexp "› c'],
  templates: [
    "‹template `sum: ${›(‹sign +› a {‹key k›: ‹template `in`›})‹template } ›‹escape \\$›‹template {x}`› b",
    "‹template `›‹escape \\[›‹template ${›level‹template }]`› b",
    "‹template `one›\n‹template two`› b",
    "‹template `{›\n‹template }`› b",
    "‹template `~a`› ‹template `{a}`› b",
  ],
  tags: ["[‹tag sql›‹template `(${›id‹template })`› ‹tag String.raw›‹template `a`›]", "(‹fn html›‹template `a`›)"],
  backquotes: [
    "‹quote `›(‹fn f› ‹unquote ~›x ‹unquote ~@›xs ‹quote '›y) ‹quote `›[a] b",
    "(‹fn f› ‹quote `›‹unquote ~›x)\n(‹fn f› ‹quote `›{‹key k›: v})\n(‹fn f› ‹quote `›#[a])\n(‹fn f› ‹quote `›a)\n(‹fn f› ‹quote `›‹string \"a\"›)",
    "(‹sign ~› a)",
  ],
  "paths and selectors": [
    "[a.‹property b›?.‹property c›.‹property 0› ‹special this›.‹property #p› .-‹property p› js/‹global Map› ‹special import.meta›.‹property url› thisOne größe]",
    "(console.‹fn log› (‹fn .trim› s) ‹sign ...›xs)",
  ],
  "maps and sets": ['{‹key a›:‹number 1›, ‹string "b"›:‹constant true›, ‹constant :c› d, [e]: f, ‹sign ...›g} #{a} #[b]'],
  definitions: [
    "(‹form async› ‹form fn› ‹fn go!› [] (‹form when› a (‹fn when-ready› when)))",
    "(‹form class› ‹type Cat› ‹form extends› Pet (‹form static› ‹form fn› ‹fn make› []))",
    '(‹form import› [a ‹form as› b] ‹form from› ‹string "m"›)',
  ],
  types: [
    "(‹form fn› ‹fn f›‹type <T, U>› [a‹sign :›‹type Map<T, U>› g‹sign :›‹type (n:T)=>U› o‹sign :›‹type {a: T; b: U}›] ‹sign :›‹type U[]› a<b)",
  ],
  patterns: ["(‹form case› [a ‹ellipsis ...› b ‹ellipsis ..1› ‹ellipsis ..2..4› ‹ellipsis ..?› ‹ellipsis ___› ‹ellipsis _› ‹ellipsis &› c] _d)"],
};

describe("the grammar", () => {
  for (const [name, list] of Object.entries(samples)) {
    test(name, () => {
      for (const marked of list) assert.deepEqual(colours(marked.replace(/‹\w+ |›/g, ""), SCOPES), { marked, isClosed: true });
    });
  }

  test("closes each top-level form of the library and the examples", () => {
    const files = ["stdlib", "examples"].flatMap((folder) =>
      readdirSync(join(repository, folder)).filter((name) => name.endsWith(".hql")).map((name) => join(repository, folder, name)),
    );
    assert.ok(files.length > 20);
    for (const form of files.flatMap((file) => readFileSync(file, "utf8").split(/\n\n(?=[(;])/))) {
      assert.ok(colours(form, {}).isClosed, form);
    }
  });
});

describe("the program that is started", () => {
  const executable = process.platform === "win32" ? "hqlc.exe" : "hqlc";
  const installed = `node_modules/@hqlc/${process.platform}-${process.arch}/bin/${executable}`;

  test("is the nearest that is installed, even after a search that found none", () => {
    const dir = project({ "app/src/main.hql": "" });
    const find = () => findProgram("", dir.root, [dir.path("app/src"), dir.root]);
    assert.equal(find(), executable);
    for (const path of [installed, `app/${installed}`]) {
      dir.write(path, "");
      assert.equal(find(), dir.path(path));
    }
  });

  test("may be visible only to the package hqlc", () => {
    const dir = project({ "store/node_modules/hqlc/package.json": "{}", [`store/${installed}`]: "", "node_modules/.keep": "" });
    symlinkSync(dir.path("store/node_modules/hqlc"), dir.path("node_modules/hqlc"));
    assert.equal(findProgram("", dir.root, [dir.root]), dir.path(`store/${installed}`));
  });

  test("is the setting, if there is one", () => {
    const dir = project({ [installed]: "" });
    assert.equal(findProgram("tools/hqlc", dir.root, [dir.root]), dir.path("tools/hqlc"));
    assert.equal(findProgram("hqlc-next", dir.root, [dir.root]), "hqlc-next");
  });
});
