// The kinds of argument that the functions of node:fs share.

const native = require("./native");

/** @typedef {string | Uint8Array | { href: string }} Path */
/** @typedef {Record<string, any>} Options */

/** @param {any} file @returns {string} */
function nameOf(file, role = "path") {
  let name = file;
  if (file instanceof Uint8Array) {
    if (!native.isUTF8(file)) native.refuse(`a ${role} that is not UTF-8`);
    name = native.decode(file, "utf8");
  } else if (typeof file !== "string") {
    if (!file?.href || !file.protocol) native.wrongType(role, "of type string or an instance of Buffer or URL", file);
    name = require("./url.js").fileURLToPath(file.href);
  }
  if (name.includes("\0")) native.wrongValue(role, "must be a string, Uint8Array, or URL without null bytes", name);
  return name;
}

/** @param {unknown} fd */
const descriptorOf = (fd) => native.integer("fd", fd, 0, 2 ** 31 - 1);

/** Takes an object, or the encoding alone. @param {any} given @returns {Options} */
function optionsOf(given) {
  if (typeof given === "string") given = { encoding: given };
  else if (given === undefined || given === null || typeof given === "function") return {};
  else if (typeof given !== "object") native.wrongType("options", "one of type string or object", given);
  const { encoding } = given;
  if (encoding && encoding !== "buffer" && !native.isEncoding(encoding)) native.wrongValue("encoding", "is invalid encoding", encoding);
  return given;
}

/** Returns options whose switches have been checked. @param {any} given @param {string} names @returns {Options} */
function switchesOf(given = {}, names) {
  native.expect("options", "object", given);
  for (const name of names.split(" ")) if (given[name] !== undefined) native.expect(`options.${name}`, "boolean", given[name]);
  return given;
}

/** @param {any} mode @param {number} [usual] */
function modeOf(mode, usual) {
  if (typeof mode !== "string") return native.integer("mode", mode ?? usual, 0, 2 ** 32 - 1);
  if (!/^[0-7]+$/.test(mode)) native.wrongValue("mode", "must be a 32-bit unsigned integer or an octal string", mode);
  return parseInt(mode, 8);
}

/** Takes the mode of access or of copyFile. @param {any} mode */
function bitsOf(mode) {
  if (native.expect("mode", "number", mode ?? 0) < 0 || !((mode ?? 0) < 8)) native.outOfRange("mode", ">= 0 && <= 7", mode);
  return mode | 0;
}

const flagNames = "r rs sr r+ rs+ sr+ w wx xw w+ wx+ xw+ a ax xa as sa a+ ax+ xa+ as+ sa+".split(" ");

/** @param {any} flags */
function flagsOf(flags) {
  if (typeof flags === "number") return native.integer("flags", flags, -(2 ** 31), 2 ** 31 - 1);
  if (!flagNames.includes(flags)) native.wrongValue("flags", "is invalid", flags);
  const { O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_APPEND, O_SYNC } = native.files.flags;
  /** @type {Record<string, number>} */
  const letters = { w: O_WRONLY | O_CREAT | O_TRUNC, a: O_WRONLY | O_CREAT | O_APPEND, x: O_EXCL, s: O_SYNC };
  const bits = letters.w * flags.includes("w") | letters.a * flags.includes("a") | letters.x * flags.includes("x") | letters.s * flags.includes("s");
  return flags.endsWith("+") ? (bits & ~O_WRONLY) | O_RDWR : bits;
}

/** Gives a name that a function returns the encoding that was asked for. @param {string} name @param {Options} options */
function encodeName(name, { encoding }) {
  return !encoding || encoding === "utf8" ? name : require("./buffer-support.js").inEncoding(native.encode(name, "utf8"), encoding);
}

/** @param {Path} file @param {unknown} [flags] @param {unknown} [mode] */
const open = (file, flags, mode) => native.files.open(nameOf(file), flagsOf(flags ?? "r"), modeOf(mode, 0o666));

/** @param {unknown} data @param {string | null} [encoding] @returns {ArrayBufferView | ArrayBuffer} */
function contentOf(data, encoding, role = "data") {
  if (typeof data === "string") return native.encode(data, encoding || "utf8");
  return ArrayBuffer.isView(data) ? data : native.wrongType(role, "of type string or an instance of Buffer, TypedArray, or DataView", data);
}

/** @param {number} fd @param {ArrayBufferView | ArrayBuffer} bytes @param {unknown} [position] */
function put(fd, bytes, position) {
  if (fd === 1 || fd === 2) native.write(fd, bytes);
  else native.files.write(fd, bytes, Number.isInteger(position) ? Number(position) : -1);
  return bytes.byteLength;
}

module.exports = { open, contentOf, put, nameOf, descriptorOf, optionsOf, switchesOf, modeOf, bitsOf, flagsOf, encodeName };
