const native = require("./native");
const { coded, needs, tag } = require("./support.js");

/**
 * Percent-encodes the UTF-8 bytes of the characters that match.
 * @param {string} text
 * @param {RegExp} unsafe
 */
const escape = (text, unsafe) =>
  text.replace(unsafe, (run) => native.decode(native.encode(run, "utf8"), "hex").toUpperCase().replace(/../g, "%$&"));

/** Returns the bytes that a text spells. @param {string} text */
function percentDecode(text) {
  const bytes = native.decode(native.encode(text, "utf8"), "latin1");
  return native.encode(bytes.replace(/%([\da-f]{2})/gi, (_, digits) => String.fromCharCode(parseInt(digits, 16))), "latin1");
}

/** Converts to a string with no lone surrogate. @param {unknown} value */
const textOf = (value) => native.decode(native.encode(`${value}`, "utf8"), "utf8");

/** @param {string} query @returns {[string, string][]} */
function parseQuery(query) {
  /** @param {string} text */
  const unescape = (text) => (text.includes("%") ? native.decode(percentDecode(text), "utf8") : text);
  return textOf(query).replace(/^\?/, "").replaceAll("+", " ").split("&").filter(Boolean).map((pair) => {
    const [name, ...rest] = pair.split("=");
    return [unescape(name), unescape(rest.join("="))];
  });
}

/** @param {any} given @returns {[string, string]} */
function pairOf(given) {
  const items = typeof given === "object" && given?.[Symbol.iterator] ? [...given] : [];
  if (items.length !== 2) throw coded(new TypeError("Each query pair must be an iterable [name, value] tuple"), "ERR_INVALID_TUPLE");
  return [textOf(items[0]), textOf(items[1])];
}

/**
 * Ties parameters to the query of a URL. The result tells them that the query has changed.
 * @type {(parameters: URLSearchParams, changed: () => void) => (query: string) => void}
 */
let tie;

class URLSearchParams {
  /** @type {[string, string][]} */
  #pairs;
  /** @type {(() => void) | undefined} */
  #changed;

  static {
    tie = (parameters, changed) => {
      parameters.#changed = changed;
      return (query) => void (parameters.#pairs = parseQuery(query));
    };
  }

  /** @param {any} [init] */
  constructor(init) {
    if (Object(init) !== init) this.#pairs = parseQuery(init ?? "");
    else this.#pairs = Array.from(Symbol.iterator in init ? init : Object.entries(init), pairOf);
  }

  /** @param {[string, string][]} pairs */
  #update(pairs) {
    this.#pairs = pairs;
    this.#changed?.();
  }

  get size() {
    return this.#pairs.length;
  }

  /** @param {string} name @param {string} value */
  append(name, value) {
    needs(arguments, 2);
    this.#pairs.push(pairOf([name, value]));
    this.#changed?.();
  }

  /** @param {string} name @param {string} value */
  set(name, value) {
    needs(arguments, 2);
    const pair = pairOf([name, value]);
    const first = this.#pairs.findIndex(([key]) => key === pair[0]);
    this.#update(this.#pairs.filter(([key]) => key !== pair[0]).toSpliced(first < 0 ? Infinity : first, 0, pair));
  }

  /** @param {string} name @param {string} [value] */
  delete(name, value) {
    needs(arguments, 1);
    const unwanted = pairOf([name, value]);
    this.#update(this.#pairs.filter(([key, item]) => key !== unwanted[0] || (value !== undefined && item !== unwanted[1])));
  }

  sort() {
    this.#update(this.#pairs.toSorted(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0)));
  }

  /** @param {string} name */
  getAll(name) {
    needs(arguments, 1);
    const wanted = textOf(name);
    return this.#pairs.filter(([key]) => key === wanted).map(([, value]) => value);
  }

  /** @param {string} name */
  get(name) {
    needs(arguments, 1);
    return this.getAll(name)[0] ?? null;
  }

  /** @param {string} name @param {string} [value] */
  has(name, value) {
    needs(arguments, 1);
    return this.getAll(name).some((item) => value === undefined || item === textOf(value));
  }

  *keys() {
    for (const [name] of this) yield name;
  }

  *values() {
    for (const [, value] of this) yield value;
  }

  /** It goes by index, and so sees what changes meanwhile. */
  *entries() {
    for (let i = 0; i < this.#pairs.length; i++) yield [...this.#pairs[i]];
  }

  /** @param {(value: string, name: string, parameters: URLSearchParams) => void} visit @param {unknown} [self] */
  forEach(visit, self) {
    native.expect("callback", "function", visit);
    for (const [name, value] of this) visit.call(self, value, name, this);
  }

  toString() {
    return this.#pairs.map((pair) => pair.map((text) => escape(text, /[^\w*. -]+/g)).join("=")).join("&").replaceAll(" ", "+");
  }

  [Symbol.iterator]() {
    return this.entries();
  }

  /** @param {number} _depth @param {object} options */
  [native.inspect.custom](_depth, options) {
    const pairs = this.#pairs.map((pair) => pair.map((text) => native.inspect(text, options)).join(" => "));
    return `URLSearchParams {${pairs.length > 0 ? ` ${pairs.join(", ")} ` : ""}}`;
  }
}

tag(URLSearchParams);

module.exports = { URLSearchParams, tie, escape, percentDecode };
