// React's Fast Refresh for HQL, on the runtime that Vite's React plugin serves.
//
// That plugin's own transform is no use here: it takes only JavaScript's extensions, and knows a
// hook by a plain call of a camelCase name, which neither `use-toggle` nor a call outside strict
// mode is. So this file reads the compiled module, and appends what the runtime needs. Each
// component is registered, so that its next version can take its place. Each function that uses
// hooks gets a signature, and a component remounts when its own or that of one of its hooks changes.

/** @import { Rollup } from "vite" */

/**
 * A node of an ESTree.
 * @typedef {{ type: string, start: number, end: number, [field: string]: any }} Node
 */

const RUNTIME = "/@react-refresh";

const HOOK = /(?:^|\$)use[A-Z0-9_]/;
const MAY_USE_REACT = /\/jsx-runtime"|"react"|\buse[A-Z0-9_]/;

/**
 * Returns a compiled module with what makes it refresh. Its source map still holds.
 * @param {Rollup.PluginContext} context
 * @param {string} code
 * @param {string} id
 */
export function withRefresh(context, code, id) {
  const { consumer, isProduction, server, plugins } = context.environment.config;
  const enabled = consumer === "client" && !isProduction && server.hmr !== false;
  if (!enabled || !MAY_USE_REACT.test(code) || id.includes("/node_modules/")) return code;
  if (!plugins.some(({ name }) => name.startsWith("vite:react"))) return code;

  const module = outline(/** @type {Node} */ (/** @type {unknown} */ (context.parse(code))));
  const components = module.definitions.filter((definition) => isComponent(definition, module));
  const statements = [
    ...module.definitions.flatMap((definition) => signature(definition, module, code) ?? []),
    ...components.map(({ name }) => `hql$refresh.register(${name}, ${JSON.stringify(`${id} ${name}`)});`),
  ];
  if (statements.length === 0) return code;
  if (components.length > 0 && module.exports) statements.push(boundary(id));
  // The escape keeps the React plugin's transform away, should it be told to include .hql files.
  const hidden = code.replace(/^(import .*)\/jsx-runtime";$/m, '$1\\/jsx-runtime";');
  const body = statements.join("\n");
  if (components.length > 0) return `${hidden}\nimport * as hql$refresh from "${RUNTIME}";\n${body}\n`;
  // A module without components may well be for a worker too, where the runtime cannot be loaded.
  return `${hidden}\nif (typeof window !== "undefined") import("${RUNTIME}").then((hql$refresh) => {\n${body}\n});\n`;
}

/**
 * Takes over the module's updates, and passes on to its importers those that change more than components.
 * @param {string} id
 */
function boundary(id) {
  return `const hql$exports = hql$refresh.__hmr_import(import.meta.url);
import.meta.hot.accept(async (next) => {
  const problem = next && hql$refresh.validateRefreshBoundaryAndEnqueueUpdate(${JSON.stringify(id)}, await hql$exports, next);
  if (problem) import.meta.hot.invalidate(problem);
});`;
}

/**
 * @typedef {{ name: string, value: Node }} Definition
 *
 * @typedef {object} Outline
 * @property {Definition[]} definitions The top-level functions and classes, and calls such as `memo(…)`.
 * @property {Map<string, { name?: string, from?: string }>} names What each top-level name is called where it comes from.
 * @property {boolean} exports Whether it has any.
 */

/**
 * @param {Node} program
 * @returns {Outline}
 */
function outline(program) {
  /** @type {Outline} */
  const module = { definitions: [], names: new Map(), exports: false };
  for (const statement of /** @type {Node[]} */ (program.body)) {
    module.exports ||= statement.type.startsWith("Export");
    if (statement.type === "ImportDeclaration") {
      for (const { local, imported } of statement.specifiers) {
        module.names.set(local.name, { name: imported?.name, from: statement.source.value });
      }
    }
    const declaration = statement.declaration ?? statement;
    for (const declared of declaration.declarations ?? [declaration]) {
      const [name, value] = [declared.id?.name, declared.init ?? declared];
      if (!name) continue;
      module.names.set(name, {});
      if (/Function|Class|Call/.test(value.type)) module.definitions.push({ name, value });
    }
  }
  return module;
}

/**
 * A Lisp programmer may well name a component in lower case, so one is also known by its markup.
 * @param {Definition} definition
 * @param {Outline} module
 */
function isComponent({ name, value }, { names }) {
  if (HOOK.test(name)) return false;
  const sources = [...names.values()].map(({ from }) => from);
  const isRuntime = (/** @type {string | undefined} */ from) => from?.endsWith("/jsx-runtime");
  if (/^[A-Z]/.test(name)) return sources.some((from) => from === "react" || isRuntime(from));
  return [...walk(value)].some(({ node }) => node.type === "Identifier" && isRuntime(names.get(node.name)?.from));
}

/**
 * Returns the statement that signs a definition, if that uses hooks. As in JavaScript, the key has the
 * variables that they are given to and the initial value of state, so that an edit of these resets it.
 * @param {Definition} definition
 * @param {Outline} module
 * @param {string} code
 */
function signature({ name, value }, { names }, code) {
  const text = (/** @type {Node | undefined} */ node) => (node ? code.slice(node.start, node.end) : "");
  const key = [];
  const hooks = [];
  for (const { node, ancestors } of walk(value)) {
    const hook = hookAt(node, ancestors.at(-1), names);
    if (!hook || hook.path === name) continue;
    const call = ancestors.findLast(({ type }) => type === "CallExpression");
    // Outside strict mode, a call can be that of a helper which takes the hook first.
    const operands = call?.arguments.filter((/** @type {Node} */ operand) => operand.start >= node.end) ?? [];
    const initial = { useState: operands[0], useReducer: operands[1] }[hook.name];
    const target = ancestors.findLast(({ type, init }) => type === "VariableDeclarator" && init === call)?.id;
    key.push(`${hook.name}{${text(target)}(${text(initial)})}`);
    if (hook.path) hooks.push(hook.path);
  }
  if (key.length === 0) return undefined;
  const operands = [name, JSON.stringify(key.join("\n")), false, `() => [${hooks.join(", ")}].filter((hook) => typeof hook === "function")`];
  return `hql$refresh.createSignatureFunctionForTransform()(${operands.join(", ")});`;
}

/**
 * Tells whether a node names a hook, and if it can be, how that is reached from top level.
 * @param {Node} node
 * @param {Node | undefined} parent
 * @param {Outline["names"]} names
 * @returns {{ name: string, path?: string } | undefined}
 */
function hookAt(node, parent, names) {
  if (node.type === "Identifier" && names.has(node.name) && !(parent?.property === node || (parent?.key === node && !parent.shorthand))) {
    const name = [names.get(node.name)?.name, node.name].find((name) => name && HOOK.test(name));
    return name ? { name, path: node.name } : undefined;
  }
  // Outside strict mode, `(React.useId)` calls a helper with the object and the name.
  const [object, property] = node.type === "MemberExpression" ? [node.object, node.property] : (node.arguments ?? []);
  const name = node.type === "MemberExpression" && !node.computed ? property.name : property?.value;
  if (typeof name !== "string" || !HOOK.test(name.replace("-", "_"))) return undefined;
  return { name, path: names.has(object.name) ? `${object.name}?.[${JSON.stringify(name)}]` : undefined };
}

/**
 * Yields a node and all that is in it, in the order of the text.
 * @param {Node} node
 * @param {Node[]} ancestors
 * @returns {Generator<{ node: Node, ancestors: Node[] }>}
 */
function* walk(node, ancestors = []) {
  yield { node, ancestors };
  const path = [...ancestors, node];
  for (const child of Object.values(node).flat()) {
    if (typeof child?.type === "string") yield* walk(child, path);
  }
}
