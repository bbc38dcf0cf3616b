// The operations of node:fs on names and folders.

const native = require("./native");
const path = require("./path");
const { nameOf, optionsOf, switchesOf, modeOf, bitsOf, encodeName } = require("./fs-arguments.js");
const { Dirent, statsOf, statIfAny } = require("./fs-entries.js");
const { coded, systemError } = require("./support.js");

const { files } = native;
const { COPYFILE_EXCL, COPYFILE_FICLONE_FORCE } = require("./fs.js").constants;

/** @typedef {import("./fs-arguments.js").Path} Path */
/** @typedef {import("./fs-arguments.js").Options} Options */

/** @param {boolean} follow @returns {(file: Path, options?: Options) => import("node:fs").Stats | undefined} */
const stater = (follow) => (file, options) =>
  options?.throwIfNoEntry === false ? statIfAny(nameOf(file), follow, options) : statsOf(files.stat(nameOf(file), follow), options);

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

/** @param {(name: string) => string} find @param {string} name @param {Options} options */
const naming = (find, name, options) => encodeName(find(name), options);

module.exports = {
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
        found.push(options.withFileTypes ? new Dirent(encodeName(name, options), mode, parent) : encodeName(relative, options));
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
      const error = systemError(`Path is a directory: rm returned EISDIR (is a directory) ${name}`, "ERR_FS_EISDIR");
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
    if (bitsOf(mode) & COPYFILE_FICLONE_FORCE) native.refuse("the mode COPYFILE_FICLONE_FORCE of fs.copyFile");
    files.copy(nameOf(from, "src"), nameOf(to, "dest"), (bitsOf(mode) & COPYFILE_EXCL) !== 0);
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
