// What the streams that scripts meet have in common: the standard ones, and files. This is not node:stream.

const native = require("./native");
const EventEmitter = require("./events.js");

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

/** @template {Stream} T @param {T} stream @param {number} fd @param {string} methods what only a terminal has */
function standard(stream, fd, methods) {
  const size = native.terminalSize(fd);
  if (size) native.lacks(stream, `process.${["stdin", "stdout", "stderr"][fd]}`, methods);
  return Object.assign(stream, { fd }, size && { isTTY: true, ...size });
}

module.exports = { Stream, standard };
