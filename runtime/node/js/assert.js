const native = require("./native");
const { deepEqual } = require("./equal.js");
const { hide } = require("./support.js");

/** @typedef {string | Error | undefined} Message */

class AssertionError extends Error {
  /** @param {{ message?: string, actual?: unknown, expected?: unknown, operator?: string }} facts */
  constructor({ message, ...facts }) {
    super(message);
    Object.assign(this, { code: "ERR_ASSERTION" }, facts);
  }
}
hide(AssertionError.prototype, "name", "AssertionError");

/** @param {Message} message @param {string} usual @returns {never} */
function raise(message, usual, facts = {}) {
  throw message instanceof Error ? message : new AssertionError({ message: message ?? usual, ...facts });
}

/**
 * Makes an assertion and its negation.
 * @param {string} name
 * @param {string} relation
 * @param {(actual: any, expected: any) => boolean} holds
 */
function pair(name, relation, holds) {
  /** @type {(operator: string, wanted: boolean) => (actual: unknown, expected: unknown, message?: Message) => void} */
  const assertion = (operator, wanted) => (actual, expected, message) => {
    if (holds(actual, expected) === wanted) return;
    const usual = `Expected ${native.inspect(actual)} ${wanted ? "" : "not "}to ${relation} ${native.inspect(expected)}`;
    raise(message, usual, { actual, expected, operator });
  };
  const negation = name === "match" ? "doesNotMatch" : `not${name[0].toUpperCase()}${name.slice(1)}`;
  return { [name]: assertion(name, true), [negation]: assertion(negation, false) };
}

/** @param {any} error @param {any} expected a class, a test, a pattern or an object of properties @returns {boolean} */
function fits(error, expected) {
  if (expected instanceof RegExp) return expected.test(String(error));
  if (typeof expected === "function") {
    if (expected.prototype && error instanceof expected) return true;
    return expected !== Error && !(expected.prototype instanceof Error) && expected(error) === true;
  }
  const keys = [...Object.keys(expected), ...(expected instanceof Error ? ["name", "message"] : [])];
  return keys.every((key) => (expected[key] instanceof RegExp ? fits(error?.[key], expected[key]) : deepEqual(error?.[key], expected[key], true)));
}

/** @param {unknown[]} thrown what was thrown, if anything @param {string} what @param {any} expected @param {Message} message */
function expectFailure(thrown, what, expected, message) {
  if (typeof expected === "string") [expected, message] = [undefined, expected];
  if (thrown.length === 0) raise(message, `Missing expected ${what}.`);
  if (expected && !fits(thrown[0], expected)) {
    raise(message, `Expected ${String(thrown[0])} to match ${native.inspect(expected)}`, { actual: thrown[0], expected });
  }
}

/** @param {object} overrides */
function build(overrides) {
  /** @param {unknown} value @param {Message} [message] */
  const ok = (value, message) => {
    if (!value) raise(message, "The expression evaluated to a falsy value", { actual: value, expected: true, operator: "==" });
  };
  const methods = {
    ok,
    AssertionError,
    /** @param {Message} [message] */
    fail: (message) => raise(message, "Failed"),
    /** @param {() => unknown} run @param {unknown} [expected] @param {Message} [message] */
    throws(run, expected, message) {
      const thrown = [];
      try {
        run();
      } catch (error) {
        thrown.push(error);
      }
      expectFailure(thrown, "exception", expected, message);
    },
    /** @param {Promise<unknown> | (() => Promise<unknown>)} run @param {unknown} [expected] @param {Message} [message] */
    async rejects(run, expected, message) {
      const thrown = await (typeof run === "function" ? run() : run).then(() => [], (error) => [error]);
      expectFailure(thrown, "rejection", expected, message);
    },
    ...pair("match", "match", (text, pattern) => pattern.test(text)),
    ...pair("strictEqual", "be", Object.is),
    ...pair("deepStrictEqual", "deeply equal", (a, b) => deepEqual(a, b, true)),
  };
  return Object.assign(ok, methods, overrides);
}

const strict = build({ ...pair("equal", "be", Object.is), ...pair("deepEqual", "deeply equal", (a, b) => deepEqual(a, b, true)) });

module.exports = build({
  strict,
  ...pair("equal", "loosely equal", (a, b) => a == b || Object.is(a, b)),
  ...pair("deepEqual", "loosely deeply equal", (a, b) => deepEqual(a, b, false)),
});
