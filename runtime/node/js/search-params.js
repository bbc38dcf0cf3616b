const native = require("./native");
const { tag } = require("./support.js");

/**
 * Percent-encodes the UTF-8 bytes of the characters that match.
 * @param {string} text
 * @param {RegExp} unsafe
 */
const escape = (text, unsafe) =>
  text.replace(unsafe, (run) => native.decode(native.encode(run, "utf8"), "hex").toUpperCase().replace(/../g, "%$&"));

/** Unlike decodeURIComponent, it never throws. @param {string} text */
const unescape = (text) => text.replace(/(?:%[\da-f]{2})+/gi, (run) => native.decode(native.encode(run.replaceAll("%", ""), "hex"), "utf8"));

/** @param {string} query @returns {[string, string][]} */
function parseQuery(query) {
  return query.replace(/^\?/, "").replaceAll("+", " ").split("&").filter(Boolean).map((pair) => {
    const [name, ...rest] = pair.split("=");
    return [unescape(name), unescape(rest.join("="))];
  });
}

const attach = Symbol("attach");

class URLSearchParams {
  /** @type {[string, string][]} */
  #pairs;
  /** @type {((query: string) => void) | undefined} */
  #changed;

  /**
   * Ties the parameters to the query of a URL. The result tells them that the query has changed.
   * @param {(query: string) => void} changed
   */
  [attach](changed) {
    this.#changed = changed;
    return (/** @type {string} */ query) => void (this.#pairs = parseQuery(query));
  }

  /** @param {string | Iterable<[string, string]> | Record<string, string> | null} [init] */
  constructor(init) {
    if (typeof init !== "object" || init === null) this.#pairs = parseQuery(String(init ?? ""));
    else this.#pairs = Array.from(Symbol.iterator in init ? init : Object.entries(init), ([name, value]) => [String(name), String(value)]);
  }

  /** @param {[string, string][]} pairs */
  #update(pairs) {
    this.#pairs = pairs;
    this.#changed?.(this.toString());
  }

  get size() {
    return this.#pairs.length;
  }

  /** @param {string} name @param {string} value */
  append(name, value) {
    this.#update([...this.#pairs, [String(name), String(value)]]);
  }

  /** @param {string} name @param {string} value */
  set(name, value) {
    const first = this.#pairs.findIndex(([key]) => key === String(name));
    if (first < 0) return this.append(name, value);
    this.#update(this.#pairs.filter(([key]) => key !== String(name)).toSpliced(first, 0, [String(name), String(value)]));
  }

  /** @param {string} name @param {string} [value] */
  delete(name, value) {
    this.#update(this.#pairs.filter(([key, item]) => key !== String(name) || (value !== undefined && item !== String(value))));
  }

  sort() {
    this.#update(this.#pairs.toSorted(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0)));
  }

  /** @param {string} name */
  getAll(name) {
    return this.#pairs.filter(([key]) => key === String(name)).map(([, value]) => value);
  }

  /** @param {string} name */
  get(name) {
    return this.getAll(name)[0] ?? null;
  }

  /** @param {string} name @param {string} [value] */
  has(name, value) {
    return this.getAll(name).some((item) => value === undefined || item === String(value));
  }

  keys() {
    return this.#pairs.map(([name]) => name).values();
  }

  values() {
    return this.#pairs.map(([, value]) => value).values();
  }

  entries() {
    return this.#pairs.map((pair) => [...pair]).values();
  }

  /** @param {(value: string, name: string, parameters: URLSearchParams) => void} visit */
  forEach(visit) {
    for (const [name, value] of this.#pairs) visit(value, name, this);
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

/** @type {(parameters: URLSearchParams, changed: (query: string) => void) => (query: string) => void} */
const tie = (parameters, changed) => parameters[attach](changed);

module.exports = { URLSearchParams, tie, escape, unescape };
