// The projects of hqlc init, for a user who has only the tarballs. package.test.js runs these.

import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, test } from "node:test";
import { repository } from "./support.js";
import { hqlc, npm, withHqlc } from "./tarballs.js";

describe("init, in a folder that has just installed hqlc", () => {
  /** Follows the printed steps that need no registry, and returns the others. */
  async function init(dir, ...args) {
    const steps = (await hqlc(dir, "init", ...args)).stdout.split("Next:\n")[1].trim().split(/\n */);
    const isSetting = (step) => step.startsWith("npm pkg set ");
    await dir.run("sh", "-ec", steps.filter(isSetting).join("\n"));
    for (const script of ["check", "test"]) await npm(dir, "run", script);
    return steps.filter((step) => !isSetting(step));
  }

  test("plain", async () => {
    const dir = await withHqlc();
    assert.deepEqual(await init(dir), ["npm start", "npm test"]);
    await npm(dir, "run", "build");
    assert.equal(await dir.node("dist/main.js"), "Hello, world!\n");
  });

  test("--web", async () => {
    const dir = await withHqlc();
    assert.deepEqual(await init(dir, "--web"), ["npm install", "npm test", "npm run dev"]);

    // The repository's packages stand in for the registry's, so they must be the versions that init asks for.
    const { dependencies, devDependencies } = JSON.parse(readFileSync(dir.path("package.json"), "utf8"));
    for (const [name, range] of Object.entries({ ...dependencies, ...devDependencies })) {
      if (range.startsWith("file:")) continue;
      const [ours, theirs] = [join(repository, "node_modules", name), dir.path(`node_modules/${name}`)];
      assert.equal(range, `^${JSON.parse(readFileSync(join(ours, "package.json"), "utf8")).version}`);
      mkdirSync(dirname(theirs), { recursive: true });
      if (!existsSync(theirs)) symlinkSync(ours, theirs);
    }
    symlinkSync("../vite/bin/vite.js", dir.path("node_modules/.bin/vite"));
    await npm(dir, "run", "build");
    const [bundle] = readdirSync(dir.path("dist/assets"));
    assert.match(readFileSync(dir.path(`dist/assets/${bundle}`), "utf8"), /Clicked once/);
  });
});
