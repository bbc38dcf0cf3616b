// Lets @hql/test hand its tests to node:test: see stdlib/testing.hql.

import fs from "node:fs";
import { createRequire } from "node:module";
import { clearInterval, setInterval } from "node:timers";

/** @typedef {(host: { file: string, update: boolean }) => Promise<number>} Body */

/** As in `hqlc test`. Node's own is for ever. */
const TIMEOUT_MS = process.execArgv.some((argument) => /^--test-timeout(?!=0$)/.test(argument)) ? undefined : 5000;

/** Most programs have no tests, so it is loaded late. @returns {typeof import("node:test")} */
const nodeTest = () => createRequire(import.meta.url)("node:test");

export const testRunner = {
  fs,
  /** @type {(name: string, body: () => void) => void} */
  group: (name, body) => void nodeTest().describe(name, body),
  /** @type {(name: string, body: Body, timeout?: number) => void} */
  test(name, body, timeout = TIMEOUT_MS) {
    const host = { file: process.argv[1], update: process.execArgv.includes("--test-update-snapshots") };
    nodeTest().it(name, { timeout }, async ({ signal }) => {
      // With nothing left to wait for, Node would cancel all the tests after one that hangs.
      const keepAlive = timeout && setInterval(() => {}, timeout);
      signal.addEventListener("abort", () => clearInterval(keepAlive));
      await body(host).finally(() => clearInterval(keepAlive));
    });
  },
};
