// HQL's tests under Vitest. Versions 3 and 4 read a source map in different ways.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { project, repository } from "./support.js";

delete process.env.CI;
process.env.NO_COLOR = "1";

const files = {
  "vite.config.mjs": `import { hql } from "hqlc/vite"; export default { plugins: [hql()] };`,
  "src/sums.hql": `(fn square [x]
  (* x x))

(export (fn uncalled [x]
  (print x)
  (- x)))

(export (fn sum-of-squares [xs]
  (reduce + 0 (map square xs))))`,
  "src/sums.test.hql": `(import [test group is snapshot] from "@hql/test")
(import [sum-of-squares] from "./sums.hql")
(group "sums" (test "of squares" (snapshot (await (sum-of-squares [1 2])))))`,
  "src/other.test.js": `import { test } from "vitest"; test("JavaScript", () => {});`,
};

const stored = (value) => `hql snapshots, version 1\n\ntest "sums" "of squares" 1\n  ${value}\n`;

for (const home of [repository, join(repository, "tests/frontend/oldest")]) {
  const { version } = JSON.parse(readFileSync(join(home, "node_modules/vitest/package.json"), "utf8"));

  function withVitest(more) {
    const dir = project({ ...files, ...more });
    mkdirSync(dir.path("node_modules"));
    symlinkSync(join(repository, "npm/hqlc"), dir.path("node_modules/hqlc"));
    for (const name of ["vitest", "@vitest"]) symlinkSync(join(home, "node_modules", name), dir.path(`node_modules/${name}`));
    const vitest = (...args) => dir.node("node_modules/vitest/vitest.mjs", "run", "--testTimeout=60000", ...args);
    return { vitest, read: (name) => readFileSync(dir.path(name), "utf8"), path: dir.path };
  }

  describe(`Vitest ${version}`, () => {
    test("finds the tests, updates snapshots, and counts just the functions that were called", async () => {
      const { vitest, read, path } = withVitest({ "src/sums.test.hql.snap": stored(4) });
      assert.match(await vitest("--update", "--coverage", "--coverage.reporter=json"), /Tests +2 passed/);
      assert.equal(read("src/sums.test.hql.snap"), stored(5));

      const { fnMap, f, statementMap, s } = JSON.parse(read("coverage/coverage-final.json"))[path("src/sums.hql")];
      const linesOfUnrun = (places, counts) => Object.keys(counts).filter((i) => counts[i] === 0).map((i) => places(i).start.line);
      assert.deepEqual(linesOfUnrun((i) => fnMap[i].decl, f), [4]);
      assert.deepEqual(linesOfUnrun((i) => statementMap[i], s), [5, 6]);
    });

    test("shows failures in HQL's lines", async () => {
      const { vitest, read } = withVitest({
        "src/sums.test.hql.snap": stored(4),
        "src/bad.test.hql": `(import [test is] from "@hql/test")
(test "fails" (is (=== (inc 1) 3)))
(test "hangs" {timeout: 50} (await (new Promise (fn [] nil))))`,
      });
      const { stderr } = await vitest().then(assert.fail, (error) => error);
      for (const part of [/\(inc 1\) = 2\n ❯ src\/bad\.test\.hql:2:15/, /timed out in 50ms/, /- {3}4\n +\+ {3}5/]) assert.match(stderr, part);
      assert.doesNotMatch(stderr, /hql:library/);
      assert.equal(read("src/sums.test.hql.snap"), stored(4));
    });
  });
}
