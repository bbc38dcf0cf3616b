// Publishes a library with the files that the manual shows, and uses it. package.test.js runs these.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, test } from "node:test";
import { project, repository } from "./support.js";
import { hqlc, npm, withHqlc } from "./tarballs.js";

describe("the library of docs/packages.md", () => {
  const page = readFileSync(join(repository, "docs/packages.md"), "utf8");
  const block = (start) => page.split("```").find((text) => text.startsWith(start)).replace(/^.*\n/, "");
  const shown = block("console").replace(/^.*\n/, "");
  let library, tarball;

  before(async () => {
    library = await withHqlc({ "src/index.hql": block("lisp\n; file: src/index.hql"), "src/a.test.hql": "", "src/a.test.hql.snap": "", ".gitignore": "dist" });
    library.write("package.json", block("json"));
    await npm(library, "pack");
    tarball = library.path("gauges-1.0.0.tgz");
  });

  test("HQL uses its functions and macros, in each kind of build", async () => {
    const dir = await withHqlc({ "main.hql": block("lisp\n; file: main.hql") });
    await npm(dir, "install", tarball);
    assert.deepEqual(readdirSync(dir.path("node_modules/gauges/src")), ["index.hql"]);
    for (const engine of ["goja", "node"]) assert.equal((await hqlc(dir, "run", "--engine", engine, "main.hql")).stdout, shown);
    assert.equal(await dir.node("--import", "hqlc/register", "main.hql"), shown);
    const builds = { "one.mjs": ["-o", "one.mjs"], "bundle.mjs": ["--bundle", "-o", "bundle.mjs"], "out/main.js": ["--outdir", "out"] };
    for (const [output, options] of Object.entries(builds)) {
      await hqlc(dir, "build", "main.hql", ...options);
      assert.equal(await dir.node(output), shown);
    }
  });

  test("TypeScript uses it with types, and without hqlc", async () => {
    const dir = project({
      "package.json": `{"type": "module"}`,
      "tsconfig.json": JSON.stringify({ compilerOptions: { strict: true, module: "nodenext" } }),
      "main.ts": `${block("ts")}\n// @ts-expect-error\nclamp_to("12", 0, 10);`,
    });
    await npm(dir, "install", tarball);
    await dir.run(join(repository, "node_modules/.bin/tsc"));
    assert.equal(await dir.node("main.js"), "10\n");
  });
});
