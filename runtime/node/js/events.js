const native = require("./native");

/** @typedef {string | symbol} Name */
/** @typedef {(...args: any[]) => unknown} Listener */
/** @typedef {{ listener: Listener, once: boolean }} Entry */

/**
 * Listeners live here, so that any object can borrow the methods. A list is replaced, never changed.
 * @type {WeakMap<object, Map<Name, Entry[]>>}
 */
const tables = new WeakMap();

/** @param {object} emitter */
function table(emitter) {
  const found = tables.get(emitter) ?? new Map();
  tables.set(emitter, found);
  return /** @type {Map<Name, Entry[]>} */ (found);
}

/** @type {(emitter: object, name: Name) => Entry[]} */
const entries = (emitter, name) => tables.get(emitter)?.get(name) ?? [];

/** @type {<T extends Emitter>(emitter: T, name: Name, entry: Entry, first: boolean) => T} */
const add = (emitter, name, entry, first) => {
  if (typeof entry.listener !== "function") native.wrongType("listener", "of type function", entry.listener);
  if (entries(emitter, "newListener").length > 0) emitter.emit("newListener", name, entry.listener);
  const others = entries(emitter, name);
  table(emitter).set(name, first ? [entry, ...others] : [...others, entry]);
  return emitter;
};

/** @type {(emitter: Emitter, name: Name, entry: Entry | undefined) => void} */
const remove = (emitter, name, entry) => {
  if (!entry) return;
  const rest = entries(emitter, name).filter((other) => other !== entry);
  if (rest.length > 0) table(emitter).set(name, rest);
  else table(emitter).delete(name);
  if (entries(emitter, "removeListener").length > 0) emitter.emit("removeListener", name, entry.listener);
};

class Emitter {
  /** @param {Name} name @param {Listener} listener */
  on(name, listener) {
    return add(this, name, { listener, once: false }, false);
  }

  /** @param {Name} name @param {Listener} listener */
  once(name, listener) {
    return add(this, name, { listener, once: true }, false);
  }

  /** @param {Name} name @param {Listener} listener */
  prependListener(name, listener) {
    return add(this, name, { listener, once: false }, true);
  }

  /** @param {Name} name @param {Listener} listener */
  prependOnceListener(name, listener) {
    return add(this, name, { listener, once: true }, true);
  }

  /** @param {Name} name @param {Listener} listener */
  off(name, listener) {
    remove(this, name, entries(this, name).findLast((entry) => entry.listener === listener));
    return this;
  }

  /** @param {Name} [only] */
  removeAllListeners(only) {
    for (const name of only === undefined ? this.eventNames() : [only]) {
      for (const entry of entries(this, name)) remove(this, name, entry);
    }
    return this;
  }

  /** @param {Name} name @param {unknown[]} args */
  emit(name, ...args) {
    const list = entries(this, name);
    if (list.length === 0 && name === "error") {
      throw args[0] instanceof Error ? args[0] : new Error(`Unhandled error. (${native.inspect(args[0])})`);
    }
    for (const entry of list) {
      if (entry.once) remove(this, name, entry);
      entry.listener.apply(this, args);
    }
    return list.length > 0;
  }

  /** @param {Name} name */
  listeners(name) {
    return entries(this, name).map((entry) => entry.listener);
  }

  /** @param {Name} name */
  listenerCount(name) {
    return entries(this, name).length;
  }

  eventNames() {
    return [...table(this).keys()];
  }

  /** There is no limit to set: this emitter never warns. */
  setMaxListeners() {
    return this;
  }
}

/**
 * Resolves to the arguments of the next event of that name.
 * @param {Emitter} emitter
 * @param {Name} name
 */
function once(emitter, name) {
  return new Promise((resolve, reject) => {
    if (name !== "error") emitter.once("error", reject);
    emitter.once(name, (...args) => {
      emitter.off("error", reject);
      resolve(args);
    });
  });
}

// Older packages inherit with EventEmitter.call(this), which a class would refuse.
function EventEmitter() {}
const { on, off } = Emitter.prototype;
Object.assign(Emitter.prototype, { constructor: EventEmitter, addListener: on, removeListener: off });
Object.assign(EventEmitter, { prototype: Emitter.prototype, EventEmitter, once });

module.exports = /** @type {typeof Emitter} */ (/** @type {unknown} */ (EventEmitter));
