const native = require("./native");
const { hide } = require("./support.js");

/** @typedef {string | number | Uint8Array} Pattern */

/** @type {(value: Pattern, encoding?: string) => Uint8Array} */
const toBytes = (value, encoding = "utf8") =>
  typeof value === "string" ? new Uint8Array(native.encode(value, encoding)) : typeof value === "number" ? Uint8Array.of(value) : value;

/** @type {(a: Uint8Array, b: Uint8Array) => number} */
const compare = (a, b) => {
  const [left, right] = [native.decode(a, "hex"), native.decode(b, "hex")];
  return left < right ? -1 : left > right ? 1 : 0;
};

class Buffer extends Uint8Array {
  /** @override */
  toString(encoding = "utf8", start = 0, end = this.length) {
    return native.decode(this.subarray(start, end), encoding);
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
    return compare(this, other) === 0;
  }

  /** @param {Uint8Array} other */
  compare(other) {
    return compare(this, other);
  }

  /** @param {Uint8Array} target */
  copy(target, at = 0, start = 0, end = this.length) {
    const part = this.subarray(start, Math.min(end, start + target.length - at));
    target.set(part, at);
    return part.length;
  }

  /** @param {string} text @param {(number | string)[]} rest an offset, a length and an encoding, each optional */
  write(text, ...rest) {
    const [offset = 0, length = Infinity] = rest.filter((item) => typeof item === "number");
    const bytes = toBytes(text, rest.find((item) => typeof item === "string"));
    const part = bytes.subarray(0, Math.min(length, this.length - offset));
    this.set(part, offset);
    return part.length;
  }

  /** @override @param {Pattern} value */
  fill(value, start = 0, end = this.length) {
    if (typeof value === "number") return super.fill(value, start, end);
    const bytes = toBytes(value);
    for (let i = start; i < end; i++) this[i] = bytes[(i - start) % bytes.length];
    return this;
  }

  /** @override @param {Pattern} value */
  indexOf(value, from = 0) {
    if (typeof value === "number") return super.indexOf(value, from);
    return this.toString("latin1").indexOf(native.decode(toBytes(value), "latin1"), from < 0 ? this.length + from : from);
  }

  /** @override @param {Pattern} value */
  includes(value, from = 0) {
    return this.indexOf(value, from) >= 0;
  }

  [native.inspect.custom]() {
    const shown = this.toString("hex", 0, 50).replace(/..(?=.)/g, "$& ");
    const rest = this.length - 50;
    return `<Buffer ${shown}${rest > 0 ? ` ... ${rest} more byte${rest > 1 ? "s" : ""}` : ""}>`;
  }
}

// readUInt16LE, writeDoubleBE and the rest are DataView's methods by other names.
const numberTypes = { Int8: 1, UInt8: 1, Int16: 2, UInt16: 2, Int32: 4, UInt32: 4, BigInt64: 8, BigUInt64: 8, Float: 4, Double: 8 };
for (const [name, size] of Object.entries(numberTypes)) {
  const type = name === "Float" || name === "Double" ? `Float${size * 8}` : name.replace("UInt", "Uint");
  /** @type {(bytes: Uint8Array) => any} */
  const view = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (const order of size === 1 ? [""] : ["LE", "BE"]) {
    /** @this {Uint8Array} */
    const read = function (offset = 0) {
      return view(this)[`get${type}`](offset, order === "LE");
    };
    /** @this {Uint8Array} @param {number | bigint} value */
    const write = function (value, offset = 0) {
      view(this)[`set${type}`](offset, value, order === "LE");
      return offset + size;
    };
    for (const spelling of [name, name.replace("UInt", "Uint")]) {
      hide(Buffer.prototype, `read${spelling}${order}`, read);
      hide(Buffer.prototype, `write${spelling}${order}`, write);
    }
  }
}

const statics = {
  /** @param {any} value @param {any} [encodingOrOffset] @param {number} [length] @returns {Buffer} */
  from(value, encodingOrOffset, length) {
    if (typeof value === "string") return new Buffer(native.encode(value, encodingOrOffset ?? "utf8"));
    if (typeof value !== "object" || value === null) {
      native.wrongType("value", "of type string or an instance of Buffer, ArrayBuffer, or Array", value);
    }
    return Reflect.construct(Buffer, [value.type === "Buffer" ? value.data : value, encodingOrOffset, length]);
  },
  /** @param {number} size @param {Pattern} [fill] */
  alloc: (size, fill) => (fill === undefined ? new Buffer(size) : new Buffer(size).fill(fill)),
  /** @param {number} size */
  allocUnsafe: (size) => new Buffer(size),
  /** @param {Uint8Array[]} parts */
  concat(parts, length = parts.reduce((sum, part) => sum + part.length, 0)) {
    const whole = new Buffer(length);
    let at = 0;
    for (const part of parts) at += Buffer.prototype.copy.call(part, whole, at);
    return whole;
  },
  /** @param {string | Uint8Array} value @param {string} [encoding] */
  byteLength: (value, encoding) => toBytes(value, encoding).byteLength,
  /** @param {unknown} value */
  isBuffer: (value) => value instanceof Buffer,
  /** @param {string} name */
  isEncoding: (name) => /^(utf-?8|utf-?16le|ucs-?2|hex|base64(url)?|latin1|binary|ascii)$/i.test(name),
  compare,
};
for (const [name, method] of Object.entries(statics)) hide(Buffer, name, method);

/** @param {string} message */
const invalid = (message) => new (require("./web.js").DOMException)(message, "InvalidCharacterError");

/** @param {unknown} data */
function btoa(data) {
  if (/[\u0100-\uffff]/.test(String(data))) throw invalid("Invalid character");
  return native.decode(native.encode(String(data), "latin1"), "base64");
}

/** @param {unknown} data */
function atob(data) {
  const digits = String(data).replace(/\s/g, "").replace(/==?$/, "");
  if (/[^A-Za-z0-9+/]/.test(digits)) throw invalid("Invalid character");
  if (digits.length % 4 === 1) throw invalid("The string to be decoded is not correctly encoded.");
  return native.decode(native.encode(digits, "base64"), "latin1");
}

module.exports = { Buffer: /** @type {typeof statics} */ (/** @type {unknown} */ (Buffer)), atob, btoa };
