// Hashes and random values, of node:crypto.

const native = require("./native");
const { Buffer } = require("./buffer.js");
const { inEncoding } = require("./buffer-support.js");
const { crypto: webcrypto } = require("./web-crypto.js");
const { bytesOf, coded } = require("./support.js");

/** How the names start of the hashes that OpenSSL has and Go has not. */
const otherHashes = /^(?:shake|blake|ripemd|rmd|sm3|ssl3|md5-|id-|sha.*with)/;

class Hash {
  /** @type {import("./native.js").HashState | undefined} */
  #state;

  /** @param {import("./native.js").HashState} state @param {{ outputLength?: number }} [options] */
  constructor(state, options) {
    if ((options?.outputLength ?? state.size) !== state.size) native.refuse("the option outputLength of a hash");
    this.#state = state;
  }

  get #open() {
    if (!this.#state) throw coded(new Error("Digest already called"), "ERR_CRYPTO_HASH_FINALIZED");
    return this.#state;
  }

  /** @param {string | ArrayBufferView} data @param {string} [encoding] */
  update(data, encoding) {
    if (typeof data !== "string" && !ArrayBuffer.isView(data)) native.wrongType("data", "of type string or an instance of Buffer, TypedArray, or DataView", data);
    if (typeof data === "string" && encoding === "hex" && data.length % 2 === 1) native.wrongValue("encoding", `is invalid for data of length ${data.length}`, encoding);
    this.#open.update(typeof data === "string" ? native.encode(data, native.isEncoding(encoding) ? `${encoding}` : "utf8") : data);
    return this;
  }

  /** @param {string} [encoding] */
  digest(encoding) {
    const bytes = this.#open.digest();
    this.#state = undefined;
    return inEncoding(bytes, native.isEncoding(encoding) ? encoding : null);
  }

  /** @param {{ outputLength?: number }} [options] */
  copy(options) {
    return new Hash(this.#open.copy(), options);
  }
}
native.lacks(Hash.prototype, "hash", "write end read pipe on once setEncoding");

/** @param {string} algorithm @param {ArrayBufferView | ArrayBuffer | null} key */
function start(algorithm, key) {
  const name = native.expect("algorithm", "string", algorithm).toLowerCase().replace(/^rsa-/, "").replace(/^sha2?-/, "sha").replace("/", "-");
  const state = native.newHash(name, key);
  if (!state && otherHashes.test(name)) native.refuse(`the algorithm ${algorithm} of a hash`);
  if (!state) throw new Error("Digest method not supported");
  return state;
}

/** @param {string} algorithm @param {{ outputLength?: number }} [options] */
const createHash = (algorithm, options) => new Hash(start(algorithm, null), options);

/** @param {string} algorithm @param {any} key @param {{ encoding?: string }} [options] */
function createHmac(algorithm, key, options) {
  if (key === undefined || key === null) native.wrongType("key", "of type string or an instance of ArrayBuffer, Buffer, TypedArray, or DataView", key);
  return new Hash(start(algorithm, typeof key === "string" ? Buffer.from(key, options?.encoding) : key));
}

/** @param {number} size @param {(error: null, bytes: Uint8Array) => void} [callback] */
function randomBytes(size, callback) {
  if (!(native.expect("size", "number", size) >= 0 && size < 2 ** 31)) native.outOfRange("size", `>= 0 && <= ${2 ** 31 - 1}`, size);
  const bytes = randomFillSync(Buffer.alloc(size));
  if (callback === undefined) return bytes;
  native.expect("callback", "function", callback);
  require("./timers").setImmediate(() => callback(null, bytes));
}

/** The offset and the size count items. @template {ArrayBufferView | ArrayBuffer} T @param {T} buffer @param {number} [size] */
function randomFillSync(buffer, offset = 0, size) {
  if (!ArrayBuffer.isView(buffer) && !(buffer instanceof ArrayBuffer)) native.wrongType("buf", "an instance of ArrayBuffer or ArrayBufferView", buffer);
  const unit = Object(buffer).BYTES_PER_ELEMENT ?? 1;
  const room = buffer.byteLength / unit - native.integer("offset", offset, 0, buffer.byteLength / unit);
  native.fillRandom(bytesOf(buffer).subarray(offset * unit, (offset + native.integer("size", size ?? room, 0, room)) * unit));
  return buffer;
}

module.exports = { createHash, createHmac, randomBytes, randomFillSync, randomUUID: webcrypto.randomUUID, getRandomValues: webcrypto.getRandomValues, webcrypto };
native.lacks(module.exports, "crypto", `createCipheriv createDecipheriv createSign createVerify createPublicKey createPrivateKey getHashes
  generateKeyPair generateKeyPairSync pbkdf2 pbkdf2Sync scrypt scryptSync randomInt randomFill sign verify timingSafeEqual`);
