const native = require("./native");
const { Stream, standard } = require("./streams.js");
const { coded, hide } = require("./support.js");

/** @typedef {string | Uint8Array} Chunk */
/** @typedef {import("./streams.js").StreamOptions} StreamOptions */
/** @typedef {InstanceType<typeof import("./writable.js").Writable>} Writable */

/**
 * hold says whether a read in progress keeps the process alive.
 * @typedef {StreamOptions & { read(deliver: (chunk: ArrayBuffer | null) => void): void, hold?(on: boolean): void }} Source
 */

class Readable extends Stream {
  #source;
  #reading = false;
  #exhausted = false;
  /** @type {any[]} what has arrived and has not been handed on: buffers, or else strings */
  #held = [];
  /** @type {{ write(bytes: Uint8Array): string, end(): string } | undefined} */
  #decoder;
  /** @type {Map<Writable, () => void>} what undoes each pipe */
  #pipes = new Map();
  /** @type {boolean | null} */
  readableFlowing = null;
  /** @type {string | null} */
  readableEncoding = null;
  readableEnded = false;

  /** @param {Source} source */
  constructor(source) {
    super(source);
    this.#source = source;
    this.readableHighWaterMark = source.highWaterMark ?? 1 << 16;
  }

  get readable() {
    return !this.readableEnded && !this.destroyed && !this.errored;
  }

  get readableLength() {
    return this.#held.reduce((sum, chunk) => sum + chunk.length, 0);
  }

  /** @override @param {string | symbol} name @param {(...args: any[]) => unknown} listener */
  on(name, listener) {
    super.on(name, listener);
    if (name === "data" && this.readableFlowing !== false) this.resume();
    if (name === "readable") {
      this.readableFlowing = false;
      native.nextTick(() => (this.#held.length > 0 ? this.emit("readable") : this.#request()));
    }
    return this;
  }

  /** @param {string} [encoding] */
  setEncoding(encoding) {
    const decoder = (this.#decoder = require("./encoding.js").chunkDecoder(encoding ?? "utf8"));
    this.readableEncoding = encoding ?? "utf8";
    this.#held = this.#held.map((chunk) => (typeof chunk === "string" ? chunk : decoder.write(chunk))).filter(Boolean);
    return this;
  }

  resume() {
    if (this.readableFlowing) return this;
    this.readableFlowing = this.listenerCount("readable") === 0;
    native.nextTick(() => {
      this.emit("resume");
      this.#flow();
    });
    return this;
  }

  pause() {
    if (this.readableFlowing === false) return this;
    this.readableFlowing = false;
    this.#source.hold?.(false);
    this.emit("pause");
    return this;
  }

  isPaused() {
    return this.readableFlowing === false;
  }

  /** @override @param {unknown} [error] */
  destroy(error) {
    this.#source.hold?.(false);
    return super.destroy(error);
  }

  /** @param {number} [size] @returns {Chunk | null} */
  read(size) {
    const available = this.readableLength;
    const count = Math.min(size ?? available, this.#exhausted ? available : Infinity);
    let chunk = null;
    if (count > 0 && count <= available) {
      const all = this.#decoder ? this.#held.join("") : require("./buffer.js").Buffer.concat(this.#held);
      chunk = all.slice(0, count);
      this.#held = count < available ? [all.slice(count)] : [];
      this.emit("data", chunk);
    }
    if (chunk === null || this.#held.length === 0) this.#request();
    return chunk;
  }

  #flow() {
    while (this.readableFlowing && !this.destroyed && this.#held.length > 0) this.emit("data", this.#held.shift());
    if (this.readableFlowing) this.#request();
  }

  /** Asks for more, or ends the stream if there is none. */
  #request() {
    if (this.destroyed) return;
    if (this.#exhausted) return native.nextTick(() => this.#end());
    if (this.#reading) return this.#source.hold?.(true);
    this.#reading = true;
    this.#source.read((chunk) => {
      this.#reading = false;
      this.#exhausted = !chunk;
      const bytes = chunk && require("./buffer.js").Buffer.from(chunk);
      const data = this.#decoder ? (bytes ? this.#decoder.write(bytes) : this.#decoder.end()) : bytes;
      if (data) this.#held.push(data);
      if (this.readableFlowing || this.listenerCount("readable") === 0) this.#flow();
      else if (data || !chunk) this.emit("readable");
      else this.#request();
    });
  }

  #end() {
    if (this.readableEnded || this.destroyed || this.#held.length > 0) return;
    this.readableEnded = true;
    this.emit("end");
    this.fail();
  }

  /** @param {Writable & { fd?: unknown }} destination @param {{ end?: boolean }} [options] */
  pipe(destination, options) {
    const ends = options?.end !== false && destination.fd !== 1 && destination.fd !== 2;
    const onData = (/** @type {Chunk} */ chunk) => destination.write(chunk) === false && this.pause();
    const onEnd = () => (ends ? destination.end() : undo());
    const onDrain = () => this.resume();
    const onClose = () => this.unpipe(destination);
    const undo = () => {
      this.#pipes.delete(destination);
      this.off("data", onData).off("end", onEnd);
      destination.off("drain", onDrain).off("close", onClose).emit("unpipe", this);
    };
    this.#pipes.set(destination, undo);
    destination.on("drain", onDrain).on("close", onClose).emit("pipe", this);
    if (this.readableEnded) native.nextTick(onEnd);
    this.on("data", onData).on("end", onEnd).resume();
    return destination;
  }

  /** @param {Writable} [destination] */
  unpipe(destination) {
    for (const [piped, undo] of this.#pipes) if (!destination || piped === destination) undo();
    return this.#pipes.size === 0 ? this.pause() : this;
  }

  [Symbol.asyncIterator]() {
    const chunks = new (require("./channel.js").Channel)({ more: () => this.resume(), enough: () => this.pause(), cancel: () => this.destroy() });
    const close = () => chunks.end(this.errored ?? (this.readableEnded ? null : coded(new Error("Premature close"), "ERR_STREAM_PREMATURE_CLOSE")));
    if (!this.readable) close();
    this.on("data", (chunk) => chunks.push(chunk));
    for (const name of ["end", "error", "close"]) this.on(name, close);
    return chunks;
  }
}
hide(Readable.prototype, "addListener", Readable.prototype.on);
native.lacks(Readable.prototype, "readable", "unshift iterator map filter forEach toArray some find every flatMap drop take reduce compose wrap");

function standardInput() {
  /** @type {((on: boolean) => void) | undefined} */
  let hold;
  return standard(new Readable({ read: (deliver) => (hold = native.readInput(deliver)), hold: (on) => hold?.(on) }), 0, "setRawMode");
}

module.exports = { Readable, standardInput };
