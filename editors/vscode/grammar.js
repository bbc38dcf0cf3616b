// The TextMate grammar of HQL. It follows the package reader, as far as one line at a time allows.
//
// Some rule takes each atom whole, so any rule may assume that it is tried at the start of a form.

import { keywords } from "../keywords.js";

/**
 * @typedef {Record<string, { name?: string, patterns?: Rule[] }>} Captures
 * @typedef {{
 *   include?: string, name?: string, contentName?: string, match?: string, begin?: string, end?: string,
 *   captures?: Captures, beginCaptures?: Captures, endCaptures?: Captures, patterns?: Rule[],
 * }} Rule
 */

const re = String.raw;

const DELIMITERS = re`\s,()\[\]{};"'\x60`;
const ATOM = `[^${DELIMITERS}]`;
const ATOM_END = `(?!${ATOM})`;
const NAME = `[^${DELIMITERS}.:<~][^${DELIMITERS}.:<]*+`;
const STARTS_FORM = re`(?=[^\s,;)\]}])`;
const AT_HEAD = re`(?<=\(|\(async |\(static |\(static async )`;

/** @param {string[]} words */
const oneOf = (words) => `(?:${words.map((word) => word.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")).join("|")})${ATOM_END}`;

/** @param {string[]} names */
const include = (...names) => names.map((name) => ({ include: `#${name}` }));

/**
 * @param {(string | Rule[])[]} groups The scope of each group in turn, or the rules for its text.
 * @returns {Captures}
 */
const captures = (...groups) =>
  Object.fromEntries(groups.map((group, i) => [i + 1, typeof group === "string" ? { name: `${group}.hql` } : { patterns: group }]));

/**
 * @param {string} scope
 * @param {string} match
 * @returns {Rule}
 */
const token = (scope, match) => ({ name: `${scope}.hql`, match });

/**
 * @param {string} scope
 * @param {string} punctuation The scope of begin and end, less that word.
 * @param {string} begin
 * @param {string} end
 * @param {Rule[]} patterns
 * @returns {Rule}
 */
const region = (scope, punctuation, begin, end, patterns) => ({
  name: `${scope}.hql`,
  begin,
  beginCaptures: { 0: { name: `${punctuation}.begin.hql` } },
  end,
  endCaptures: { 0: { name: `${punctuation}.end.hql` } },
  patterns,
});

const LINE_COMMENT = "(?:;|//).*";

const comments = [
  token("comment.line.shebang", re`\A#!.*`),
  token("comment.line", LINE_COMMENT),
  region("comment.block", "punctuation.definition.comment", re`/\*`, re`\*/`, []),
];

const escapes = [token("constant.character.escape", re`\\(?:x\h{2}|u\h{4}|u\{\h+\}|.)`)];

const regExpSyntax = [
  token("constant.character.escape", re`\\(?:[pPu]\{[^}"]*\}|.)`),
  token("constant.other.character-class.set.regexp", re`\[(?:[^\]\\"]|\\.)*\]`),
  token("punctuation.definition.group.regexp", re`\((?:\?(?:<?[=!]|<\w+>|[ims-]*:))?|\)`),
  token("keyword.operator.quantifier.regexp", re`[*+?]|\{\d+(?:,\d*)?\}`),
  token("keyword.control.anchor.regexp", "[$^|]"),
];

/** A backtick before a bracket, or the last of its line before what looks like code. */
const BACKQUOTE = re`\x60(?=[(\[]|(?=[^\x60]*$)(?:~|#\[|\{\s*\S|${ATOM}+\)|"(?:[^"\\]|\\.)*"\)))`;

/** A name that touches a backtick, unless it heads a list or is unquoted. */
const TAG = re`(?<![(~])(?=[^${DELIMITERS}~:])(?=${ATOM}*[\p{L}$_])${ATOM}++(?=\x60)`;

