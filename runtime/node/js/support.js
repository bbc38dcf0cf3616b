// Small things that several modules need.

/**
 * Gives an error one of Node's codes.
 * @param {Error} error
 * @param {string} code
 */
function coded(error, code) {
  return Object.assign(error, { code });
}

/**
 * Defines a property that is not enumerable.
 * @param {object} object
 * @param {PropertyKey} key
 * @param {unknown} value
 */
function hide(object, key, value) {
  Object.defineProperty(object, key, { value, writable: true, configurable: true });
}

/**
 * Makes the error of a file operation that Node itself turns down.
 * @param {string} message
 * @param {string} code
 */
function systemError(message, code) {
  const error = coded(new Error(message), code);
  hide(error, "name", "SystemError");
  return error;
}

/**
 * Defines a property whose value is made at the first read.
 * @param {object} object
 * @param {string} key
 * @param {() => unknown} build
 */
function lazy(object, key, build) {
  /** @param {unknown} value */
  const set = (value) => {
    Object.defineProperty(object, key, { value, writable: true });
    return value;
  };
  Object.defineProperty(object, key, { get: () => set(build()), set, enumerable: true, configurable: true });
}

/**
 * Gives the instances of classes their class's name as Symbol.toStringTag.
 * @param {Function[]} classes
 */
function tag(...classes) {
  for (const { prototype, name } of classes) hide(prototype, Symbol.toStringTag, name);
}

/**
 * Throws unless a call has enough arguments.
 * @param {ArrayLike<unknown>} args
 * @param {number} count
 */
function needs(args, count) {
  if (args.length < count) throw coded(new TypeError(`${count} argument${count > 1 ? "s" : ""} must be specified`), "ERR_MISSING_ARGS");
}

/** @param {ArrayBufferView | ArrayBufferLike} data */
function bytesOf(data) {
  return ArrayBuffer.isView(data) ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array(data);
}

module.exports = { coded, systemError, hide, lazy, tag, needs, bytesOf };
