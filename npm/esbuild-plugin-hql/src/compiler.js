// The compiler as both plugins see it.

import { ask } from "./service.js";

/**
 * @typedef {object} Place
 * @property {string} file An absolute path.
 * @property {number} line From 1.
 * @property {number} column From 1, in code points.
 * @property {number} length In code points.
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
 * @property {Message[]} errors
 * @property {Message[]} warnings
 * @property {string[]} watchFiles Every file that the outcome depends on, missing ones included.
 */

/** The specifiers of the modules that the compiler itself provides, such as the library. */
export const BUILTIN = /^hql:/;

export class Compiler {
  #binary;
  #optimize;

  /** @param {import("../types/options.js").Options} options */
  constructor({ binary, optimize = true }) {
    this.#binary = binary || process.env.HQLC || "hqlc";
    this.#optimize = optimize;
  }

  /**
   * Compiles a module. It never rejects: a compiler that cannot be reached is one more error.
   * @param {string} path An absolute path, or a specifier that matches {@link BUILTIN}.
   * @param {{ sourceMap: boolean }} options
   * @returns {Promise<Output>}
   */
  async compile(path, { sourceMap }) {
    const empty = { code: "", errors: [], warnings: [], watchFiles: [] };
    try {
      const response = await ask(this.#binary, { path, optimize: this.#optimize, sourceMap });
      return { ...empty, .../** @type {Partial<Output>} */ (response) };
    } catch (error) {
      const text = /** @type {Error} */ (error).message;
      return { ...empty, errors: [{ text }], watchFiles: BUILTIN.test(path) ? [] : [path] };
    }
  }
}

/**
 * Cuts a place's line into the text before it and the text that it marks, which each bundler
 * measures in its own unit.
 * @param {Place} place
 */
export function splitLine({ lineText, column, length }) {
  const characters = [...lineText];
  return {
    before: characters.slice(0, column - 1).join(""),
    marked: characters.slice(column - 1, column - 1 + length).join(""),
  };
}