/** @param {string} forms The rules for what is inside `${}`. */
function literals(forms) {
  const hole = {
    ...region("meta.template.expression", "punctuation.definition.template-expression", re`\$\{`, re`\}`, include(forms)),
    contentName: "meta.embedded.line.hql",
  };
  const template = region("string.template", "punctuation.definition.string.template", re`\x60`, re`\x60`, [...escapes, hole]);
  return [
    region("string.regexp", "punctuation.definition.string", '#"', `"[a-z]*`, regExpSyntax),
    region("string.quoted.double", "punctuation.definition.string", '"', '"', escapes),
    { begin: `(${TAG})`, beginCaptures: captures("entity.name.function.tagged-template"), end: re`(?!\G)`, patterns: [template] },
    token("keyword.other.quote", BACKQUOTE),
    template,
  ];
}

/**
 * @param {string} forms The rules for items.
 * @param {Rule[]} keys Those that come first in a map.
 */
const brackets = (forms, keys) => [
  region("meta.list", "punctuation.section.list", re`\(`, re`\)`, include(forms)),
  region("meta.set", "punctuation.section.set", re`#\[`, re`\]`, include(forms)),
  region("meta.set", "punctuation.section.set", re`#\{`, re`\}`, include(forms)),
  region("meta.vector", "punctuation.section.vector", re`\[`, re`\]`, include(forms)),
  region("meta.map", "punctuation.section.map", re`\{`, re`\}`, [...keys, ...include(forms)]),
];

const keys = [
  { match: re`(?<!:\s)(?!//|/\*|#_|\.\.\.|~)([^${DELIMITERS}:]++)(:)`, captures: captures("support.type.property-name", "punctuation.separator.key-value") },
  token("punctuation.separator.key-value", re`(?<=["\])\x60]):`),
];

const prefixes = [
  token("keyword.other.quote", "'"),
  token("keyword.other.unquote", `~@|~${STARTS_FORM}`),
  token("keyword.operator.spread", re`\.\.\.(?!\.)${STARTS_FORM}`),
];

/** After one of these, `#_name` is a private name. */
const BEFORE_PRIVATE = ["var", "let", "const", "fn", "fn\\*", "defn", "getter", "setter", "in"].map((word) => `[( ]${word} `).join("|");
const SKIP = `(?:(?<!${BEFORE_PRIVATE})#_|#_(?!\\w))`;
const FORM_END = re`(?:(?<=[^\s,])(?<!#_)(?=[\s,;])|(?<=[)\]}])(?=[(\[{"])|(?=[)\]}]))`;

/**
 * A rule cannot count, so `#_` ends where something other than a space is first followed by one.
 * Comments before its form, a second `#_` among them, therefore take the spaces after them.
 * @type {Rule[]}
 */
const beforeSkippedForm = [
  { match: re`${LINE_COMMENT}\n?` },
  { begin: re`/\*`, end: re`\*/\s*` },
  { begin: SKIP, end: re`${FORM_END}[\s,]*`, patterns: include("before-skipped-form", "skipped-forms") },
];

const skipped = { name: "comment.block.skipped.hql", begin: SKIP, end: FORM_END, patterns: include("before-skipped-form", "skipped-forms") };

/**
 * Returns a rule that takes the same text, and leaves it the colour of its surroundings.
 * @param {Rule} rule
 * @returns {Rule}
 */
const colourless = ({ include, match, begin, end, patterns }) => ({ include, match, begin, end, patterns: patterns?.map(colourless) });

/**
 * Matches a bracket of a type, which may hold spaces.
 * @param {number} depth How far brackets may nest.
 * @returns {string}
 */
function typeBracket(depth) {
  const inside = re`(?:[=-]>|"[^"]*"|[^()\[\]{}<>"\x60]${depth > 1 ? `|${typeBracket(depth - 1)}` : ""})*+`;
  return re`(?:<${inside}>|[(\[{]${inside}[)\]}])`;
}

const TYPE = `(?:[^${DELIMITERS}<]|${typeBracket(4)}|"[^"]*"|'[^']*')++`;
const TYPE_PARAMETERS = re`(?=<\p{L})${typeBracket(4)}(?![^${DELIMITERS}:])`;
const PLAINLY_A_TYPE = re`(?=\p{Lu}|\{|(?:string|number|boolean|bigint|void|any|unknown|never)\b)`;

