const native = require("./native");
const { coded, hide, needs } = require("./support.js");

/** @type {Record<string, ErrorConstructor>} */
const errorClasses = { EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError };

/**
 * Copies a value, apart from the values inside it.
 * @param {any} value
 * @param {string} kind
 * @param {(value: unknown) => any} copy
 */
function shell(value, kind, copy) {
  switch (kind) {
    case "Object":
      if (value[Symbol.toStringTag] === "WeakRef") break;
      return {};
    case "Array":
      return new Array(value.length);
    case "Map":
      return new Map();
    case "Set":
      return new Set();
    case "Date":
      return new Date(value.getTime());
    case "RegExp":
      return new RegExp(value.source, value.flags);
    case "Boxed":
      return Object(copy(value.valueOf()));
    case "ArrayBuffer":
      return value.slice(0);
    case "View":
      return new (Reflect.get(globalThis, value[Symbol.toStringTag]))(copy(value.buffer), value.byteOffset, value.length ?? value.byteLength);
    case "Error":
      return Object.assign(new (errorClasses[value.name] ?? Error)(value.message), { stack: native.stackOf(value) });
  }
  const shown = typeof value === "object" ? `#<${value.constructor?.name}>` : String(value);
  throw cloneError(`${shown} could not be cloned.`);
}

/** @param {string} message */
const cloneError = (message) => new (require("./web.js").DOMException)(message, "DataCloneError");

/** @param {unknown} original @param {{ transfer?: Iterable<ArrayBuffer> }} [options] */
function structuredClone(original, options) {
  needs(arguments, 1);
  const transfer = [...(native.expect("options", "object", options ?? {}).transfer ?? [])];
  if (transfer.some((item) => !(item instanceof ArrayBuffer))) throw coded(new TypeError("Found invalid object in transferList"), "ERR_INVALID_TRANSFER_OBJECT");
  if (new Set(transfer).size < transfer.length) throw cloneError("Transfer list contains duplicate ArrayBuffer");
  const copies = new Map();
  /** @param {any} value */
  function copy(value) {
    const kind = native.kind(value);
    if (kind === "primitive" && typeof value !== "symbol") return value;
    if (copies.has(value)) return copies.get(value);
    const result = shell(value, kind, copy);
    copies.set(value, result);
    if (kind === "Map") for (const [key, item] of value) result.set(copy(key), copy(item));
    if (kind === "Set") for (const item of value) result.add(copy(item));
    if (kind === "Error" && "cause" in value) hide(result, "cause", copy(value.cause));
    if (kind === "Object" || kind === "Array") {
      for (const key of Object.keys(value)) {
        Object.defineProperty(result, key, { value: copy(value[key]), writable: true, enumerable: true, configurable: true });
      }
    }
    return result;
  }
  const clone = copy(original);
  for (const buffer of transfer) native.detach(buffer);
  return clone;
}

module.exports = { structuredClone };
