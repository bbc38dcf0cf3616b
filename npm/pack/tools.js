// The programs that packing runs.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const repository = fileURLToPath(new URL("../..", import.meta.url));

/**
 * Runs a program at the root of the repository, and returns its standard output.
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string>} [env] Additions to the environment.
 */
export function run(program, args, env) {
  const options = { cwd: repository, env: { ...process.env, ...env } };
  return execFileSync(program, args, { ...options, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

/**
 * Under `npm run`, npm is run as a script, since on Windows its command needs a shell.
 * @param {string[]} args
 */
export function npm(args) {
  const script = process.env.npm_execpath;
  return script?.endsWith("npm-cli.js") ? run(process.execPath, [script, ...args]) : run("npm", args);
}
