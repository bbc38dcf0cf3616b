// The compiler as both plugins see it.

import { ask } from "./service.js";

/**
 * @typedef {object} Place
 * @property {string} file An absolute path.
 * @property {number} line From 1.
 * @property {number} column From 1, in code points.
 * @property {string} lineText
 *
 * @typedef {object} Message
 * @property {string} text
 * @property {Place} [place]
 * @property {string} [hint]
 * @property {Message[]} [notes]
 *
 * @typedef {object} Output
 * @property {string} code Empty if there are errors.
 * @property {string} [map] A source map as JSON.
 * @property {Message[]} errors Those of the module and of the modules that it imports.
 * @property {Message[]} warnings
 * @property {string[]} watchFiles Every file that the outcome depends on, missing ones included.
 */

/** What compiled modules import the library as. */
export const LIBRARY = "hql:library";

// Within a round, hqlc reads each file once. All builds share its process, and so this count.
let round = 0;

/** Makes later compilations see files as they are now. */
export function filesMayHaveChanged() {
  round++;
}

export class Compiler {
  #binary;
  #settings;
  #unanswered = 0;

  /**
   * @param {import("../types/options.js").Options} options
   * @param {{ bundle: boolean, sourceMap: boolean }} needs
   */
  constructor({ binary, optimize = true }, { bundle, sourceMap }) {
    this.#binary = binary || process.env.HQLC || "hqlc";
    this.#settings = { optimize: Boolean(optimize), bundle, sourceMap };
  }

  get idle() {
    return this.#unanswered === 0;
  }

  /**
   * Compiles a module. It never rejects: a compiler that cannot be reached is one more error.
   * @param {string} path An absolute path, or {@link LIBRARY}.
   * @returns {Promise<Output>}
   */
  async compile(path) {
    const empty = { code: "", errors: [], warnings: [], watchFiles: [] };
    this.#unanswered++;
    try {
      const response = await ask(this.#binary, { path, round, ...this.#settings });
      return { ...empty, .../** @type {Partial<Output>} */ (response) };
    } catch (error) {
      const text = /** @type {Error} */ (error).message;
      return { ...empty, errors: [{ text }], watchFiles: path === LIBRARY ? [] : [path] };
    } finally {
      this.#unanswered--;
    }
  }
}

/**
 * Returns the part of a place's line that comes before it, which each bundler measures in its own unit.
 * @param {Place} place
 */
export function textBefore({ lineText, column }) {
  return [...lineText].slice(0, column - 1).join("");
}
