const native = require("./native");

/** @type {(message: string, name: string) => Error} */
const failure = (message, name) => new (require("./web.js").DOMException)(message, name);

/** @template {ArrayBufferView} T @param {T} view */
function getRandomValues(view) {
  if (!ArrayBuffer.isView(view) || !/Int|Uint/.test(Object(view)[Symbol.toStringTag])) {
    throw failure("The data argument must be an integer-type TypedArray", "TypeMismatchError");
  }
  if (view.byteLength > 65536) throw failure("The requested length exceeds 65,536 bytes", "QuotaExceededError");
  native.fillRandom(view);
  return view;
}

/** There is no cache of entropy for the one option to turn off. @param {object} options */
function randomUUID(options = {}) {
  native.expect("options", "object", options);
  const bytes = getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return native.decode(bytes, "hex").replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

module.exports = { crypto: { getRandomValues, randomUUID, [Symbol.toStringTag]: "Crypto" } };
