// The Vite plugin, for the dev server and for builds.

import { sep } from "node:path";
import { Compiler, filesMayHaveChanged, LIBRARY, textBefore } from "./compiler.js";
import { hql as esbuildPlugin } from "./esbuild.js";

/** @import { Message, Output, Place } from "./compiler.js" */
/** @import { Plugin, Rollup, ViteDevServer } from "vite" */

const HQL_FILE = /^[^\0?][^?]*\.hql(?:\?|$)/;
// With one of these queries, the module is Vite's own wrapper around the file.
const WRAPPED = /[?&](?:raw|url|worker|sharedworker)\b/;
// By convention, other plugins leave alone an id that starts with a null character.
const LIBRARY_ID = `\0${LIBRARY}`;

/** @type {typeof import("../types/vite.js").hql} */
export const hql = (options = {}) => {
  const compiler = new Compiler(options, { sourceMap: true });
  /** @type {ViteDevServer | undefined} */
  let server;
  /**
   * What the dev server last got for each module id, in each of its environments.
   * @type {WeakMap<object, Map<string, Output>>}
   */
  const served = new WeakMap();

  return {
    ...bundlerPlugin(compiler, (context, id, output) => {
      if (context.environment.mode !== "dev") {
        watchInBuild(context, id, output);
        return;
      }
      served.set(context.environment, (served.get(context.environment) ?? new Map()).set(id, output));
      server?.watcher.add(output.watchFiles);
    }),
    enforce: "pre",

    // Vite finds and bundles npm dependencies in a pass of its own, which runs none of its plugins.
    configEnvironment() {
      const bundler =
        "rolldownVersion" in this.meta
          ? { rolldownOptions: { plugins: [bundlerPlugin(compiler, watchInBuild)] } }
          : { esbuildOptions: { plugins: [esbuildPlugin(options)] } };
      return { optimizeDeps: { extensions: [".hql"], ...bundler } };
    },

    configureServer(devServer) {
      server = devServer;
    },

    // Vite reuses an importer's code when only its import changed, which is wrong for macros.
    // An importer that compiles to the same code is left out, so that hot updates stay small.
    async hotUpdate({ file, modules }) {
      const outputs = [...(served.get(this.environment) ?? [])];
      const affected = new Set(modules);
      await Promise.all(
        outputs.map(async ([id, before]) => {
          const module = this.environment.moduleGraph.getModuleById(id);
          if (!module || affected.has(module) || !before.watchFiles.map(withSlashes).includes(file)) return;
          const after = await compiler.compile(withoutQuery(id));
          before.watchFiles = after.watchFiles;
          server?.watcher.add(after.watchFiles);
          if (after.code !== before.code || after.errors.length + before.errors.length > 0) affected.add(module);
        }),
      );
      return [...affected];
    },
  };
};

export default hql;

/**
 * The hooks that Vite has in common with Rollup and Rolldown.
 * @param {Compiler} compiler
 * @param {(context: Rollup.PluginContext, id: string, output: Output) => void} watch
 * @returns {Plugin}
 */
function bundlerPlugin(compiler, watch) {
  return {
    name: "hql",
    buildStart: filesMayHaveChanged,
    watchChange: filesMayHaveChanged,
    resolveId: {
      filter: { id: new RegExp(`^${LIBRARY}$`) },
      handler: () => ({ id: LIBRARY_ID, moduleSideEffects: false }),
    },
    load: {
      filter: { id: new RegExp(`^${LIBRARY_ID}$`) },
      async handler() {
        return report(this, await compiler.compile(LIBRARY));
      },
    },
    transform: {
      filter: { id: { include: HQL_FILE, exclude: WRAPPED } },
      // hqlc reads the file itself, as it does when the file is imported for its macros.
      async handler(_text, id) {
        // A dev server has no builds, and may not be watching: each burst of requests looks afresh.
        if (this.environment?.mode === "dev" && compiler.idle) filesMayHaveChanged();
        const output = await compiler.compile(withoutQuery(id));
        watch(this, id, output);
        return report(this, output);
      },
    },
  };
}

/**
 * @param {Rollup.PluginContext} context
 * @param {string} _id
 * @param {Output} output
 */
function watchInBuild(context, _id, { watchFiles }) {
  for (const file of watchFiles) context.addWatchFile(file);
}

/**
 * Passes on the messages of a compilation, and returns its module unless it failed.
 * @param {Rollup.PluginContext} context
 * @param {Output} output
 */
function report(context, { code, map, errors, warnings }) {
  for (const warning of warnings) context.warn(rollupLog(warning, []));
  if (errors.length > 0) context.error(rollupLog(errors[0], errors.slice(1)));
  return { code, map, moduleType: "js" };
}

/**
 * Rollup counts columns from 0, in UTF-16 units. It takes one error for a module, so the others
 * are listed in that one's text.
 * @param {Message} message
 * @param {Message[]} otherErrors
 * @returns {Rollup.RollupLog}
 */
function rollupLog({ text, place, hint, notes = [] }, otherErrors) {
  const message = [
    text,
    ...notes.map((note) => labelled("note", note)),
    ...(hint ? [`hint: ${hint}`] : []),
    ...otherErrors.map((error) => labelled("error", error)),
  ].join("\n");
  if (!place) return { message };
  const { file, line } = place;
  return { message, id: file, loc: { file, line, column: textBefore(place).length }, frame: codeFrame(place) };
}

/**
 * @param {string} label
 * @param {Message} message
 */
function labelled(label, { text, place }) {
  return `${place ? `${place.file}:${place.line}:${place.column}: ` : ""}${label}: ${text}`;
}

/** @param {Place} place */
function codeFrame(place) {
  const number = String(place.line);
  const indent = textBefore(place).replace(/[^\t]/gu, " ");
  return `${number} | ${place.lineText}\n${" ".repeat(number.length)} | ${indent}^`;
}

/** @param {string} id */
function withoutQuery(id) {
  return id.split("?")[0];
}

/** @param {string} path */
function withSlashes(path) {
  return path.replaceAll(sep, "/");
}
