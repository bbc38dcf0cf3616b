// The small web globals: events, aborting, weak references and random values.

const native = require("./native");
const { hide, tag } = require("./support.js");

class DOMException extends Error {
  constructor(message = "", name = "Error") {
    super(message);
    hide(this, "name", name);
  }
}

class Event {
  /** @type {EventTarget | null} */
  target = null;
  defaultPrevented = false;

  /** @param {string} type */
  constructor(type, { cancelable = false } = {}) {
    this.type = type;
    this.cancelable = cancelable;
  }

  preventDefault() {
    this.defaultPrevented = this.cancelable;
  }
}

/** @typedef {((event: Event) => void) | { handleEvent(event: Event): void }} Listener */

class EventTarget {
  /** @type {{ type: string, listener: Listener, once: boolean }[]} */
  #entries = [];

  /** @param {string} type @param {Listener} listener @param {{ once?: boolean }} [options] */
  addEventListener(type, listener, options) {
    if (this.#entries.some((entry) => entry.type === type && entry.listener === listener)) return;
    this.#entries.push({ type, listener, once: Boolean(options?.once) });
  }

  /** @param {string} type @param {Listener} listener */
  removeEventListener(type, listener) {
    this.#entries = this.#entries.filter((entry) => entry.type !== type || entry.listener !== listener);
  }

  /** @param {Event} event */
  dispatchEvent(event) {
    event.target = this;
    for (const { type, listener, once } of this.#entries.filter((entry) => entry.type === event.type)) {
      if (once) this.removeEventListener(type, listener);
      if (typeof listener === "function") listener.call(this, event);
      else listener.handleEvent(event);
    }
    return !event.defaultPrevented;
  }
}

class AbortSignal extends EventTarget {
  aborted = false;
  /** @type {unknown} */
  reason;
  /** @type {((event: Event) => void) | null} */
  onabort = null;

  throwIfAborted() {
    if (this.aborted) throw this.reason;
  }

  /** @param {unknown} [reason] */
  static abort(reason) {
    return abort(new AbortSignal(), reason);
  }

  /** @param {number} delay */
  static timeout(delay) {
    const signal = new AbortSignal();
    const reason = new DOMException("The operation was aborted due to timeout", "TimeoutError");
    require("./timers").setTimeout(() => abort(signal, reason), delay).unref();
    return signal;
  }

  /** @param {Iterable<AbortSignal>} signals */
  static any(signals) {
    const first = new AbortSignal();
    for (const signal of signals) {
      if (signal.aborted) abort(first, signal.reason);
      signal.addEventListener("abort", () => abort(first, signal.reason));
    }
    return first;
  }
}

/** @param {AbortSignal} signal @param {unknown} reason */
function abort(signal, reason = new DOMException("This operation was aborted", "AbortError")) {
  if (!signal.aborted) {
    Object.assign(signal, { aborted: true, reason });
    const event = new Event("abort");
    signal.onabort?.(event);
    signal.dispatchEvent(event);
  }
  return signal;
}

class AbortController {
  signal = new AbortSignal();

  /** @param {unknown} [reason] */
  abort(reason) {
    abort(this.signal, reason);
  }
}

// The language never promises that anything is collected, so these two may keep everything.

class WeakRef {
  #target;

  /** @param {object} target */
  constructor(target) {
    this.#target = target;
  }

  deref() {
    return this.#target;
  }
}

class FinalizationRegistry {
  #tokens = new WeakSet();

  /** @param {object} _target @param {unknown} _held @param {object} [token] */
  register(_target, _held, token) {
    if (token) this.#tokens.add(token);
  }

  /** @param {object} token */
  unregister(token) {
    return this.#tokens.delete(token);
  }
}

const crypto = {
  /** @template {ArrayBufferView} T @param {T} view */
  getRandomValues(view) {
    native.fillRandom(view);
    return view;
  },
  randomUUID() {
    const bytes = crypto.getRandomValues(new Uint8Array(16));
    bytes[6] = (bytes[6] & 0x0f) | 0x40;
    bytes[8] = (bytes[8] & 0x3f) | 0x80;
    return native.decode(bytes, "hex").replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  },
};

const classes = { DOMException, Event, EventTarget, AbortSignal, AbortController, WeakRef, FinalizationRegistry };
tag(...Object.values(classes));

module.exports = { ...classes, crypto };
