const native = require("./native");
const { hide, lazy } = require("./support.js");

const customPromise = Symbol.for("nodejs.util.promisify.custom");

/** @param {Function & { [customPromise]?: Function }} original */
function promisify(original) {
  if (original === require("./timers").setTimeout) return require("./timers-promises.js").setTimeout;
  /** @this {unknown} @param {unknown[]} args */
  function promising(...args) {
    return new Promise((resolve, reject) => {
      original.call(this, ...args, (/** @type {unknown} */ error, /** @type {unknown} */ value) => (error ? reject(error) : resolve(value)));
    });
  }
  return original[customPromise] ?? promising;
}
promisify.custom = customPromise;

/** @param {string} kind */
const is = (kind) => (/** @type {unknown} */ value) => native.kind(value) === kind;

const util = {
  format: native.format,
  inspect: native.inspect,
  promisify,
  /** @param {Function} child @param {Function} parent */
  inherits(child, parent) {
    hide(child, "super_", parent);
    Object.setPrototypeOf(child.prototype, parent.prototype);
  },
  /** Returns the function as it is: the host prints no deprecation warnings. @param {Function} f */
  deprecate: (f) => f,
  /** @param {unknown} a @param {unknown} b */
  isDeepStrictEqual: (a, b) => require("./equal.js").deepEqual(a, b, true),
  types: {
    isDate: is("Date"),
    isRegExp: is("RegExp"),
    isMap: is("Map"),
    isSet: is("Set"),
    isPromise: is("Promise"),
    isNativeError: is("Error"),
    isArrayBuffer: is("ArrayBuffer"),
    isBoxedPrimitive: is("Boxed"),
    /** @param {unknown} value */
    isTypedArray: (value) => ArrayBuffer.isView(value) && !(value instanceof DataView),
  },
};
lazy(util, "TextEncoder", () => require("./encoding.js").TextEncoder);
lazy(util, "TextDecoder", () => require("./encoding.js").TextDecoder);

module.exports = util;
