// fs.createReadStream and fs.createWriteStream.

const native = require("./native");
const fs = require("./fs.js");
const { setImmediate } = require("./timers");
const { nameOf, descriptorOf } = require("./fs-arguments.js");
const { Readable } = require("./readable.js");
const { Writable } = require("./writable.js");

/** @typedef {import("./fs-arguments.js").Options} Options */

/**
 * Opens the file of a stream now, tells its listeners later, and ties the descriptor's life to the stream's.
 * @param {ReadStream | WriteStream} stream
 * @param {any} file
 * @param {Options} options
 */
function attach(stream, file, { fd, flags, mode, signal, fs: replacements }) {
  if (replacements) native.refuse("the option fs of a file stream");
  if (fd !== undefined && fd !== null) {
    stream.fd = descriptorOf(fd);
  } else {
    const name = nameOf(file);
    stream.path = file instanceof Uint8Array ? file : name;
    try {
      stream.fd = fs.openSync(name, flags, mode);
      setImmediate(() => {
        if (stream.fd === null) return;
        stream.pending = false;
        stream.emit("open", stream.fd);
        stream.emit("ready");
      });
    } catch (error) {
      setImmediate(() => stream.fail(error));
    }
  }
  stream.pending = stream.path !== undefined;
  if (signal !== undefined) stream.once("close", require("./aborts.js").onAbort(signal, (error) => stream.destroy(error)));
}

/** @param {ReadStream | WriteStream} stream */
function release(stream) {
  const { fd } = stream;
  stream.fd = null;
  stream.pending = true;
  if (fd !== null && fd > 2) fs.closeSync(fd);
}

class ReadStream extends Readable {
  /** @type {number | null} */
  fd = null;
  /** @type {string | Uint8Array | undefined} */
  path;
  pending = true;
  bytesRead = 0;

  /** @param {unknown} file @param {Options} options */
  constructor(file, options) {
    const { start, end = Infinity, highWaterMark = 1 << 16, encoding } = options;
    if (start !== undefined) native.integer("start", start);
    if (end !== Infinity) native.integer("end", end);
    if (start > end) native.outOfRange("start", `<= "end" (here: ${end})`, start);
    if (!Number.isInteger(highWaterMark) || highWaterMark < 0) native.wrongValue("options.highWaterMark", "is invalid", highWaterMark);
    /** @param {(chunk: ArrayBuffer | null) => void} deliver */
    const read = (deliver) => {
      if (this.fd === null || this.destroyed) return;
      const position = (start ?? 0) + this.bytesRead;
      const chunk = new Uint8Array(Math.min(highWaterMark, end + 1 - position));
      let length;
      try {
        length = fs.readSync(this.fd, chunk, { position: start === undefined ? null : position });
      } catch (error) {
        return this.fail(error);
      }
      this.bytesRead += length;
      deliver(length > 0 ? chunk.buffer.slice(0, length) : null);
    };
    super({ ...options, highWaterMark, read: (deliver) => void setImmediate(() => read(deliver)), release: () => release(this) });
    if (encoding) this.setEncoding(encoding);
    attach(this, file, options);
  }

  /** @param {() => void} [callback] */
  close(callback) {
    this.whenClosed(callback).destroy();
  }
}

class WriteStream extends Writable {
  /** @type {number | null} */
  fd = null;
  /** @type {string | Uint8Array | undefined} */
  path;
  pending = true;
  bytesWritten = 0;

  /** @param {unknown} file @param {Options} options */
  constructor(file, options) {
    const { start, flags = "w", flush, encoding } = options;
    if (start !== undefined) native.integer("start", start);
    native.expect("options.flush", "boolean", flush ?? false);
    /** @param {unknown} bytes */
    const write = (bytes) => {
      if (this.fd !== null) this.bytesWritten += fs.writeSync(this.fd, bytes, { position: start === undefined ? null : start + this.bytesWritten });
    };
    const finish = () => flush && this.fd !== null && fs.fsyncSync(this.fd);
    super({ ...options, write, finish, report: setImmediate, release: () => release(this) });
    if (encoding) this.setDefaultEncoding(encoding);
    attach(this, file, { ...options, flags });
  }

  /** @param {() => void} [callback] */
  close(callback) {
    this.whenClosed(callback);
    if (this.writableFinished) this.destroy();
    else this.once("finish", () => this.destroy()).end();
  }
}

module.exports = { ReadStream, WriteStream };
