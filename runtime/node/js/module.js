const native = require("./native");
const path = require("./path");

/** @param {any} from */
function createRequire(from) {
  const file = from?.href || /^file:/.test(from) ? require("./url.js").fileURLToPath(from) : from;
  if (typeof file !== "string" || !path.isAbsolute(file)) native.wrongValue("filename", "must be a file URL object, file URL string, or absolute path string", from);
  return native.createRequire(file);
}

module.exports = { createRequire, isBuiltin: (/** @type {unknown} */ name) => typeof name === "string" && native.isNodeModule(name) };
