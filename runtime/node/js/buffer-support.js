// What the modules that handle bytes share.

const native = require("./native");
const { bytesOf, coded } = require("./support.js");

/** @type {(text: string, encoding?: any) => Uint8Array} */
const encode = (text, encoding) => new Uint8Array(native.encode(text, typeof encoding === "string" ? encoding : "utf8"));

/** @type {(name: string, value: unknown) => Uint8Array} */
const checkBytes = (name, value) => (value instanceof Uint8Array ? value : native.wrongType(name, "an instance of Buffer or Uint8Array", value));

/** @param {string} name */
const outOfBounds = (name) => coded(new RangeError(`"${name}" is outside of buffer bounds`), "ERR_BUFFER_OUT_OF_BOUNDS");

/** @type {(bytes: Uint8Array, start?: number, end?: number) => Uint8Array} */
const part = (bytes, start, end) => bytesOf(bytes).subarray(start, end);

/** What a function with an encoding option returns. @param {ArrayBuffer} bytes @param {string | null | undefined} encoding @returns {string | Uint8Array} */
const inEncoding = (bytes, encoding) => (!encoding || encoding === "buffer" ? require("./buffer.js").Buffer.from(bytes) : native.decode(bytes, encoding));

module.exports = { inEncoding, encode, checkBytes, outOfBounds, part };
