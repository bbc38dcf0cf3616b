import assert from "node:assert/strict";
import { readFileSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { hql } from "hqlc/esbuild";
import { onEachEsbuild } from "./bundlers.js";
import { eventually, failingProgram, macroFile, macroUser, mixedProgram, packageUser, project, savingOnce, strayBracket } from "./support.js";

function settings({ root }, entry, more) {
  const output = { outfile: "out.mjs", bundle: true, format: "esm" };
  return { absWorkingDir: root, entryPoints: [entry], logLevel: "silent", plugins: [hql()], ...output, ...more };
}

onEachEsbuild((esbuild) => {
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

  test("a save between the compiler's reading of a file and esbuild's is not missed", async (t) => {
    const dir = project({ "main.hql": `(import "./later.hql")`, "later.hql": `(print 111)` });
    const saver = { name: "saver", setup: (build) => build.onLoad({ filter: /later/ }, savingOnce(dir, "later.hql", `(print 222)`)) };
    const context = await esbuild.context(settings(dir, "main.hql", { plugins: [saver, hql()] }));
    t.after(() => context.dispose());
    await context.watch();
    await eventually(() => assert.match(readFileSync(dir.path("out.mjs"), "utf8"), /222/));
  });

  test("esbuild's own messages point into the HQL, with and without source maps", async () => {
    const line = `(print "é😀") (import [x] from "nowhere")`;
    const dir = project({ "main.hql": `(import "./src/a.hql")`, "src/a.hql": `; first\r\n\r\n${line}\r\n(print x)` });
    symlinkSync(dir.root, dir.path("link"));
    for (const more of [{ sourcemap: true }, { absWorkingDir: dir.path("link") }]) {
      await assert.rejects(bundle(dir, "main.hql", more), ({ errors: [{ location }], message }) => {
        assert.deepEqual([location.file, location.line, location.column, location.lineText], ["src/a.hql", 3, 34, line]);
        return message.includes("src/a.hql:3:34");
      });
    }
  });

  test("outExtension names the imports of outputs that stand alone", async () => {
    const dir = project({
      "main.hql": '(import [a] from "./a.hql")\n(let name "b")\n(print a (.-b (await (import-dynamic `./${name}.hql`))))',
      "a.hql": `(export (const a 1))`,
      "b.hql": `(export (const b 2))`,
    });
    const output = { outdir: "out", outExtension: { ".js": ".mjs" } };
    await esbuild.build({ absWorkingDir: dir.root, entryPoints: ["*.hql"], plugins: [hql()], ...output });
    assert.equal(await dir.node("out/main.mjs"), "1 2\n");
  });

  test("the library suits an old target", async () => {
    const dir = project({ "main.hql": `(print (sort [3 2]))` });
    await bundle(dir, "main.hql", { target: "safari14" });
    assert.equal(await dir.node("out.mjs"), "[ 2, 3 ]\n");
  });

  test("macros come through an alias, and a package's module exists once", async () => {
    const dir = project({ ...packageUser, "user.hql": macroUser.replace("./", "mine/"), "lib/macros.hql": macroFile(42) });
    assert.match(await bundle(dir, "user.hql", { alias: { mine: "./lib" } }), /value = 42/);
    await bundle(dir, "main.hql");
    assert.equal(await dir.node("out.mjs"), "1 2 3\n");
  });

  test("the strict option", async () => {
    const dir = project({ "main.hql": `(fn show [] (print totl))` });
    await assert.rejects(bundle(dir, "main.hql", { plugins: [hql({ strict: true })] }), /totl is not defined/);
  });
});
