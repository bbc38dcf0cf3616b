// The hooks that Rollup, Rolldown and Vite have in common.

import { isAbsolute, normalize, sep } from "node:path";
import { LIBRARY } from "./compiler.js";
import { codeFrame, details, headline, splitLine, withCode } from "./messages.js";
import { Tripwire } from "./tripwire.js";

/** @import { Build, Compiler, Output } from "./compiler.js" */
/** @import { Message } from "./messages.js" */
/** @import { Resolver } from "./service.js" */
/** @import { Plugin, Rollup } from "vite" */

// With one of the excluded queries, the module is Vite's own wrapper around the file.
export const HQL_FILES = { include: /^[^\0?]+\.hql(?:\?|$)/, exclude: /[?&](?:raw|url|worker|sharedworker)\b/ };

// By convention, other plugins leave alone an id that starts with a null character.
const LIBRARY_ID = `\0${LIBRARY}`;

// How long a bundler is given to start watching the files of a build that has ended.
const WATCHER_START_MS = 300;

/**
 * Older versions of Rollup ignore the filter of a hook, so each handler here checks for itself.
 * @param {string} id
 */
function isHQL(id) {
  return HQL_FILES.include.test(id) && !HQL_FILES.exclude.test(id);
}

/**
 * @param {Compiler} compiler
 * @returns {Plugin}
 */
export function libraryPlugin(compiler) {
  return {
    name: "hql:library",
    enforce: "pre",
    resolveId: {
      filter: { id: new RegExp(`^${LIBRARY}$`) },
      handler: (id) => (id === LIBRARY ? { id: LIBRARY_ID, moduleSideEffects: false } : null),
    },
    load: {
      filter: { id: new RegExp(`^${LIBRARY_ID}$`) },
      async handler(id) {
        if (id !== LIBRARY_ID) return null;
        const build = compiler.begin();
        return report(this, await build.compile(LIBRARY).finally(() => build.end()));
      },
    },
  };
}

/**
 * @param {Compiler} compiler
 * @returns {Plugin}
 */
export function buildPlugin(compiler) {
  /**
   * The latest build of each of Vite's environments, which may run side by side.
   * @type {Map<string | undefined, Build>}
   */
  const builds = new Map();
  const tripwire = new Tripwire();
  let armed = false;

  return {
    name: "hql",
    apply: "build",
    enforce: "pre",
    buildStart() {
      builds.set(this.environment?.name, compiler.begin());
      if (this.meta.watchMode && !armed) {
        armed = true;
        tripwire.trip(); // a watcher may not notice a file that arrives
        process.once("exit", () => tripwire.remove());
      }
      if (armed) this.addWatchFile(tripwire.path);
    },
    load: {
      filter: { id: HQL_FILES },
      async handler(id) {
        if (!isHQL(id)) return null;
        const build = /** @type {Build} */ (builds.get(this.environment?.name));
        const output = await build.compile(fileOf(id), { resolver: resolverOf(this) });
        for (const file of output.watchFiles) this.addWatchFile(file);
        return report(this, output);
      },
    },
    async buildEnd() {
      const name = this.environment?.name;
      const build = builds.get(name);
      if (!armed) return void (await build?.end());
      setTimeout(async () => {
        if ((await build?.end())?.length && builds.get(name) === build) tripwire.trip();
      }, WATCHER_START_MS).unref();
    },
  };
}

/**
 * @param {{ resolve(specifier: string, importer: string): Promise<Rollup.PartialResolvedId | null> }} context
 * @returns {Resolver}
 */
export function resolverOf(context) {
  return async (specifier, importer) => {
    const resolved = await context.resolve(specifier, withSlashes(importer));
    if (!resolved) return undefined;
    const { id, external } = resolved;
    if (external || !isAbsolute(id)) return "";
    // Any other query marks a wrapper around the file, or a package that Vite has bundled in advance.
    return isHQL(id) || !id.includes("?") ? fileOf(id) : "";
  };
}

/**
 * Passes on the messages of a compilation, and returns its module unless it failed.
 * @param {Rollup.PluginContext} context
 * @param {Output} output
 */
export function report(context, { code, map, errors, warnings }) {
  for (const warning of warnings) {
    // A build prints no more of a warning than its text.
    context.warn(rollupLog({ ...warning, text: headline("warning", withCode(warning)) }, []));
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
function rollupLog(message, otherErrors) {
  const { text, code, place } = message;
  const lines = [text, ...details(message), ...otherErrors.map((error) => headline("error", error))];
  const log = { message: lines.join("\n"), pluginCode: code };
  if (!place) return log;
  const { file, line } = place;
  return { ...log, id: file, loc: { file, line, column: splitLine(place).before.length }, frame: codeFrame(place) };
}

/** @param {string} id */
export function fileOf(id) {
  return normalize(id.split("?")[0]);
}

/** @param {string} path */
export function withSlashes(path) {
  return path.replaceAll(sep, "/");
}
