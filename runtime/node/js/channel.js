/**
 * An async iterator over values that are pushed to it.
 * @template T
 */
class Channel {
  /** @type {T[]} */
  #values = [];
  #taken = 0;
  /** @type {((result: Promise<IteratorResult<T>> | IteratorResult<T>) => void)[]} */
  #readers = [];
  #ended = false;
  /** @type {unknown} */
  #failure;
  #source;

  /** @param {{ more(): void, enough(): void, cancel(): void }} source is told what the reader wants */
  constructor(source) {
    this.#source = source;
  }

  /** @param {T} value */
  push(value) {
    if (this.#ended) return;
    const reader = this.#readers.shift();
    if (reader) reader({ value, done: false });
    else if (this.#values.push(value) === 1) this.#source.enough();
  }

  /** @param {unknown} [failure] is thrown to the reader after the values that are left */
  end(failure) {
    if (this.#ended) return;
    this.#ended = true;
    this.#failure = failure;
    for (const reader of this.#readers.splice(0)) reader(this.next());
  }

  /** @returns {Promise<IteratorResult<T>>} */
  next() {
    if (this.#values.length > 0) {
      const value = this.#values[this.#taken++];
      if (this.#taken === this.#values.length) this.#values.length = this.#taken = 0;
      return Promise.resolve({ value, done: false });
    }
    if (!this.#ended) {
      this.#source.more();
      return new Promise((resolve) => this.#readers.push(resolve));
    }
    const failure = this.#failure;
    this.#failure = undefined;
    return failure ? Promise.reject(failure) : Promise.resolve({ value: undefined, done: true });
  }

  return() {
    this.#values.length = this.#taken = 0;
    this.#failure = undefined;
    this.end();
    this.#source.cancel();
    return this.next();
  }

  [Symbol.asyncIterator]() {
    return this;
  }
}

module.exports = { Channel };
