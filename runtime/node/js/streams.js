// The streams that scripts meet: the standard ones, and files. This is not node:stream.

const native = require("./native");
const EventEmitter = require("./events.js");
const { Channel } = require("./support.js");

/** @typedef {string | Uint8Array} Chunk */

class Readable extends EventEmitter {
  #read;
  #flowing = false;
  #paused = false;
  #ended = false;
  #hold;
  #reading = false;
  /** @type {(ArrayBuffer | null)[]} what arrived during a pause */
  #held = [];
  /** @type {{ write(bytes: Uint8Array): string, end(): string } | undefined} */
  #decoder;

  /**
   * @param {(callback: (chunk: ArrayBuffer | null) => void) => void} read
   * @param {(on: boolean) => void} [hold] says whether a read in progress keeps the process alive
   */
  constructor(read, hold) {
    super();
    this.#hold = hold;
    this.#read = read;
    this.on("newListener", (name) => name === "data" && !this.#paused && this.resume());
  }

  get readableEnded() {
    return this.#ended;
  }

  /** @param {string} encoding */
  setEncoding(encoding) {
    this.#decoder = require("./encoding.js").chunkDecoder(encoding);
    return this;
  }

  resume() {
    this.#flowing = true;
    this.#paused = false;
    native.nextTick(() => this.#pump());
    return this;
  }

  pause() {
    this.#flowing = false;
    this.#paused = true;
    this.#hold?.(false);
    return this;
  }

  destroy() {
    this.pause();
    if (!this.#ended) native.nextTick(() => this.emit("close"));
    this.#ended = true;
    return this;
  }

  #pump() {
    while (this.#flowing && this.#held.length > 0) this.#deliver(this.#held.shift() ?? null);
    if (!this.#flowing || this.#ended) return;
    if (this.#reading) return this.#hold?.(true);
    this.#reading = true;
    this.#read((chunk) => {
      this.#reading = false;
      this.#held.push(chunk);
      this.#pump();
    });
  }

  /** @param {ArrayBuffer | null} chunk */
  #deliver(chunk) {
    const bytes = chunk && require("./buffer.js").Buffer.from(chunk);
    const data = this.#decoder ? (bytes ? this.#decoder.write(bytes) : this.#decoder.end()) : bytes;
    if (data) this.emit("data", data);
    if (chunk) return;
    this.#ended = true;
    this.emit("end");
    this.emit("close");
  }

  /** @param {Writable} destination */
  pipe(destination) {
    this.on("data", (chunk) => destination.write(chunk));
    this.on("end", () => destination.end());
    return destination;
  }

  [Symbol.asyncIterator]() {
    const chunks = new Channel({ more: () => this.resume(), enough: () => this.pause(), cancel: () => this.destroy() });
    if (this.#ended) chunks.end();
    this.on("data", (chunk) => chunks.push(chunk));
    this.on("close", () => chunks.end());
    return chunks;
  }
}

class Writable extends EventEmitter {
  #write;
  #close;

  /** @param {(chunk: Chunk) => void} write @param {() => void} [close] */
  constructor(write, close) {
    super();
    this.#write = write;
    this.#close = close;
  }

  /** @param {Chunk} chunk @param {string | Function} [encoding] @param {Function} [callback] */
  write(chunk, encoding, callback) {
    if (typeof chunk !== "string" && !ArrayBuffer.isView(chunk)) {
      native.wrongType("chunk", "of type string or an instance of Buffer, TypedArray, or DataView", chunk);
    }
    const encoded = typeof chunk === "string" && typeof encoding === "string";
    this.#write(encoded ? new Uint8Array(native.encode(chunk, encoding)) : chunk);
    const done = callback ?? encoding;
    if (typeof done === "function") native.nextTick(done);
    return true;
  }

  /** @param {Chunk | Function} [last] @param {Function} [callback] */
  end(last, callback) {
    if (typeof last === "function") callback = last;
    else if (last !== undefined) this.write(last);
    this.#close?.();
    this.#close = undefined;
    native.nextTick(() => {
      callback?.();
      this.emit("finish");
      this.emit("close");
    });
    return this;
  }
}

/** @param {number} fd */
function describe(fd) {
  const size = native.terminalSize(fd);
  return size ? { fd, isTTY: true, ...size } : { fd };
}

function standardInput() {
  /** @type {((on: boolean) => void) | undefined} */
  let hold;
  const stream = new Readable(
    (callback) => (hold = native.readInput(callback)),
    (on) => hold?.(on),
  );
  return Object.assign(stream, describe(0));
}

/** @param {number} fd */
const standardOutput = (fd) => Object.assign(new Writable((chunk) => native.write(fd, chunk)), describe(fd));

module.exports = { Readable, Writable, standardInput, standardOutput };
