const native = require("./native");
const { onAbort, throwIfAborted } = require("./aborts.js");

/**
 * Resolves to the arguments of the next event of that name.
 * @param {any} source an emitter or an EventTarget
 * @param {string | symbol} name
 * @param {{ signal?: AbortSignal }} options
 */
function once(source, name, options = {}) {
  return new Promise((resolve, reject) => {
    throwIfAborted(native.expect("options", "object", options).signal);
    const [on, off] = source?.on ? ["on", "removeListener"] : ["addEventListener", "removeEventListener"];
    if (!source?.[on]) native.wrongType("emitter", "an instance of EventEmitter", source);
    /** @param {(args: any[]) => void} settle @returns {(...args: any[]) => void} */
    const ending = (settle) => (...args) => {
      source[off](name, succeed);
      source[off]("error", fail);
      unwatch();
      settle(args);
    };
    const [succeed, fail] = [ending(resolve), ending(([error]) => reject(error))];
    const unwatch = onAbort(options.signal, fail);
    source[on](name, succeed);
    if (name !== "error" && on === "on") source.on("error", fail);
  });
}

module.exports = { once };
