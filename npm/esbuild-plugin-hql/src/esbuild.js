// The esbuild plugin.

import { BUILTIN, Compiler, splitLine } from "./compiler.js";

/** @import { Message, Output, Place } from "./compiler.js" */
/** @import { Location, OnLoadResult, PartialMessage } from "esbuild" */

const NAMESPACE = "hql";

/** @type {typeof import("../types/esbuild.js").hql} */
export const hql = (options = {}) => ({
  name: "hql",
  setup(build) {
    const compiler = new Compiler(options);
    const sourceMap = Boolean(build.initialOptions.sourcemap);

    build.onLoad({ filter: /\.hql$/, namespace: "file" }, async ({ path }) =>
      loadResult(await compiler.compile(path, { sourceMap })),
    );
    build.onResolve({ filter: BUILTIN }, ({ path }) => ({
      path: path.replace(BUILTIN, ""),
      namespace: NAMESPACE,
      sideEffects: false,
    }));
    build.onLoad({ filter: /^/, namespace: NAMESPACE }, async ({ path }) => ({
      ...loadResult(await compiler.compile(`${NAMESPACE}:${path}`, { sourceMap })),
      // esbuild resolves no import of a module that has no folder.
      resolveDir: build.initialOptions.absWorkingDir ?? process.cwd(),
    }));
  },
});

export default hql;

/**
 * @param {Output} output
 * @returns {OnLoadResult}
 */
function loadResult({ code, map, errors, warnings, watchFiles }) {
  return {
    contents: map ? `${code}\n//# sourceMappingURL=${dataURL(map)}\n` : code,
    loader: "js",
    errors: errors.map(esbuildMessage),
    warnings: warnings.map(esbuildMessage),
    watchFiles,
  };
}

/** @param {string} json */
function dataURL(json) {
  return `data:application/json;base64,${Buffer.from(json).toString("base64")}`;
}

/**
 * @param {Message} message
 * @returns {PartialMessage}
 */
function esbuildMessage({ text, place, hint, notes = [] }) {
  const details = hint ? [...notes, { text: hint }] : notes;
  return {
    text,
    location: place && esbuildLocation(place),
    notes: details.map((note) => ({ text: note.text, location: note.place && esbuildLocation(note.place) })),
  };
}

/**
 * esbuild counts columns from 0, in bytes.
 * @param {Place} place
 * @returns {Partial<Location>}
 */
function esbuildLocation(place) {
  const { file, line, lineText } = place;
  const { before, marked } = splitLine(place);
  return { file, line, lineText, column: Buffer.byteLength(before), length: Buffer.byteLength(marked) };
}
