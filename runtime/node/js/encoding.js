const native = require("./native");
const { bytesOf, coded, tag } = require("./support.js");

/**
 * Counts the bytes at the end that start a UTF-8 character and do not finish it.
 * @param {Uint8Array} bytes
 */
function unfinishedUTF8(bytes) {
  for (let count = 1; count <= 3 && count <= bytes.length; count++) {
    const leadingOnes = Math.clz32(~bytes[bytes.length - count] << 24);
    if (leadingOnes !== 1) return leadingOnes > count && leadingOnes <= 4 ? count : 0;
  }
  return 0;
}

/** @param {string} encoding @returns {(bytes: Uint8Array) => number} */
function unfinishedIn(encoding) {
  if (/^utf-?8$/i.test(encoding)) return unfinishedUTF8;
  if (/^base64/i.test(encoding)) return (bytes) => bytes.length % 3;
  if (!/16|ucs/i.test(encoding)) return () => 0;
  const high = encoding.endsWith("be") ? 2 : 1; // how far from the end of a unit its high byte is
  return (bytes) => (bytes.length % 2) + (bytes[bytes.length - (bytes.length % 2) - high] >> 2 === 0xd8 >> 2 ? 2 : 0);
}

/**
 * Decodes text whose characters may be split between chunks.
 * @param {string} encoding
 * @param {(bytes: Uint8Array, encoding: string) => string} decode
 */
function chunkDecoder(encoding, decode = native.decode) {
  const unfinished = unfinishedIn(encoding);
  let kept = new Uint8Array(0);
  decode(kept, encoding); // which throws for an unknown one
  return {
    /** @param {Uint8Array} chunk */
    write(chunk) {
      const bytes = new Uint8Array(kept.length + chunk.length);
      bytes.set(kept);
      bytes.set(chunk, kept.length);
      const end = bytes.length - unfinished(bytes);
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

class TextEncoder {
  get encoding() {
    return "utf-8";
  }

  encode(text = "") {
    return new Uint8Array(native.encode(`${text}`, "utf8"));
  }

  /** @param {string} text @param {Uint8Array} into */
  encodeInto(text, into) {
    if (!(into instanceof Uint8Array)) native.wrongType("dest", "an instance of Uint8Array", into);
    const fitting = this.encode(native.expect("src", "string", text)).subarray(0, into.length);
    const whole = fitting.subarray(0, fitting.length - unfinishedUTF8(fitting));
    into.set(whole);
    return { read: native.decode(whole, "utf8").length, written: whole.length };
  }
}

const labels = {
  "utf-8": "utf-8 utf8 unicode-1-1-utf-8 unicode11utf8 unicode20utf8 x-unicode20utf8",
  "utf-16le": "utf-16le utf-16 ucs-2 unicode csunicode iso-10646-ucs-2 unicodefeff",
  "utf-16be": "utf-16be unicodefffe",
  "windows-1252": "windows-1252 cp1252 x-cp1252 latin1 l1 iso-8859-1 iso8859-1 iso88591 iso_8859-1 ascii us-ascii cp819 ibm819",
};

/** How the labels of the other standard encodings start. */
const otherLabels = /^(?:iso|windows-|cp|x-|cs|ibm|koi|euc|gb|big5|cn-|shift|sjis|ms|ks|mac|l\d|latin|dos|tis|ecma|elot|asmo|sun|ansi|866|arabic|chinese|cyrillic|greek|hebrew|korean|logical|visual)/;

/** What Windows-1252 has in place of the controls from 0x80. */
const windowsSigns = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** @param {any} options @returns {Record<string, unknown>} */
const dictionary = (options) => (Object(options) === options ? options : native.expect("options", "object", options ?? {}));

class TextDecoder {
  #decoder;
  #started = false;
  #streamed = false;

  /** @param {unknown} label @param {unknown} [options] */
  constructor(label = "utf-8", options) {
    const name = `${label}`.trim().toLowerCase();
    const encoding = Object.entries(labels).find(([, all]) => all.split(" ").includes(name))?.[0];
    if (!encoding && otherLabels.test(name)) native.refuse(`the encoding ${name} of TextDecoder`);
    if (!encoding) throw coded(new RangeError(`The "${label}" encoding is not supported`), "ERR_ENCODING_NOT_SUPPORTED");
    this.encoding = encoding;
    this.fatal = Boolean(dictionary(options).fatal);
    this.ignoreBOM = Boolean(dictionary(options).ignoreBOM);
    this.#decoder = chunkDecoder(encoding, (bytes) => this.#convert(bytes));
  }

  /** @param {Uint8Array} bytes */
  #convert(bytes) {
    if (this.encoding === "windows-1252") {
      const text = native.decode(bytes, "latin1");
      // Node 20 reads plain Latin-1 until a decoder has streamed.
      return this.#streamed ? text.replace(/[\x80-\x9f]/g, (control) => windowsSigns[control.charCodeAt(0) - 0x80]) : text;
    }
    if (this.encoding === "utf-8") {
      if (this.fatal && !native.isUTF8(bytes)) this.#fail();
      return native.decode(bytes, "utf8");
    }
    const units = native.decode(this.encoding === "utf-16le" ? bytes : bytes.map((_, i) => bytes[i ^ 1]), "utf16le");
    const text = native.decode(native.encode(units, "utf8"), "utf8"); // which replaces lone surrogates
    if (this.fatal && (text !== units || bytes.length % 2 === 1)) this.#fail();
    return bytes.length % 2 === 1 && !text.endsWith("\ufffd") ? `${text}\ufffd` : text;
  }

  #fail() {
    throw coded(new TypeError(`The encoded data was not valid for encoding ${this.encoding}`), "ERR_ENCODING_INVALID_ENCODED_DATA");
  }

  /** @param {ArrayBufferView | ArrayBuffer} data @param {unknown} [options] */
  decode(data = new ArrayBuffer(0), options) {
    if (!ArrayBuffer.isView(data) && !(data instanceof ArrayBuffer)) native.wrongType("input", "an instance of ArrayBuffer or ArrayBufferView", data);
    const stream = Boolean(dictionary(options).stream);
    this.#streamed ||= stream;
    const text = this.#decoder.write(bytesOf(data)) + (stream ? "" : this.#decoder.end());
    const hasMark = !this.#started && !this.ignoreBOM && text.startsWith("\ufeff");
    this.#started = stream && (this.#started || text !== "");
    return hasMark ? text.slice(1) : text;
  }
}

tag(TextEncoder, TextDecoder);

module.exports = { TextEncoder, TextDecoder, chunkDecoder };
