// What the plugin for Vite adds to the configuration of Vitest. Vite itself ignores it.

/// <reference types="vitest/config" />

import { fileURLToPath } from "node:url";
import { LIBRARY } from "./compiler.js";

const JAVASCRIPT_TESTS = "**/*.{test,spec}.?(c|m)[jt]s?(x)"; // Vitest's default, which any list replaces

/** @type {import("vite").Plugin} */
export const vitestPlugin = {
  name: "hql:vitest",
  enforce: "post",
  config: ({ test }) => ({
    test: {
      include: test?.include ? [] : [JAVASCRIPT_TESTS, "**/*.test.hql"],
      setupFiles: [fileURLToPath(new URL("vitest-setup.js", import.meta.url))],
      // The library has no file to show, and its id starts with a null character.
      onStackTrace: (error, frame) => (frame.file.includes(LIBRARY) ? false : test?.onStackTrace?.(error, frame)),
    },
  }),
  configureVitest({ vitest }) {
    // Vitest 3 measures only files of the kinds that it knows.
    const coverage = /** @type {{ extension?: string | string[] }} */ (vitest.config.coverage);
    coverage.extension &&= [coverage.extension, ".hql"].flat();
  },
};
