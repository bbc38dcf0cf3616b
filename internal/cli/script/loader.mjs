// Makes Node run the table of modules that hqlc has compiled, each under the URL of its source, so that
// import.meta.url, process.argv and the search for packages all start from there. table.go has more.
import fs from "node:fs";
import module from "node:module";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";

/**
 * @typedef {{ path: string, suffix: string, source?: string, imports: Record<string, number> }} Entry
 * @typedef {{ modules: Entry[], root: number }} Table
 * @typedef {Table & { command: string[] }} Program
 * @typedef {{ parentURL?: string, conditions: string[], importAttributes: Record<string, string | undefined> }} Context
 * @typedef {{ url: string, format?: string | null }} Resolution
 */

/** @type {Map<string | undefined, { source: string, imports: Map<string, string> }>} */
const modules = new Map();
/** What compiles the files that were not foreseen. @type {string[]} */
let command = [];
let main = "";

/** Node itself would reject these, or load them without their types. */
const foreign = /\.(hql|[cm]?ts|[jt]sx)([?#]|$)/;

/**
 * Returns the URL of the root. A module that is known already stays as it is.
 * @param {Table} table
 */
function adopt(table) {
  const urls = table.modules.map(({ path, suffix }) => (path.startsWith("hql:") ? path : pathToFileURL(path).href) + suffix);
  table.modules.forEach(({ source, imports }, i) => {
    if (source === undefined || modules.has(urls[i])) return;
    modules.set(urls[i], { source, imports: new Map(Object.entries(imports).map(([key, index]) => [key, urls[index]])) });
  });
  return urls[table.root];
}

/** @param {Program} program */
export function initialize(program) {
  main = adopt(program);
  command = program.command;
}

/**
 * @param {string} specifier
 * @param {Context} context
 */
function compile(specifier, { parentURL, importAttributes }) {
  const { execFileSync } = module.createRequire(process.execPath)("node:child_process");
  const input = JSON.stringify({ importer: parentURL?.startsWith("file:") ? fileURLToPath(parentURL) : "", specifier, importAttributes });
  const options = { argv0: "hqlc", input, maxBuffer: Infinity, stdio: ["pipe", "pipe", "inherit"] };
  const { error, ...table } = JSON.parse(execFileSync(command[0], command.slice(1), options));
  if (!error) return adopt(table);
  throw Object.assign(new (Reflect.get(globalThis, error.Class))(error.Message), error.Code && { code: error.Code });
}

/**
 * @param {string} url
 * @param {Context} context
 */
function resolved(url, { importAttributes }) {
  return { url, importAttributes: modules.has(url) ? {} : importAttributes, shortCircuit: true };
}

/**
 * The next hook is asynchronous or not, by the version of Node.
 * @param {() => Resolution | Promise<Resolution>} next
 * @param {(resolution: Resolution) => Resolution} found
 * @param {(error: unknown) => Resolution} failed
 */
function after(next, found, failed) {
  let result;
  try {
    result = next();
  } catch (error) {
    return failed(error);
  }
  return result instanceof Promise ? result.then(found, failed) : found(result);
}

/**
 * @param {string} specifier
 * @param {Context} context
 * @param {(specifier: string, context: Context) => Resolution | Promise<Resolution>} next
 */
export function resolve(specifier, context, next) {
  if (!context.parentURL && !context.conditions.includes("require")) return resolved(main, context);
  if (module.isBuiltin(specifier) || !context.conditions.includes("import")) return next(specifier, context);
  const withSource = { ...context, conditions: [...context.conditions, "hql"] };
  if (specifier.startsWith("hql:resolve:")) return next(specifier.slice("hql:resolve:".length), withSource);

  const importer = modules.get(context.parentURL);
  const key = `${specifier} ${context.importAttributes.type ?? ""}`.trim();
  const known = importer?.imports.get(key);
  if (known) return resolved(known, context);
  const late = () => {
    const url = compile(specifier, context);
    importer?.imports.set(key, url);
    return resolved(url, context);
  };
  return after(
    () => next(specifier, withSource),
    (found) => {
      if (!found.url.startsWith("file:") || (modules.has(found.url) && key === specifier)) return found;
      return foreign.test(found.url) || (importer && !(found.format === "module" && found.url.includes("/node_modules/"))) ? late() : found;
    },
    (error) => {
      if (importer) return late();
      throw error;
    },
  );
}

/**
 * @template Context, Result
 * @param {string} url
 * @param {Context} context
 * @param {(url: string, context: Context) => Result} next
 */
export function load(url, context, next) {
  const source = modules.get(url)?.source;
  return source === undefined ? next(url, context) : { format: "module", source, shortCircuit: true };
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
  const program = JSON.parse(fs.readFileSync(compiled, "utf8"));
  fs.rmSync(compiled);
  if (module.registerHooks) {
    initialize(program);
    module.registerHooks(/** @type {any} */ ({ resolve, load }));
  } else {
    module.register(import.meta.url, { data: program });
    process.stdout.on("error", dieOfClosedPipe);
  }
}
