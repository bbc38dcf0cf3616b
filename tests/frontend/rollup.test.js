import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { hql } from "hqlc/vite";
import { rollup, watch } from "rollup";
import { eventually, failingProgram, macroFile, macroUser, project, savingOnce, strayBracket } from "./support.js";

async function build(dir, more) {
  const bundle = await rollup({ input: dir.path("main.hql"), plugins: [hql()], ...more });
  await bundle.write({ file: dir.path("out.mjs"), sourcemap: true });
  return readFileSync(dir.path("out.mjs"), "utf8");
}

test("macros, the library and an external file", async () => {
  const dir = project({
    "main.hql": `${macroUser}\n(import [more] from "./later.mjs")\n(print (sort [value more]))`,
    "macros.hql": macroFile(42),
  });
  assert.doesNotMatch(await build(dir, { external: ["./later.mjs"] }), /partitionBy|transduce/);
  dir.write("later.mjs", "export const more = 1;");
  assert.equal(await dir.node("out.mjs"), "[ 1, 42 ]\n");
});

test("source maps and errors point into the HQL", async () => {
  const dir = project(failingProgram);
  await build(dir);
  await assert.rejects(dir.node("--enable-source-maps", "out.mjs"), ({ stderr }) => stderr.includes(`${dir.path("fail.hql")}:3:12`));
  dir.write("fail.hql", strayBracket);
  await assert.rejects(build(dir), { loc: { file: dir.path("fail.hql"), line: 1, column: 14 } });
});

test("a save during the first build is not missed", async (t) => {
  const dir = project({ "main.hql": macroUser, "macros.hql": macroFile(111) });
  const plugins = [hql(), { name: "saver", transform: savingOnce(dir, "macros.hql", macroFile(222)) }];
  const watcher = watch({ input: dir.path("main.hql"), plugins, output: { file: dir.path("out.mjs") } });
  t.after(() => watcher.close());
  await eventually(() => assert.match(readFileSync(dir.path("out.mjs"), "utf8"), /value = 222/));
});

test("an unknown option is refused", () => {
  assert.throws(() => hql({ optimise: false }), /no option "optimise"/);
});
