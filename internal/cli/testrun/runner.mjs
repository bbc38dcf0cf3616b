// The runner of "hqlc test", inside the process of one test file. stdlib/testing.hql says what a runner does.
// It keeps no time, since a test that loops would never let it look: it reports each step, and hqlc has the clock.
import fs from "node:fs";
import process from "node:process";
import { inspect } from "node:util";

/** @typedef {{ file: string, update: boolean }} Host */
/** @typedef {{ name: string, body: (host: Host) => Promise<number>, timeout?: number }} Test */

/** How long the timers that tests leave behind have in which to fail. */
const LINGER_MS = 500;

/** @type {Host & { marker: string, filter: string, skip: number }} */
const plan = JSON.parse(process.argv.splice(2)[0]);

// Tests may replace any of these.
const { setImmediate, setInterval, setTimeout, clearInterval } = globalThis;
const [write, exit, stringify] = [process.stdout.write.bind(process.stdout), process.exit.bind(process), JSON.stringify];

/** @type {Test[]} */
const tests = [];
/** @type {string[]} */
const groups = [];

const runner = {
  fs,
  /** @type {{ prune(host: Host): number } | undefined} */
  suite: undefined,
  /** @type {(name: string, body: () => void) => void} */
  group(name, body) {
    groups.push(name);
    try {
      body();
    } finally {
      groups.pop();
    }
  },
  /** @type {(name: string, body: Test["body"], timeout?: number) => void} */
  test(name, body, timeout) {
    if (Object.isFrozen(tests)) throw new Error(`"${name}" is defined after the tests have started; to nest tests, use group`);
    const whole = [...groups, name].join(" > ");
    if (whole.includes(plan.filter)) tests.push({ name: whole, body, timeout });
  },
};
Object.defineProperty(globalThis, Symbol.for("hql.test"), { value: runner });

/**
 * Events share a stream with what the tests print, and so keep their order with it.
 * @param {object} event
 */
function send(event) {
  return new Promise((sent) => write(`${plan.marker}${stringify(event)}\n`, sent));
}

/** @param {Test} test */
async function outcomeOf({ body }) {
  try {
    return { written: await body(plan) };
  } catch (thrown) {
    return { failure: thrown instanceof Error ? inspect(thrown) : `the test threw ${inspect(thrown)}` };
  }
}

export async function run() {
  Object.freeze(tests);
  const keepAlive = setInterval(() => {}, 2 ** 30);
  await send({ kind: "loaded", tests: tests.length });
  for (const test of tests.slice(plan.skip)) {
    await send({ kind: "begin", name: test.name, timeout: test.timeout });
    const outcome = await outcomeOf(test);
    await new Promise((next) => setImmediate(next)); // a rejection that nothing handled is this test's
    await send({ kind: "end", ...outcome });
  }
  await send({ kind: "done", removed: plan.filter ? 0 : runner.suite?.prune(plan) });
  clearInterval(keepAlive);
  process.exitCode = 0;
  setTimeout(() => exit(), LINGER_MS).unref();
}

send({ kind: "start" });
