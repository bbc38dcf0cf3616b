// Installs the tarballs of `npm run pack -- --host` in fresh projects, with no network and no other hqlc.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, test } from "node:test";
import { failingProgram, mixedProgram, packageUser, project, repository, strayBracket } from "./support.js";
import { dist, HQLC, install, platform, tarball, version } from "./tarballs.js";

// More tests, which share the tarballs.
import "./package-init.js";
import "./package-library.js";

function buildScripts(esbuildPlugin, vitePlugin) {
  const call = `build({ entryPoints: ["sorted.hql"], bundle: true, outfile: process.argv[2], plugins: [hql()] });`;
  return {
    "sorted.hql": `(print (sort [3 2]))`,
    "build.mjs": `import { build } from "esbuild"; import { hql } from "${esbuildPlugin}"; ${call}`,
    "build.cjs": `const { build } = require("esbuild"), { hql } = require("${esbuildPlugin}"); ${call}`,
    "vite.config.mjs": `import { hql } from "${vitePlugin}"; export default { plugins: [hql()], build: { ssr: "sorted.hql" } };`,
  };
}

async function buildsWithEsbuild(dir, script) {
  await dir.node(script, `out/${script}`);
  assert.equal(await dir.node(`out/${script}`), "[ 2, 3 ]\n");
}

async function buildsWithVite(dir) {
  await dir.node("node_modules/vite/bin/vite.js", "build");
  assert.equal(await dir.node("dist/sorted.mjs"), "[ 2, 3 ]\n");
}

test("--host writes the tarballs for this machine alone, and the extension", () => {
  const expected = ["esbuild-plugin-hql", "hqlc", `hqlc-${platform}`].map(tarball).concat(dist.path(`hql-${version}.vsix`));
  assert.deepEqual(readdirSync(dist.root).map(dist.path).sort(), expected.sort());
});

