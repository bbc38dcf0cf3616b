// The streams that scripts meet: the standard ones, and files. This is not node:stream.

const native = require("./native");
const EventEmitter = require("./events.js");
const { bytesOf, coded } = require("./support.js");

/** @typedef {string | Uint8Array} Chunk */
/** @typedef {(error?: unknown) => void} Callback */
/** @typedef {{ autoClose?: boolean, emitClose?: boolean, highWaterMark?: number, release?(): void }} StreamOptions */

class Stream extends EventEmitter {
  #options;
  destroyed = false;
  closed = false;
  /** @type {unknown} */
  errored = null;

  /** @param {StreamOptions} options */
  constructor(options) {
    super();
    this.#options = options;
  }

  /** @param {unknown} [error] */
  destroy(error) {
    if (this.destroyed) return this;
    this.destroyed = true;
    this.errored ??= error ?? null;
    this.#options.release?.();
    native.nextTick(() => {
      this.closed = true;
      if (error) this.emit("error", error);
      if (this.#options.emitClose !== false) this.emit("close");
    });
    return this;
  }

  /** Ends the stream's life, unless its maker has kept that for itself. @param {unknown} [error] */
  fail(error) {
    if (this.#options.autoClose ?? true) return void this.destroy(error);
    if (error && !this.errored) native.nextTick(() => this.emit("error", error));
    this.errored ??= error ?? null;
  }

  /** @param {(() => void) | undefined} callback */
  whenClosed(callback) {
    if (callback && this.closed) native.nextTick(callback);
    else if (callback) this.once("close", callback);
    return this;
  }
}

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
Readable.prototype.addListener = Readable.prototype.on;
native.lacks(Readable.prototype, "readable", "unshift iterator map filter forEach toArray some find every flatMap drop take reduce compose wrap");

/**
 * The bytes are written at once. If there is a report, the write counts as pending until that calls back.
 * @typedef {StreamOptions & { write(chunk: Chunk): void, finish?(): void, report?(callback: () => void): unknown }} Sink
 */

class Writable extends Stream {
  #sink;
  /** @type {string | undefined} */
  #encoding;
  writableLength = 0;
  writableNeedDrain = false;
  writableEnded = false;
  writableFinished = false;

  /** @param {Sink} sink */
  constructor(sink) {
    super(sink);
    this.#sink = sink;
    this.writableHighWaterMark = sink.highWaterMark ?? 1 << 14;
  }

  get writable() {
    return !this.writableEnded && !this.destroyed && !this.errored;
  }

  /** @param {string} encoding */
  setDefaultEncoding(encoding) {
    native.encode("", encoding); // which throws for an unknown one
    this.#encoding = encoding;
    return this;
  }

  /** @param {Chunk} chunk @param {string | Callback} [encoding] @param {Callback} [callback] */
  write(chunk, encoding, callback) {
    if (typeof encoding === "function") [encoding, callback] = [undefined, encoding];
    if (typeof chunk !== "string" && !ArrayBuffer.isView(chunk)) {
      if (chunk === null) throw coded(new TypeError("May not write null values to stream"), "ERR_STREAM_NULL_VALUES");
      native.wrongType("chunk", "of type string or an instance of Buffer, TypedArray, or DataView", chunk);
    }
    const { write, report } = this.#sink;
    encoding ||= this.#encoding;
    if (typeof chunk === "string" && (encoding || report)) chunk = bytesOf(native.encode(chunk, encoding ?? "utf8"));
    try {
      if (this.writableEnded) throw coded(new Error("write after end"), "ERR_STREAM_WRITE_AFTER_END");
      if (this.destroyed) throw coded(new Error("Cannot call write after a stream was destroyed"), "ERR_STREAM_DESTROYED");
      write(chunk);
    } catch (error) {
      if (callback) native.nextTick(callback, error);
      this.fail(error);
      return false;
    }
    if (!report) {
      if (callback) native.nextTick(callback, null);
      return true;
    }
    const size = /** @type {Uint8Array} */ (chunk).byteLength;
    this.writableLength += size;
    report(() => this.#written(size, callback));
    this.writableNeedDrain ||= this.writableLength >= this.writableHighWaterMark;
    return this.writableLength < this.writableHighWaterMark;
  }

  /** @param {number} size @param {Callback | undefined} callback */
  #written(size, callback) {
    this.writableLength -= size;
    if (this.writableNeedDrain && this.writableLength === 0 && this.writable) {
      this.writableNeedDrain = false;
      this.emit("drain");
    }
    callback?.(this.errored);
  }

  /** @param {any[]} args a last chunk, its encoding and a callback, each optional */
  end(...args) {
    const callback = typeof args.at(-1) === "function" ? args.pop() : undefined;
    if (args[0] !== undefined && args[0] !== null) this.write(args[0], args[1]);
    const again = this.writableEnded;
    this.writableEnded = true;
    (this.#sink.report ?? native.nextTick)(() => {
      if (again || this.destroyed || this.errored) return callback?.(this.errored);
      this.#sink.finish?.();
      this.writableFinished = true;
      callback?.(null);
      this.emit("finish");
      this.fail();
    });
    return this;
  }

  // Corking only gathers writes into fewer system calls, which nothing can observe.
  cork() {}
  uncork() {}
}

/** @param {Stream} stream @param {number} fd @param {string} methods what only a terminal has */
function standard(stream, fd, methods) {
  const size = native.terminalSize(fd);
  if (size) native.lacks(stream, `process.${["stdin", "stdout", "stderr"][fd]}`, methods);
  return Object.assign(stream, { fd }, size && { isTTY: true, ...size });
}

function standardInput() {
  /** @type {((on: boolean) => void) | undefined} */
  let hold;
  return standard(new Readable({ read: (deliver) => (hold = native.readInput(deliver)), hold: (on) => hold?.(on) }), 0, "setRawMode");
}

/** A standard output outlives its end, as Node's does. @param {number} fd */
function standardOutput(fd) {
  const stream = new Writable({ write: (chunk) => native.write(fd, chunk) });
  stream.on("close", () => Object.assign(stream, { writableEnded: false, writableFinished: false, destroyed: false, closed: false, errored: null }));
  return standard(stream, fd, "clearLine clearScreenDown cursorTo moveCursor");
}

module.exports = { Readable, Writable, standardInput, standardOutput };