const DIGITS = re`\d+(?:_\d+)*`;
const INTEGER = re`0[xX]\h+(?:_\h+)*|0[oO][0-7]+(?:_[0-7]+)*|0[bB][01]+(?:_[01]+)*|${DIGITS}`;
const DECIMAL = re`(?:${DIGITS}(?:\.(?:${DIGITS})?)?|\.${DIGITS})(?:[eE][+-]?${DIGITS})?`;

/**
 * @param {string[]} heads
 * @param {string} scope That of the name which they define.
 * @returns {Rule}
 */
const definition = (heads, scope) => ({
  match: re`${AT_HEAD}(${oneOf(heads)})\s+(?!extends\s|//|/\*)(${NAME})(?:${ATOM_END}|(${TYPE_PARAMETERS}))`,
  captures: captures("keyword.control", scope, "entity.name.type"),
});

const FUNCTIONS = ["fn", "fn*", "defn", "fx", "getter", "setter", "macro", "define-syntax", "define-pattern"];
const TYPES = ["class", "enum", "type", "deftype", "interface"];

/** @param {string} name */
const isSign = (name) => !/\w/.test(name);

/** @returns {Rule[]} */
const heads = () => [
  definition(FUNCTIONS, "entity.name.function"),
  definition(TYPES, "entity.name.type"),
  token("keyword.operator", AT_HEAD + oneOf(keywords().filter(isSign))),
  token("keyword.control", AT_HEAD + oneOf(keywords())),
  token("entity.name.function", re`(?<=\()(?!js/|(?:_|this|super)${ATOM_END})(?:${NAME}|\.${NAME})${ATOM_END}`),
  { match: re`(?<=\()(${ATOM}+)(\.)(${NAME})${ATOM_END}`, captures: captures(include("name"), "punctuation.accessor", "entity.name.function") },
];

const constants = [
  token("constant.numeric", `[+-]?(?:(?:${INTEGER})n?|${DECIMAL}|Infinity|NaN)${ATOM_END}`),
  token("constant.language", oneOf(["true", "false", "nil", "null", "undefined"])),
];

const atoms = [
  token("keyword.other.ellipsis", re`(?:\.{2,3}\??|\.\.\d+(?:\.\.\d+)?\??|_{1,3}|&)${ATOM_END}`),
  token("keyword.control", re`(?:from(?=\s+")|as(?=\s)(?<=\s..)|extends)${ATOM_END}`),
  { match: re`(?<=\] )(:|->\s+)${PLAINLY_A_TYPE}(${TYPE})`, captures: captures("keyword.operator.type", "entity.name.type") },
  token("constant.language.keyword", `:${ATOM}+`),
  { match: `(${NAME})(:)(${TYPE})`, captures: captures("variable.other", "keyword.operator.type", "entity.name.type") },
  { match: `(${NAME})(${TYPE_PARAMETERS}(?::${TYPE})?)`, captures: captures("variable.other", "entity.name.type") },
  token("support.type.property-name", `${NAME}:${ATOM_END}`),
  { match: `(${ATOM}+)`, captures: captures(include("name")) },
];

/** The parts of a symbol, selector or path. */
const name = [
  token("variable.language", re`(?:this|super|import\.meta|new\.target|\$\d+)(?![^${DELIMITERS}.?])`),
  { match: re`(js/)([^.?]+)`, captures: captures("keyword.other.global", "support.variable") },
  { match: re`(\??\.[?-]?)((?:(?!\?\.)[^.])*)`, captures: captures("punctuation.accessor", "variable.other.property") },
  token("variable.other", re`(?:(?!\?\.)[^.])+`),
];

export function grammar() {
  const skippedForms = [...comments, ...literals("skipped-forms"), ...brackets("skipped-forms", []), ...prefixes, { match: `${ATOM}+` }];
  return {
    name: "HQL",
    scopeName: "source.hql",
    patterns: include("forms"),
    repository: {
      forms: { patterns: [...comments, skipped, ...literals("forms"), ...brackets("forms", keys), ...prefixes, ...constants, ...heads(), ...atoms] },
      name: { patterns: name },
      "before-skipped-form": { patterns: beforeSkippedForm },
      "skipped-forms": { patterns: skippedForms.map(colourless) },
    },
  };
}
