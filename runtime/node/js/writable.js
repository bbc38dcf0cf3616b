const native = require("./native");
const { Stream, standard } = require("./streams.js");
const { bytesOf, coded } = require("./support.js");

/** @typedef {string | Uint8Array} Chunk */
/** @typedef {import("./streams.js").StreamOptions} StreamOptions */
/** @typedef {(error?: unknown) => void} Callback */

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

/** A standard output outlives its end, as Node's does. @param {number} fd */
function standardOutput(fd) {
  const stream = new Writable({ write: (chunk) => native.write(fd, chunk) });
  stream.on("close", () => Object.assign(stream, { writableEnded: false, writableFinished: false, destroyed: false, closed: false, errored: null }));
  return standard(stream, fd, "clearLine clearScreenDown cursorTo moveCursor");
}

module.exports = { Writable, standardOutput };
