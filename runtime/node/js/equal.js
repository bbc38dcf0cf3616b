const native = require("./native");

const { propertyIsEnumerable, toString } = Object.prototype;

/** @type {(object: object, strict: boolean) => (string | symbol)[]} */
const keysOf = (object, strict) => (strict ? Reflect.ownKeys(object).filter((key) => propertyIsEnumerable.call(object, key)) : Object.keys(object));

/** A proxy counts as what it stands for. @param {unknown} value */
function kindOf(value) {
  if (typeof value === "function") return "function";
  const kind = native.kind(value);
  return kind !== "Proxy" ? kind : Array.isArray(value) ? "Array" : "Object";
}

/**
 * Compares two values in depth. Unless strict, it ignores prototypes and symbols, and compares primitives with ==.
 * @param {any} a
 * @param {any} b
 * @param {boolean} strict
 * @param {[unknown, unknown][]} assumed the pairs being compared further out
 * @returns {boolean}
 */
function deepEqual(a, b, strict, assumed = []) {
  const kind = kindOf(a);
  if (Object.is(a, b)) return true;
  if (kind !== kindOf(b) || kind === "function") return false;
  if (kind === "primitive") return !strict && a == b;
  if (toString.call(a) !== toString.call(b) || (strict && Object.getPrototypeOf(a) !== Object.getPrototypeOf(b))) return false;
  if (assumed.some(([x, y]) => x === a && y === b)) return true;
  /** @type {(x: unknown, y: unknown) => boolean} */
  const same = (x, y) => deepEqual(x, y, strict, assumed);
  assumed.push([a, b]);
  const keys = keysOf(a, strict);
  const equal =
    sameSlots(a, b, kind, same) &&
    keys.length === keysOf(b, strict).length &&
    keys.every((key) => propertyIsEnumerable.call(b, key) && same(a[key], b[key]));
  assumed.pop();
  return equal;
}

/** @param {any} a @param {any} b @param {string} kind @param {(x: unknown, y: unknown) => boolean} same */
function sameSlots(a, b, kind, same) {
  switch (kind) {
    case "Array":
      return a.length === b.length;
    case "Date":
      return a.getTime() === b.getTime();
    case "Boxed":
      return Object.is(a.valueOf(), b.valueOf());
    case "RegExp":
      return String(a) === String(b) && a.lastIndex === b.lastIndex;
    case "Error":
      return ["name", "message", "cause", "errors"].every((key) => same(a[key], b[key]));
    case "View":
    case "ArrayBuffer":
      // The items of a typed array are its keys.
      return "length" in a || native.compare(a, b) === 0;
    case "Map":
    case "Set": {
      // Most items are in the other as they are, and need no search.
      /** @type {(other: any) => (item: any) => boolean} */
      const missingFrom = (other) => (item) => (kind === "Set" ? !other.has(item) : !other.has(item[0]) || !same(item[1], other.get(item[0])));
      const unmatched = [...b].filter(missingFrom(a));
      return a.size === b.size && [...a].filter(missingFrom(b)).every((item) => {
        const at = unmatched.findIndex((other) => same(item, other));
        return at >= 0 && unmatched.splice(at, 1);
      });
    }
  }
  return !["URL", "URLSearchParams"].includes(a[Symbol.toStringTag]) || String(a) === String(b);
}

module.exports = { deepEqual };
