const native = require("./native");
const { coded, tag } = require("./support.js");

/**
 * Counts the bytes at the end that start a UTF-8 character and do not finish it.
 * @param {Uint8Array} bytes
 */
function unfinishedUTF8(bytes) {
  for (let count = 1; count <= 3 && count <= bytes.length; count++) {
    const leadingOnes = Math.clz32(~bytes[bytes.length - count] << 24);
    if (leadingOnes !== 1) return leadingOnes > count ? count : 0;
  }
  return 0;
}

/**
 * Decodes text whose characters may be split between chunks.
 * @param {string} encoding
 * @param {(bytes: Uint8Array, encoding: string) => string} decode
 */
function chunkDecoder(encoding, decode = native.decode) {
  const unit = /^base64/i.test(encoding) ? 3 : /16|ucs/i.test(encoding) ? 2 : 1;
  const isUTF8 = /^utf-?8$/i.test(encoding);
  let kept = new Uint8Array(0);
  return {
    /** @param {Uint8Array} chunk */
    write(chunk) {
      const bytes = new Uint8Array(kept.length + chunk.length);
      bytes.set(kept);
      bytes.set(chunk, kept.length);
      const end = bytes.length - (isUTF8 ? unfinishedUTF8(bytes) : bytes.length % unit);
      kept = bytes.slice(end);
      return decode(bytes.subarray(0, end), encoding);
    },
    end() {
      const rest = kept;
      kept = new Uint8Array(0);
      return decode(rest, encoding);
    },
  };
}

/** @param {ArrayBufferView | ArrayBufferLike} data */
function bytesOf(data) {
  return ArrayBuffer.isView(data) ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array(data);
}

class TextEncoder {
  get encoding() {
    return "utf-8";
  }

  encode(text = "") {
    return new Uint8Array(native.encode(String(text), "utf8"));
  }

  /** @param {string} text @param {Uint8Array} into */
  encodeInto(text, into) {
    const fitting = this.encode(text).subarray(0, into.length);
    const whole = fitting.subarray(0, fitting.length - unfinishedUTF8(fitting));
    into.set(whole);
    return { read: native.decode(whole, "utf8").length, written: whole.length };
  }
}

/** @type {Record<string, string>} */
const encodings = {
  "utf-8": "utf-8",
  utf8: "utf-8",
  "utf-16": "utf-16le",
  "utf-16le": "utf-16le",
  latin1: "latin1",
  "iso-8859-1": "latin1",
  ascii: "latin1",
};

class TextDecoder {
  #decoder;
  #started = false;

  constructor(label = "utf-8", { fatal = false, ignoreBOM = false } = {}) {
    this.encoding = encodings[label.trim().toLowerCase()];
    if (!this.encoding) throw coded(new RangeError(`The "${label}" encoding is not supported`), "ERR_ENCODING_NOT_SUPPORTED");
    this.fatal = fatal;
    this.ignoreBOM = ignoreBOM;
    this.#decoder = chunkDecoder(this.encoding, (bytes, encoding) => {
      if (fatal && encoding === "utf-8" && !native.isUTF8(bytes)) {
        throw coded(new TypeError("The encoded data was not valid for encoding utf-8"), "ERR_ENCODING_INVALID_ENCODED_DATA");
      }
      return native.decode(bytes, encoding);
    });
  }

  /** @param {ArrayBufferView | ArrayBuffer} data */
  decode(data = new ArrayBuffer(0), { stream = false } = {}) {
    const text = this.#decoder.write(bytesOf(data)) + (stream ? "" : this.#decoder.end());
    const hasMark = !this.#started && !this.ignoreBOM && text.startsWith("\ufeff");
    this.#started = stream && (this.#started || text !== "");
    return hasMark ? text.slice(1) : text;
  }
}

tag(TextEncoder, TextDecoder);

module.exports = { TextEncoder, TextDecoder, chunkDecoder, bytesOf };
