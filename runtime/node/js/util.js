const native = require("./native");
const { hide, lazy } = require("./support.js");

const customPromise = Symbol.for("nodejs.util.promisify.custom");

/** @param {Function & { [customPromise]?: Function }} original */
function promisify(original) {
  native.expect("original", "function", original);
  for (const name of ["setTimeout", "setImmediate"]) {
    if (original === Reflect.get(require("./timers"), name)) return Reflect.get(require("./timers-promises.js"), name);
  }
  if (original[customPromise]) return native.expect("util.promisify.custom", "function", original[customPromise]);
  /** @this {unknown} @param {unknown[]} args */
  function promising(...args) {
    return new Promise((resolve, reject) => {
      original.call(this, ...args, (/** @type {unknown} */ error, /** @type {unknown} */ value) => (error ? reject(error) : resolve(value)));
    });
  }
  hide(promising, customPromise, promising);
  return Object.defineProperties(promising, Object.getOwnPropertyDescriptors(original));
}
promisify.custom = customPromise;

/** The codes of deprecations that have been reported. */
const reported = new Set();

/** @param {Function} f @param {string} message @param {string} [code] */
function deprecate(f, message, code) {
  if (code !== undefined) native.expect("code", "string", code);
  const key = code ?? Symbol();
  /** @this {unknown} @param {unknown[]} args */
  function deprecated(...args) {
    if (!reported.has(key)) require("./process.js").emitWarning(message, "DeprecationWarning", code);
    reported.add(key);
    return new.target ? Reflect.construct(f, args, new.target) : f.apply(this, args);
  }
  if (f.prototype) deprecated.prototype = f.prototype;
  return Object.setPrototypeOf(deprecated, f);
}

/** @param {string} kind */
const is = (kind) => (/** @type {unknown} */ value) => native.kind(value) === kind;

const util = {
  format: native.format,
  inspect: native.inspect,
  promisify,
  deprecate,
  /** @param {Function} child @param {Function} parent */
  inherits(child, parent) {
    if (child === undefined || child === null) native.wrongType("ctor", "of type function", child);
    if (parent?.prototype === undefined) native.wrongType("superCtor.prototype", "of type object", undefined);
    hide(child, "super_", parent);
    Object.setPrototypeOf(child.prototype, parent.prototype);
  },
  /** @param {unknown} a @param {unknown} b */
  isDeepStrictEqual: (a, b) => require("./equal.js").deepEqual(a, b, true),
  /** @param {Record<string, unknown>} [config] */
  parseArgs: (config) => require("./parse-args.js").parseArgs(config),
  types: {
    isDate: is("Date"),
    isRegExp: is("RegExp"),
    isMap: is("Map"),
    isSet: is("Set"),
    isPromise: is("Promise"),
    isProxy: is("Proxy"),
    isNativeError: is("Error"),
    isAsyncFunction: is("AsyncFunction"),
    isGeneratorFunction: is("GeneratorFunction"),
    isArrayBuffer: is("ArrayBuffer"),
    isAnyArrayBuffer: is("ArrayBuffer"),
    isArrayBufferView: is("View"),
    isBoxedPrimitive: is("Boxed"),
    /** @param {unknown} value */
    isTypedArray: (value) => ArrayBuffer.isView(value) && !(value instanceof DataView),
    /** @param {unknown} value */
    isUint8Array: (value) => ArrayBuffer.isView(value) && value instanceof Uint8Array,
  },
};
lazy(util, "TextEncoder", () => require("./encoding.js").TextEncoder);
lazy(util, "TextDecoder", () => require("./encoding.js").TextDecoder);
// Packages test for debuglog and styleText before they use them, so those stay undefined.
native.lacks(util, "util", "callbackify formatWithOptions getSystemErrorName stripVTControlCharacters");

module.exports = util;
