const native = require("./native");
const { deepEqual } = require("./equal.js");
const { coded, hide, needs } = require("./support.js");

/** @typedef {string | Error | undefined} Message */

/** What each operator expects of the actual value. @type {Record<string, string>} */
const relations = {};

class AssertionError extends Error {
  /** @param {{ message?: unknown, actual?: unknown, expected?: unknown, operator?: string }} options */
  constructor(options) {
    const { message, actual, expected, operator = "" } = native.expect("options", "object", options);
    const [left, right] = message === undefined || message === null ? [native.inspect(actual), native.inspect(expected)] : [];
    super(left === undefined ? String(message) : relations[operator] ? `Expected ${left} ${relations[operator]} ${right}` : `${left} ${operator} ${right}`);
    Object.assign(this, { generatedMessage: !message, code: "ERR_ASSERTION", actual, expected, operator: options.operator });
  }
}
hide(AssertionError.prototype, "name", "AssertionError");

/** @param {Message} message @param {string | undefined} usual @param {object} facts @returns {never} */
function raise(message, usual, facts) {
  throw message instanceof Error ? message : Object.assign(new AssertionError({ message: message ?? usual, ...facts }), { generatedMessage: !message });
}

/**
 * Makes an assertion and its negation.
 * @param {string} name
 * @param {string} relation
 * @param {(actual: any, expected: any) => boolean | undefined} holds gives undefined to fail both
 */
function pair(name, relation, holds) {
  const negation = name === "match" ? "doesNotMatch" : `not${name[0].toUpperCase()}${name.slice(1)}`;
  /** @type {(wanted: boolean, operator: string) => (...args: any[]) => void} */
  const assertion = (wanted, operator) => {
    relations[operator] = `${wanted ? "" : "not "}to ${relation}`;
    return (...args) => {
      needs(args, 2);
      const [actual, expected, message] = args;
      if (holds(actual, expected) !== wanted) raise(message, undefined, { actual, expected, operator });
    };
  };
  return { [name]: assertion(true, name === "equal" ? "==" : name), [negation]: assertion(false, name === "equal" ? "!=" : negation) };
}

/** @param {any} error @param {any} expected a class, a test, a pattern or an object of properties @returns {boolean} */
function fits(error, expected) {
  if (expected instanceof RegExp) return expected.test(String(error));
  if (typeof expected === "function") {
    if (expected.prototype && error instanceof expected) return true;
    return expected !== Error && !(expected.prototype instanceof Error) && expected.call({}, error) === true;
  }
  const keys = [...Object.keys(expected), ...(expected instanceof Error ? ["name", "message"] : [])];
  if (keys.length === 0) native.wrongValue("error", "may not be an empty object", expected);
  return typeof error === "object" && error !== null && keys.every((key) =>
    typeof error[key] === "string" && expected[key] instanceof RegExp ? expected[key].test(error[key]) : key in error && deepEqual(error[key], expected[key], true));
}

/** @param {unknown[]} thrown what was thrown, if anything @param {string} operator @param {any} expected @param {Message} message */
function expectFailure(thrown, operator, expected, message) {
  if (typeof expected === "string") {
    if (message !== undefined) native.wrongType("error", "of type function or an instance of Error, RegExp, or Object", expected);
    if (thrown.length > 0 && (Object(thrown[0]).message ?? thrown[0]) === expected) {
      throw coded(new TypeError(`The "error/message" argument is ambiguous. The error "${expected}" is identical to the message.`), "ERR_AMBIGUOUS_ARGUMENT");
    }
    [expected, message] = [undefined, expected];
  }
  if (expected !== undefined && expected !== null && Object(expected) !== expected) {
    native.wrongType("error", "of type function or an instance of Error, RegExp, or Object", expected);
  }
  const facts = { actual: thrown[0], expected, operator };
  const missing = `Missing expected ${operator === "throws" ? "exception" : "rejection"}${expected?.name ? ` (${expected.name})` : ""}`;
  if (thrown.length === 0) raise(message ? `${missing}: ${message}` : `${missing}.`, undefined, facts);
  if (expected && !fits(thrown[0], expected)) raise(message, `Expected ${String(thrown[0])} to match ${native.inspect(expected)}`, facts);
}

