// What the frontend tests share. frontend_test.go runs them, with HQLC set to a fresh build.

import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const repository = fileURLToPath(new URL("../..", import.meta.url));

const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 60_000);

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "hql-frontend-")));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** Makes a folder that holds the given files. Its name is awkward on purpose. */
export function project(files = {}) {
  const root = mkdtempSync(join(scratch, "my café "));
  const path = (name) => join(root, name);
  const write = (name, text, options) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text, options);
  };
  const saveAgain = async (name, text) => {
    await sleep(200); // Vite's watcher drops a change that comes within 50 ms of the last
    write(name, text);
  };
  const runFor = (timeout, program, ...args) => promisify(execFile)(program, args, { cwd: root, timeout });
  const run = (...command) => runFor(PATIENCE_MS, ...command);
  const node = async (...args) => (await run(process.execPath, ...args)).stdout;
  for (const [name, text] of Object.entries(files)) write(name, text);
  return { root, path, write, saveAgain, run, runFor, node };
}

/** Gives a project the repository's npm packages, and returns a folder for Vite's cache that is not among them. */
export function linkPackages(dir) {
  symlinkSync(join(repository, "node_modules"), dir.path("node_modules"));
  return dir.path(".cache/node_modules/.vite"); // plugins leave alone what is under that name
}

/** Repeats an assertion until it holds. */
export async function eventually(check) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(50);
    }
  }
}

/** A program that crosses between the languages in both directions, and what it prints. */
export const mixedProgram = {
  files: {
    "main.ts": `import { total, sum_of_squares } from "./sums.hql";\nconsole.log(total as number, sum_of_squares([1, 2]));`,
    "sums.hql": `
      (import [square] from "./square.ts")
      (import [base-rate] from "./rates.js")
      (import settings from "./settings.json")
      (import [twice] from "./macros.hql")
      (import [upper-case] from "@hql/string")
      (export (fn sum-of-squares [xs] (reduce + 0 (map square xs))))
      (export (const total (twice (+ base-rate settings.extra))))
      (print (upper-case "loaded"))`,
    "square.ts": `export const square = (x: number): number => x * x;`,
    "rates.js": `export { rate as base_rate } from "./rate.hql";`,
    "rate.hql": `(export (const rate (first (sort [30 20]))))`,
    "settings.json": `{"extra": 1}`,
    "macros.hql": "(fn double [x] (* 2 x))\n(export (macro twice [x] `(double ~x)))",
  },
  output: "LOADED\n42 5\n",
};

/** A program that throws from the `new` at 3:12 of fail.hql, which is an argument of a macro. */
export const failingProgram = {
  "main.hql": `(import [fail] from "./fail.hql")\n(fail)`,
  "fail.hql": `(export (fn fail []\n  (when (Date.now) "😀"\n    (throw (new Error "boom")))))`,
};

/** A line whose stray bracket comes after 13 code points, 14 UTF-16 units and 17 bytes. */
export const strayBracket = `(print "é😀" 1]`;

export const macroFile = (value) => `(export (macro answer [] ${value}))`;
export const macroUser = `(import [answer] from "./macros.hql")\n(export (const value (answer)))`;

/** Returns a hook that saves a file the first time that it is called. */
export function savingOnce(dir, name, text) {
  let saved = false;
  return () => {
    if (!saved) dir.write(name, text);
    saved = true;
  };
}

/**
 * A package that offers its HQL source, and a program that uses it from both languages and through
 * a macro. The program prints "1 2 3" if the package's module exists once.
 */
export const packageUser = {
  "node_modules/counter/package.json": JSON.stringify({ type: "module", exports: { hql: "./index.hql", default: "./built.js" } }),
  "node_modules/counter/built.js": "export const next = () => 'built';",
  "node_modules/counter/index.hql": `(export * from "./state.hql")`,
  "node_modules/counter/state.hql": "(let n 0)\n(fn step [] (+= n 1))\n(export (fn next [] (step)))\n(export (macro tick [] `(step)))",
  "other.js": `export { next as again } from "counter";`,
  "main.hql": `
    (import [next tick] from "counter")
    (import [again] from "./other.js")
    (export (let counts (strJoin " " [(next) (tick) (again)])))
    (print counts)`,
};
