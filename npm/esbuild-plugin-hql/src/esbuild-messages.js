// Messages in esbuild's terms. It counts columns from 0, in bytes.

import { SourceMap } from "node:module";
import { splitLine } from "./messages.js";

/** @import { Message, Place } from "./messages.js" */
/** @import { Location, PartialMessage } from "esbuild" */

/**
 * @param {Message} message
 * @returns {PartialMessage}
 */
export function esbuildMessage({ text, code, place, hint, notes = [] }) {
  const details = hint ? [...notes, { text: hint }] : notes;
  return {
    id: code,
    text,
    location: place && esbuildLocation(place),
    notes: details.map((note) => ({ text: note.text, location: note.place && esbuildLocation(note.place) })),
  };
}

/**
 * @param {Place} place
 * @returns {Partial<Location>}
 */
function esbuildLocation(place) {
  const { file, line, lineText } = place;
  const { before, within } = splitLine(place);
  return { file, line, lineText, column: Buffer.byteLength(before), length: Buffer.byteLength(within) };
}

/**
 * Follows a source map from a place in generated code back to the HQL.
 * @param {Location} generated
 * @param {string} map
 * @returns {Location}
 */
export function originalLocation(generated, map) {
  const payload = JSON.parse(map);
  const units = Buffer.from(generated.lineText).subarray(0, generated.column).toString().length;
  const entry = new SourceMap(payload).findEntry(generated.line - 1, units);
  const { originalLine, originalColumn } = "originalLine" in entry ? entry : { originalLine: 0, originalColumn: 0 };
  const lineText = payload.sourcesContent[0].split(/\r\n|\r|\n/)[originalLine] ?? "";
  const column = Buffer.byteLength(lineText.slice(0, originalColumn));
  return { ...generated, line: originalLine + 1, column, length: 0, lineText, suggestion: "" };
}
