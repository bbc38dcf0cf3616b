// Vitest runs this before each test file. It is the runner to which @hql/test hands its tests: see stdlib/testing.hql.

import fs from "node:fs";
import { describe, test } from "vitest";

/** @typedef {(host: { file: string, update: boolean }) => Promise<number>} Body */

Reflect.set(globalThis, Symbol.for("hql.test"), {
  fs,
  group: describe,
  /** @type {(name: string, body: Body, timeout?: number) => void} */
  test(name, body, timeout) {
    test(name, timeout ? { timeout } : {}, async ({ expect, task }) => {
      const state = expect.getState().snapshotState;
      const mode = state.snapshotUpdateState ?? Reflect.get(state, "_updateSnapshot"); // the second is Vitest 3's
      await body({ file: task.file.filepath, update: mode === "all" });
    });
  },
});
