// Runs CommonJS for the facades of table.go. It lets the program's own files require what hqlc has compiled.
import Module from "node:module";
// @ts-expect-error: loader.mjs serves it
import interop from "hql:interop";

/**
 * @typedef {object} Plan
 * @property {string | undefined} source to run in place of the file
 * @property {Record<string, string | object>} requires a path, or the namespace of an ES module, by specifier
 */

/** @type {Map<string | undefined, Plan>} */
const plans = new Map();

/** Node's CommonJS loader, which has no typings. @type {any} */
const loader = Module;
const loadAsNodeDoes = loader._load;

/**
 * @param {string} request
 * @param {NodeJS.Module | null} parent
 * @param {boolean} isMain
 */
function loadByPlan(request, parent, isMain) {
  const target = plans.get(parent?.filename)?.requires[request] ?? request;
  if (typeof target !== "string") return interop.required(target);
  const source = plans.get(target)?.source;
  if (source === undefined) return loadAsNodeDoes.call(loader, target, parent, isMain);
  if (!loader._cache[target]) {
    const module = (loader._cache[target] = new loader(target, parent));
    if (isMain) process.mainModule = module;
    Object.assign(module, { filename: target, paths: loader._nodeModulePaths(module.path) });
    try {
      module._compile(source, target);
    } catch (error) {
      delete loader._cache[target];
      throw error;
    }
    module.loaded = true;
  }
  return loader._cache[target].exports;
}

/** @param {Record<string, Plan>} more */
function adopt(more) {
  for (const [path, plan] of Object.entries(more)) {
    if (plan.source === undefined && Object.keys(plan.requires).length === 0) continue;
    if (plans.size === 0) loader._load = loadByPlan;
    plans.set(path, plan);
  }
}

/**
 * Returns the namespace of a CommonJS file.
 * @param {string} path
 * @param {Record<string, Plan>} plans
 * @param {(() => string[]) | null} members
 * @param {boolean} isMain
 */
export function load(path, plans, members, isMain) {
  adopt(plans);
  return interop.imported(loader._load(path, null, isMain), members);
}

/**
 * @param {string} url of an ES module
 * @param {Record<string, Plan>} plans
 */
export function requireFor(url, plans) {
  adopt(plans);
  return Module.createRequire(url);
}
