#!/usr/bin/env node
// The hqlc command: runs the program for this platform, and ends as it does.

import { spawn } from "node:child_process";
import { closeSync, existsSync, openSync, readSync, realpathSync } from "node:fs";
import { constants } from "node:os";
import { delimiter, join } from "node:path";
import { isatty } from "node:tty";
import { fileURLToPath } from "node:url";
import { configuredBinary, EXECUTABLE, INSTALL_ADVICE } from "esbuild-plugin-hql/internal/binary";

/**
 * @param {string} problem
 * @returns {never}
 */
function fail(problem) {
  console.error(`hqlc: ${problem}. ${INSTALL_ADVICE}`);
  process.exit(1);
}

/**
 * What package managers put on PATH is this script, or one that runs it.
 * @param {string} path
 */
function isNativeProgram(path) {
  try {
    const [file, start] = [openSync(path, "r"), Buffer.alloc(2)];
    readSync(file, start);
    closeSync(file);
    return start.toString() !== "#!";
  } catch {
    return false;
  }
}

function findProgram() {
  const { HQLC, PATH = "" } = process.env;
  const isThisScript = HQLC && existsSync(HQLC) && realpathSync(HQLC) === fileURLToPath(import.meta.url);
  if (isThisScript || HQLC === "hqlc") delete process.env.HQLC;
  const onPath = PATH.split(delimiter).map((folder) => join(folder, EXECUTABLE));
  return configuredBinary() ?? onPath.find(isNativeProgram) ?? fail("the program for this platform is not installed");
}

const program = findProgram();
const child = spawn(program, process.argv.slice(2), { stdio: "inherit" });

for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"])) {
  // A terminal sends its interrupt to both processes.
  process.on(signal, () => (signal === "SIGINT" && isatty(0)) || child.kill(signal));
}
child.on("error", (error) => fail(`cannot run ${program} (${/** @type {NodeJS.ErrnoException} */ (error).code})`));
child.on("exit", (status, signal) => {
  process.exitCode = signal ? 128 + constants.signals[signal] : (status ?? 1);
  if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
});
