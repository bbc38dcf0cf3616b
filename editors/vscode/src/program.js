// Finds the hqlc that a project is built with.

import { existsSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";

const EXECUTABLE = process.platform === "win32" ? "hqlc.exe" : "hqlc";
const IN_PLATFORM_PACKAGE = `@hqlc/${process.platform}-${process.arch}/bin/${EXECUTABLE}`;

/**
 * Returns the command that starts hqlc.
 * @param {string} setting What the user chose, if anything. A relative path starts from root.
 * @param {string} root
 * @param {string[]} folders Where to look for an installed hqlc, the likeliest first.
 */
export function findProgram(setting, root, folders) {
  if (setting === "") return folders.map(installedFor).find(Boolean) ?? EXECUTABLE;
  if (setting === basename(setting)) return setting;
  return setting.startsWith("~/") ? join(homedir(), setting.slice(2)) : resolve(root, setting);
}

/**
 * The package's own command needs Node on PATH, so this takes the program behind it.
 * Some package managers show that only to hqlc, which depends on it.
 * @param {string} folder
 */
function installedFor(folder) {
  const hqlc = inNodeModules("hqlc", folder);
  return inNodeModules(IN_PLATFORM_PACKAGE, hqlc ? realpathSync(hqlc) : folder);
}

/**
 * Node's own search would not do: it remembers, and so misses what is installed later.
 * @param {string} path
 * @param {string} folder
 * @returns {string | undefined}
 */
function inNodeModules(path, folder) {
  const candidate = join(folder, "node_modules", path);
  if (existsSync(candidate)) return candidate;
  return dirname(folder) === folder ? undefined : inNodeModules(path, dirname(folder));
}
