// Installs the tarball from `npm pack` in a fresh project, with no network.

import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { project, repository } from "./support.js";

const esbuildCall = `build({ entryPoints: ["main.hql"], bundle: true, outfile: process.argv[2], plugins: [hql()] });`;

const dir = project({
  "package.json": `{"private": true}`,
  "main.hql": `(print (sort [3 2]))`,
  "build.mjs": `import { build } from "esbuild"; import { hql } from "esbuild-plugin-hql"; ${esbuildCall}`,
  "build.cjs": `const { build } = require("esbuild"), { hql } = require("esbuild-plugin-hql"); ${esbuildCall}`,
  "vite.config.mjs": `
    import { hql } from "esbuild-plugin-hql/vite";
    export default { plugins: [hql()], build: { ssr: "main.hql" } };`,
  "tsconfig.json": JSON.stringify({
    compilerOptions: { strict: true, noEmit: true, module: "nodenext", types: ["node", "esbuild-plugin-hql/client"] },
  }),
  "typed.mts": `
    import { build } from "esbuild";
    import { defineConfig } from "vite";
    import { hql, type Options } from "esbuild-plugin-hql";
    import hqlForVite from "esbuild-plugin-hql/vite";
    import { anything } from "./main.hql";

    const options: Options = { binary: anything, optimize: false };
    await build({ plugins: [hql(options)] });
    defineConfig({ plugins: [hqlForVite(options)] });
    // @ts-expect-error
    hql({ optimize: "yes" });`,
});

before(async () => {
  const npm = (...args) => dir.run("npm", ...args, "--offline", "--no-update-notifier", "--cache", dir.path(".npm"));
  const { stdout } = await npm("pack", join(repository, "npm/esbuild-plugin-hql"));
  await npm("install", "--no-audit", "--no-fund", `./${stdout.trim()}`);
  for (const name of ["esbuild", "vite", "@types"]) {
    symlinkSync(join(repository, "node_modules", name), dir.path(`node_modules/${name}`));
  }
});

for (const script of ["build.mjs", "build.cjs"]) {
  test(`esbuild, from ${script}`, async () => {
    await dir.node(script, `out/${script}`);
    assert.equal(await dir.node(`out/${script}`), "[ 2, 3 ]\n");
  });
}

test("Vite's command line", async () => {
  await dir.node("node_modules/vite/bin/vite.js", "build");
  assert.equal(await dir.node("dist/main.mjs"), "[ 2, 3 ]\n");
});

test("the type declarations", async () => {
  await assert.doesNotReject(dir.run(join(repository, "node_modules/.bin/tsc")));
});
