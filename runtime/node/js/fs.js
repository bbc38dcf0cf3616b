// node:fs. Each operation is written once, synchronously; the callback and promise forms run it and report later.

const native = require("./native");
const { contentOf, nameOf, open, optionsOf, put } = require("./fs-arguments.js");
const { lazy } = require("./support.js");

const { files } = native;

/** @typedef {import("./fs-arguments.js").Path} Path */

/**
 * @template T
 * @param {Path | number} file
 * @param {unknown} flags
 * @param {unknown} mode
 * @param {(fd: number) => T} use
 */
function withFile(file, flags, mode, use) {
  if (Number.isInteger(file)) return use(Number(file));
  const fd = open(/** @type {Path} */ (file), flags, mode);
  try {
    return use(fd);
  } finally {
    files.close(fd);
  }
}

/** @param {string} usualFlag @returns {(file: Path | number, data: unknown, options?: unknown) => void} */
const writer = (usualFlag) => (file, data, options) => {
  const { flag, mode, encoding, flush } = optionsOf(options);
  const bytes = contentOf(data, encoding);
  native.expect("options.flush", "boolean", flush ?? false);
  withFile(file, flag || usualFlag, mode, (fd) => {
    put(fd, bytes);
    if (flush) files.sync(fd);
  });
};

/** Returns functions that load their module at the first call. @param {() => Record<string, any>} load @param {string} names */
function deferred(load, names) {
  /** @type {Record<string, Function>} */
  const functions = {};
  for (const name of names.split(" ")) functions[name] = (/** @type {unknown[]} */ ...args) => load()[name](...args);
  return functions;
}

/** The operations that have all three forms. */
const operations = {
  /** @param {Path | number} file @param {unknown} [options] */
  readFile(file, options) {
    const { flag, encoding } = optionsOf(options);
    const bytes = withFile(file, flag, undefined, files.readAll);
    return encoding ? native.decode(bytes, encoding) : require("./buffer.js").Buffer.from(bytes);
  },
  writeFile: writer("w"),
  appendFile: writer("a"),
  ...deferred(() => require("./fs-paths.js"), "stat lstat readdir mkdir rm rmdir cp copyFile rename link symlink access chmod utimes truncate unlink mkdtemp realpath readlink"),
};

const accessModes = { F_OK: 0, X_OK: 1, W_OK: 2, R_OK: 4 };
const constants = {
  ...files.flags,
  ...{ S_IFMT: 0o170000, S_IFREG: 0o100000, S_IFDIR: 0o40000, S_IFCHR: 0o20000, S_IFBLK: 0o60000, S_IFIFO: 0o10000, S_IFLNK: 0o120000, S_IFSOCK: 0o140000 },
  ...{ S_IRWXU: 0o700, S_IRUSR: 0o400, S_IWUSR: 0o200, S_IXUSR: 0o100, S_IRWXG: 0o70, S_IRGRP: 0o40, S_IWGRP: 0o20, S_IXGRP: 0o10 },
  ...{ S_IRWXO: 7, S_IROTH: 4, S_IWOTH: 2, S_IXOTH: 1, COPYFILE_EXCL: 1, COPYFILE_FICLONE: 2, COPYFILE_FICLONE_FORCE: 4 },
  ...accessModes,
};

/** @type {Record<string, any>} */
const fs = {
  constants,
  ...accessModes,
  ...deferred(() => require("./fs-descriptors.js"), "openSync closeSync fsyncSync fstatSync readSync writeSync"),
  /** @param {Path} file */
  existsSync(file) {
    try {
      return files.exists(nameOf(file));
    } catch {
      return false; // no file has such a name
    }
  },
  /** @param {Path} file @param {unknown} [options] */
  createReadStream: (file, options) => new (require("./fs-streams.js").ReadStream)(file, optionsOf(options)),
  /** @param {Path} file @param {unknown} [options] */
  createWriteStream: (file, options) => new (require("./fs-streams.js").WriteStream)(file, optionsOf(options)),
};

for (const [name, operation] of Object.entries(operations)) {
  fs[`${name}Sync`] = operation;
  fs[name] = (/** @type {unknown[]} */ ...args) => require("./fs-async.js").withCallback(name, operation, args);
}
fs.realpath.native = fs.realpath;
fs.realpathSync.native = fs.realpathSync;

lazy(fs, "promises", () => require("./fs-async.js").promisesOf(operations, constants));
lazy(fs, "Stats", () => require("./fs-entries.js").Stats);
lazy(fs, "Dirent", () => require("./fs-entries.js").Dirent);
native.lacks(fs, "fs", `open close read write fstat fsync exists watch watchFile opendir opendirSync chown chownSync statfs statfsSync
  fchmodSync ftruncateSync futimesSync fdatasyncSync lutimesSync readvSync writevSync`);

module.exports = fs;
