// node:fs. Each operation is written once, synchronously; the callback and promise forms run it and report later.

const native = require("./native");
const path = require("./path");
const { nameOf, descriptorOf, optionsOf, switchesOf, modeOf, bitsOf, flagsOf, encodeName } = require("./fs-arguments.js");
const { bytesOf, coded, lazy } = require("./support.js");

const { files } = native;

/** @typedef {import("./fs-arguments.js").Path} Path */
/** @typedef {import("./fs-arguments.js").Options} Options */

// Loaded only for the scripts that need it.
const entries = () => require("./fs-entries.js");

/** @param {Path} file @param {unknown} [flags] @param {unknown} [mode] */
const open = (file, flags, mode) => files.open(nameOf(file), flagsOf(flags ?? "r"), modeOf(mode, 0o666));

/**
 * @template T
 * @param {Path | number} file
 * @param {unknown} flags
 * @param {unknown} mode
 * @param {(fd: number) => T} use
 */
function withFile(file, flags, mode, use) {
  if (typeof file === "number") return use(descriptorOf(file));
  const fd = open(file, flags, mode);
  try {
    return use(fd);
  } finally {
    files.close(fd);
  }
}

/** @param {unknown} data @param {string | null} [encoding] @returns {ArrayBufferView | ArrayBuffer} */
function contentOf(data, encoding, role = "data") {
  if (typeof data === "string") return native.encode(data, encoding || "utf8");
  return ArrayBuffer.isView(data) ? data : native.wrongType(role, "of type string or an instance of Buffer, TypedArray, or DataView", data);
}

