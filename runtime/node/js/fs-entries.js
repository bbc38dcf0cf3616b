// What stat and readdir return.

const native = require("./native");

class Entry {
  #type;

  /** @param {number} mode */
  constructor(mode) {
    this.#type = mode >> 12;
  }

  isFIFO() { return this.#type === 0o01; }
  isCharacterDevice() { return this.#type === 0o02; }
  isDirectory() { return this.#type === 0o04; }
  isBlockDevice() { return this.#type === 0o06; }
  isFile() { return this.#type === 0o10; }
  isSymbolicLink() { return this.#type === 0o12; }
  isSocket() { return this.#type === 0o14; }
}

class Stats extends Entry {
  /** @param {import("./native.js").FileFacts} facts */
  constructor({ numbers, times }) {
    super(numbers.mode);
    const entries = Object.entries(times);
    const self = /** @type {Record<string, unknown>} */ (Object.assign(this, numbers));
    for (const [name, [seconds, nanoseconds]] of entries) self[`${name}Ms`] = seconds * 1e3 + nanoseconds / 1e6;
    for (const [name] of entries) self[name] = new Date(Math.round(Number(self[`${name}Ms`])));
  }
}

class BigIntStats extends Entry {
  /** @param {import("./native.js").FileFacts} facts */
  constructor({ numbers, times }) {
    super(numbers.mode);
    const self = /** @type {Record<string, unknown>} */ (this);
    const exact = Object.entries(times).map(([name, [seconds, nanoseconds]]) => ({ name, ns: BigInt(seconds) * 1000000000n + BigInt(nanoseconds) }));
    for (const [name, n] of Object.entries(numbers)) self[name] = BigInt(n);
    for (const { name, ns } of exact) self[`${name}Ms`] = ns / 1000000n;
    for (const { name, ns } of exact) self[`${name}Ns`] = ns;
    for (const { name, ns } of exact) self[name] = new Date(Number(ns / 1000000n));
  }
}

class Dirent extends Entry {
  /** @param {string | Uint8Array} name @param {number} mode @param {string} parentPath */
  constructor(name, mode, parentPath) {
    super(mode);
    this.name = name;
    this.parentPath = parentPath;
    this.path = parentPath;
  }
}

/** @param {import("./native.js").FileFacts} facts @param {{ bigint?: boolean }} [options] */
const statsOf = (facts, options) => /** @type {import("node:fs").Stats} */ (/** @type {unknown} */ (new (options?.bigint ? BigIntStats : Stats)(facts)));

/**
 * Gives undefined if there is no such file.
 * @param {string} name
 * @param {boolean} follow
 * @param {{ bigint?: boolean }} [options]
 */
function statIfAny(name, follow, options) {
  try {
    return statsOf(native.files.stat(name, follow), options);
  } catch (error) {
    if (Object(error).code === "ENOENT") return undefined;
    throw error;
  }
}

module.exports = { Stats, Dirent, statsOf, statIfAny };
