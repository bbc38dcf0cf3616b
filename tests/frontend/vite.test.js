import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { hql } from "hqlc/vite";
import { onEachVite } from "./bundlers.js";
import { eventually, failingProgram, macroFile, macroUser, mixedProgram, packageUser, project, savingOnce, strayBracket } from "./support.js";

const config = ({ root }) => ({ root, configFile: false, logLevel: "silent", plugins: [hql()] });

onEachVite((vite) => {
  function build(dir, input, { rollupOptions, ...more } = {}) {
    const output = { entryFileNames: "out.mjs" };
    const options = { input: dir.path(input), output, preserveEntrySignatures: "strict", ...rollupOptions };
    return vite.build({ ...config(dir), build: { rollupOptions: options, ...more } });
  }

  async function devServer(t, dir, more) {
    // Work that Vite 7 does ahead of requests can open its watcher again after the server has closed.
    const settings = { middlewareMode: true, ws: false, preTransformRequests: false };
    const server = await vite.createServer({ ...config(dir), server: settings, ...more });
    t.after(() => server.close());
    return server;
  }

  /** Waits until the server would notice a change to the file. */
  function watching(server, folder, name) {
    return eventually(() => assert.ok(server.watcher.getWatched()[folder]?.includes(name)));
  }

  test("build: HQL, JavaScript, TypeScript and JSON import each other", async () => {
    const dir = project(mixedProgram.files);
    await build(dir, "main.ts", { minify: false });
    assert.equal(await dir.node("dist/out.mjs"), mixedProgram.output);
    assert.doesNotMatch(readFileSync(dir.path("dist/out.mjs"), "utf8"), /partitionBy|transduce/);
  });

  test("build: source maps survive bundling and minifying", async () => {
    const dir = project(failingProgram);
    await build(dir, "main.hql", { sourcemap: true });
    await assert.rejects(dir.node("--enable-source-maps", "dist/out.mjs"), ({ stderr }) => {
      // A minifier may drop the `new`, and then the call starts at `Error`.
      assert.ok([12, 17].some((column) => stderr.includes(`${dir.path("fail.hql")}:3:${column}`)), stderr);
      return true;
    });
    const { sourcesContent } = JSON.parse(readFileSync(dir.path("dist/out.mjs.map"), "utf8"));
    assert.ok(sourcesContent.includes(failingProgram["fail.hql"]));
  });

  test("build: ?raw and ?url are left to Vite", async () => {
    const dir = project({
      "main.js": `import text from "./bad.hql?raw"; import url from "./bad.hql?url"; console.log(text, url);`,
      "bad.hql": strayBracket,
    });
    await build(dir, "main.js", { assetsInlineLimit: 0 });
    assert.match(await dir.node("dist/out.mjs"), /^\(print "é😀" 1\] \/assets\/bad-.*\.hql\n$/);
  });

  test("build: a source in UTF-16 compiles", async () => {
    const dir = project({ "main.hql": Buffer.from(`\ufeff(print "é")`, "utf16le") });
    await build(dir, "main.hql");
    assert.equal(await dir.node("dist/out.mjs"), "é\n");
  });

  test("build: errors and warnings have places, with columns in UTF-16 units", async () => {
    const dir = project({ "bad.hql": `\n${strayBracket}`, "typo.hql": `(fn show [] (print "😀" totl))` });
    await assert.rejects(build(dir, "bad.hql"), (failure) => {
      const [error] = failure.errors ?? [failure];
      assert.deepEqual(error.loc, { file: dir.path("bad.hql"), line: 2, column: 14 });
      return true;
    });
    const places = [];
    await build(dir, "typo.hql", { rollupOptions: { onwarn: ({ plugin, loc }) => plugin === "hql" && places.push(loc) } });
    assert.deepEqual(places, [{ file: dir.path("typo.hql"), line: 1, column: 24 }]);
  });

  test("build: watch mode follows a macro file, also after a failure", async (t) => {
    const dir = project({ "main.hql": macroUser, "macros.hql": strayBracket });
    const watcher = await build(dir, "main.hql", { watch: {} });
    t.after(() => watcher.close());
    let failed = false;
    watcher.on("event", ({ code }) => (failed ||= code === "ERROR"));
    await eventually(() => assert.ok(failed));
    for (const value of [111, 222]) {
      await dir.saveAgain("macros.hql", macroFile(value));
      await eventually(() => assert.match(readFileSync(dir.path("dist/out.mjs"), "utf8"), new RegExp(value)));
    }
  });

  test("dev: the dependency scan finds npm packages that only HQL imports", async (t) => {
    const dir = project({
      "index.html": `<script type="module" src="./main.hql"></script>`,
      "main.hql": `(import "./inner.hql")`,
      "inner.hql": `(import [word] from "some-package")\n(print (frequencies [word]))`,
      "node_modules/some-package/package.json": `{"name": "some-package"}`,
      "node_modules/some-package/index.js": `exports.word = 1;`,
    });
    const { depsOptimizer } = (await devServer(t, dir)).environments.client;
    await depsOptimizer.scanProcessing;
    const { discovered, optimized } = depsOptimizer.metadata;
    assert.deepEqual(Object.keys({ ...discovered, ...optimized }), ["some-package"]);
  });

  test("dev: an edit reaches the users of a macro, and spares those of a function", async (t) => {
    const dir = project({
      "app/main.hql": `${macroUser.replace("./", "../")}\n(import [f] from "./plain.hql")\n(f)`,
      "app/plain.hql": `(export (fn f [] 1))`,
      "macros.hql": macroFile(111),
    });
    const updates = [];
    const recorder = { name: "recorder", hotUpdate: ({ modules }) => void updates.push(...modules.map(({ url }) => url)) };
    const server = await devServer(t, dir, { root: dir.path("app"), plugins: [hql(), recorder] });
    const code = async (url) => (await server.transformRequest(url)).code;
    assert.match(await code("/main.hql"), /111/);

    await watching(server, dir.path("app"), "plain.hql");
    dir.write("app/plain.hql", `(export (fn f [] 2))`);
    await eventually(() => assert.deepEqual([...new Set(updates)], ["/plain.hql"]));

    await watching(server, dir.root, "macros.hql");
    dir.write("macros.hql", macroFile(222));
    await eventually(async () => assert.match(await code("/main.hql"), /222/));
  });

  test("dev: a missing import is picked up when it appears", async (t) => {
    const dir = project({ "main.hql": macroUser });
    const server = await devServer(t, dir);
    await assert.rejects(server.transformRequest("/main.hql"), { loc: { file: dir.path("main.hql"), line: 1, column: 22 } });
    dir.write("macros.hql", macroFile(111));
    await eventually(async () => assert.match((await server.transformRequest("/main.hql")).code, /111/));
  });

  test("dev: a file outside server.fs.allow is not compiled", async (t) => {
    const dir = project({ "app/index.html": "", "private.hql": `(print "private")` });
    const settings = { middlewareMode: true, ws: false, fs: { allow: [dir.path("app")] } };
    const server = await devServer(t, dir, { root: dir.path("app"), server: settings });
    await assert.rejects(server.transformRequest(`/@fs${dir.path("private.hql")}`), { code: "ERR_LOAD_URL" });
  });

  test("dev: modules load on the server too", async (t) => {
    const dir = project({ "main.hql": `(export (const items (sort [3 2])))` });
    const server = await devServer(t, dir);
    assert.deepEqual((await server.ssrLoadModule("/main.hql")).items, [2, 3]);
  });

  test("build: a save during the first build is not missed", async (t) => {
    const dir = project({ "main.hql": macroUser, "macros.hql": macroFile(111) });
    const plugins = [{ name: "saver", transform: savingOnce(dir, "macros.hql", macroFile(222)) }];
    const watcher = await build(dir, "main.hql", { watch: {}, rollupOptions: { plugins } });
    t.after(() => watcher.close());
    await eventually(() => assert.match(readFileSync(dir.path("dist/out.mjs"), "utf8"), /222/));
  });

  test("dev: a save during a compilation is not missed, even outside the root", async (t) => {
    const dir = project({ "app/main.hql": macroUser.replace("./", "../"), "macros.hql": `(import "saver")\n${macroFile(111)}` });
    const save = savingOnce(dir, "macros.hql", macroFile(222));
    const saver = { name: "saver", enforce: "pre", resolveId: (id) => (id === "saver" ? save() : null) };
    const server = await devServer(t, dir, { root: dir.path("app"), plugins: [hql(), saver] });
    await eventually(async () => assert.match((await server.transformRequest("/main.hql")).code, /222/));
  });

  test("macros come through an alias, and from the root", async (t) => {
    const dir = project({
      "main.hql": `${macroUser.replace("./", "@/")}\n(import [answer as other] from "/lib/other.hql")\n(print (other))`,
      "lib/macros.hql": macroFile(111),
      "lib/other.hql": macroFile(222),
    });
    const resolve = { alias: { "@": dir.path("lib") } };
    const server = await devServer(t, dir, { resolve });
    assert.match((await server.transformRequest("/main.hql")).code, /111[^]*222/);
    const { output } = await vite.build({ ...config(dir), resolve, build: { ssr: "main.hql", write: false } });
    assert.match(output[0].code, /111[^]*222|222[^]*111/);
  });

  test("a package's module exists once", async (t) => {
    const dir = project(packageUser);
    await build(dir, "main.hql");
    assert.equal(await dir.node("dist/out.mjs"), "1 2 3\n");
    assert.equal((await (await devServer(t, dir)).ssrLoadModule("/main.hql")).counts, "1 2 3");
  });
});
