// The plugin for Vite, which is also one for Rollup and Rolldown.

import { Compiler, CONDITION } from "./compiler.js";
import { hql as esbuildPlugin } from "./esbuild.js";
import { buildPlugin, libraryPlugin } from "./rollup.js";
import { devPlugin } from "./vite-dev.js";
import { vitestPlugin } from "./vitest.js";

/** @import { Options } from "../types/options.js" */

/** @type {typeof import("../types/vite.js").hql} */
export const hql = (options = {}) => [
  ...bundlingPlugins(options),
  devPlugin(() => newCompiler(options)),
  vitestPlugin,
  // Vite bundles workers and npm dependencies in passes of their own, which run none of its plugins.
  {
    name: "hql:passes",
    config: () => ({ worker: { plugins: () => bundlingPlugins(options) } }),
    configEnvironment() {
      const bundler =
        "rolldownVersion" in this.meta
          ? { rolldownOptions: { plugins: bundlingPlugins(options) } }
          : { esbuildOptions: { plugins: [esbuildPlugin(options)] } };
      return { optimizeDeps: { extensions: [".hql"], ...bundler } };
    },
  },
  {
    name: "hql:condition",
    // A list given any earlier would replace Vite's own.
    configResolved(config) {
      for (const { resolve } of [config, ...Object.values(config.environments)]) {
        resolve.conditions = [...new Set(resolve.conditions).add(CONDITION)];
        resolve.externalConditions = [...new Set(resolve.externalConditions).add(CONDITION)];
      }
    },
  },
];

export default hql;

/** @param {Options} options */
function newCompiler(options) {
  return new Compiler(options, { bundle: true, sourceMap: true, coverage: Boolean(process.env.VITEST) });
}

/** @param {Options} options */
function bundlingPlugins(options) {
  const compiler = newCompiler(options);
  return [libraryPlugin(compiler), buildPlugin(compiler)];
}
