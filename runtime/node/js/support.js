// Small things that several modules need.

/**
 * Gives an error one of Node's codes.
 * @param {Error} error
 * @param {string} code
 */
function coded(error, code) {
  return Object.assign(error, { code });
}

/**
 * Defines a property that is not enumerable.
 * @param {object} object
 * @param {PropertyKey} key
 * @param {unknown} value
 */
function hide(object, key, value) {
  Object.defineProperty(object, key, { value, writable: true, configurable: true });
}

/**
 * Defines a property whose value is made at the first read.
 * @param {object} object
 * @param {string} key
 * @param {() => unknown} build
 */
function lazy(object, key, build) {
  /** @param {unknown} value */
  const set = (value) => {
    Object.defineProperty(object, key, { value, writable: true });
    return value;
  };
  Object.defineProperty(object, key, { get: () => set(build()), set, enumerable: true, configurable: true });
}

/**
 * Gives the instances of classes their class's name as Symbol.toStringTag.
 * @param {Function[]} classes
 */
function tag(...classes) {
  for (const { prototype, name } of classes) hide(prototype, Symbol.toStringTag, name);
}

/**
 * An async iterator over values that are pushed to it.
 * @template T
 */
class Channel {
  /** @type {T[]} */
  #values = [];
  #taken = 0;
  /** @type {((result: IteratorResult<T>) => void)[]} */
  #readers = [];
  #ended = false;
  #source;

  /** @param {{ more(): void, enough(): void, cancel(): void }} source is told what the reader wants */
  constructor(source) {
    this.#source = source;
  }

  /** @param {T} value */
  push(value) {
    const reader = this.#readers.shift();
    if (reader) reader({ value, done: false });
    else if (this.#values.push(value) === 1) this.#source.enough();
  }

  end() {
    this.#ended = true;
    for (const reader of this.#readers.splice(0)) reader({ value: undefined, done: true });
  }

  /** @returns {Promise<IteratorResult<T>>} */
  next() {
    if (this.#values.length > 0) {
      const value = this.#values[this.#taken++];
      if (this.#taken === this.#values.length) this.#values.length = this.#taken = 0;
      return Promise.resolve({ value, done: false });
    }
    if (this.#ended) return Promise.resolve({ value: undefined, done: true });
    this.#source.more();
    return new Promise((resolve) => this.#readers.push(resolve));
  }

  return() {
    this.#values.length = this.#taken = 0;
    this.end();
    this.#source.cancel();
    return this.next();
  }

  [Symbol.asyncIterator]() {
    return this;
  }
}

module.exports = { coded, hide, lazy, tag, Channel };
