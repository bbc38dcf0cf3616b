// Finds the hqlc program.

import { createRequire } from "node:module";

export const PLATFORM_PACKAGE = `@hqlc/${process.platform}-${process.arch}`;

export const EXECUTABLE = process.platform === "win32" ? "hqlc.exe" : "hqlc";

export const INSTALL_ADVICE =
  `Install the npm packages hqlc and ${PLATFORM_PACKAGE}, or run \`go install ./cmd/hqlc\` in a clone of hqlc. ` +
  "A program that is not on PATH can be named in the HQLC environment variable or the `binary` option.";

/** Returns the program that HQLC names, or else the one that npm installed, if there is one. */
export function configuredBinary() {
  return process.env.HQLC || installedBinary();
}

// Some package managers show a platform's package only to hqlc, which depends on it.
function installedBinary() {
  const hqlc = find("hqlc/package.json", import.meta.url);
  return find(`${PLATFORM_PACKAGE}/bin/${EXECUTABLE}`, hqlc ?? import.meta.url);
}

/**
 * @param {string} specifier
 * @param {string} from
 */
function find(specifier, from) {
  try {
    return createRequire(from).resolve(specifier);
  } catch {
    return undefined;
  }
}
