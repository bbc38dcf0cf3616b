const native = require("./native");
const { hide } = require("./support.js");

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
      return new (errorClasses[value.name] ?? Error)(value.message);
  }
  const shown = typeof value === "object" ? `#<${value.constructor?.name}>` : String(value);
  throw new (require("./web.js").DOMException)(`${shown} could not be cloned.`, "DataCloneError");
}

/** @param {unknown} original */
function structuredClone(original) {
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
  return copy(original);
}

module.exports = { structuredClone };
