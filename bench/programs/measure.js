// node measure.js MODULE EXPORT INPUT prints the microseconds that one call takes, and its result.

/** @typedef {(op: string, left: unknown, right?: unknown) => unknown} MakeNode */

/**
 * Builds the same tree on every call.
 * @param {MakeNode} node
 */
function tree(node) {
  let seed = 1;
  const random = (/** @type {number} */ n) => (seed = (seed * 48271) % 2147483647) % n;
  /** @type {(depth: number) => unknown} */
  const grow = (depth) => {
    if (depth === 0) return node("num", random(9) + 1);
    const op = ["add", "sub", "max", "neg"][random(4)];
    return op === "neg" ? node(op, grow(depth - 1)) : node(op, grow(depth - 1), grow(depth - 1));
  };
  return grow(17);
}

/** @type {Record<string, () => unknown>} */
const inputs = {
  numbers: () => Array.from({ length: 100_000 }, (_, i) => i),
  arrays: () => tree((op, left, right) => (right === undefined ? [op, left] : [op, left, right])),
  objects: () => tree((op, left, right) => (right === undefined ? { op, value: left } : { op, left, right })),
};

const [path, name, inputName] = process.argv.slice(2);
const run = (await import(path))[name];
const input = inputs[inputName]();

/** @param {number} milliseconds how long to keep calling */
function timeCalls(milliseconds) {
  const times = [];
  for (const end = performance.now() + milliseconds; times.length < 3 || performance.now() < end; ) {
    const start = performance.now();
    run(input);
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b);
}

timeCalls(200); // lets the engine optimise
const times = timeCalls(200);
console.log(1000 * times[times.length >> 1], run(input));
