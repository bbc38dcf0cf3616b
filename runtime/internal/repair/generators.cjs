// Async generators, by ECMAScript's algorithms, on top of the plain generators that
// generators.go makes of them. Such a generator, like those below, awaits a value by
// yielding it, and yields a Signal to ask for anything else.

/** @typedef {"next" | "throw" | "return"} How */
/** @typedef {{ how: How, value: any }} Completion */
/** @typedef {Completion & { resolve(result: unknown): void, reject(error: unknown): void }} Request */
/** @typedef {{ queue: Request[], started: boolean, done: boolean }} State */

const plainFunction = Object.getPrototypeOf(function* () {});
const plain = { next: plainFunction.prototype.next, throw: plainFunction.prototype.throw, return: plainFunction.prototype.return };

/** @param {any} value */
const isObject = (value) => Object(value) === value;

/** @param {any} result */
function checked(result) {
  if (!isObject(result)) throw new TypeError(`Iterator result ${String(result)} is not an object`);
  return result;
}

class Signal {
  #brand = true;

  /**
   * @param {boolean} returns whether to return value from the generator, or else to hand it to the consumer
   * @param {unknown} value
   */
  constructor(returns, value) {
    this.returns = returns;
    this.value = value;
  }

  /**
   * Unlike instanceof, this runs no trap of a proxy.
   * @param {any} value
   */
  static is(value) {
    return isObject(value) && #brand in value && value.#brand;
  }
}

/**
 * Hands over a value, and gives what the consumer asks for next.
 * @param {unknown} value
 * @returns {Generator<unknown, Completion, any>}
 */
function* exchange(value) {
  const request = yield new Signal(false, value);
  if (request.how !== "return") return request;
  try {
    return { how: "return", value: yield request.value };
  } catch (error) {
    return { how: "throw", value: error };
  }
}

/**
 * The operator yield.
 * @param {unknown} operand
 * @returns {Generator<unknown, unknown, any>}
 */
function* give(operand) {
  const { how, value } = yield* exchange(yield operand);
  if (how === "throw") throw value;
  return how === "next" ? value : yield new Signal(true, value);
}

/**
 * The operator yield*.
 * @param {unknown} iterable
 * @returns {Generator<unknown, unknown, any>}
 */
function* delegate(iterable) {
  const iterator = iterate(iterable), next = iterator.next;
  /** @type {Completion} */
  let received = { how: "next", value: undefined };
  for (;;) {
    const { how, value } = received, method = how === "next" ? next : iterator[how];
    if (method == null && how === "return") yield new Signal(true, yield value);
    if (method == null && how === "throw") {
      yield* close(iterator);
      throw new TypeError("The iterator does not provide a 'throw' method");
    }
    const result = checked(yield Reflect.apply(method, iterator, [value]));
    if (result.done) return how === "return" ? yield new Signal(true, result.value) : result.value;
    received = yield* exchange(result.value);
  }
}

/**
 * @param {any} iterable
 * @returns {any} its async iterator, or one made of its plain iterator
 */
function iterate(iterable) {
  const method = iterable?.[Symbol.asyncIterator];
  if (method != null) return checked(method.call(iterable));
  if (iterable?.[Symbol.iterator] == null) throw new TypeError(`${typeof iterable} is not async iterable`);
  const iterator = iterable[Symbol.iterator](), next = iterator.next;
  /** @param {How} how */
  const forward = (how) => async (/** @type {unknown[]} */ ...args) => {
    const step = how === "next" ? next : iterator[how];
    if (step == null && how === "return") return { value: args[0], done: true };
    if (step == null && how === "throw") throw args[0];
    const { done, value } = checked(Reflect.apply(step, iterator, args));
    return { value: await value, done };
  };
  return { next: forward("next"), throw: forward("throw"), return: forward("return") };
}

/**
 * @param {any} iterator
 * @returns {Generator<unknown, void, any>}
 */
function* close(iterator) {
  const method = iterator.return;
  if (method != null) checked(yield method.call(iterator));
}

/** The state of a for await. As a plain iterator it gives the latest item, and notes whether the loop was left. */
class Items {
  left = false;
  /** @type {IteratorResult<unknown> | undefined} */
  item;

  /** @param {unknown} iterable */
  constructor(iterable) {
    this.iterator = iterate(iterable);
    this.step = this.iterator.next;
  }

