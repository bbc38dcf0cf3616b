const native = require("./native");
const timers = require("./timers");

/** @typedef {{ signal?: AbortSignal, ref?: boolean }} Options */

/**
 * @param {(callback: () => void) => import("./timers.js").Timer} start
 * @param {unknown} value
 * @param {Options} options
 */
function wait(start, value, options) {
  return new Promise((resolve, reject) => {
    const { signal, ref = true } = native.expect("options", "object", options);
    const { onAbort, throwIfAborted } = require("./aborts.js");
    native.expect("options.ref", "boolean", ref);
    throwIfAborted(signal);
    const timer = start(() => {
      unwatch();
      resolve(value);
    });
    const unwatch = onAbort(signal, (error) => {
      timer.close();
      reject(error);
    });
    if (!ref) timer.unref();
  });
}

module.exports = {
  /** @param {number} [delay] @param {unknown} [value] @param {Options} options */
  setTimeout: (delay, value, options = {}) => wait((callback) => timers.setTimeout(callback, delay), value, options),
  /** @param {unknown} [value] @param {Options} options */
  setImmediate: (value, options = {}) => wait(timers.setImmediate, value, options),
};
native.lacks(module.exports, "timers/promises", "setInterval");
