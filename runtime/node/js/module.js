const native = require("./native");
const path = require("./path");
const { coded } = require("./support.js");

/** The result finds built-in modules and JSON files: all other code is bundled before the script runs. @param {any} from */
function createRequire(from) {
  const file = from?.href || /^file:/.test(from) ? require("./url.js").fileURLToPath(from) : from;
  if (typeof file !== "string" || !path.isAbsolute(file)) native.wrongValue("filename", "must be a file URL object, file URL string, or absolute path string", from);
  const loaded = new Map();
  /** @param {string} specifier */
  function load(specifier) {
    if (native.expect("id", "string", specifier).startsWith("node:") || native.isNodeModule(specifier)) return native.require(specifier);
    // The code is Node's, for the packages that try a module and do without it.
    const missing = (advice = "") => coded(new Error(`Cannot find module '${specifier}'${advice}`), "MODULE_NOT_FOUND");
    if (!specifier.endsWith(".json") || !(specifier.startsWith(".") || path.isAbsolute(specifier))) {
      throw missing(": on the built-in engine, createRequire loads only Node's modules and JSON files; run the script with --engine node");
    }
    const name = path.resolve(path.dirname(`${file}_`), specifier); // a folder ends in a separator
    if (!native.files.exists(name)) throw missing();
    if (!loaded.has(name)) loaded.set(name, JSON.parse(require("./fs.js").readFileSync(name, "utf8").replace(/^\ufeff/, "")));
    return loaded.get(name);
  }
  native.lacks(load, "require", "resolve");
  return load;
}

module.exports = { createRequire, isBuiltin: (/** @type {unknown} */ name) => typeof name === "string" && native.isNodeModule(name) };
