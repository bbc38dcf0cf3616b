// How CommonJS and ES modules see each other. Both engines run this file, so that they agree.

/** @typedef {Record<string, unknown>} Namespace */

/**
 * The namespaces that have been made, by exports and then by default export.
 * @type {WeakMap<object, Map<unknown, Namespace>>}
 */
const namespaces = new WeakMap();

/** @type {WeakMap<Namespace, Namespace>} */
const flagged = new WeakMap();

/**
 * @param {object | null} prototype
 * @param {PropertyDescriptorMap} properties
 * @returns {Namespace}
 */
function newNamespace(prototype, properties) {
  const namespace = Object.create(prototype, { [Symbol.toStringTag]: { value: "Module" } });
  for (const key of Object.keys(properties).sort()) Object.defineProperty(namespace, key, properties[key]);
  return Object.preventExtensions(namespace);
}

/**
 * The default export of a module that was compiled from an ES module is exports.default to a bundler, and exports
 * to Node. An importer that expects Node's gives itself away by reading a member that only exports has.
 * @param {any} exports
 * @param {(() => string[]) | null} members null if the importer always gets Node's
 */
function defaultOf(exports, members) {
  if (!members || !exports.__esModule || !("default" in exports)) return exports;
  const inner = Object(exports.default);
  return members().some((name) => name in exports && (name === "default" || !(name in inner))) ? exports : exports.default;
}

/** @param {unknown} value */
function onlyDefault(value) {
  return newNamespace(null, { default: { value, enumerable: true } });
}

/**
 * The namespace of a CommonJS module that has run. Node guesses its names from the text; this looks at the value.
 * @param {any} exports
 * @param {(() => string[]) | null} members
 */
function imported(exports, members) {
  if (Object(exports) !== exports) return onlyDefault(exports);
  const value = defaultOf(exports, members);
  const made = namespaces.get(exports) ?? new Map();
  if (!made.has(value)) {
    /** @type {PropertyDescriptorMap} */
    const properties = Object.create(null);
    for (const key of Object.getOwnPropertyNames(exports)) {
      const { get, value, enumerable } = Object.getOwnPropertyDescriptor(exports, key) ?? {};
      properties[key] = get ? { get: () => exports[key], enumerable } : { value, enumerable };
    }
    properties.default = { value, enumerable: true };
    // An instance keeps its methods.
    const prototype = Object.getPrototypeOf(exports);
    const isPlain = prototype === Object.prototype || prototype === Function.prototype;
    namespaces.set(exports, made.set(value, newNamespace(isPlain ? null : prototype, properties)));
  }
  return made.get(value);
}

/**
 * What require gives for an ES module.
 * @param {Namespace} namespace
 */
function required(namespace) {
  if ("module.exports" in namespace) return namespace["module.exports"];
  if (!("default" in namespace) || "__esModule" in namespace) return namespace;
  if (!flagged.has(namespace)) {
    const getters = Object.keys(namespace).map((key) => [key, { get: () => namespace[key], enumerable: true }]);
    flagged.set(namespace, newNamespace(null, { ...Object.fromEntries(getters), __esModule: { value: true, enumerable: true } }));
  }
  return flagged.get(namespace);
}

module.exports = { imported, onlyDefault, required };
