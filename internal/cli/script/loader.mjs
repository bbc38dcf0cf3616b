// Makes Node run compiled code as if it were the content of the HQL script, so that
// import.meta.url, process.argv and the search for packages all start from the script.
import fs from "node:fs";
import module from "node:module";
import process from "node:process";
import { pathToFileURL } from "node:url";

let program = { url: "", source: "" };

/** @param {typeof program} given */
export function initialize(given) {
  program = given;
}

/**
 * @template {{ parentURL?: string }} Context
 * @template Result
 * @param {string} specifier
 * @param {Context} context
 * @param {(specifier: string, context: Context) => Result} next
 */
export function resolve(specifier, context, next) {
  return context.parentURL ? next(specifier, context) : { url: program.url, shortCircuit: true };
}

/**
 * @template Context, Result
 * @param {string} url
 * @param {Context} context
 * @param {(url: string, context: Context) => Result} next
 */
export function load(url, context, next) {
  return url === program.url ? { format: "module", source: program.source, shortCircuit: true } : next(url, context);
}

/**
 * With a hooks thread, Node makes a closed pipe an uncaught error. A Unix tool dies of it silently.
 * @param {NodeJS.ErrnoException} error
 */
function dieOfClosedPipe(error) {
  if (process.stdout.listenerCount("error") > 1) return;
  if (error.code !== "EPIPE") throw error;
  // Node ignores the signal until a listener has come and gone.
  process.on("SIGPIPE", () => {}).removeAllListeners("SIGPIPE");
  process.kill(process.pid, "SIGPIPE");
}

// Node also loads this file in its hooks thread and in workers, which find the variable gone.
const compiled = process.env.HQLC_COMPILED;
if (compiled) {
  delete process.env.HQLC_COMPILED;
  process.execArgv.splice(process.execArgv.indexOf("--import"), 2);
  initialize({ url: pathToFileURL(process.argv[1]).href, source: fs.readFileSync(compiled, "utf8") });
  fs.rmSync(compiled);
  if (module.registerHooks) {
    module.registerHooks({ resolve, load });
  } else {
    module.register(import.meta.url, { data: program });
    process.stdout.on("error", dieOfClosedPipe);
  }
}
