import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";

const inBrowsers = ["examples/web/src/**/*.js", "playground/src/**/*.js"];

export default defineConfig(
  // What the compiler generates is checked by its tests.
  globalIgnores(["**/dist/", "**/snapshots/"]),
  js.configs.recommended,
  { ignores: inBrowsers, languageOptions: { globals: globals.node } },
  { files: inBrowsers, languageOptions: { globals: globals.browser } },
);
