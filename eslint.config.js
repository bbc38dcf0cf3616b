import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";

export default defineConfig(
  // What the compiler generates is checked by its tests.
  globalIgnores(["**/dist/", "**/snapshots/"]),
  js.configs.recommended,
  { ignores: ["examples/web/src/**"], languageOptions: { globals: globals.node } },
  { files: ["examples/web/src/**/*.js"], languageOptions: { globals: globals.browser } },
);
