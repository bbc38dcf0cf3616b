// The compiler's errors and warnings, and their text.

/**
 * @typedef {object} Place
 * @property {string} file An absolute path.
 * @property {number} line From 1.
 * @property {number} column From 1, in code points.
 * @property {number} endLine
 * @property {number} endColumn Just past the last character.
 * @property {string} lineText
 *
 * @typedef {object} Message
 * @property {string} text
 * @property {string} [code]
 * @property {Place} [place]
 * @property {string} [hint]
 * @property {Message[]} [notes]
 */

/**
 * Splits a place's line into what comes before the place and what is in it.
 * Each bundler measures these in its own unit.
 * @param {Place} place
 */
export function splitLine({ lineText, line, column, endLine, endColumn }) {
  const characters = [...lineText];
  const end = endLine > line ? undefined : (endColumn ?? column) - 1;
  return { before: characters.slice(0, column - 1).join(""), within: characters.slice(column - 1, end).join("") };
}

/**
 * Returns a warning with the code that silences it, as hqlc prints it.
 * @param {Message} warning
 * @returns {Message}
 */
export function withCode(warning) {
  return warning.code ? { ...warning, text: `${warning.text} [${warning.code}]` } : warning;
}

/**
 * @param {string} label
 * @param {Message} message
 */
export function headline(label, { text, place }) {
  return `${place ? `${place.file}:${place.line}:${place.column}: ` : ""}${label}: ${text}`;
}

/**
 * Returns a line for each note, and one for the hint.
 * @param {Message} message
 */
export function details({ notes = [], hint }) {
  return [...notes.map((note) => headline("note", note)), ...(hint ? [`hint: ${hint}`] : [])];
}

/** @param {Place} place */
export function codeFrame(place) {
  const number = String(place.line);
  const { before, within } = splitLine(place);
  const underline = before.replace(/[^\t]/gu, " ") + "^".repeat([...within].length || 1);
  return `${number} | ${place.lineText}\n${" ".repeat(number.length)} | ${underline}`;
}

/**
 * Returns all of a message, for a terminal.
 * @param {string} label
 * @param {Message} message
 */
export function render(label, message) {
  return [headline(label, message), ...(message.place ? [codeFrame(message.place)] : []), ...details(message)].join("\n");
}
