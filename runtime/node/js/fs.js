// node:fs. Each operation is written once, synchronously; the callback and promise forms run it and report later.

const native = require("./native");
const path = require("./path");
const { setImmediate } = require("./timers");
const { coded } = require("./support.js");

const { files } = native;

/** @typedef {string | Uint8Array | { href: string }} Path */
/** @typedef {string | ArrayBufferView} Data */
/** @typedef {{ encoding?: string | null, flag?: string, flags?: string, mode?: number }} FileOptions */

/** @param {Path} file @returns {string} */
function nameOf(file) {
  if (typeof file === "string") return file;
  if (file instanceof Uint8Array) return native.decode(file, "utf8");
  if (!file?.href) native.wrongType("path", "of type string or an instance of Buffer or URL", file);
  return require("./url.js").fileURLToPath(file.href);
}

/** @type {(options: FileOptions | string | undefined) => FileOptions} */
const optionsOf = (options) => (typeof options === "string" ? { encoding: options } : (options ?? {}));

/**
 * @template T
 * @param {Path | number} file
 * @param {string} flags
 * @param {number | undefined} mode
 * @param {(fd: number) => T} use
 */
function withFile(file, flags, mode, use) {
  if (typeof file === "number") return use(file);
  const fd = files.open(nameOf(file), flags, mode ?? 0o666);
  try {
    return use(fd);
  } finally {
    files.close(fd);
  }
}

/** @param {number} fd @param {Data} data @param {string | null} [encoding] */
function put(fd, data, encoding, position = -1) {
  const bytes = typeof data === "string" ? native.encode(data, encoding ?? "utf8") : data;
  if (fd === 1 || fd === 2) native.write(fd, bytes);
  else files.write(fd, bytes, position);
  return bytes.byteLength;
}

/** @param {string} usualFlag @returns {(file: Path | number, data: Data, options?: FileOptions | string) => void} */
const writer = (usualFlag) => (file, data, options) => {
  if (typeof data !== "string" && !ArrayBuffer.isView(data)) {
    native.wrongType("data", "of type string or an instance of Buffer, TypedArray, or DataView", data);
  }
  const { flag = usualFlag, mode, encoding } = optionsOf(options);
  withFile(file, flag, mode, (fd) => put(fd, data, encoding));
};

class Entry {
  #type;

  /** @param {number} mode */
  constructor(mode) {
    this.#type = mode >> 12;
  }

