// The esbuild plugin.

import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { Compiler, CONDITION, LIBRARY, withInlineMap } from "./compiler.js";
import { esbuildMessage, originalLocation } from "./esbuild-messages.js";
import { withCode } from "./messages.js";
import { Tripwire } from "./tripwire.js";

/** @import { Build } from "./compiler.js" */
/** @import { Message } from "./messages.js" */
/** @import { Resolver } from "./service.js" */
/** @import { BuildResult, OnLoadResult } from "esbuild" */

const [NAMESPACE, LIBRARY_PATH] = LIBRARY.split(":");

/** @type {typeof import("../types/esbuild.js").hql} */
export const hql = (options = {}) => ({
  name: "hql",
  setup(host) {
    const tripwire = new Tripwire();
    /** @type {Build} */
    let build;
    // An error comes with each module that imports the faulty one, and is worth showing once.
    /** @type {Set<string>} */
    const reported = new Set();
    /**
     * The files of this build for which esbuild was given code.
     * @type {Set<string>}
     */
    const compiled = new Set();

    /** @param {Message} error */
    function isNews(error) {
      const key = JSON.stringify(error);
      return !reported.has(key) && reported.add(key);
    }

    /** @type {Resolver} */
    async function resolver(specifier, importer) {
      const from = { importer, namespace: "file", resolveDir: dirname(importer) };
      const { errors, external, namespace, path } = await host.resolve(specifier, { ...from, kind: "import-statement" });
      if (errors.length > 0) return undefined;
      return external || namespace !== "file" ? "" : path;
    }

    /**
     * @param {string} path
     * @returns {Promise<OnLoadResult>}
     */
    async function load(path) {
      const output = await build.compile(path, { resolver });
      if (output.errors.length === 0) compiled.add(path);
      return {
        contents: withInlineMap(output),
        loader: "js",
        errors: output.errors.filter(isNews).map(esbuildMessage),
        warnings: output.warnings.map(withCode).map(esbuildMessage),
        watchFiles: [...output.watchFiles, tripwire.path],
      };
    }

    /**
     * Moves esbuild's own messages from the generated code to the HQL that it came from.
     * @param {BuildResult} result
     */
    async function relocate({ errors, warnings }) {
      const foreign = [...errors, ...warnings].filter(({ pluginName }) => pluginName !== "hql");
      for (const part of foreign.flatMap((message) => [message, ...message.notes])) {
        const path = resolve(realpathSync(host.initialOptions.absWorkingDir || "."), part.location?.file ?? "");
        if (!part.location || !compiled.has(path)) continue;
        const { map } = await build.compile(path, { resolver, sourceMap: true });
        if (map) part.location = originalLocation(part.location, map);
      }
    }

    const { bundle = false, sourcemap, outExtension } = host.initialOptions;
    const compiler = new Compiler(options, { bundle, sourceMap: Boolean(sourcemap), extension: outExtension?.[".js"] });
    // esbuild takes "module" only until it is given a list.
    const { platform, conditions = platform === "neutral" ? [] : ["module"] } = host.initialOptions;
    host.initialOptions.conditions = [...new Set(conditions).add(CONDITION)];

    host.onStart(() => {
      build = compiler.begin();
      reported.clear();
      compiled.clear();
      tripwire.remove();
    });
    host.onLoad({ filter: /\.hql$/, namespace: "file" }, ({ path }) => load(path));
    host.onResolve({ filter: new RegExp(`^${LIBRARY}$`) }, () => ({
      namespace: NAMESPACE,
      path: LIBRARY_PATH,
      sideEffects: false,
    }));
    host.onLoad({ filter: /^/, namespace: NAMESPACE }, () => load(LIBRARY));
    host.onEnd(async (result) => {
      await relocate(result);
      if ((await build.end()).length > 0) tripwire.trip();
    });
    host.onDispose(() => tripwire.remove());
  },
});

export default hql;
