const native = require("./native");
const path = require("./path");
const { URL, URLSearchParams, domainToASCII, domainToUnicode } = require("./whatwg-url");
const { coded, hide } = require("./support.js");

const parts = "href origin protocol username password host hostname port pathname search searchParams hash".split(" ");

for (const [name, Class] of Object.entries({ URL, URLSearchParams })) {
  hide(Class, "name", name);
  hide(Class.prototype, Symbol.toStringTag, name);
}

hide(URL, "canParse", (/** @type {[string, string?]} */ ...args) => {
  try {
    return Boolean(new URL(...args));
  } catch {
    return false;
  }
});

/** @this {InstanceType<typeof URL>} @param {number} _depth @param {object} options */
function showURL(_depth, options) {
  return `URL ${native.inspect(Object.fromEntries(parts.map((part) => [part, this[part]])), options)}`;
}

/** @this {InstanceType<typeof URLSearchParams>} @param {number} _depth @param {object} options */
function showParameters(_depth, options) {
  const pairs = [...this].map((pair) => pair.map((text) => native.inspect(text, options)).join(" => "));
  return `URLSearchParams {${pairs.length > 0 ? ` ${pairs.join(", ")} ` : ""}}`;
}

hide(URL.prototype, native.inspect.custom, showURL);
hide(URLSearchParams.prototype, native.inspect.custom, showParameters);

/** @param {string | InstanceType<typeof URL>} address @returns {string} */
function fileURLToPath(address) {
  const url = new URL(String(address));
  if (url.protocol !== "file:") throw coded(new TypeError("The URL must be of scheme file"), "ERR_INVALID_URL_SCHEME");
  const name = decodeURIComponent(url.pathname);
  return native.system === "windows" ? name.slice(1).replaceAll("/", "\\") : name;
}

/** @param {string} file */
const pathToFileURL = (file) => new URL(native.fileURL(path.join(path.resolve(file), file.endsWith(path.sep) ? path.sep : "")));

module.exports = { URL, URLSearchParams, domainToASCII, domainToUnicode, fileURLToPath, pathToFileURL };
