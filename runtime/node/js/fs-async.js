// The callback and promise forms of node:fs.

const native = require("./native");
const { setImmediate } = require("./timers");
const { optionsOf } = require("./fs-arguments.js");

/** @typedef {(error: unknown, result?: unknown) => void} Callback */

/** The place of the options, in the operations that take a signal. @type {Record<string, number | undefined>} */
const abortable = { readFile: 1, writeFile: 2, appendFile: 2 };

/** @param {AbortSignal | undefined} signal */
const throwIfAborted = (signal) => signal !== undefined && require("./aborts.js").throwIfAborted(signal);

/** Whether an error is the caller's mistake, which Node throws at once, and not the file system's answer. @param {any} error */
const isMistake = (error) => /^ERR_(?:INVALID|OUT_OF_RANGE|FEATURE|FS_INVALID)/.test(error?.code);

/**
 * Runs an operation, and reports in a later turn.
 * @param {string} name
 * @param {Function} operation
 * @param {any[]} args
 * @param {Callback} callback
 */
function start(name, operation, args, callback) {
  if (name === "cp") {
    const report = (/** @type {unknown} */ error = null) => void setImmediate(() => callback(error));
    require("./fs-copy.js").copyLater(args[0], args[1], args[2]).then(report, report);
    return;
  }
  if (name.endsWith("stat")) args = [args[0], { bigint: args[1]?.bigint }]; // throwIfNoEntry belongs to the synchronous forms
  const signal = abortable[name] ? optionsOf(args[abortable[name]]).signal : undefined;
  const run = () => {
    try {
      throwIfAborted(signal);
      const result = operation(...args);
      setImmediate(() => (result === undefined ? callback(null) : callback(null, result)));
    } catch (error) {
      if (isMistake(error) && !signal) throw error;
      setImmediate(() => callback(error));
    }
  };
  // Running now gives an error the caller's stack. But the caller's next step may be to abort.
  if (signal) setImmediate(run);
  else run();
}

/** @param {string} name @param {Function} operation @param {unknown[]} args */
function withCallback(name, operation, args) {
  const callback = native.expect("cb", "function", args.pop());
  start(name, operation, args, callback);
}

/**
 * Writes the chunks of an iterable or a stream.
 * @param {any} file
 * @param {AsyncIterable<unknown> | Iterable<unknown>} chunks
 * @param {Record<string, any>} options
 */
async function writeChunks(file, chunks, { flag, mode, encoding, flush, signal }) {
  const fs = require("./fs.js");
  throwIfAborted(signal);
  const fd = fs.openSync(file, flag, mode);
  try {
    for await (const chunk of chunks) {
      throwIfAborted(signal);
      fs.writeSync(fd, ArrayBuffer.isView(chunk) ? chunk : require("./buffer.js").Buffer.from(chunk, encoding));
    }
    if (flush) fs.fsyncSync(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** @param {Record<string, Function>} operations @param {object} constants */
function promisesOf(operations, constants) {
  /** @type {Record<string, any>} */
  const promises = { constants };
  for (const [name, operation] of Object.entries(operations)) {
    promises[name] = (/** @type {unknown[]} */ ...args) =>
      new Promise((resolve, reject) => start(name, operation, args, (error, result) => (error ? reject(error) : resolve(result))));
  }
  for (const [name, flag] of [["writeFile", "w"], ["appendFile", "a"]]) {
    const whole = promises[name];
    promises[name] = async (/** @type {unknown} */ file, /** @type {any} */ data, /** @type {unknown} */ given) => {
      if (typeof data !== "object" || ArrayBuffer.isView(data) || !(data?.[Symbol.asyncIterator] ?? data?.[Symbol.iterator])) return whole(file, data, given);
      return writeChunks(file, data, { ...optionsOf(given), flag: optionsOf(given).flag || flag });
    };
  }
  native.lacks(promises, "fs.promises", "open opendir watch chown lchown lutimes statfs");
  return promises;
}

module.exports = { withCallback, promisesOf };
