// The methods of Buffer that search and change bytes, and read and write numbers.

const native = require("./native");
const { encode, checkBytes, outOfBounds, part } = require("./buffer-support.js");
const { bytesOf, coded } = require("./support.js");

/** @typedef {string | number | Uint8Array} Pattern */

/** @param {any} encoding */
const isWide = (encoding) => /^(?:utf-?16le|ucs-?2)$/i.test(encoding);

/**
 * @param {Uint8Array} bytes
 * @param {Pattern} value
 * @param {any} from may be the encoding instead
 * @param {string | undefined} encoding
 * @param {boolean} forward
 */
function search(bytes, value, from, encoding, forward) {
  if (typeof from === "string") [from, encoding] = [undefined, from];
  const wanted = typeof value === "string" ? encode(value, encoding) : typeof value === "number" ? Uint8Array.of(value) : value;
  if (!(wanted instanceof Uint8Array)) native.wrongType("value", "one of type number or string or an instance of Buffer or Uint8Array", value);
  let at = Number.isNaN(+from) ? (forward ? 0 : bytes.length) : Math.trunc(from);
  if (at < 0) at += bytes.length;
  if (wanted.length === 0) return Math.min(Math.max(at, 0), bytes.length);
  const unit = encoding !== undefined && typeof value !== "number" && isWide(encoding) ? 2 : 1;
  for (at = forward ? Math.max(at - (at % unit), 0) : Math.min(at, bytes.length); at >= 0; at += forward ? 1 : -1) {
    const found = forward ? native.find(part(bytes, at), wanted) : native.findLast(part(bytes, 0, at + wanted.length), wanted);
    if (found < 0) break;
    at = forward ? at + found : found;
    if (at % unit === 0) return at;
  }
  return -1;
}

/** @type {Record<string, Function> & ThisType<Uint8Array>} */
const methods = {
  /** @this {Uint8Array} @param {Uint8Array} target */
  compare(target, targetStart = 0, targetEnd = checkBytes("target", target).length, sourceStart = 0, sourceEnd = this.length) {
    const theirs = part(target, native.integer("targetStart", targetStart), native.integer("targetEnd", targetEnd, 0, target.length));
    return native.compare(part(this, native.integer("sourceStart", sourceStart), native.integer("sourceEnd", sourceEnd, 0, this.length)), theirs);
  },

  /** @this {Uint8Array} @param {Uint8Array} target */
  copy(target, targetStart = 0, sourceStart = 0, sourceEnd = this.length) {
    const [at, start, end] = [targetStart, sourceStart, sourceEnd].map((n) => Math.floor(n) || 0);
    const room = part(checkBytes("target", target), native.integer("targetStart", at));
    const copied = part(this, native.integer("sourceStart", start, 0, this.length), Math.min(native.integer("sourceEnd", end), start + room.length));
    room.set(copied);
    return copied.length;
  },

  /** @param {string} text @param {any[]} rest an offset, a length and an encoding, each optional */
  write(text, ...rest) {
    const named = rest.findIndex((item) => typeof item === "string");
    const [offset = 0, length = this.length] = named < 0 ? rest : rest.slice(0, named);
    const encoding = (rest[0] !== undefined && rest[named]) || "utf8";
    const bytes = encode(text, encoding);
    let count = Math.min(this.length - native.integer("offset", offset, 0, this.length), native.integer("length", length, 0, this.length), bytes.length);
    // No character is cut.
    if (isWide(encoding)) count -= count % 2;
    else if (/^utf-?8$/i.test(encoding)) while (bytes[count] >> 6 === 2) count--;
    this.set(bytes.subarray(0, count), offset);
    return count;
  },

  /** @param {any} value @param {any[]} rest a start, an end and an encoding, each optional */
  fill(value, ...rest) {
    const named = typeof value === "string" ? rest.findIndex((item) => typeof item === "string") : -1;
    const [start = 0, end = this.length] = named < 0 ? rest : rest.slice(0, named);
    const pattern = typeof value === "string" ? encode(value || "\0", value ? rest[named] : "utf8") : ArrayBuffer.isView(value) ? bytesOf(value) : Uint8Array.of(value);
    const range = part(this, native.integer("offset", start), native.integer("end", end, 0, this.length));
    if (pattern.length === 0 && range.length > 0) native.wrongValue("value", "is invalid", value);
    range.set(pattern.subarray(0, range.length));
    for (let filled = pattern.length; filled < range.length; filled *= 2) range.copyWithin(filled, 0, filled);
    return this;
  },

  /** @param {Pattern} value @param {number | string} [from] @param {string} [encoding] */
  indexOf(value, from, encoding) {
    return search(this, value, from, encoding, true);
  },

  /** @param {Pattern} value @param {number | string} [from] @param {string} [encoding] */
  lastIndexOf(value, from, encoding) {
    return search(this, value, from, encoding, false);
  },

  /** @param {Pattern} value @param {number | string} [from] @param {string} [encoding] */
  includes(value, from, encoding) {
    return search(this, value, from, encoding, true) >= 0;
  },
};

