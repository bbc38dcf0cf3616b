const native = require("./native");
const { coded, hide } = require("./support.js");

/** @typedef {string | symbol} Name */
/** @typedef {((...args: any[]) => any) & { listener?: Listener }} Listener a wrapper for once has the original */
/** @typedef {{ lists: Record<Name, Listener[]>, limit?: number, captures?: boolean, warned?: boolean }} State */

const stateKey = Symbol("events");
const errorMonitor = Symbol("events.errorMonitor");
const captureRejectionSymbol = Symbol.for("nodejs.rejection");

/** Made at first use, so that any object can borrow the methods. A list is replaced, never changed. @param {any} emitter @returns {State} */
function stateOf(emitter) {
  if (!Object.hasOwn(emitter, stateKey)) hide(emitter, stateKey, { lists: Object.create(null) });
  return emitter[stateKey];
}

/** @type {(emitter: object, name: Name) => Listener[]} */
const listOf = (emitter, name) => stateOf(emitter).lists[name] ?? [];

/** @type {<T extends Emitter>(emitter: T, name: Name, listener: Listener, first: boolean) => T} */
const add = (emitter, name, listener, first) => {
  native.expect("listener", "function", listener);
  const state = stateOf(emitter);
  if (state.lists.newListener) emitter.emit("newListener", name, listener.listener ?? listener);
  const { length } = (state.lists[name] = first ? [listener, ...listOf(emitter, name)] : [...listOf(emitter, name), listener]);
  if (length > ((state.limit ?? statics.defaultMaxListeners) || Infinity) && !state.warned) {
    state.warned = true;
    require("./process.js").emitWarning(`Possible EventEmitter memory leak detected. ${length} ${String(name)} listeners added`, "MaxListenersExceededWarning");
  }
  return emitter;
};

/** @param {Emitter} emitter @param {Name} name @param {Listener} listener @returns {Listener} */
function onceOnly(emitter, name, listener) {
  let fired = false;
  /** @type {Listener} */
  const wrapper = (...args) => {
    if (fired) return undefined;
    fired = true;
    Object(emitter).removeListener(name, wrapper);
    return listener.apply(emitter, args);
  };
  wrapper.listener = native.expect("listener", "function", listener);
  return wrapper;
}

/** Under captureRejections, makes an error event of a listener's rejection. @param {any} emitter @param {any} result @param {unknown[]} event */
function capture(emitter, result, event) {
  result?.then?.(undefined, (/** @type {unknown} */ error) =>
    native.nextTick(() => (emitter[captureRejectionSymbol] ? emitter[captureRejectionSymbol](error, ...event) : emitter.emit("error", error))));
}

class Emitter {
  /** @param {Name} name @param {Listener} listener */
  on(name, listener) {
    return add(this, name, listener, false);
  }

  /** @param {Name} name @param {Listener} listener */
  once(name, listener) {
    return this.on(name, onceOnly(this, name, listener));
  }

  /** @param {Name} name @param {Listener} listener */
  prependListener(name, listener) {
    return add(this, name, listener, true);
  }

  /** @param {Name} name @param {Listener} listener */
  prependOnceListener(name, listener) {
    return this.prependListener(name, onceOnly(this, name, listener));
  }

  /** @param {Name} name @param {Listener} listener */
  off(name, listener) {
    native.expect("listener", "function", listener);
    const { lists } = stateOf(this);
    const at = listOf(this, name).findLastIndex((other) => other === listener || other.listener === listener);
    if (at < 0) return this;
    if (lists[name].length === 1) delete lists[name];
    else lists[name] = lists[name].toSpliced(at, 1);
    if (lists.removeListener) this.emit("removeListener", name, listener.listener ?? listener);
    return this;
  }

  /** @param {Name[]} only */
  removeAllListeners(...only) {
    for (const name of only.length > 0 ? [only[0]] : [...this.eventNames().filter((other) => other !== "removeListener"), "removeListener"]) {
      for (const listener of listOf(this, name).toReversed()) this.off(name, listener);
    }
    return this;
  }

  /** @param {Name} name @param {unknown[]} args */
  emit(name, ...args) {
    const { lists, captures = statics.captureRejections } = stateOf(this);
    if (name === "error" && lists[errorMonitor]) this.emit(errorMonitor, ...args);
    const list = lists[name];
    if (!list && name === "error") {
      if (args[0] instanceof Error) throw args[0];
      throw Object.assign(coded(new Error(`Unhandled error. (${native.inspect(args[0])})`), "ERR_UNHANDLED_ERROR"), { context: args[0] });
    }
    for (const listener of list ?? []) {
      const result = listener.apply(this, args);
      if (captures && name !== "error") capture(this, result, [name, ...args]);
    }
    return list !== undefined;
  }

  /** @param {Name} name */
  listeners(name) {
    return listOf(this, name).map((listener) => listener.listener ?? listener);
  }

  /** @param {Name} name */
  rawListeners(name) {
    return [...listOf(this, name)];
  }

  /** @param {Name} name @param {Listener} [only] */
  listenerCount(name, only) {
    return listOf(this, name).filter((listener) => !only || listener === only || listener.listener === only).length;
  }

  eventNames() {
    return Reflect.ownKeys(stateOf(this).lists);
  }

  /** @param {number} limit */
  setMaxListeners(limit) {
    if (!(native.expect("setMaxListeners", "number", limit) >= 0)) native.outOfRange("setMaxListeners", ">= 0", limit);
    stateOf(this).limit = limit;
    return this;
  }

  getMaxListeners() {
    return stateOf(this).limit ?? statics.defaultMaxListeners;
  }
}

/**
 * Older packages inherit with EventEmitter.call(this), which a class would refuse.
 * @this {object}
 * @param {{ captureRejections?: boolean }} [options]
 */
function EventEmitter(options) {
  if (options?.captureRejections) stateOf(this).captures = native.expect("options.captureRejections", "boolean", options.captureRejections);
}

// They also copy the methods, which must therefore be enumerable.
for (const name of Object.getOwnPropertyNames(Emitter.prototype)) Reflect.set(EventEmitter.prototype, name, Reflect.get(Emitter.prototype, name));
Object.assign(EventEmitter.prototype, { constructor: EventEmitter, addListener: Emitter.prototype.on, removeListener: Emitter.prototype.off });

/** @type {typeof import("./events-once.js").once} */
const once = (...args) => require("./events-once.js").once(...args);

/** @type {{ defaultMaxListeners: number, captureRejections: boolean }} */
const statics = Object.assign(EventEmitter, { EventEmitter, once, errorMonitor, captureRejectionSymbol, defaultMaxListeners: 10, captureRejections: false });
native.lacks(EventEmitter, "events", "on getEventListeners");

module.exports = /** @type {typeof Emitter} */ (/** @type {unknown} */ (EventEmitter));
