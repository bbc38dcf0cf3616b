// The compiler as a function.

import { resolve } from "node:path";
import { Compiler } from "esbuild-plugin-hql/internal/compiler";
import { render } from "esbuild-plugin-hql/internal/messages";

/** @import { Message } from "../types/index.js" */

export class CompileError extends Error {
  name = "CompileError";

  /**
   * @param {Message[]} errors
   * @param {Message[]} warnings
   */
  constructor(errors, warnings) {
    super(errors.map((error) => render("error", error)).join("\n"));
    this.errors = errors;
    this.warnings = warnings;
    // Node prints the enumerable properties of an uncaught error, and the message has them already.
    Object.defineProperties(this, { errors: { enumerable: false }, warnings: { enumerable: false } });
  }
}

/** @type {typeof import("../types/index.js").compile} */
export const compile = async (text, settings = {}) => {
  if (typeof text !== "string" || typeof settings !== "object") {
    throw new TypeError("compile takes the text of a module, and then an object of options");
  }
  const { path = "input.hql", sourceMap = false, ...options } = settings;
  const compiler = new Compiler(options, { bundle: false, sourceMap: Boolean(sourceMap) });
  const { code, map, errors, warnings, watchFiles } = await compiler.compile(resolve(path), { text });
  if (errors.length > 0) throw new CompileError(errors, warnings);
  return { code, map, warnings, watchFiles };
};
