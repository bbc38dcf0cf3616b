// The esbuild plugin.

import { Compiler, filesMayHaveChanged, LIBRARY, textBefore } from "./compiler.js";

/** @import { Message, Output, Place } from "./compiler.js" */
/** @import { Location, OnLoadResult, PartialMessage } from "esbuild" */

const [NAMESPACE, LIBRARY_PATH] = LIBRARY.split(":");

/** @type {typeof import("../types/esbuild.js").hql} */
export const hql = (options = {}) => ({
  name: "hql",
  setup(build) {
    const { bundle = false, sourcemap } = build.initialOptions;
    const compiler = new Compiler(options, { bundle, sourceMap: Boolean(sourcemap) });
    // An error comes with each module that imports the faulty one, and is worth showing once.
    /** @type {Set<string>} */
    const reported = new Set();

    /** @param {Message} error */
    function isNews(error) {
      const key = JSON.stringify(error);
      return !reported.has(key) && reported.add(key);
    }

    /** @param {string} path */
    async function load(path) {
      const output = await compiler.compile(path);
      return loadResult({ ...output, errors: output.errors.filter(isNews) });
    }

    build.onStart(() => {
      filesMayHaveChanged();
      reported.clear();
    });
    build.onLoad({ filter: /\.hql$/, namespace: "file" }, ({ path }) => load(path));
    build.onResolve({ filter: new RegExp(`^${LIBRARY}$`) }, () => ({
      namespace: NAMESPACE,
      path: LIBRARY_PATH,
      sideEffects: false,
    }));
    build.onLoad({ filter: /^/, namespace: NAMESPACE }, () => load(LIBRARY));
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

/** @param {string} map */
function dataURL(map) {
  const parsed = JSON.parse(map);
  // esbuild reads the names of sources as URLs, where `#` and `%` are special.
  const json = JSON.stringify({ ...parsed, sources: parsed.sources.map(encodeURIComponent) });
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
  return { file, line, lineText, column: Buffer.byteLength(textBefore(place)) };
}