  request() {
    return Reflect.apply(this.step, this.iterator, []);
  }

  /** @param {any} result */
  accept(result) {
    if (checked(result).done) return false;
    this.item = { value: result.value, done: false };
    return true;
  }

  *close() {
    if (!this.left) return;
    this.left = false;
    yield* close(this.iterator);
  }

  [Symbol.iterator]() {
    return this;
  }

  next() {
    const item = this.item ?? { value: undefined, done: true };
    this.item = undefined;
    return item;
  }

  return() {
    this.left = true;
    return {};
  }
}

/**
 * Serves a generator's requests until none is left.
 * @param {object} generator
 * @param {State} state
 */
async function serve(generator, state) {
  for (const { queue } = state; queue.length > 0; queue.shift()) {
    const request = queue[0];
    state.done ||= !state.started && request.how !== "next";
    try {
      if (state.done) {
        if (request.how === "throw") throw request.value;
        request.resolve({ value: request.how === "return" ? await request.value : undefined, done: true });
        continue;
      }
      state.started = true;
      let step = plain.next.call(generator, request);
      while (!step.done) {
        const { value } = step;
        if (Signal.is(value)) {
          if (!value.returns) break;
          step = plain.return.call(generator, value.value);
          continue;
        }
        let resume = plain.next, outcome;
        try {
          outcome = await value;
        } catch (error) {
          resume = plain.throw;
          outcome = error;
        }
        step = resume.call(generator, outcome);
      }
      state.done = step.done;
      request.resolve({ value: step.done ? step.value : step.value.value, done: step.done });
    } catch (error) {
      state.done = true;
      request.reject(error);
    }
  }
}

/** @type {WeakMap<object, State>} */
const states = new WeakMap();

/**
 * @param {object} generator
 * @param {How} how
 * @param {unknown} value
 */
function enqueue(generator, how, value) {
  return new Promise((resolve, reject) => {
    let state = states.get(generator);
    if (!state) states.set(generator, (state = { queue: [], started: false, done: false }));
    if (state.queue.push({ how, value, resolve, reject }) === 1) serve(generator, state);
  });
}

/**
 * Gives target properties that are not enumerable, as those of built-in objects are not.
 * @param {object} target
 * @param {Record<PropertyKey, unknown>} properties
 */
function define(target, properties) {
  for (const key of Reflect.ownKeys(properties)) {
    Object.defineProperty(target, key, { value: properties[key], writable: true, configurable: true });
  }
  return target;
}

function AsyncGeneratorFunction() {
  throw new SyntaxError("the built-in engine cannot make an async generator from text");
}

const asyncFunction = AsyncGeneratorFunction.prototype;
const asyncIterator = define({}, { [Symbol.asyncIterator]() { return this; } });
const asyncGenerator = define(Object.create(asyncIterator), {
  constructor: asyncFunction,
  next(/** @type {unknown} */ value) { return enqueue(this, "next", value); },
  return(/** @type {unknown} */ value) { return enqueue(this, "return", value); },
  throw(/** @type {unknown} */ value) { return enqueue(this, "throw", value); },
  [Symbol.toStringTag]: "AsyncGenerator",
});
define(Object.setPrototypeOf(asyncFunction, Function.prototype), { prototype: asyncGenerator, [Symbol.toStringTag]: "AsyncGeneratorFunction" });

/**
 * Makes an async generator function of a lowered one.
 * @param {Function} f
 * @param {string} [name] for f, if it has none
 */
function adopt(f, name) {
  if (Object.getPrototypeOf(f) !== plainFunction) return f;
  if (name && !f.name) Object.defineProperty(f, "name", { value: name });
  Object.setPrototypeOf(f.prototype, asyncGenerator);
  return Object.setPrototypeOf(f, asyncFunction);
}

/**
 * Adopts the lowered functions among an object's own properties. Their source text tells them from plain generators.
 * @param {object} object
 */
function adoptMembers(object) {
  for (const key of Reflect.ownKeys(object)) {
    const value = Object.getOwnPropertyDescriptor(object, key)?.value;
    if (typeof value === "function" && Function.prototype.toString.call(value).startsWith("async")) adopt(value);
  }
  return object;
}

module.exports = { adopt, adoptMembers, give, delegate, Items };
