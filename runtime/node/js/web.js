// The web's events, and aborting.

const native = require("./native");
const { coded, hide, needs, tag } = require("./support.js");

/** The names that have a legacy code, which is the index. */
const legacyNames = `- IndexSize - HierarchyRequest WrongDocument InvalidCharacter - NoModificationAllowed NotFound NotSupported InUseAttribute InvalidState Syntax
  InvalidModification Namespace InvalidAccess - TypeMismatch Security Network Abort URLMismatch QuotaExceeded Timeout InvalidNodeType DataClone`.split(/\s+/);

class DOMException extends Error {
  /** @param {unknown} message @param {any} name or an object of a name and a cause */
  constructor(message = "", name = "Error") {
    const options = typeof name === "object" && name ? name : { name };
    super(`${message}`, options);
    hide(this, "name", `${options.name ?? "Error"}`);
  }

  get code() {
    return Math.max(legacyNames.findIndex((name) => `${name}Error` === this.name), 0);
  }
}

/** @type {(event: Event, target: EventTarget, listeners: Iterable<() => void>) => void} */
let dispatch;

/** A target has no parents, so an event has only the one phase. */
class Event {
  /** @type {EventTarget | null} */
  #target = null;
  #dispatching = false;
  #stopped = false;
  #init;
  cancelBubble = false;

  static {
    dispatch = (event, target, listeners) => {
      if (event.#dispatching) throw coded(new Error(`The event "${event.type}" is already being dispatched`), "ERR_EVENT_RECURSION");
      [event.#target, event.#dispatching] = [target, true];
      for (const listener of listeners) if (!event.#stopped) listener();
      event.#dispatching = false;
    };
  }

  /** @param {string} type @param {{ bubbles?: boolean, cancelable?: boolean, composed?: boolean }} [options] */
  constructor(type, options) {
    needs(arguments, 1);
    this.#init = { ...native.expect("options", "object", options ?? {}) };
    this.type = `${type}`;
    this.defaultPrevented = false;
    this.cancelable = Boolean(this.#init.cancelable);
    this.timeStamp = native.elapsed() / 1e6;
  }

  get bubbles() { return Boolean(this.#init.bubbles); }
  get composed() { return Boolean(this.#init.composed); }
  get target() { return this.#target; }
  get srcElement() { return this.#target; }
  get currentTarget() { return this.#dispatching ? this.#target : null; }
  get eventPhase() { return this.#dispatching ? 2 : 0; }
  get returnValue() { return !this.defaultPrevented; }
  get isTrusted() { return this.type === "abort" && this.#target instanceof AbortSignal; }

  composedPath() { return this.#dispatching ? [this.#target] : []; }
  preventDefault() { this.defaultPrevented = this.cancelable; }
  stopPropagation() { this.cancelBubble = true; }
  stopImmediatePropagation() { this.#stopped = true; }
}

class CustomEvent extends Event {
  /** @param {string} type @param {{ detail?: unknown, cancelable?: boolean }} [options] */
  constructor(type, options) {
    needs(arguments, 1);
    super(type, options);
    hide(this, "detail", options?.detail ?? null);
  }
}

/** @typedef {((event: Event) => unknown) | { handleEvent(event: Event): unknown }} Listener */

/** @param {any} options an object, or capture alone */
const captures = (options) => Boolean(typeof options === "object" ? options?.capture : options);

class EventTarget {
  /** @type {Set<{ type: string, listener: Listener, capture: boolean, once: boolean }>} */
  #entries = new Set();

  /** @param {unknown} type @param {Listener} listener @param {unknown} options */
  #find(type, listener, options) {
    return [...this.#entries].find((entry) => entry.type === `${type}` && entry.listener === listener && entry.capture === captures(options));
  }

  /** passive has no effect in Node either. @param {string} type @param {Listener} listener @param {any} [options] */
  addEventListener(type, listener, options) {
    needs(arguments, 2);
    const signal = require("./aborts.js").checkSignal(options?.signal);
    if (listener === null || listener === undefined || signal?.aborted || this.#find(type, listener, options)) return;
    if (Object(listener) !== listener) native.wrongType("listener", "an instance of EventListener", listener);
    const entry = { type: `${type}`, listener, capture: captures(options), once: Boolean(options?.once) };
    this.#entries.add(entry);
    signal?.addEventListener("abort", () => this.#entries.delete(entry), { once: true });
  }

  /** @param {string} type @param {Listener} listener @param {{ capture?: boolean }} [options] */
  removeEventListener(type, listener, options) {
    needs(arguments, 2);
    const entry = this.#find(type, listener, options);
    if (entry) this.#entries.delete(entry);
  }

  /** What a listener throws is uncaught, and the others still run. @param {Event} event */
  dispatchEvent(event) {
    needs(arguments, 1);
    if (!(event instanceof Event)) native.wrongType("event", "an instance of Event", event);
    dispatch(event, this, [...this.#entries].filter(({ type }) => type === event.type).map((entry) => () => {
      const { listener, once } = entry;
      if (!(once ? this.#entries.delete(entry) : this.#entries.has(entry))) return;
      try {
        if (typeof listener === "function") listener.call(this, event);
        else listener.handleEvent?.(event);
      } catch (error) {
        native.nextTick(() => {
          throw error;
        });
      }
    }));
    return !event.defaultPrevented;
  }
}

const ours = Symbol("only a controller makes a signal");

/** @type {(signal: AbortSignal, reason: unknown) => AbortSignal} */
let abort;

class AbortSignal extends EventTarget {
  aborted = false;
  /** @type {unknown} */
  #reason;
  /** @type {((event: Event) => void) | null} */
  #handler = null;
  #handle = (/** @type {Event} */ event) => this.#handler?.call(this, event);

  static {
    abort = (signal, reason = new DOMException("This operation was aborted", "AbortError")) => {
      if (signal.aborted) return signal;
      [signal.aborted, signal.#reason] = [true, reason];
      signal.dispatchEvent(new Event("abort"));
      return signal;
    };
  }

  /** @param {symbol} key */
  constructor(key) {
    if (key !== ours) throw coded(new TypeError("Illegal constructor"), "ERR_ILLEGAL_CONSTRUCTOR");
    super();
  }

  get reason() {
    return this.#reason;
  }

  get onabort() {
    return this.#handler;
  }

  set onabort(handler) {
    this.#handler = typeof handler === "function" ? handler : null;
    this.addEventListener("abort", this.#handle);
  }

  throwIfAborted() {
    if (this.aborted) throw this.reason;
  }

  /** @param {unknown} [reason] */
  static abort(reason) {
    return abort(new AbortSignal(ours), reason);
  }

  /** @param {number} delay */
  static timeout(delay) {
    const signal = new AbortSignal(ours);
    const reason = new DOMException("The operation was aborted due to timeout", "TimeoutError");
    require("./timers").setTimeout(() => abort(signal, reason), native.integer("delay", delay, 0, 2 ** 32 - 1)).unref();
    return signal;
  }

  /** @param {AbortSignal[]} signals */
  static any(signals) {
    const first = new AbortSignal(ours);
    for (const signal of native.expect("signals", "array", signals)) {
      if (require("./aborts.js").checkSignal(signal ?? null)?.aborted) abort(first, signal.reason);
      signal.addEventListener("abort", () => abort(first, signal.reason));
    }
    return first;
  }
}

class AbortController {
  signal = new AbortSignal(ours);

  /** @param {unknown} [reason] */
  abort(reason) {
    abort(this.signal, reason);
  }
}

module.exports = { DOMException, Event, CustomEvent, EventTarget, AbortSignal, AbortController };
tag(...Object.values(module.exports));
