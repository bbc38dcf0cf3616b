// fs.cp. The walk is a generator that yields what the filter returns, so that one text serves cpSync and cp.

const native = require("./native");
const path = require("./path");
const { nameOf, switchesOf, bitsOf } = require("./fs-arguments.js");
const { statsOf, statIfAny } = require("./fs-entries.js");
const { coded, systemError } = require("./support.js");

const { files } = native;

/** @typedef {import("./fs-arguments.js").Options} Options */

/** @type {(code: string, message: string) => never} */
const fail = (code, message) => {
  throw systemError(message, `ERR_FS_${code}`);
};

/** @type {(inner: string, outer: string) => boolean} */
const isWithin = (inner, outer) => path.join(path.resolve(inner), path.sep).startsWith(path.join(path.resolve(outer), path.sep));

/** @type {(a: import("node:fs").Stats, b: import("node:fs").Stats | undefined) => boolean} */
const isSame = (a, b) => Boolean(a.ino) && a.ino === b?.ino && a.dev === b.dev;

/** @param {string} from @param {string} to @param {Options} options */
function copyLink(from, to, { verbatimSymlinks }) {
  /** @param {string} link */
  const targetOf = (link) => path.resolve(path.dirname(link), files.readlink(link));
  const existing = statIfAny(to, false);
  if (existing?.isSymbolicLink()) {
    if (isWithin(targetOf(to), targetOf(from))) fail("CP_EINVAL", `Cannot copy ${targetOf(from)} to a subdirectory of self ${targetOf(to)}`);
    if (statIfAny(to, true)?.isDirectory() && isWithin(targetOf(from), targetOf(to))) {
      fail("CP_SYMLINK_TO_SUBDIRECTORY", `Cannot overwrite ${targetOf(to)} with ${targetOf(from)}`);
    }
    files.unlink(to);
  }
  files.symlink(verbatimSymlinks ? files.readlink(from) : targetOf(from), to);
}

/** @param {string} from @param {string} to @param {Options} options @returns {Generator<unknown, void, unknown>} */
function* copy(from, to, options, outermost = false) {
  const { filter, dereference = false, force = true } = options;
  if (filter && !(yield filter(from, to))) return;
  const source = statsOf(files.stat(from, dereference));
  const target = statIfAny(to, dereference);
  if (isSame(source, target)) fail("CP_EINVAL", `src and dest cannot be the same ${to}`);
  if (target && source.isDirectory() && !target.isDirectory()) fail("CP_DIR_TO_NON_DIR", `Cannot overwrite non-directory ${to} with directory ${from}`);
  if (target?.isDirectory() && !source.isDirectory()) fail("CP_NON_DIR_TO_DIR", `Cannot overwrite directory ${to} with non-directory ${from}`);
  if (outermost) {
    for (let at = path.resolve(to); source.isDirectory() && at !== path.dirname(at); at = path.dirname(at)) {
      if (isSame(source, statIfAny(path.dirname(at), true))) fail("CP_EINVAL", `Cannot copy ${from} to a subdirectory of self ${to}`);
    }
    if (!files.exists(path.dirname(to))) require("./fs.js").mkdirSync(path.dirname(to), { recursive: true });
  }

  if (source.isDirectory()) {
    if (!options.recursive) fail("EISDIR", `Recursive option is needed to copy the directory ${from}`);
    if (!target) files.mkdir(to, 0o700, to); // nobody else may look in before it has its mode
    for (const { name } of files.list(from)) yield* copy(path.join(from, name), path.join(to, name), options);
    if (!target) files.chmod(to, source.mode);
  } else if (source.isSymbolicLink()) {
    copyLink(from, to, options);
  } else if (source.isSocket() || source.isFIFO()) {
    fail(source.isFIFO() ? "CP_FIFO_PIPE" : "CP_SOCKET", `Cannot copy a ${source.isFIFO() ? "FIFO pipe" : "socket file"}: ${from}`);
  } else if (!target || force) {
    if (target) files.unlink(to);
    require("./fs.js").copyFileSync(from, to, options.mode);
    if (options.preserveTimestamps) files.utimes(to, source.atime.getTime() / 1000, source.mtime.getTime() / 1000);
  } else if (options.errorOnExist) {
    fail("CP_EEXIST", `Target already exists: ${to}`);
  }
}

/** @param {unknown} from @param {unknown} to @param {unknown} given */
function start(from, to, given) {
  const options = switchesOf(given, "dereference errorOnExist force preserveTimestamps recursive verbatimSymlinks");
  if (options.filter !== undefined) native.expect("options.filter", "function", options.filter);
  if (options.dereference && options.verbatimSymlinks) {
    throw coded(new TypeError('Option "dereference" cannot be used in combination with option "verbatimSymlinks"'), "ERR_INCOMPATIBLE_OPTION_PAIR");
  }
  bitsOf(options.mode);
  return copy(nameOf(from, "src"), nameOf(to, "dest"), options, true);
}

/** @param {unknown} from @param {unknown} to @param {unknown} options */
function copyNow(from, to, options) {
  const walk = start(from, to, options);
  for (let step = walk.next(); !step.done; step = walk.next(step.value)) {
    if (step.value instanceof Promise) {
      throw coded(new TypeError('Expected boolean to be returned from the "filter" function but got an instance of Promise.'), "ERR_INVALID_RETURN_VALUE");
    }
  }
}

/** Throws at once for a bad argument. @param {unknown} from @param {unknown} to @param {unknown} options */
function copyLater(from, to, options) {
  const walk = start(from, to, options);
  return (async () => {
    for (let step = walk.next(); !step.done; ) step = walk.next(await step.value);
  })();
}

module.exports = { copyNow, copyLater };