describe("hqlc", () => {
  const dir = project(buildScripts("hqlc/esbuild", "hqlc/vite"));
  const command = dir.path("node_modules/.bin/hqlc");
  const registered = (...args) => dir.node("--import", "hqlc/register", ...args);
  const add = (files) => Object.entries(files).forEach(([name, text]) => dir.write(name, text));
  before(() => install(dir, "hqlc", `hqlc-${platform}`));

  test("the packages have no install script, and name their platforms and notices", () => {
    const read = (name) => readFileSync(dir.path(`node_modules/${name}`), "utf8");
    const [main, binary] = ["hqlc", `@hqlc/${platform}`].map((name) => JSON.parse(read(`${name}/package.json`)));
    assert.deepEqual([main.scripts, binary.scripts], [undefined, undefined]);
    assert.equal(Object.keys(main.optionalDependencies).length, 5);
    assert.equal(main.optionalDependencies[binary.name], binary.version);
    const notices = read(`@hqlc/${platform}/THIRD-PARTY-NOTICES.txt`);
    for (const part of [/^Go go/m, /dop251\/goja/, /evanw\/esbuild/, /Permission is hereby granted/]) assert.match(notices, part);
  });

  test("the command passes on arguments, the exit status and signals", async () => {
    assert.ok((await dir.run(command, "--version")).stdout.includes(version));
    await assert.rejects(dir.run(command, "eval", `(print "a b") (process.exit 3)`), { code: 3, stdout: "a b\n" });
    const watcher = spawn(command, ["build", "sorted.hql", "-o", "sorted.mjs", "--watch"], { cwd: dir.root });
    await once(watcher.stderr, "data");
    watcher.kill("SIGTERM");
    assert.deepEqual(await once(watcher, "close"), [0, null]);
  });

  test("esbuild, from a module", () => buildsWithEsbuild(dir, "build.mjs"));
  test("esbuild, from CommonJS", () => buildsWithEsbuild(dir, "build.cjs"));
  test("Vite's command line", () => buildsWithVite(dir));

  test("compile", async () => {
    dir.write("compile.mjs", `
      import { compile, CompileError } from "hqlc";
      const { code, map, warnings } = await compile("(print (sort [3 2])) (fn f [] totl)", { path: "a.hql", sourceMap: true });
      await import("data:text/javascript," + encodeURIComponent(code));
      console.log(JSON.parse(map).sources[0], warnings[0].code);
      const error = await compile(${JSON.stringify(strayBracket)}).catch((error) => error);
      console.log(error instanceof CompileError, error.errors[0].place.column);`);
    assert.equal(await dir.node("compile.mjs"), "[ 2, 3 ]\na.hql undefined-name\ntrue 14\n");
  });

  test("register: HQL runs with JavaScript, JSON and packages", async () => {
    const { "sums.hql": sums, ...others } = mixedProgram.files;
    add({ ...others, "sums.hql": sums.replace("square.ts", "square.mjs"), "square.mjs": "export const square = 0;" });
    add({ ...packageUser, "package.json": `{"type": "module"}` });
    assert.equal(await registered("sums.hql"), "LOADED\n");
    assert.equal(await registered("main.hql"), "1 2 3\n");
  });

  test("register: stacks, warnings and errors have HQL's lines", async () => {
    add({ ...failingProgram, "main.hql": `${failingProgram["main.hql"]}\n(fn f [] totl)`, "bad.hql": strayBracket });
    const fails = (file, ...parts) =>
      assert.rejects(registered(file), ({ stderr }) => parts.every((part) => stderr.includes(dir.path(part))) || assert.fail(stderr));
    await fails("main.hql", "fail.hql:3:12", "main.hql:3:10: warning");
    await fails("bad.hql", "bad.hql:1:14: error");
  });

  test("register: node --test", async () => {
    dir.write("a.test.hql", `(import [test] from "node:test")\n(test "passes" (fn [] 1))\n(test "fails" (fn []\n  (throw (new Error))))`);
    await assert.rejects(registered("--test", "--test-reporter=tap", "a.test.hql"), ({ stdout }) => {
      assert.match(stdout, /a\.test\.hql:4:10[^]*# pass 1\n# fail 1/);
      return true;
    });
  });

  test("register: node --test runs the tests of @hql/test", async () => {
    dir.write("b.test.hql", `(import [test group is snapshot] from "@hql/test")
      (test "hangs" {timeout: 50} (await (new Promise (fn [] nil))))
      (group "g" (test "passes" (snapshot [1])) (test "fails" (is (=== (inc 1) 3))))`);
    dir.write("b.test.hql.snap", `hql snapshots, version 1\n\ntest "g" "passes" 1\n  [1]\n`);
    await assert.rejects(registered("--test", "--test-reporter=tap", "b.test.hql"), ({ stdout }) => {
      assert.match(stdout, /timed out after 50ms[^]* ok 1 - passes[^]*\(inc 1\) = 2[^]*b\.test\.hql:3:63/);
      return true;
    });
  });

  test("the type declarations", async () => {
    const compilerOptions = { strict: true, noEmit: true, module: "nodenext", types: ["node", "hqlc/client"] };
    dir.write("tsconfig.json", JSON.stringify({ compilerOptions, files: ["typed.mts"] }));
    dir.write("typed.mts", `
      import { build } from "esbuild";
      import { defineConfig } from "vite";
      import { compile } from "hqlc";
      import { hql, type Options } from "hqlc/esbuild";
      import hqlForVite from "hqlc/vite";
      import "hqlc/register";
      import { anything } from "./sorted.hql";

      const options: Options = { binary: anything, optimize: false };
      await build({ plugins: [hql(options)] });
      defineConfig({ plugins: [hqlForVite(options)] });
      (await compile("1", options)).code.trim();
      // @ts-expect-error
      hql({ optimize: "yes" });`);
    await assert.doesNotReject(dir.run(join(repository, "node_modules/.bin/tsc")));
  });
});

describe("esbuild-plugin-hql", () => {
  const scripts = buildScripts("esbuild-plugin-hql", "esbuild-plugin-hql/vite");

  test("finds the program that npm installed", async () => {
    const dir = project(scripts);
    await install(dir, "esbuild-plugin-hql", "hqlc", `hqlc-${platform}`);
    await buildsWithEsbuild(dir, "build.cjs");
    await buildsWithVite(dir);
  });

  test("needs no other package", async (t) => {
    const dir = project(scripts);
    await install(dir, "esbuild-plugin-hql");
    process.env.HQLC = HQLC;
    t.after(() => delete process.env.HQLC);
    await buildsWithEsbuild(dir, "build.mjs");
  });
});
