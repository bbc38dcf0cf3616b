// What a page can do in JavaScript it can do in HQL: start workers, and import by a computed path.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { hql as hqlForEsbuild } from "hqlc/esbuild";
import { hql } from "hqlc/vite";
import { preview } from "vite";
import { insecureHost, loopback, open } from "./browser.js";
import { onEachEsbuild, onEachVite } from "./bundlers.js";
import { eventually, packageUser, project } from "./support.js";

const page = (script) => `<link rel="icon" href="data:,"><script>seen = { secure: isSecureContext }</script><script type="module" src="${script}"></script>`;

const imports = {
  files: {
    ...packageUser,
    "src/imports.hql": `
      (import [typed] from "./typed.js")
      (import [outside] from "./outside.js")
      (import [counts] from "../main.hql")
      (= js/seen.counts counts)
      (= js/seen.typed typed)
      (= js/seen.outside outside)
      (for [name ["one" "two"]]
        (.then (import-dynamic \`./pages/\${name}.hql\`) (fn [page] (js-set js/seen name page.the-title))))`,
    "src/typed.ts": `export const typed: string = "typed";`,
    "src/pages/one.hql": `(export (let the-title (first (sort ["b" "a"]))))`,
    "src/pages/two.hql": `(export (let the-title "second"))`,
  },
  outside: `export const outside = "outside";`,
  seen: { counts: "1 2 3", typed: "typed", outside: "outside", one: "a", two: "second" },
};

const workers = {
  files: {
    "src/main.hql": `
      (import "./imports.hql")
      (import [default as Queried] from "./worker.hql?worker")
      (import [default as Inlined] from "./worker.hql?worker&inline")
      (import [default as address] from "./text.hql?url")
      (fn ask [name worker]
        (= worker.onmessage (fn [event] (js-set js/seen name event.data)))
        (worker.postMessage [3 1 2]))
      (ask "classic" (new Worker (new URL "./worker.hql" js/import.meta.url)))
      (ask "module" (new Worker (new URL "./worker.hql" js/import.meta.url) {type: "module"}))
      (ask "script" (new Worker (new URL "./worker.js" js/import.meta.url) {type: "module"}))
      (ask "queried" (new Queried))
      (ask "inlined" (new Inlined))
      (.then (.then (fetch address) (fn [response] (response.text))) (fn [text] (= js/seen.text text)))`,
    "src/worker.hql": `(import [ordered] from "./ordered.hql")
      (js/addEventListener "message" (fn [event] (js/postMessage (ordered event.data))))`,
    "src/worker.js": `import { ordered } from "./ordered.hql"; onmessage = ({ data }) => postMessage(ordered(data));`,
    "src/ordered.hql": `(export (fn ordered [items] (strJoin "" (sort items))))`,
    "src/text.hql": `(just text)`,
  },
  seen: { classic: "123", module: "123", script: "123", queried: "123", inlined: "123", text: "(just text)" },
};

function sees(page, expected) {
  return eventually(async () => assert.deepEqual({ ...(await page.evaluate("seen")), errors: page.errors }, { secure: true, ...expected, errors: [] }));
}

const config = ({ root }) => ({ root, configFile: false, logLevel: "silent" });
const openDist = async (t, dir) => open(t, await preview({ ...config(dir), preview: loopback }));
const chunks = (folder) => readdirSync(folder).filter((name) => /^(one|two)-/.test(name));

onEachVite((vite) => {
  const site = (more) => project({ "index.html": page("/src/main.hql"), ...imports.files, ...workers.files, ...more });

  for (const [host, base] of [[loopback.host, "/"], [insecureHost, "/app/"]]) {
    test(`the dev server, at http://${host}${base}`, async (t) => {
      const dir = site({ "src/outside.js": imports.outside });
      const server = await vite.createServer({ ...config(dir), base, plugins: [hql()], server: loopback });
      const page = await open(t, await server.listen(), host);
      await sees(page, { ...imports.seen, ...workers.seen, secure: host !== insecureHost });
    });
  }

  test("a build", async (t) => {
    const dir = site();
    const rollupOptions = { external: ["./outside.js"], makeAbsoluteExternalsRelative: false };
    await vite.build({ ...config(dir), plugins: [hql()], build: { rollupOptions } });
    assert.equal(chunks(dir.path("dist/assets")).length, 2);
    dir.write("dist/assets/outside.js", imports.outside);
    await sees(await openDist(t, dir), { ...imports.seen, ...workers.seen });
  });
});

onEachEsbuild((esbuild) => {
  test("a build", async (t) => {
    const dir = project({ ...imports.files, "dist/index.html": page("/imports.js"), "dist/outside.js": imports.outside });
    const output = { outdir: "dist", bundle: true, splitting: true, format: "esm", external: ["./outside.js"] };
    await esbuild.build({ absWorkingDir: dir.root, entryPoints: ["src/imports.hql"], plugins: [hqlForEsbuild()], ...output });
    assert.equal(chunks(dir.path("dist")).length, 2);
    await sees(await openDist(t, dir), imports.seen);
  });
});
