const timers = require("./timers");
const { coded } = require("./support.js");

/** @typedef {{ signal?: InstanceType<typeof import("./web.js").AbortSignal>, ref?: boolean }} Options */

/**
 * @param {(callback: () => void) => import("./timers.js").Timer} start
 * @param {unknown} value
 * @param {Options} options
 */
function wait(start, value, { signal, ref = true }) {
  return new Promise((resolve, reject) => {
    const timer = start(() => resolve(value));
    const abort = () => {
      timer.close();
      const error = new Error("The operation was aborted", { cause: signal?.reason });
      reject(Object.assign(coded(error, "ABORT_ERR"), { name: "AbortError" }));
    };
    if (!ref) timer.unref();
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort, { once: true });
  });
}

module.exports = {
  /** @param {number} [delay] @param {unknown} [value] @param {Options} options */
  setTimeout: (delay, value, options = {}) => wait((callback) => timers.setTimeout(callback, delay), value, options),
  /** @param {unknown} [value] @param {Options} options */
  setImmediate: (value, options = {}) => wait(timers.setImmediate, value, options),
};
