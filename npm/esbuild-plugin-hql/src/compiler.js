// The compiler as all its clients see it.

import { configuredBinary } from "./binary.js";
import { ask } from "./service.js";

/** @import { Message } from "./messages.js" */
/** @import { Request, Resolver } from "./service.js" */

/**
 * @typedef {object} Output
 * @property {string} code Empty if there are errors.
 * @property {string} [map] A source map as JSON.
 * @property {Message[]} errors Those of the module and of the modules that it imports.
 * @property {Message[]} warnings
 * @property {string[]} watchFiles Every file that the outcome depends on, missing ones included.
 *
 * @typedef {object} Needs
 * @property {boolean} bundle Whether modules share the library, and keep their specifiers.
 * @property {boolean} sourceMap
 * @property {boolean} [coverage] Whether each function must run where it is written.
 * @property {string} [extension] What `.hql` becomes in the specifiers of a module that is not for a bundle.
 *
 * @typedef {object} Job
 * @property {Resolver} [resolver]
 * @property {string} [text] Stands for the content of the file.
 * @property {boolean} [sourceMap] Overrides the compiler's.
 */

/** What compiled modules import the library as. */
export const LIBRARY = "hql:library";

/**
 * The key in a package's `exports` for its HQL source. A host is told of it, so that the package
 * is one module for its HQL and its JavaScript importers.
 */
export const CONDITION = "hql";

export class Compiler {
  #binary;
  #settings;
  /** @type {Build | undefined} */
  #burst;

  /**
   * @param {import("../types/options.js").Options} options
   * @param {Needs} needs
   */
  constructor({ binary, optimize = true, strict = false, ...others }, needs) {
    const [unknown] = Object.keys(others);
    if (unknown) throw new TypeError(`hqlc has no option "${unknown}"`);
    this.#binary = binary || configuredBinary() || "hqlc";
    this.#settings = { optimize: Boolean(optimize), strict: Boolean(strict), ...needs };
  }

  /** Starts a build, which sees files as they are from now on. */
  begin() {
    return new Build(this.#binary, this.#settings);
  }

  /**
   * Compiles for a client that has no builds. Requests that overlap in time share one.
   * @param {string} path
   * @param {Job & { missed?: (files: string[]) => void }} [job] `missed` learns what changed meanwhile.
   */
  async compile(path, job = {}) {
    const build = (this.#burst ??= this.begin());
    const output = await build.compile(path, job);
    if (build.idle) {
      if (build === this.#burst) this.filesHaveChanged();
      build.end().then(job.missed);
    }
    return output;
  }

  /** Makes later calls of {@link compile} see files as they are now. */
  filesHaveChanged() {
    this.#burst = undefined;
  }
}

// All builds of a binary share its process, and so this count.
let builds = 0;

/** One look at the disk: it reads each file once. */
export class Build {
  #number = ++builds;
  #binary;
  #settings;
  #started = false;
  #unanswered = 0;

  /**
   * @param {string} binary
   * @param {object} settings
   */
  constructor(binary, settings) {
    this.#binary = binary;
    this.#settings = settings;
  }

  get idle() {
    return this.#unanswered === 0;
  }

  /**
   * Compiles a module. It never rejects: a compiler that cannot be reached is one more error.
   * @param {string} path An absolute path, or {@link LIBRARY}.
   * @param {Job} [job]
   * @returns {Promise<Output>}
   */
  async compile(path, { resolver, text, sourceMap } = {}) {
    const empty = { code: "", errors: [], warnings: [], watchFiles: [] };
    const request = { ...this.#settings, ...(sourceMap && { sourceMap }), path, text, resolves: Boolean(resolver) };
    this.#unanswered++;
    try {
      const response = await this.#ask(request, resolver);
      this.#started = true;
      return { ...empty, .../** @type {Partial<Output>} */ (response) };
    } catch (error) {
      const text = /** @type {Error} */ (error).message;
      return { ...empty, errors: [{ text }], watchFiles: path === LIBRARY ? [] : [path] };
    } finally {
      this.#unanswered--;
    }
  }

  /**
   * Frees the build.
   * @returns {Promise<string[]>} The files that have changed since it read them.
   */
  async end() {
    if (!this.#started) return [];
    this.#started = false;
    const response = await this.#ask({ end: true }).catch(() => ({})); // a process that has gone holds nothing
    return /** @type {{ changed?: string[] }} */ (response).changed ?? [];
  }

  /**
   * @param {Request} request
   * @param {Resolver} [resolver]
   */
  #ask(request, resolver) {
    // An older hqlc knows only rounds.
    return ask(this.#binary, { build: this.#number, round: this.#number, ...request }, resolver);
  }
}

/**
 * Returns a module with its source map in a comment.
 * @param {Output} output
 */
export function withInlineMap({ code, map }) {
  if (!map) return code;
  const parsed = JSON.parse(map);
  // The names of sources are read as URLs, where `#` and `%` are special.
  const json = JSON.stringify({ ...parsed, sources: parsed.sources.map(encodeURIComponent) });
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(json).toString("base64")}\n`;
}
