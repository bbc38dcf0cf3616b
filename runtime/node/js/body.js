// The body of a request or a response.

const native = require("./native");
const { bytesOf, coded, hide } = require("./support.js");

/**
 * pull gives null at the end. whole is all the bytes, if they are known from the start.
 * @typedef {{ pull(): Promise<Uint8Array | null>, cancel?(): unknown, whole?: Uint8Array }} Source
 */

/** @param {string} message */
const invalidState = (message) => coded(new TypeError(`Invalid state: ${message}`), "ERR_INVALID_STATE");

/** The reading half of a ReadableStream of bytes. */
class BodyStream {
  #source;
  #ended = false;
  /** Reads wait their turn here. @type {Promise<unknown>} */
  #queue = Promise.resolve();
  /** @type {() => void} */
  #close = () => {};
  /** @type {(error: unknown) => void} */
  #fail = () => {};
  /** @type {Promise<void>} */
  #closed = new Promise((resolve, reject) => ([this.#close, this.#fail] = [resolve, reject]));
  #used = false;
  locked = false;

  /** @param {Source} source */
  constructor(source) {
    this.#source = source;
    this.#closed.catch(() => {}); // a read reports the failure
  }

  /** @param {Uint8Array} whole */
  static of(whole) {
    const chunks = whole.length > 0 ? [whole] : [];
    return new BodyStream({ whole, pull: async () => chunks.pop() ?? null });
  }

  /** @param {AsyncIterable<string | Uint8Array>} chunks */
  static from(chunks) {
    const iterator = chunks[Symbol.asyncIterator]();
    const pull = async () => {
      const { done, value } = await iterator.next();
      return done ? null : bytesOf(require("./buffer.js").Buffer.from(value));
    };
    return new BodyStream({ pull, cancel: () => iterator.return?.() });
  }

  /** @param {BodyStream} stream */
  static stateOf(stream) {
    return { used: stream.#used, whole: stream.#source.whole };
  }

  /** @returns {Promise<IteratorResult<Uint8Array, undefined>>} */
  #read() {
    this.#used = true;
    const pull = () => (this.#ended ? null : this.#source.pull());
    /** @type {Promise<IteratorResult<Uint8Array, undefined>>} */
    const result = this.#queue.then(pull).then(
      (value) => {
        if (value && !this.#ended) return { value, done: false };
        this.#ended = true;
        this.#close();
        return { value: undefined, done: true };
      },
      (error) => {
        if (this.#ended) return { value: undefined, done: true }; // cancelling broke the read
        this.#fail(error);
        throw error;
      },
    );
    return (this.#queue = result);
  }

  async #cancel() {
    const { cancel } = this.#ended ? { cancel: undefined } : this.#source;
    this.#used = this.#ended = true;
    this.#close();
    await cancel?.();
  }

  async cancel() {
    if (this.locked) throw invalidState("ReadableStream is locked");
    return this.#cancel();
  }

  /** @param {{ mode?: string }} [options] */
  getReader(options) {
    if (options?.mode !== undefined) native.refuse("the option mode of getReader");
    if (this.locked) throw invalidState("ReadableStream is locked");
    let held = (this.locked = true);
    const released = () => Promise.reject(invalidState("The reader is not attached to a stream"));
    return {
      closed: this.#closed,
      read: () => (held ? this.#read() : released()),
      cancel: () => (held ? this.#cancel() : released()),
      releaseLock: () => {
        if (held) held = this.locked = false;
      },
    };
  }

  /** @param {{ preventCancel?: boolean }} [options] */
  values(options) {
    const reader = this.getReader();
    let left = false;
    /** @param {boolean} early @returns {Promise<IteratorResult<Uint8Array, undefined>>} */
    const leave = async (early) => {
      if (early && !left && !options?.preventCancel) await reader.cancel();
      left = true;
      reader.releaseLock();
      return { value: undefined, done: true };
    };
    return {
      next: () => (left ? leave(false) : reader.read().then((result) => (result.done ? leave(false) : result))),
      return: () => leave(true),
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }

  [Symbol.asyncIterator]() {
    return this.values();
  }

  tee() {
    const reader = this.getReader();
    /** @typedef {{ read?: Promise<IteratorResult<Uint8Array, undefined>>, next?: Link }} Link */
    let open = 2;
    /** Each branch walks one list of reads, so a chunk is kept only until both have passed it. @param {Link} at */
    const branch = (at) =>
      new BodyStream({
        whole: this.#source.whole,
        pull: async () => {
          const read = (at.read ??= reader.read());
          at = at.next ??= {};
          return (await read).value?.slice() ?? null;
        },
        cancel: () => --open === 0 && reader.cancel(),
      });
    const first = {};
    return [branch(first), branch(first)];
  }
}
hide(BodyStream.prototype, Symbol.toStringTag, "ReadableStream");
native.lacks(BodyStream.prototype, "body", "pipeTo pipeThrough");

/** @param {BodyStream | null} stream */
async function readAll(stream) {
  const chunks = [];
  const reader = stream?.getReader();
  for (let step = await reader?.read(); step && !step.done; step = await reader?.read()) chunks.push(step.value);
  return bytesOf(require("./buffer.js").Buffer.concat(chunks));
}

module.exports = { BodyStream, readAll };
