// HQL on Vite's dev server.

import { existsSync } from "node:fs";
import { posix } from "node:path";
import { withRefresh } from "./refresh.js";
import { fileOf, HQL_FILES, report, resolverOf, withSlashes } from "./rollup.js";

/** @import { Compiler, Output } from "./compiler.js" */
/** @import { IncomingMessage } from "node:http" */
/** @import { DevEnvironment, Plugin, ViteDevServer } from "vite" */

const CLASSIC_WORKER = /[?&]worker_file&type=classic\b/;
const PATH_INTO_PACKAGE = /^\.\.?\/(?:.*\/)?node_modules\/.*\.hql$/;

/**
 * What is kept for one of the server's environments, each of which resolves imports in its own way.
 * @typedef {object} State
 * @property {Compiler} compiler
 * @property {Map<string, Output>} outputs The latest for each module id.
 */

/**
 * @param {() => Compiler} newCompiler
 * @returns {Plugin}
 */
export function devPlugin(newCompiler) {
  /** @type {ViteDevServer | undefined} */
  let server;
  /** @type {Map<string, State>} */
  const states = new Map();

  /** @param {DevEnvironment} environment */
  function stateOf({ name }) {
    const state = states.get(name) ?? { compiler: newCompiler(), outputs: new Map() };
    states.set(name, state);
    return state;
  }

  /**
   * Tells Vite of saves during a compilation, when it did not yet know what depends on the files.
   * @param {string[]} files
   */
  function missed(files) {
    for (const file of files) server?.watcher.emit("change", file);
  }

  /**
   * @param {DevEnvironment} environment
   * @param {string} id
   * @returns {Promise<Output>}
   */
  async function compile(environment, id) {
    const { compiler, outputs } = stateOf(environment);
    const resolver = resolverOf({ resolve: (specifier, importer) => environment.pluginContainer.resolveId(specifier, importer) });
    const output = await compiler.compile(fileOf(id), { resolver, missed });
    // A watcher that is given a file as it closes stays open, and keeps Node running. So it is given few.
    const watched = output.errors.length > 0 ? [] : (outputs.get(id)?.watchFiles ?? []);
    const others = output.watchFiles.filter((file) => !watched.includes(file) && !withSlashes(file).startsWith(`${environment.config.root}/`));
    if (server && others.length > 0 && !Reflect.get(server.watcher, "closed")) server.watcher.add(others);
    outputs.set(id, output);
    return output;
  }

  return {
    name: "hql",
    apply: "serve",
    enforce: "pre",

    configureServer(devServer) {
      server = devServer;
      server.middlewares.use((request, _response, next) => {
        if (wantsCompiledHQL(request, devServer)) request.headers["sec-fetch-dest"] = "script";
        next();
      });
    },

    watchChange() {
      for (const { compiler } of states.values()) compiler.filesHaveChanged();
    },

    resolveId: {
      filter: { id: PATH_INTO_PACKAGE },
      handler(specifier, importer, options) {
        const isScan = "scan" in options && options.scan;
        if (this.environment?.mode !== "dev" || isScan || !importer || importer.includes("/node_modules/")) return null;
        return prebundled(this.environment, posix.join(posix.dirname(importer), specifier));
      },
    },

    // A `load` hook would get around `server.fs.allow`, which Vite checks when it reads a file.
    transform: {
      order: "pre",
      filter: { id: HQL_FILES },
      async handler(_text, id) {
        const environment = this.environment;
        if (environment?.mode !== "dev") return null; // Rollup knows nothing of `apply`
        if (CLASSIC_WORKER.test(id)) return { code: classicWorker(id), map: { mappings: "" }, moduleType: "js" };
        const module = report(this, await compile(environment, id));
        return { ...module, code: withRefresh(this, module.code, id) };
      },
    },

    // Vite reuses an importer's code when only its import changed, which is wrong for macros.
    // An importer that compiles to the same code is left out, so that hot updates stay small.
    async hotUpdate({ file, modules }) {
      const affected = new Set(modules);
      await Promise.all(
        [...stateOf(this.environment).outputs].map(async ([id, before]) => {
          const module = this.environment.moduleGraph.getModuleById(id);
          if (!module || affected.has(module) || !before.watchFiles.map(withSlashes).includes(file)) return;
          const after = await compile(this.environment, id);
          if (after.code === before.code && after.errors.length + before.errors.length === 0) return;
          affected.add(module);
          // The old code may be on its way to the page. Vite would keep it, and has no update for a module that is so new.
          this.environment.moduleGraph.invalidateModule(module);
          if (module.isSelfAccepting === undefined && after.errors.length === 0) this.environment.hot.send({ type: "full-reload" });
        }),
      );
      return [...affected];
    },
  };
}

/**
 * A package's macro imports its private names by the path of its file. Vite serves the package from
 * a bundle, so that file has to come from the same bundle, or its variables would exist twice.
 * @param {DevEnvironment} environment
 * @param {string} file
 */
async function prebundled({ depsOptimizer: optimizer }, file) {
  const { exclude = [], noDiscovery } = optimizer?.options ?? {};
  const name = file.slice(file.indexOf("/node_modules/") + "/node_modules/".length);
  const isExcluded = exclude.some((excluded) => file.includes(`/node_modules/${excluded}/`));
  if (!optimizer || noDiscovery || isExcluded || !existsSync(file)) return null;
  await optimizer.scanProcessing;
  return optimizer.getOptimizedDepId(optimizer.registerMissingImport(name, file));
}

/**
 * Vite compiles a file with an extension that it does not know only when the browser calls it a
 * script. A browser says otherwise of a worker, and says nothing at all on an insecure origin.
 * @param {IncomingMessage} request
 * @param {ViteDevServer} server
 */
function wantsCompiledHQL({ url = "", headers }, { config, environments }) {
  const [path, query] = url.split("?");
  if (!path.endsWith(".hql")) return false;
  const destination = headers["sec-fetch-dest"];
  if (destination) return destination.endsWith("worker");
  if (headers.accept?.includes("text/html")) return false;
  // A plain fetch has no Origin. It is after the text if the page got the address from an import with ?url.
  const asset = `/${path.slice(config.base.length)}?url`;
  const known = [...environments.client.moduleGraph.urlToModuleMap.keys()];
  return Boolean(query || headers.origin) || !known.some((url) => encodeURI(url) === asset);
}

/**
 * Compiled code is a module, which a worker without `type: "module"` can only import dynamically.
 * Events that come before the module has run are held back for it.
 * @param {string} id
 */
function classicWorker(id) {
  const specifier = `./${id.split("?")[0].split("/").at(-1)}`;
  return `{
  const types = ["message", "messageerror", "connect"], held = [];
  const hold = (event) => { event.stopImmediatePropagation(); held.push(event); };
  for (const type of types) addEventListener(type, hold);
  import(${JSON.stringify(specifier)}).then(() => {
    for (const type of types) removeEventListener(type, hold);
    for (const { type, data, ports, source } of held) dispatchEvent(new MessageEvent(type, { data, ports, source }));
  }, reportError);
}
`;
}