  isFIFO() { return this.#type === 0o01; }
  isCharacterDevice() { return this.#type === 0o02; }
  isDirectory() { return this.#type === 0o04; }
  isBlockDevice() { return this.#type === 0o06; }
  isFile() { return this.#type === 0o10; }
  isSymbolicLink() { return this.#type === 0o12; }
  isSocket() { return this.#type === 0o14; }
}

class Stats extends Entry {
  /** @param {{ size: number, mode: number, mtimeMs: number }} facts */
  constructor({ size, mode, mtimeMs }) {
    super(mode);
    this.mode = mode;
    this.size = size;
    this.mtimeMs = mtimeMs;
    this.mtime = new Date(Math.round(mtimeMs));
  }
}

class Dirent extends Entry {
  /** @param {string} name @param {number} mode @param {string} parentPath */
  constructor(name, mode, parentPath) {
    super(mode);
    this.name = name;
    this.parentPath = this.path = parentPath;
  }
}

/** @param {string} file @param {boolean} follow @param {boolean} mustExist */
function stat(file, follow, mustExist) {
  try {
    return new Stats(files.stat(file, follow));
  } catch (error) {
    if (mustExist || /** @type {{ code: string }} */ (error).code !== "ENOENT") throw error;
    return undefined;
  }
}

const operations = {
  /** @param {Path | number} file @param {FileOptions | string} [options] */
  readFile(file, options) {
    const { flag = "r", encoding } = optionsOf(options);
    const bytes = withFile(file, flag, undefined, files.readAll);
    return encoding ? native.decode(bytes, encoding) : require("./buffer.js").Buffer.from(bytes);
  },
  writeFile: writer("w"),
  appendFile: writer("a"),
  /** @param {Path} file */
  stat: (file, { throwIfNoEntry = true } = {}) => stat(nameOf(file), true, throwIfNoEntry),
  /** @param {Path} file */
  lstat: (file, { throwIfNoEntry = true } = {}) => stat(nameOf(file), false, throwIfNoEntry),
  /** @param {Path} folder */
  readdir(folder, { withFileTypes = false, recursive = false } = {}) {
    const found = [];
    const queue = [""];
    for (const inside of queue) {
      const parent = inside ? path.join(nameOf(folder), inside) : nameOf(folder);
      for (const { name, mode } of files.list(parent)) {
        const entry = new Dirent(name, mode, parent);
        found.push(withFileTypes ? entry : path.join(inside, name));
        if (recursive && entry.isDirectory()) queue.push(path.join(inside, name));
      }
    }
    return found;
  },
  /** @param {Path} folder @param {number | { recursive?: boolean, mode?: number }} options */
  mkdir(folder, options = {}) {
    const { recursive = false, mode = 0o777 } = typeof options === "number" ? { mode: options } : options;
    let firstMade;
    for (let at = nameOf(folder); recursive && at !== firstMade && !files.exists(at); at = path.dirname(at)) firstMade = at;
    files.mkdir(nameOf(folder), mode, recursive);
    return firstMade;
  },
  /** @param {Path} file */
  rm(file, { recursive = false, force = false } = {}) {
    const name = nameOf(file);
    if (stat(name, false, !force)?.isDirectory() && !recursive) {
      throw coded(new Error(`Path is a directory: rm returned EISDIR (is a directory) ${name}`), "ERR_FS_EISDIR");
    }
    files.removeAll(name);
  },
  /** @param {Path} from @param {Path} to */
  cp(from, to, { recursive = false } = {}) {
    const [source, target] = [path.resolve(nameOf(from)), path.resolve(nameOf(to))];
    if ((target + path.sep).startsWith(source + path.sep)) {
      throw coded(new Error(`Cannot copy ${source} onto or into itself`), "ERR_FS_CP_EINVAL");
    }
    const kind = new Entry(files.stat(source, false).mode);
    if (kind.isDirectory() && !recursive) {
      throw coded(new Error(`Recursive option is needed to copy the directory ${source}`), "ERR_FS_EISDIR");
    }
    files.mkdir(kind.isDirectory() ? target : path.dirname(target), 0o777, true);
    if (kind.isSymbolicLink()) files.symlink(files.readlink(source), target);
    else if (!kind.isDirectory()) files.copy(source, target);
    else for (const { name } of files.list(source)) operations.cp(path.join(source, name), path.join(target, name), { recursive });
  },
  /** @param {Path} from @param {Path} to */
  copyFile(from, to, mode = 0) {
    if (mode & constants.COPYFILE_EXCL) files.close(files.open(nameOf(to), "wx", 0o666));
    files.copy(nameOf(from), nameOf(to));
  },
  /** @param {Path} from @param {Path} to */
  rename: (from, to) => files.rename(nameOf(from), nameOf(to)),
  /** @param {Path} target @param {Path} file */
  symlink: (target, file) => files.symlink(nameOf(target), nameOf(file)),
  /** @param {Path} file */
  access: (file, mode = 0) => files.access(nameOf(file), mode),
  /** @param {Path} file @param {number | string} mode */
  chmod: (file, mode) => files.chmod(nameOf(file), typeof mode === "string" ? parseInt(mode, 8) : mode),
  /** @param {Path} file */
  truncate: (file, size = 0) => files.truncate(nameOf(file), size),
  /** @param {Path} file */
  unlink: (file) => files.unlink(nameOf(file)),
  /** @param {Path} folder */
  rmdir: (folder, { recursive = false } = {}) => (recursive ? files.removeAll : files.rmdir)(nameOf(folder)),
  /** @param {Path} prefix */
  mkdtemp: (prefix) => files.mkdtemp(nameOf(prefix)),
  /** @param {Path} file */
  realpath: (file) => files.realpath(nameOf(file)),
  /** @param {Path} file */
  readlink: (file) => files.readlink(nameOf(file)),
};

const constants = { F_OK: 0, X_OK: 1, W_OK: 2, R_OK: 4, COPYFILE_EXCL: 1 };

/** @type {Record<string, unknown>} */
const promises = { constants };

/** @type {Record<string, unknown>} */
const fs = {
  constants,
  promises,
  Stats,
  Dirent,
  /** @param {Path} file */
  existsSync: (file) => Boolean(file) && files.exists(nameOf(file)),
  /** @param {Path} file */
  openSync: (file, flags = "r", mode = 0o666) => files.open(nameOf(file), flags, mode),
  closeSync: files.close,
  /** @param {number} fd @param {Uint8Array} into @param {number | null} [position] */
  readSync: (fd, into, offset = 0, length = into.length - offset, position) =>
    files.read(fd, into.subarray(offset, offset + length), position ?? -1),
  /** @param {number} fd @param {string | Uint8Array} data @param {any[]} rest */
  writeSync(fd, data, ...rest) {
    if (typeof data === "string") return put(fd, data, rest[1], rest[0] ?? -1);
    return put(fd, data.subarray(rest[0] ?? 0).subarray(0, rest[1]), null, rest[2] ?? -1);
  },
  /** @param {Path} file @param {FileOptions | string} [options] */
  createReadStream(file, options) {
    const fd = files.open(nameOf(file), "r", 0);
    const stream = new (require("./streams.js").Readable)((callback) => {
      const chunk = new ArrayBuffer(1 << 16);
      const length = files.read(fd, chunk, -1);
      setImmediate(() => callback(length > 0 ? chunk.slice(0, length) : null));
    });
    const { encoding } = optionsOf(options);
    if (encoding) stream.setEncoding(encoding);
    return stream.once("close", () => files.close(fd));
  },
  /** @param {Path} file @param {FileOptions | string} [options] */
  createWriteStream(file, options) {
    const { flags = "w", mode = 0o666, encoding } = optionsOf(options);
    const fd = files.open(nameOf(file), flags, mode);
    return new (require("./streams.js").Writable)((chunk) => put(fd, chunk, encoding), () => files.close(fd));
  },
};

/**
 * Runs an operation now, so that an error has the caller's stack, and reports it in a later turn.
 * @param {Function} operation
 * @param {unknown[]} args
 * @param {(error: unknown, result?: unknown) => void} callback
 */
function later(operation, args, callback) {
  try {
    const result = operation(...args);
    setImmediate(() => callback(null, result));
  } catch (error) {
    setImmediate(() => callback(error));
  }
}

for (const [name, operation] of Object.entries(operations)) {
  fs[`${name}Sync`] = operation;
  fs[name] = (/** @type {any[]} */ ...args) => {
    const callback = args.pop();
    if (typeof callback !== "function") native.wrongType("cb", "of type function", callback);
    later(operation, args, callback);
  };
  promises[name] = (/** @type {unknown[]} */ ...args) =>
    new Promise((resolve, reject) => later(operation, args, (error, result) => (error ? reject(error) : resolve(result))));
}

module.exports = fs;
