// The operations of node:fs on descriptors, which have only the synchronous form.

const native = require("./native");
const { contentOf, descriptorOf, open, put } = require("./fs-arguments.js");
const { bytesOf } = require("./support.js");

const { files } = native;

/** @typedef {import("./fs-arguments.js").Options} Options */

/**
 * Takes an offset, a length and a position, each optional, or an object of them.
 * @param {unknown} buffer
 * @param {any[]} args
 */
function windowOf(buffer, args) {
  if (!ArrayBuffer.isView(buffer)) return native.wrongType("buffer", "an instance of Buffer, TypedArray, or DataView", buffer);
  const { offset, length, position } = typeof args[0] === "object" && args[0] ? args[0] : { offset: args[0], length: args[1], position: args[2] };
  const start = native.integer("offset", offset ?? 0, 0, buffer.byteLength);
  const room = buffer.byteLength - start;
  return { bytes: bytesOf(buffer).subarray(start, start + native.integer("length", length ?? room, 0, room)), position };
}

module.exports = {
  openSync: open,
  /** @param {number} fd */
  closeSync: (fd) => (descriptorOf(fd) > 2 ? files.close(fd) : native.refuse("closing a standard stream")),
  /** @param {number} fd */
  fsyncSync: (fd) => files.sync(descriptorOf(fd)),
  /** @param {number} fd @param {Options} [options] */
  fstatSync: (fd, options) => require("./fs-entries.js").statsOf(files.fstat(descriptorOf(fd)), options),
  /** @param {number} fd @param {unknown} buffer @param {unknown[]} rest */
  readSync(fd, buffer, ...rest) {
    const { bytes, position } = windowOf(buffer, rest);
    const at = native.integer("position", typeof position === "bigint" ? Number(position) : (position ?? -1), -1);
    return bytes.length === 0 ? 0 : files.read(descriptorOf(fd), bytes, at);
  },
  /** @param {number} fd @param {unknown} data @param {any[]} rest */
  writeSync(fd, data, ...rest) {
    if (typeof data === "string") return put(descriptorOf(fd), contentOf(data, rest[1]), rest[0]);
    const { bytes, position } = windowOf(data, rest);
    return put(descriptorOf(fd), bytes, position);
  },
};