/** @type {(name: string, method: (this: Uint8Array, ...args: any[]) => unknown) => void} */
const define = (name, method) => {
  methods[name] = method;
  if (name.includes("UInt")) methods[name.replace("UInt", "Uint")] = method;
};

/** Returns the memory of a number, once it is sure that the buffer has it. @param {Uint8Array} bytes @param {any} offset @param {number} size */
function field(bytes, offset, size) {
  if (bytes.length < size && Number.isInteger(offset)) throw outOfBounds("offset");
  return new DataView(bytes.buffer, bytes.byteOffset + native.integer("offset", offset, 0, bytes.length - size), size);
}

/** @param {any} value @param {boolean} signed @param {number} size */
function checkRange(value, signed, size) {
  const [least, limit] = signed ? [-(2 ** (size * 8 - 1)), 2 ** (size * 8 - 1)] : [0, 2 ** (size * 8)];
  if (value < least || (size === 8 ? value >= limit : value > limit - 1)) native.outOfRange("value", `>= ${BigInt(least)} and <= ${BigInt(limit) - 1n}`, value);
  return value;
}

// readUInt16LE, writeDoubleBE and the rest are DataView's methods by other names.
for (const [name, size] of Object.entries({ Int8: 1, UInt8: 1, Int16: 2, UInt16: 2, Int32: 4, UInt32: 4, BigInt64: 8, BigUInt64: 8, Float: 4, Double: 8 })) {
  const whole = name.includes("Int");
  const type = whole ? name.replace("UInt", "Uint") : `Float${size * 8}`;
  for (const order of size === 1 ? [""] : ["LE", "BE"]) {
    define(`read${name}${order}`, function (offset = 0) {
      return /** @type {any} */ (field(this, offset, size))[`get${type}`](0, order === "LE");
    });
    define(`write${name}${order}`, function (value, offset = 0) {
      if (whole) checkRange(value, !name.includes("UInt"), size);
      /** @type {any} */ (field(this, offset, size))[`set${type}`](0, value, order === "LE");
      return offset + size;
    });
  }
}

for (const name of ["IntLE", "IntBE", "UIntLE", "UIntBE"]) {
  const signed = name[0] === "I";
  /** The places of the bytes, highest first. @type {(bytes: Uint8Array, offset: number, size: number) => number[]} */
  const places = (bytes, offset, size) => {
    field(bytes, offset, native.integer("byteLength", size, 1, 6));
    return Array.from({ length: size }, (_, i) => offset + (name.endsWith("BE") ? i : size - 1 - i));
  };
  define(`read${name}`, function (offset, size) {
    const n = places(this, offset, size).reduce((high, at) => high * 256 + this[at], 0);
    return signed && n >= 256 ** size / 2 ? n - 256 ** size : n;
  });
  define(`write${name}`, function (value, offset, size) {
    const all = places(this, offset, size);
    const n = Math.trunc(checkRange(value, signed, size));
    for (const [i, at] of all.entries()) this[at] = Math.floor(n / 256 ** (size - 1 - i));
    return offset + size;
  });
}

for (const size of [2, 4, 8]) {
  define(`swap${size * 8}`, function () {
    if (this.length % size !== 0) throw coded(new RangeError(`Buffer size must be a multiple of ${size * 8}-bits`), "ERR_INVALID_BUFFER_SIZE");
    for (let at = 0; at < this.length; at += size) part(this, at, at + size).reverse();
    return this;
  });
}

module.exports = { methods };
