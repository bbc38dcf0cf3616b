// The language never promises that anything is collected, so these two may keep everything.

const { tag } = require("./support.js");

/** @template T @param {T} target */
function checkTarget(target) {
  if (Object(target) !== target && (typeof target !== "symbol" || Symbol.keyFor(target) !== undefined)) throw new TypeError(`Invalid target: ${String(target)}`);
  return target;
}

class WeakRef {
  #target;

  /** @param {object} target */
  constructor(target) {
    this.#target = checkTarget(target);
  }

  deref() {
    return this.#target;
  }
}

class FinalizationRegistry {
  #tokens = new Set();

  /** @param {unknown} cleanup */
  constructor(cleanup) {
    if (typeof cleanup !== "function") throw new TypeError("FinalizationRegistry: cleanup must be callable");
  }

  /** @param {object} target @param {unknown} held @param {object} [token] */
  register(target, held, token) {
    if (checkTarget(target) === held) throw new TypeError("FinalizationRegistry.prototype.register: target and holdings must not be same");
    if (token !== undefined) this.#tokens.add(checkTarget(token));
  }

  /** @param {object} token */
  unregister(token) {
    return this.#tokens.delete(checkTarget(token));
  }
}

tag(WeakRef, FinalizationRegistry);

module.exports = { WeakRef, FinalizationRegistry };
