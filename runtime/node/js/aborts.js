// The option signal, as Node's own functions treat it.

const native = require("./native");
const { coded } = require("./support.js");

/** @param {AbortSignal} [signal] */
function abortError(signal) {
  const error = new Error("The operation was aborted", signal && { cause: signal.reason });
  return Object.assign(coded(error, "ABORT_ERR"), { name: "AbortError" });
}

/** @param {any} signal @returns {AbortSignal | undefined} */
function checkSignal(signal) {
  if (signal !== undefined && typeof signal?.aborted !== "boolean") native.wrongType("options.signal", "an instance of AbortSignal", signal);
  return signal;
}

/** @param {AbortSignal | undefined} signal */
function throwIfAborted(signal) {
  if (checkSignal(signal)?.aborted) throw abortError(signal);
}

/**
 * Calls back when a signal is aborted, or in a tick if it is already. The result ends the watch.
 * @param {AbortSignal | undefined} signal
 * @param {(error: Error) => void} callback
 */
function onAbort(signal, callback) {
  const listener = () => callback(abortError(signal));
  if (checkSignal(signal)?.aborted) native.nextTick(listener);
  signal?.addEventListener("abort", listener, { once: true });
  return () => signal?.removeEventListener("abort", listener);
}

module.exports = { abortError, checkSignal, throwIfAborted, onAbort };