/** @param {number} fd @param {ArrayBufferView | ArrayBuffer} bytes @param {unknown} [position] */
function put(fd, bytes, position) {
  if (fd === 1 || fd === 2) native.write(fd, bytes);
  else files.write(fd, bytes, Number.isInteger(position) ? Number(position) : -1);
  return bytes.byteLength;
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

/**
 * Takes an offset, a length and a position, each optional, or an object of them.
 * @param {unknown} buffer
 * @param {any[]} args
 */
function windowOf(buffer, args) {
  if (!ArrayBuffer.isView(buffer)) return native.wrongType("buffer", "an instance of Buffer, TypedArray, or DataView", buffer);
  const { offset, length, position } = typeof args[0] === "object" && args[0] ? args[0] : { offset: args[0], length: args[1], position: args[2] };
  const start = native.integer("offset", offset ?? 0, 0, buffer.byteLength);
  const room = buffer.byteLength - start;
  return { bytes: bytesOf(buffer).subarray(start, start + native.integer("length", length ?? room, 0, room)), position };
}

/** @param {boolean} follow @returns {(file: Path, options?: Options) => import("node:fs").Stats | undefined} */
const stater = (follow) => (file, options) =>
  options?.throwIfNoEntry === false ? entries().statIfAny(nameOf(file), follow, options) : entries().statsOf(files.stat(nameOf(file), follow), options);

/** Follows links. @param {string} name */
const isFolder = (name) => files.exists(`${name}/.`);

/**
 * Makes a folder and those above it, and returns the first that it made.
 * @param {string} name
 * @param {number} mode
 * @param {string} asked the name for an error to show
 * @returns {string | undefined}
 */
function makeFolders(name, mode, asked) {
  try {
    files.mkdir(name, mode, asked);
    return name;
  } catch (error) {
    const { code } = Object(error);
    if (code !== "ENOENT" && isFolder(name)) return undefined;
    if (code !== "ENOENT" || !name || files.exists(path.dirname(name))) throw error;
    const first = makeFolders(path.dirname(name), mode, asked);
    makeFolders(name, mode, asked);
    return first;
  }
}

/** Removes a tree, and tries again after the errors that may pass. @param {string} name @param {Options} options */
function removeTree(name, { maxRetries = 0, retryDelay = 100 }) {
  for (let tries = 1; ; tries++) {
    try {
      return files.removeAll(name);
    } catch (error) {
      if (tries > maxRetries || !["EBUSY", "EMFILE", "ENFILE", "ENOTEMPTY", "EPERM"].includes(Object(error).code)) throw error;
      native.sleep(tries * retryDelay);
    }
  }
}

/** @param {unknown} given @param {string} switches */
function removalOptions(given, switches) {
  const options = switchesOf(given, switches);
  for (const name of ["maxRetries", "retryDelay"]) if (options[name] !== undefined) native.integer(`options.${name}`, options[name]);
  return options;
}

/** @param {any} time */
function secondsOf(time) {
  if (time instanceof Date) return time.getTime() / 1000;
  if (typeof time === "string" && !Number.isNaN(Number(time))) return Number(time);
  if (!Number.isFinite(time)) native.wrongType("time", "an instance of Date or an Time in seconds", time);
  return time < 0 ? Date.now() / 1000 : time;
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
  stat: stater(true),
  lstat: stater(false),
  /** @param {Path} folder @param {unknown} [given] */
  readdir(folder, given) {
    const options = optionsOf(given);
    const root = nameOf(folder);
    const recursive = native.expect("options.recursive", "boolean", options.recursive ?? false);
    const found = [];
    const queue = [""];
    for (const inside of queue) {
      const parent = inside ? path.join(root, inside) : root;
      for (const { name, mode } of files.list(parent)) {
        const relative = inside ? path.join(inside, name) : name;
        found.push(options.withFileTypes ? new (entries().Dirent)(encodeName(name, options), mode, parent) : encodeName(relative, options));
        // As in Node, only a list of plain names goes through links.
        if (recursive && (mode >> 12 === 0o04 || (!options.withFileTypes && mode >> 12 === 0o12 && isFolder(path.join(parent, name))))) queue.push(relative);
      }
    }
    return found;
  },
  /** @param {Path} folder @param {any} [options] */
  mkdir(folder, options) {
    const { recursive, mode } = typeof options === "object" ? switchesOf(options ?? {}, "recursive") : { recursive: false, mode: options };
    return (recursive ? makeFolders : files.mkdir)(nameOf(folder), modeOf(mode, 0o777), nameOf(folder));
  },
  /** @param {Path} file @param {unknown} [given] */
  rm(file, given) {
    const name = nameOf(file);
    const options = removalOptions(given, "force recursive");
    const stats = stater(false)(name, { throwIfNoEntry: !options.force });
    if (stats?.isDirectory() && !options.recursive) {
      const error = coded(new Error(`Path is a directory: rm returned EISDIR (is a directory) ${name}`), "ERR_FS_EISDIR");
      throw Object.assign(error, { errno: 21, syscall: "rm", path: name });
    }
    if (stats) removeTree(name, options);
  },
  /** @param {Path} folder @param {unknown} [given] */
  rmdir(folder, given) {
    const options = removalOptions(given, "recursive");
    if (options.recursive && stater(false)(folder)?.isDirectory()) removeTree(nameOf(folder), options);
    else files.rmdir(nameOf(folder));
  },
  /** @param {Path} from @param {Path} to @param {unknown} [options] */
  cp: (from, to, options) => require("./fs-copy.js").copyNow(from, to, options),
  /** A clone is only a wish, unless it is forced. @param {Path} from @param {Path} to @param {unknown} [mode] */
  copyFile(from, to, mode) {
    if (bitsOf(mode) & constants.COPYFILE_FICLONE_FORCE) native.refuse("the mode COPYFILE_FICLONE_FORCE of fs.copyFile");
    files.copy(nameOf(from, "src"), nameOf(to, "dest"), (bitsOf(mode) & constants.COPYFILE_EXCL) !== 0);
  },
  /** @param {Path} from @param {Path} to */
  rename: (from, to) => files.rename(nameOf(from, "oldPath"), nameOf(to, "newPath")),
  /** @param {Path} from @param {Path} to */
  link: (from, to) => files.link(nameOf(from, "existingPath"), nameOf(to, "newPath")),
  /** Only Windows has types of link. @param {Path} target @param {Path} file @param {unknown} [type] */
  symlink(target, file, type) {
    if (typeof type === "string" && !["dir", "file", "junction"].includes(type)) {
      throw coded(new Error(`Symlink type must be one of "dir", "file", or "junction". Received "${type}"`), "ERR_FS_INVALID_SYMLINK_TYPE");
    }
    if (type === "junction" && native.system === "windows") native.refuse("the type junction of fs.symlink");
    files.symlink(nameOf(target, "target"), nameOf(file));
  },
  /** @param {Path} file @param {unknown} [mode] */
  access: (file, mode) => files.access(nameOf(file), bitsOf(mode)),
  /** @param {Path} file @param {unknown} mode */
  chmod: (file, mode) => files.chmod(nameOf(file), modeOf(mode)),
  /** @param {Path} file @param {unknown} accessed @param {unknown} modified */
  utimes: (file, accessed, modified) => files.utimes(nameOf(file), secondsOf(accessed), secondsOf(modified)),
  /** @param {Path} file */
  truncate(file, size = 0) {
    if (typeof file === "number") native.refuse("a descriptor as the path of fs.truncate");
    files.truncate(nameOf(file), Math.max(native.integer("len", size, Number.MIN_SAFE_INTEGER), 0));
  },
  /** @param {Path} file */
  unlink: (file) => files.unlink(nameOf(file)),
  /** @param {Path} prefix @param {unknown} [options] */
  mkdtemp: (prefix, options) => naming(files.mkdtemp, nameOf(prefix, "prefix"), optionsOf(options)),
  /** @param {Path} file @param {unknown} [options] */
  realpath: (file, options) => naming(files.realpath, nameOf(file), optionsOf(options)),
  /** @param {Path} file @param {unknown} [options] */
  readlink: (file, options) => naming(files.readlink, nameOf(file), optionsOf(options)),
};

/** @param {(name: string) => string} find @param {string} name @param {Options} options */
const naming = (find, name, options) => encodeName(find(name), options);

/** The operations on descriptors, which have only the synchronous form. */
const onDescriptors = {
  openSync: open,
  /** @param {number} fd */
  closeSync: (fd) => (descriptorOf(fd) > 2 ? files.close(fd) : native.refuse("closing a standard stream")),
  /** @param {number} fd */
  fsyncSync: (fd) => files.sync(descriptorOf(fd)),
  /** @param {number} fd @param {Options} [options] */
  fstatSync: (fd, options) => entries().statsOf(files.fstat(descriptorOf(fd)), options),
  /** @param {number} fd @param {unknown} buffer @param {unknown[]} rest */
  readSync(fd, buffer, ...rest) {
    const { bytes, position } = windowOf(buffer, rest);
    const at = native.integer("position", typeof position === "bigint" ? Number(position) : (position ?? -1), -1);
    return bytes.length === 0 ? 0 : files.read(descriptorOf(fd), bytes, at);
  },
  /** @param {number} fd @param {unknown} data @param {any[]} rest */
  writeSync(fd, data, ...rest) {
    if (typeof data === "string") return put(descriptorOf(fd), contentOf(data, rest[1]), rest[0]);
    const { bytes, position } = windowOf(data, rest);
    return put(descriptorOf(fd), bytes, position);
  },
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
  ...onDescriptors,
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
lazy(fs, "Stats", () => entries().Stats);
lazy(fs, "Dirent", () => entries().Dirent);
native.lacks(fs, "fs", `open close read write fstat fsync exists watch watchFile opendir opendirSync chown chownSync statfs statfsSync
  fchmodSync ftruncateSync futimesSync fdatasyncSync lutimesSync readvSync writevSync`);

module.exports = fs;
