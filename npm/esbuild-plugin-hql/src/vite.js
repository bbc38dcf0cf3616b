// The Vite plugin, for the dev server and for builds.

import { sep } from "node:path";
import { Compiler, filesMayHaveChanged, LIBRARY, textBefore } from "./compiler.js";
import { hql as esbuildPlugin } from "./esbuild.js";

/** @import { Message, Output, Place } from "./compiler.js" */
/** @import { Plugin, Rollup, ViteDevServer } from "vite" */

// With one of the excluded queries, the module is Vite's own wrapper around the file.
const HQL_FILES = { id: { include: /^[^\0?]+\.hql(?:\?|$)/, exclude: /[?&](?:raw|url|worker|sharedworker)\b/ } };

// By convention, other plugins leave alone an id that starts with a null character.
const LIBRARY_ID = `\0${LIBRARY}`;

/** @type {typeof import("../types/vite.js").hql} */
export const hql = (options = {}) => {
  const compiler = new Compiler(options, { bundle: true, sourceMap: true });
  return [
    libraryPlugin(compiler),
    buildPlugin(compiler),
    devPlugin(compiler),
    {
      name: "hql:dependencies",
      // Vite finds and bundles npm dependencies in a pass of its own, which runs none of its plugins.
      configEnvironment() {
        const bundler =
          "rolldownVersion" in this.meta
            ? { rolldownOptions: { plugins: [libraryPlugin(compiler), buildPlugin(compiler)] } }
            : { esbuildOptions: { plugins: [esbuildPlugin(options)] } };
        return { optimizeDeps: { extensions: [".hql"], ...bundler } };
      },
    },
  ];
};

export default hql;

/**
 * @param {Compiler} compiler
 * @returns {Plugin}
 */
function libraryPlugin(compiler) {
  return {
    name: "hql:library",
    enforce: "pre",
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
  };
}

/**
 * @param {Compiler} compiler
 * @returns {Plugin}
 */
function buildPlugin(compiler) {
  return {
    name: "hql",
    apply: "build",
    enforce: "pre",
    buildStart: filesMayHaveChanged,
    load: {
      filter: HQL_FILES,
      async handler(id) {
        const output = await compiler.compile(withoutQuery(id));
        for (const file of output.watchFiles) this.addWatchFile(file);
        return report(this, output);
      },
    },
  };
}

/**
 * @param {Compiler} compiler
 * @returns {Plugin}
 */
function devPlugin(compiler) {
  /** @type {ViteDevServer} */
  let server;
  /**
   * The latest output for each module id, in each of the server's environments.
   * @type {WeakMap<object, Map<string, Output>>}
   */
  const outputs = new WeakMap();

  /**
   * @param {object} environment
   * @param {string} id
   */
  async function compile(environment, id) {
    // A dev server has no builds, and may not be watching, so each burst of requests looks afresh.
    if (compiler.idle) filesMayHaveChanged();
    const output = await compiler.compile(withoutQuery(id));
    outputs.set(environment, (outputs.get(environment) ?? new Map()).set(id, output));
    server.watcher.add(output.watchFiles);
    return output;
  }

  return {
    name: "hql",
    apply: "serve",
    enforce: "pre",
    configureServer(devServer) {
      server = devServer;
    },
    watchChange: filesMayHaveChanged,

    // A `load` hook would get around `server.fs.allow`, which Vite checks when it reads a file.
    transform: {
      filter: HQL_FILES,
      async handler(_text, id) {
        return report(this, await compile(this.environment, id));
      },
    },

    // Vite reuses an importer's code when only its import changed, which is wrong for macros.
    // An importer that compiles to the same code is left out, so that hot updates stay small.
    async hotUpdate({ file, modules }) {
      const affected = new Set(modules);
      await Promise.all(
        [...(outputs.get(this.environment) ?? [])].map(async ([id, before]) => {
          const module = this.environment.moduleGraph.getModuleById(id);
          if (!module || affected.has(module) || !before.watchFiles.map(withSlashes).includes(file)) return;
          const after = await compile(this.environment, id);
          if (after.code !== before.code || after.errors.length + before.errors.length > 0) affected.add(module);
        }),
      );
      return [...affected];
    },
  };
}

/**
 * Passes on the messages of a compilation, and returns its module unless it failed.
 * @param {Rollup.PluginContext} context
 * @param {Output} output
 */
function report(context, { code, map, errors, warnings }) {
  for (const warning of warnings) {
    // A build prints no more of a warning than its text.
    context.warn(rollupLog({ ...warning, text: labelled("warning", warning) }, []));
  }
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
