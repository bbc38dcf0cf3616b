const native = require("./native");
const { bytesOf, coded, hide, needs } = require("./support.js");

/** @typedef {string | number | Uint8Array} Pattern */

const MAX_LENGTH = 2 ** 32;

/** @type {(text: string, encoding?: any) => Uint8Array} */
const encode = (text, encoding) => new Uint8Array(native.encode(text, typeof encoding === "string" ? encoding : "utf8"));

/** @type {(name: string, value: unknown) => Uint8Array} */
const checkBytes = (name, value) => (value instanceof Uint8Array ? value : native.wrongType(name, "an instance of Buffer or Uint8Array", value));

/** @param {string} name */
const outOfBounds = (name) => coded(new RangeError(`"${name}" is outside of buffer bounds`), "ERR_BUFFER_OUT_OF_BOUNDS");

/** @type {(bytes: Uint8Array, start?: number, end?: number) => Uint8Array} */
const part = (bytes, start, end) => bytesOf(bytes).subarray(start, end);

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

class Bytes extends Uint8Array {
  /** @override @param {unknown} encoding */
  toString(encoding = "utf8", start = 0, end = this.length) {
    const bytes = part(this, Math.max(start, 0), Math.max(end, 0));
    return bytes.length === 0 ? "" : native.decode(bytes, `${encoding}` || "''");
  }

  toJSON() {
    return { type: "Buffer", data: [...this] };
  }

  /** @override */
  slice(start = 0, end = this.length) {
    return this.subarray(start, end);
  }

  /** @param {Uint8Array} other */
  equals(other) {
    return native.compare(this, checkBytes("otherBuffer", other)) === 0;
  }

  /** @param {Uint8Array} target */
  compare(target, targetStart = 0, targetEnd = checkBytes("target", target).length, sourceStart = 0, sourceEnd = this.length) {
    const theirs = part(target, native.integer("targetStart", targetStart), native.integer("targetEnd", targetEnd, 0, target.length));
    return native.compare(part(this, native.integer("sourceStart", sourceStart), native.integer("sourceEnd", sourceEnd, 0, this.length)), theirs);
  }

  /** @param {Uint8Array} target */
  copy(target, targetStart = 0, sourceStart = 0, sourceEnd = this.length) {
    const [at, start, end] = [targetStart, sourceStart, sourceEnd].map((n) => Math.floor(n) || 0);
    const room = part(checkBytes("target", target), native.integer("targetStart", at));
    const copied = part(this, native.integer("sourceStart", start, 0, this.length), Math.min(native.integer("sourceEnd", end), start + room.length));
    room.set(copied);
    return copied.length;
  }

  /** @param {string} text @param {any[]} rest an offset, a length and an encoding, each optional */
  write(text, ...rest) {
    const named = rest.findIndex((item) => typeof item === "string");
    const [offset = 0, length = this.length] = named < 0 ? rest : rest.slice(0, named);
    const encoding = rest[named] || "utf8";
    const bytes = encode(text, encoding);
    let count = Math.min(this.length - native.integer("offset", offset, 0, this.length), native.integer("length", length, 0, this.length), bytes.length);
    // No character is cut.
    if (isWide(encoding)) count -= count % 2;
    else if (/^utf-?8$/i.test(encoding)) while (bytes[count] >> 6 === 2) count--;
    this.set(bytes.subarray(0, count), offset);
    return count;
  }

  /** @override @param {any} value @param {any[]} rest a start, an end and an encoding, each optional */
  fill(value, ...rest) {
    const named = typeof value === "string" ? rest.findIndex((item) => typeof item === "string") : -1;
    const [start = 0, end = this.length] = named < 0 ? rest : rest.slice(0, named);
    const pattern = typeof value === "string" ? encode(value || "\0", value ? rest[named] : "utf8") : ArrayBuffer.isView(value) ? bytesOf(value) : Uint8Array.of(value);
    const range = part(this, native.integer("offset", start), native.integer("end", end, 0, this.length));
    if (pattern.length === 0 && range.length > 0) native.wrongValue("value", "is invalid", value);
    range.set(pattern.subarray(0, range.length));
    for (let filled = pattern.length; filled < range.length; filled *= 2) range.copyWithin(filled, 0, filled);
    return this;
  }

  /** @override @param {Pattern} value @param {number | string} [from] @param {string} [encoding] */
  indexOf(value, from, encoding) {
    return search(this, value, from, encoding, true);
  }

  /** @override @param {Pattern} value @param {number | string} [from] @param {string} [encoding] */
  lastIndexOf(value, from, encoding) {
    return search(this, value, from, encoding, false);
  }

  /** @override @param {Pattern} value @param {number | string} [from] @param {string} [encoding] */
  includes(value, from, encoding) {
    return search(this, value, from, encoding, true) >= 0;
  }

  [native.inspect.custom]() {
    const shown = this.toString("hex", 0, 50).replace(/..(?=.)/g, "$& ");
    const rest = this.length - 50;
    return `<Buffer ${shown}${rest > 0 ? ` ... ${rest} more byte${rest > 1 ? "s" : ""}` : ""}>`;
  }
}