/** @param {unknown[]} thrown @param {string} operator @param {any} unwanted @param {Message} message */
function expectSuccess(thrown, operator, unwanted, message) {
  if (thrown.length === 0) return;
  if (typeof unwanted === "string") [unwanted, message] = [undefined, unwanted];
  if (unwanted && !fits(thrown[0], unwanted)) throw thrown[0];
  const heading = `Got unwanted ${operator === "doesNotThrow" ? "exception" : "rejection"}${message ? `: ${message}` : "."}`;
  raise(`${heading}\nActual message: "${Object(thrown[0]).message}"`, undefined, { actual: thrown[0], expected: unwanted, operator });
}

/** @param {() => unknown} run */
function thrownBy(run) {
  native.expect("fn", "function", run);
  try {
    run();
    return [];
  } catch (error) {
    return [error];
  }
}

/** @param {any} run a promise, or a function that returns one @returns {Promise<unknown[]>} */
function rejectionOf(run) {
  const promise = typeof run === "function" ? run() : run;
  if (typeof promise?.then !== "function") {
    if (promise === run) native.wrongType("promiseFn", "of type function or an instance of Promise", run);
    throw coded(new TypeError('Expected instance of Promise to be returned from the "promiseFn" function.'), "ERR_INVALID_RETURN_VALUE");
  }
  return Promise.resolve(promise).then(() => [], (error) => [error]);
}

/** @param {unknown} value @param {Message} [message] */
function ok(value, message) {
  if (!value) raise(message, "The expression evaluated to a falsy value", { actual: value, expected: true, operator: "==" });
}

/** @typedef {(run: any, expected?: unknown, message?: Message) => unknown} Expectation */

/** @type {Record<string, any>} */
const methods = {
  ok,
  AssertionError,
  /** The deprecated form takes the values, then the message and the operator. @param {any[]} args */
  fail: (...args) =>
    args.length < 2 ? raise(args[0], "Failed", { operator: "fail" }) : raise(args[2], undefined, { actual: args[0], expected: args[1], operator: args[3] ?? (args.length > 2 ? "fail" : "!=") }),
  /** @param {any} value */
  ifError(value) {
    if (value === undefined || value === null) return;
    raise(`ifError got unwanted exception: ${value.message ?? native.inspect(value)}`, undefined, { actual: value, expected: null, operator: "ifError" });
  },
  /** @type {Expectation} */
  throws: (run, expected, message) => expectFailure(thrownBy(run), "throws", expected, message),
  /** @type {Expectation} */
  rejects: async (run, expected, message) => expectFailure(await rejectionOf(run), "rejects", expected, message),
  /** @type {Expectation} */
  doesNotThrow: (run, unwanted, message) => expectSuccess(thrownBy(run), "doesNotThrow", unwanted, message),
  /** @type {Expectation} */
  doesNotReject: async (run, unwanted, message) => expectSuccess(await rejectionOf(run), "doesNotReject", unwanted, message),
  ...pair("match", "match", (text, pattern) => {
    if (!(pattern instanceof RegExp)) native.wrongType("regexp", "an instance of RegExp", pattern);
    return typeof text === "string" ? pattern.test(text) : undefined;
  }),
  ...pair("strictEqual", "be", Object.is),
  ...pair("deepStrictEqual", "deeply equal", (a, b) => deepEqual(a, b, true)),
  ...pair("equal", "loosely equal", (a, b) => a == b || Object.is(a, b)),
  ...pair("deepEqual", "loosely deeply equal", (a, b) => deepEqual(a, b, false)),
};

const { strictEqual: equal, notStrictEqual: notEqual, deepStrictEqual, notDeepStrictEqual } = methods;
const strict = Object.assign(ok.bind(undefined), methods, { equal, notEqual, deepEqual: deepStrictEqual, notDeepEqual: notDeepStrictEqual });

module.exports = Object.assign(ok, methods, { strict: Object.assign(strict, { strict }) });
