const native = require("./native");
const { encode, checkBytes, outOfBounds, part } = require("./buffer-support.js");
const { hide, needs } = require("./support.js");

/** @typedef {string | number | Uint8Array} Pattern */

const MAX_LENGTH = 2 ** 32;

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

  [native.inspect.custom]() {
    const shown = this.toString("hex", 0, 50).replace(/..(?=.)/g, "$& ");
    const rest = this.length - 50;
    return `<Buffer ${shown}${rest > 0 ? ` ... ${rest} more byte${rest > 1 ? "s" : ""}` : ""}>`;
  }
}

// Most scripts only convert text, so the other methods are loaded at the first call of one.
const accessors = ["compare", "copy", "write", "fill", "indexOf", "lastIndexOf", "includes", "swap16", "swap32", "swap64"];
for (const type of "Int8 Int16 Int32 Int UInt8 UInt16 UInt32 UInt Uint8 Uint16 Uint32 Uint BigInt64 BigUInt64 BigUint64 Float Double".split(" ")) {
  for (const order of type.endsWith("8") ? [""] : ["LE", "BE"]) accessors.push(`read${type}${order}`, `write${type}${order}`);
}
for (const name of accessors) {
  hide(Bytes.prototype, name, /** @this {Bytes} @param {unknown[]} args */ function (...args) {
    return require("./buffer-access.js").methods[name].apply(this, args);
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
  alloc: (size, fill, encoding) => (fill === undefined ? allocate(size) : Object(allocate(size)).fill(fill, 0, undefined, encoding)),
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

module.exports = { Buffer: Object.assign(Buffer, statics), atob, btoa, isUtf8: native.isUTF8, kMaxLength: MAX_LENGTH, constants: { MAX_LENGTH } };