/** @type {(name: string, method: (this: Uint8Array, ...args: any[]) => unknown) => void} */
const define = (name, method) => {
  hide(Bytes.prototype, name, method);
  if (name.includes("UInt")) hide(Bytes.prototype, name.replace("UInt", "Uint"), method);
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

/** @param {any} size */
function allocate(size) {
  if (!(native.expect("size", "number", size) >= 0 && size <= MAX_LENGTH)) native.outOfRange("size", `>= 0 && <= ${MAX_LENGTH}`, size);
  return new Bytes(size);
}

/** @param {any} value @param {any} [encodingOrOffset] @param {any} [length] @returns {Bytes} */
function from(value, encodingOrOffset, length) {
  if (typeof value === "string") return new Bytes(/** @type {ArrayBuffer} */ (encode(value, encodingOrOffset).buffer));
  if (value instanceof ArrayBuffer) {
    const offset = +encodingOrOffset || 0;
    if (offset > value.byteLength) throw outOfBounds("offset");
    if (length > value.byteLength - offset) throw outOfBounds("length");
    return new Bytes(value, offset, length === undefined ? undefined : Math.max(length, 0));
  }
  if (typeof value === "object" && value !== null) {
    const inner = value.valueOf?.() ?? value;
    if (inner !== value && (typeof inner === "string" || typeof inner === "object")) return from(inner, encodingOrOffset, length);
    if (value.length !== undefined || value.buffer instanceof ArrayBuffer) return typeof value.length === "number" && value.length > 0 ? new Bytes(value) : new Bytes();
    if (value.type === "Buffer" && Array.isArray(value.data)) return new Bytes(value.data);
    const text = value[Symbol.toPrimitive]?.("string");
    if (typeof text === "string") return from(text, encodingOrOffset);
  }
  return native.wrongType("value", "of type string or an instance of Buffer, ArrayBuffer, or Array or an Array-like Object", value);
}

/** The old constructor, which typed arrays also use to make more of their kind. @param {any} value @param {any} [second] @param {any} [length] */
function Buffer(value, second, length) {
  return typeof value === "number" ? allocate(value) : from(value, second, length);
}
Buffer.prototype = Bytes.prototype;
Object.setPrototypeOf(Buffer, Uint8Array);
hide(Bytes.prototype, "constructor", Buffer);
hide(Bytes.prototype, "toLocaleString", Bytes.prototype.toString);

const statics = {
  from,
  /** @param {number[]} items */
  of: (...items) => new Bytes(items),
  /** @param {number} size @param {Pattern} [fill] @param {string} [encoding] */
  alloc: (size, fill, encoding) => (fill === undefined ? allocate(size) : allocate(size).fill(fill, 0, undefined, encoding)),
  allocUnsafe: allocate,
  allocUnsafeSlow: allocate,
  /** @param {Uint8Array[]} parts @param {number} [length] */
  concat(parts, length) {
    const total = native.expect("list", "array", parts).reduce((/** @type {number} */ sum, /** @type {unknown} */ item) => sum + checkBytes("list item", item).length, 0);
    const whole = new Bytes(parts.length === 0 || length === undefined ? total : native.integer("length", length));
    let at = 0;
    for (const item of parts) {
      whole.set(at + item.length > whole.length ? part(item, 0, whole.length - at) : item, at);
      at = Math.min(at + item.length, whole.length);
    }
    return whole;
  },
  /** @param {any} value @param {string} [encoding] */
  byteLength(value, encoding) {
    if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return value.byteLength;
    if (typeof value !== "string") native.wrongType("string", "of type string or an instance of Buffer or ArrayBuffer", value);
    // Node takes these two to be well formed.
    if (/^hex$/i.test(`${encoding}`)) return value.length >> 1;
    if (/^base64(?:url)?$/i.test(`${encoding}`)) return Math.floor((value.replace(/==?$/, "").length * 3) / 4);
    return encode(value, native.isEncoding(encoding) ? encoding : "utf8").length;
  },
  /** @param {unknown} value */
  isBuffer: (value) => value instanceof Bytes,
  isEncoding: native.isEncoding,
  /** @param {unknown} a @param {unknown} b */
  compare: (a, b) => native.compare(checkBytes("buf1", a), checkBytes("buf2", b)),
};
native.lacks(Buffer, "Buffer", "copyBytesFrom");

/** @param {string} message */
const invalid = (message) => new (require("./web.js").DOMException)(message, "InvalidCharacterError");

/** @param {unknown} data */
function btoa(data) {
  needs(arguments, 1);
  if (/[\u0100-\uffff]/.test(`${data}`)) throw invalid("Invalid character");
  return native.decode(native.encode(`${data}`, "latin1"), "base64");
}

/** @param {unknown} data */
function atob(data) {
  needs(arguments, 1);
  const padded = `${data}`.replace(/[\t\n\f\r ]/g, "");
  const digits = padded.length % 4 === 0 ? padded.replace(/==?$/, "") : padded;
  if (/[^A-Za-z0-9+/]/.test(digits)) throw invalid("Invalid character");
  if (digits.length % 4 === 1) throw invalid("The string to be decoded is not correctly encoded.");
  return native.decode(native.encode(digits, "base64"), "latin1");
}

/** What a function with an encoding option returns. @param {ArrayBuffer} bytes @param {string | null | undefined} encoding */
const inEncoding = (bytes, encoding) => (!encoding || encoding === "buffer" ? new Bytes(bytes) : native.decode(bytes, encoding));

module.exports = { Buffer: Object.assign(Buffer, statics), atob, btoa, isUtf8: native.isUTF8, kMaxLength: MAX_LENGTH, constants: { MAX_LENGTH }, inEncoding };
