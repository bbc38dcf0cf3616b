// HQL for CodeMirror: colours, and the indentation of a new line.

/* global KEYWORDS */

import { StreamLanguage } from "@codemirror/language";

/** @import { StringStream } from "@codemirror/language" */

/**
 * What is open at a point: a bracket, a `${`, a string, a template or a block comment.
 * @typedef {{ closer: string, style?: string, indent: number, items: number, head?: string }} Opening
 */

const keywords = new Set(KEYWORDS);
const DEFINERS = /^(?:fn\*?|defn|macro|define-syntax|define-pattern|class|enum)$/;
const TAKES_BODY = /^(?:def|with-|do-)/;
const ATOM = /^[^\s,()[\]{};"'`]+/;
const NUMBER = /^[+-]?(?:0[xob][\da-f_]+n?|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[+-]?\d+|n)?|Infinity|NaN)$/i;
const BACKQUOTE = /^`(?=[([]|(?=[^`]*$)(?:~|#\[|\{\s*\S|[^\s()]+\)))/;

/** @type {[RegExp, string, string?][]} What opens, its closer, and the style of its text. */
const OPENERS = [
  [/^\(/, ")"],
  [/^#?\[/, "]"],
  [/^#?\{/, "}"],
  [/^#?"/, '"', "string"],
  [/^`/, "`", "string"],
  [/^\/\*/, "*/", "comment"],
];

/**
 * @param {StringStream} stream
 * @param {Opening[]} open
 * @param {Opening} text
 */
function readText(stream, open, { closer, style = "" }) {
  if (closer === "`" && stream.match("${")) {
    open.push({ closer: "}", indent: 0, items: 0 });
    return "keyword";
  }
  while (!stream.eol() && !(closer === "`" && stream.match("${", false))) {
    if (stream.match(closer)) {
      open.pop();
      break;
    }
    if (stream.next() === "\\" && style === "string") stream.next();
  }
  return style;
}

/**
 * @param {string} atom
 * @param {Opening | undefined} list That of which it is the latest item, if that is a list.
 */
function styleOf(atom, list) {
  if (NUMBER.test(atom) || /^(?:true|false|nil|null|undefined|:.+)$/.test(atom)) return "literal";
  if (list?.items === 1) return keywords.has(atom) ? "keyword" : "variableName.function";
  if (list?.items === 2 && DEFINERS.test(list.head ?? "")) return "variableName.function";
  if (/^(?:\.\.[.\d?]*|_{1,3}|&)$/.test(atom)) return "keyword";
  return atom.endsWith(":") ? "propertyName" : null;
}

/**
 * @param {StringStream} stream
 * @param {Opening[]} open
 */
function token(stream, open) {
  const inner = open.at(-1);
  if (inner?.style) return readText(stream, open, inner);
  if (stream.match(/^[\s,]+/)) return null;
  if (stream.match(/^(?:;|\/\/|#!).*|^#_/)) return "comment";
  if (stream.match(/^(?:'|~@?|\.\.\.(?=[\w([]))/) || stream.match(BACKQUOTE)) return "keyword";
  if (stream.match(/^[)\]}]/)) {
    open.pop();
    return open.at(-1)?.closer === "`" ? "keyword" : "bracket";
  }

  const list = inner?.closer === ")" ? inner : undefined;
  if (list && ++list.items === 2 && list.head && !keywords.has(list.head) && !TAKES_BODY.test(list.head)) list.indent = stream.column();
  for (const [opener, closer, style] of OPENERS) {
    if (stream.match(opener)) {
      open.push({ closer, style, indent: stream.column() + stream.current().length, items: 0 });
      return style ?? "bracket";
    }
  }
  stream.match(ATOM);
  if (list?.items === 1) {
    list.head = stream.current();
    list.indent++;
  }
  return styleOf(stream.current(), list);
}

export const hql = StreamLanguage.define({
  name: "hql",
  startState: () => /** @type {Opening[]} */ ([]),
  copyState: (open) => open.map((opening) => ({ ...opening })),
  token,
  indent: (open) => (open.at(-1)?.style ? null : (open.at(-1)?.indent ?? 0)),
  languageData: { commentTokens: { line: ";" }, closeBrackets: { brackets: ["(", "[", "{", '"'] }, wordChars: "-?!*" },
});
