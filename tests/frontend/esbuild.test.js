import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as esbuild from "esbuild";
import { hql } from "esbuild-plugin-hql";
import { eventually, failingProgram, macroFile, macroUser, mixedProgram, project, strayBracket } from "./support.js";

function settings({ root }, entry, more) {
  const output = { outfile: "out.mjs", bundle: true, format: "esm" };
  return { absWorkingDir: root, entryPoints: [entry], logLevel: "silent", plugins: [hql()], ...output, ...more };
}

async function bundle(dir, entry, more) {
  await esbuild.build(settings(dir, entry, more));
  return readFileSync(dir.path("out.mjs"), "utf8");
}

test("HQL, JavaScript, TypeScript and JSON import each other", async () => {
  const dir = project(mixedProgram.files);
  await bundle(dir, "main.ts");
  assert.equal(await dir.node("out.mjs"), mixedProgram.output);
});

test("a built-in package can import Node's modules", async () => {
  const dir = project({ "main.hql": `(import [exists?] from "@hql/fs")\n(print (exists? "main.hql"))` });
  await bundle(dir, "main.hql", { platform: "node" });
  assert.equal(await dir.node("out.mjs"), "true\n");
});

test("optimize is on unless it is turned off", async () => {
  const dir = project({ "main.hql": `(export (fn head [v] (match v (case [x _] x) (default 0))))` });
  assert.doesNotMatch(await bundle(dir, "main.hql"), /=>/);
  assert.match(await bundle(dir, "main.hql", { plugins: [hql({ optimize: false })] }), /=>/);
});

test("a bundle holds the library once, and only what it uses", async () => {
  const dir = project({
    "main.hql": `(import [other] from "./other.hql")\n(print (=== other frequencies) (frequencies [1 1]))`,
    "other.hql": `(export (let other frequencies))`,
    "plain.hql": `(print 1)`,
  });
  assert.doesNotMatch(await bundle(dir, "main.hql"), /partitionBy|transduce/);
  assert.equal(await dir.node("out.mjs"), "true { '1': 2 }\n");
  assert.equal(await bundle(dir, "plain.hql", { minify: true }), "console.log(1);\n");
});

test("source maps survive bundling and minifying", async () => {
  const dir = project(failingProgram);
  await bundle(dir, "main.hql", { minify: true, sourcemap: true });
  await assert.rejects(dir.node("--enable-source-maps", "out.mjs"), ({ stderr }) => {
    assert.ok(stderr.includes(`${dir.path("fail.hql")}:3:12`), stderr);
    assert.ok(stderr.includes(`${dir.path("main.hql")}:2:`), stderr);
    return true;
  });
  const { sources, sourcesContent } = JSON.parse(readFileSync(dir.path("out.mjs.map"), "utf8"));
  assert.equal(sourcesContent[sources.indexOf("fail.hql")], failingProgram["fail.hql"]);
});

test("code from a macro maps to the call, whatever the file is called", async () => {
  const name = "50% #1 é.hql";
  const dir = project({ [name]: "(macro fail [] `(throw (new Error)))\n  (fail)" });
  await bundle(dir, name, { sourcemap: true });
  await assert.rejects(dir.node("--enable-source-maps", "out.mjs"), ({ stderr }) => {
    assert.ok(stderr.includes(`${dir.path(name)}:2:3`), stderr);
    return true;
  });
});

test("without bundling, each output stands alone", async () => {
  const dir = project({
    "package.json": `{"type": "module"}`,
    "main.hql": `(import [items] from "./items.hql")\n(print (sort items))`,
    "items.hql": `(export (const items [3 2]))`,
  });
  await esbuild.build({ absWorkingDir: dir.root, entryPoints: ["*.hql"], outdir: "out", plugins: [hql()] });
  assert.equal(await dir.node("out/main.js"), "[ 2, 3 ]\n");
});

test("an error is esbuild's own message, with its column in bytes", async () => {
  const dir = project({ "main.js": `import "./src/bad.hql";`, "src/bad.hql": `; first\n${strayBracket}\n` });
  await assert.rejects(bundle(dir, "main.js"), ({ errors }) => {
    assert.equal(errors.length, 1);
    const { file, line, column, lineText } = errors[0].location;
    assert.deepEqual([file, line, column, lineText], ["src/bad.hql", 2, 17, strayBracket]);
    return true;
  });
});

test("an error in an imported file is reported once", async () => {
  const dir = project({ "main.hql": macroUser, "macros.hql": strayBracket });
  await assert.rejects(bundle(dir, "main.hql"), ({ errors }) => {
    assert.deepEqual(errors.map(({ location }) => location.file), ["macros.hql"]);
    return true;
  });
});

test("a warning is reported once, and the build goes on", async () => {
  const dir = project({ "main.hql": `(import "./typo.hql")`, "typo.hql": `(let total 1)\n(fn show [] (print totl))` });
  const { warnings } = await esbuild.build(settings(dir, "main.hql"));
  const places = warnings.map(({ location }) => [location.file, location.line, location.column]);
  assert.deepEqual(places, [["typo.hql", 2, 19]]);
});

test("watch mode follows a macro file, also while it is missing or broken", async (t) => {
  const dir = project({ "main.hql": macroUser });
  let outcome;
  const recorder = {
    name: "recorder",
    setup: (build) =>
      build.onEnd(({ errors, outputFiles }) => {
        outcome = errors.length > 0 ? `error in ${errors[0].location.file}` : outputFiles[0].text;
      }),
  };
  const context = await esbuild.context(settings(dir, "main.hql", { write: false, plugins: [hql(), recorder] }));
  t.after(() => context.dispose());
  await context.watch();
  await eventually(() => assert.equal(outcome, "error in main.hql"));

  for (const [text, expected] of [
    [macroFile(111), /value = 111/],
    [macroFile(222), /value = 222/],
    [strayBracket, /error in macros.hql/],
    [macroFile(333), /value = 333/],
  ]) {
    dir.write("macros.hql", text);
    await eventually(() => assert.match(outcome, expected));
  }
});
