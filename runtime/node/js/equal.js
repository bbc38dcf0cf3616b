const native = require("./native");

/** @param {object} object */
const ownKeys = (object) => Reflect.ownKeys(object).filter((key) => Object.prototype.propertyIsEnumerable.call(object, key));

/**
 * Compares two values in depth. Unless strict, it ignores prototypes and compares primitives with ==.
 * @param {any} a
 * @param {any} b
 * @param {boolean} strict
 * @param {[unknown, unknown][]} assumed the pairs being compared further out
 * @returns {boolean}
 */
function deepEqual(a, b, strict, assumed = []) {
  const kind = native.kind(a);
  if (Object.is(a, b)) return true;
  if (kind !== native.kind(b) || kind === "other" || kind === "Promise") return false;
  if (kind === "primitive") return !strict && a == b;
  if (strict && Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  if (assumed.some(([x, y]) => x === a && y === b)) return true;
  /** @type {(x: unknown, y: unknown) => boolean} */
  const same = (x, y) => deepEqual(x, y, strict, assumed);
  assumed.push([a, b]);
  const keys = ownKeys(a);
  const equal =
    sameSlots(a, b, kind, same) &&
    keys.length === ownKeys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && same(a[key], b[key]));
  assumed.pop();
  return equal;
}

/** @param {any} a @param {any} b @param {string} kind @param {(x: unknown, y: unknown) => boolean} same */
function sameSlots(a, b, kind, same) {
  switch (kind) {
    case "Array":
      return a.length === b.length;
    case "Date":
    case "Boxed":
      return Object.is(a.valueOf(), b.valueOf());
    case "RegExp":
    case "Error":
      return String(a) === String(b);
    case "View":
    case "ArrayBuffer":
      return native.decode(a, "hex") === native.decode(b, "hex");
    case "Map":
    case "Set": {
      const unmatched = [...b];
      return a.size === b.size && [...a].every((item) => {
        const at = unmatched.findIndex((other) => same(item, other));
        return at >= 0 && unmatched.splice(at, 1);
      });
    }
  }
  return true;
}

module.exports = { deepEqual };
