const native = require("./native");
const { needs, tag } = require("./support.js");

/** @param {unknown} given */
function nameOf(given) {
  const name = `${given}`;
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) throw new TypeError(`"${name}" is an invalid header name.`);
  return name.toLowerCase();
}

/** @param {unknown} given */
function valueOf(given) {
  const value = `${given}`.replace(/^[\t\n\r ]+|[\t\n\r ]+$/g, "");
  if (/[\0\n\r\u0100-\uffff]/.test(value)) throw new TypeError(`"${value}" is an invalid header value.`);
  return value;
}

/** The headers of responses that came from the network. @type {WeakSet<Headers>} */
const immutable = new WeakSet();

class Headers {
  /** @type {Map<string, string[]>} */
  #values = new Map();

  /** @param {any} init */
  constructor(init = {}) {
    if (Object(init) !== init) throw new TypeError("Headers must be made of an object or of pairs.");
    for (const pair of Symbol.iterator in init ? init : Object.entries(init)) {
      const [name, ...values] = typeof pair === "object" ? pair : [];
      if (values.length !== 1) throw new TypeError("A header must be a pair of a name and a value.");
      this.append(name, values[0]);
    }
  }

  get #editable() {
    if (immutable.has(this)) throw new TypeError("immutable");
    return this.#values;
  }

  /** @param {string} name @param {string} value */
  append(name, value) {
    needs(arguments, 2);
    const key = nameOf(name);
    this.#editable.set(key, [...(this.#values.get(key) ?? []), valueOf(value)]);
  }

  /** @param {string} name @param {string} value */
  set(name, value) {
    needs(arguments, 2);
    this.#editable.set(nameOf(name), [valueOf(value)]);
  }

  /** @param {string} name */
  get(name) {
    needs(arguments, 1);
    const key = nameOf(name);
    return this.#values.get(key)?.join(key === "cookie" ? "; " : ", ") ?? null;
  }

  getSetCookie() {
    return [...(this.#values.get("set-cookie") ?? [])];
  }

  /** @param {string} name */
  has(name) {
    return this.get(name) !== null;
  }

  /** @param {string} name */
  delete(name) {
    this.#editable.delete(nameOf(name));
  }

  keys() {
    return [...this].map(([name]) => name).values();
  }

  values() {
    return [...this].map(([, value]) => value).values();
  }

  entries() {
    /** @type {(name: string) => [string, string][]} */
    const pairs = (name) => (name === "set-cookie" ? this.getSetCookie() : [`${this.get(name)}`]).map((value) => [name, value]);
    return [...this.#values.keys()].sort().flatMap(pairs).values();
  }

  /** @param {(value: string, name: string, headers: Headers) => void} visit @param {unknown} [self] */
  forEach(visit, self) {
    native.expect("callback", "function", visit);
    for (const [name, value] of this) visit.call(self, value, name, this);
  }

  [Symbol.iterator]() {
    return this.entries();
  }

  /** @param {number} _depth @param {object} options */
  [native.inspect.custom](_depth, options) {
    return `Headers ${native.inspect(Object.fromEntries([...this.#values.keys()].map((name) => [name, this.get(name)])), options)}`;
  }
}

tag(Headers);

module.exports = { Headers, immutable };
